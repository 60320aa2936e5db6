"""Which reading a table gets, what is said about it, and that the named option settles it."""

import re
import warnings

import pytest
from harness import read_bytes, spelled

import grundy
from grundy.cli.entry import run


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("0 9 0 4\n9 0 2 0\n0 2 0 0\n4 0 0 0\n", "0-1 0-3 1-2"),
        ("0 1 2 3\n1 0 4 5\n2 4 0 6\n3 5 6 0\n", "0-1 0-2 0-3 1-2 1-3 2-3"),
        ("0 7 8\n7 0 0\n8 0 0\n", "0-1 0-2"),
        ("0,1,1\n1,0,0\n1,0,0\n", "0-1 0-2"),
        ("3\n0 5 0\n0 0 6\n0 0 0\n", "0-1 1-2"),
        ("3 3\n0 1 0\n1 0 0\n0 0 0\n", "0-1 2"),
        ("010\n101\n010\n", "0-1 1-2"),
        ("0.0e+00 1.0e+00 0.0e+00\n1.0e+00 0.0e+00 0.0e+00\n0.0e+00 0.0e+00 0.0e+00\n", "0-1 2"),
        ("0,1,0,\n1,0,1,\n0,1,0,\n", "0-1 1-2"),
        (",u,v,w\nu,0,0,1\nv,0,0,0\nw,1,0,0\n", "u-w v"),
        ("id,u,v\nu,0,1\nv,1,0\n", "u-v"),
        ("u v w\n0 0 1\n0 0 1\n1 1 0\n", "u-w v-w"),
        ("u 0 0 1\nv 0 0 1\nw 1 1 0\n", "u-w v-w"),
        (",u,v,w\n0,0,0,1\n1,0,0,1\n2,1,1,0\n", "u-w v-w"),
        (",u,v,w\nu,,,2\nv,,,3\nw,,,\n", "u-w v-w"),
        (",u,v,w\nu,FALSE,TRUE,FALSE\nv,TRUE,FALSE,FALSE\nw,FALSE,FALSE,FALSE\n", "u-v w"),
        ("[[0, 1, 0], [1, 0, 1], [0, 1, 0]]", "0-1 1-2"),
        ("0 1 5\n1 2 5\n2 3 5\n", "0-1 1-2 2-3"),
        ("1 2 1 100\n2 3 1 101\n3 4 1 102\n4 1 1 103\n", "1-2 1-4 2-3 3-4"),
        ("0 1\n1 0\n", "0-1"),
        ("a b red\nb c blue\n", "a-b b-c"),
        (",0,1\n0,7,8\n1,8,9\n2,1,0\n", "0-1 7-8 8-9"),
        (",0,1\n0,x,y\n1,y,z\n", "x-y y-z"),
        ("subject,predicate,object\nx,is,y\ny,has,z\n", "x-y y-z"),
        ("(1, 'a') (2, 'b') {}\n", "(1, 'a')-(2, 'b')"),
        ("(0, 5) (1, 5)\n(1, 5) (2, 5)\n", "(0, 5)-(1, 5) (1, 5)-(2, 5)"),
        ("(0, 5),(1, 5)\n(1, 5),(2, 5)\n", "(0, 5)-(1, 5) (1, 5)-(2, 5)"),
        ("((0, 5), (1, 5))\n((1, 5), (2, 5))\n", "(0, 5)-(1, 5) (1, 5)-(2, 5)"),
        ("x,1 y,2 {}\n", "x,1-y,2"),
        ("('x', 'y')\n('y', 'z')\n", "x-y y-z"),
        (
            "New York -- Los Angeles\nLos Angeles -- Reno\nNome\n",
            "Los Angeles-New York Los Angeles-Reno Nome",
        ),
        ("x - y\ny - z\n", "x-y y-z"),
        ("x\t->\ty\ny\t->\tz\n", "x-y y-z"),
        ("Jean-Luc Marie-Anne\nJean-Luc Bo\n", "Bo-Jean-Luc Jean-Luc-Marie-Anne"),
        ('from,to\nZA,"NA"\n', "NA-ZA"),
        ("x;y;z\ny;z\nz\nw\n", "x-y x-z y-z w"),
        ('from,to\n"Red\nHen, Jr",x\nx,y\n', "Red\nHen, Jr-x x-y"),
        (",u,,w\nu,0,1,0\n,1,0,0\nw,0,0,0\n", "-u w"),
        (",,v,w\n,0,1,0\nv,1,0,0\nw,0,0,0\n", "-v w"),
        (",u,v,\nu,0,0,1\nv,0,0,0\n,1,0,0\n", "-u v"),
        ("0110 red\n1000 red\n1000 tan\n0000 red\n", "0-1 0-2 3"),
        ("0 1 1 u\n1 0 0 v\n1 0 0 w\n", "u-v u-w"),
    ],
)
def test_where_one_reading_fits_it_is_taken(content, expected):
    (graph,) = read_bytes(content)
    assert spelled(graph) == expected


@pytest.mark.parametrize("gap", ["\n", "Next one\n", ""])
def test_several_matrices_in_a_file(gap):
    found = read_bytes(gap.join(["0 1 1\n1 0 0\n1 0 0\n", "0 0 0\n0 0 1\n0 1 0\n"]))
    assert list(map(spelled, found)) == ["0-1 0-2", "1-2 0"]


@pytest.mark.parametrize(
    "content",
    [
        "\nGraph 1, order 3.\n011\n100\n100\n\nGraph 2, order 2.\n00\n00\n",
        "\nGraph 1, order 3.\n11\n0\n\nGraph 2, order 2.\n0\n",
        "\nGraph 1, order 3.\n0 1 1\n1 0 0\n1 0 0\n\nGraph 2, order 2.\n0 0\n0 0\n",
        "\nGraph 1, order 3.\n3 2\n0 1  0 2\n\nGraph 2, order 2.\n2 0\n\n",
        "3\n011\n100\n100\n2\n00\n00\n",
        "3\n0 1 1\n1 0 0\n1 0 0\n2\n0 0\n0 0\n",
        "3 2\n0 1  0 2\n2 0\n",
    ],
)
def test_what_listg_prints(content):
    assert list(map(spelled, read_bytes(content))) == ["0-1 0-2", "0 1"]


def test_a_size_line_is_no_row_of_the_matrix_above():
    found = read_bytes("2\n0 1\n1 0\n3\n0 0 0\n0 0 0\n0 0 0\n")
    assert list(map(spelled, found)) == ["0-1", "0 1 2"]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ('"from","to"\n"x","y"\n"z",NA\n', "x-y z"),
        ("from,to,weight\n1,2,5\n3,,\n,4,1\n", "1-2 3 4"),
        ("1.0,2.0\n3.0,NaN\n", "1-2 3"),
        ("1 2\n2 3\n4 None\n", "1-2 2-3 4"),
        ("x,y\nx,z\nw,\n", "x-y x-z w"),
    ],
)
def test_a_missing_end_is_no_vertex(content, expected):
    with pytest.warns(grundy.GraphWarning, match="missing end"):
        (graph,) = read_bytes(content)
    assert spelled(graph) == expected


# The content, how it is read or None if it is refused, an option that is named, and what it gives.
DOUBTS = [
    ("Town,Twin\nA1,B2\nB2,C3\n", "A1-B2 B2-C3 Town-Twin", "--header", "A1-B2 B2-C3"),
    ("5 3\n0 1\n1 2\n2 3\n", "0-1 1-2 2-3 3-5", "--header", "0-1 1-2 2-3 4"),
    ("3 2\n1 2 7\n2 3 7\n", "1-2 2-3", "--no-header", "1-2 2-3"),
    ("source,target\nsource,x\n", "source-x", "--no-header", "source-target source-x"),
    ("nr,giver,taker\n1,x,y\n2,y,z\n", "x-y y-z", "--columns nr,giver", "1-x 2-y"),
    ("year,a,b\n2001,1,2\n2002,2,3\n", "1-2 2-3", "--columns year,a", "1-2001 2-2002"),
    ("1 5 3\n2 9 5\n3 4 9\n", "1-5 2-9 3-4", "--columns 2,3", "3-5 4-9 5-9"),
    ("x is y\ny is z\n", "x-y y-z", "--columns 1,2", "is-x is-y"),
    ("start,end,user1,user2\n1,2,x,y\n", "1-2", "--columns user1,user2", "x-y"),
    ("x;y;z\nw;y;v\nw;z;x\n", "w-y w-z x-y", "--format adjlist", "v-w w-x w-y w-z x-y x-z"),
    ("1 2 4\n2 1 3\n3 2 4\n4 1 3\n", "1-2 1-4 2-3", "--format adjlist", "1-2 1-4 2-3 3-4"),
    ("0 4 5\n1 0 6\n2 3 0\n", "0-1 0-4 2-3", "--format matrix", "0-1 0-2 1-2"),
    ("5 6 7 8 9\n6 7 8 9 1\n", "1-9 5-6 6-7 7-8 8-9", "--format edge-rows", "1-9 5-6 6-7 7-8 8-9"),
    ("5 6 7\n6 7 5\n", "5-6 6-7", "--format edge-rows", "5-6 5-7 6-7"),
    ("5 6 6 7 8 5\n", "5-6 5-8 6-7", "--format pairs", "5-6 5-8 6-7"),
    ("1 2 2 3\n3 4 4 1\n1 3 2 4\n", "1-2 1-3 3-4", "--format pairs", "1-2 1-3 1-4 2-3 2-4 3-4"),
    ("(1, 2) (2, 3)\n", "(1, 2)-(2, 3)", "--format brackets", "1-2 2-3"),
    ("(1, 2) 5\n(2, 3) 5\n", "(1, 2)-5 (2, 3)-5", "--format brackets", "1-2 2-3"),
    ("1-2 2-3\n", "1-2-2-3", "--format arrows", "1-2 2-3"),
    ("Id,Label\n7,u\n8,v\n", None, "--columns Id,Label", "7-u 8-v"),
    ("1 1 0 0\n0 1 0 1\n0 0 1 0\n", None, "--format biadjacency", "0-3 0-4 1-4 1-6 2-5"),
    (",e,f\nx,1,0\ny,1,1\nz,0,1\n", None, "--format incidence", "x-y y-z"),
    ("Big Cat Old Dog {}\n", None, "--columns 1,2", "Big-Cat"),
    ("Big Cat Old Dog\nOld Dog Red Hen\n", None, "--columns 1,2", "Big-Cat Dog-Old"),
]


@pytest.mark.parametrize(("content", "first", "option", "settled"), DOUBTS)
def test_a_doubt_names_the_option_that_settles_it(content, first, option, settled):
    if first is None:
        with pytest.raises(grundy.GrundyError, match=re.escape(option)):
            read_bytes(content)
    else:
        with warnings.catch_warnings(record=True, action="always") as caught:
            assert spelled(*read_bytes(content)) == first
        assert any(option in str(warning.message) for warning in caught)
    name, _, value = option.removeprefix("--").partition(" ")
    options = {name: value} if value else {"header": name == "header"}
    assert spelled(*read_bytes(content, **options)) == settled


@pytest.mark.parametrize(
    ("content", "remark"),
    [
        ("Lone\nx y\ny z\n", "passed over as a title"),
        ("6\n0 1\n1 2\n", "number of vertices"),
        ("from,to\nZA,NA\nZA,BW\n", "NA is read as a vertex"),
        ("x,1 y\nx,1 z\n", "blanks part the names"),
        ("x y {}\n#- x {}\n", "read as a comment"),
        ("0.5 0.25\n0.1 0.7\n", "coordinates"),
        ("Big Cat Dog\n", "attribute"),
        ("0 2 inf\n2 0 1\ninf 1 0\n", "infinite"),
        ("1 0 1\n1 1 0\n0 1 1\n", "biadjacency"),
    ],
)
def test_what_is_left_over_is_named(content, remark):
    with warnings.catch_warnings(record=True, action="always") as caught:
        read_bytes(content)
    assert any(remark in str(warning.message) for warning in caught)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("dl n=3\ndata:\n0 1 0\n1 0 1\n0 1 0\n", "UCINET DL"),
        ("nodedef>name VARCHAR\nx\ny\nedgedef>node1,node2\nx,y\n", "GDF"),
        ("graph TD\nA --> B\n", "Mermaid"),
        ("{1: [2], 2: [1]}\n", "dictionary"),
        ("0 1 0 1\n1 0 1 0\n0 1 0 1\n", "not a whole adjacency matrix"),
        (",u,v,w\nu,0,1,0\nv,1,0,#REF!\nw,0,1,0\n", "adjacency matrix, but line 3 has '#REF!'"),
        ("Graph 1 has 5 vertices\nGraph 2 has 6 vertices\n", "names with spaces"),
        ("[[0 1 ... 0]\n [1 0 ... 1]]\n", "cut short"),
        ("x -> y z\ny -> z\n", "one vertex or several"),
        ("1 2\n2 3\nfrom to\n3\n", "an edge needs two"),
        ('a,b\nc,"d\ne,"f\ng,h\n', "quote not closed"),
        (";n4g1 3;2;3.\n", "compact form of nauty's listg"),
        ("4 bcd,adc,abd,acb\n", "ascii code of plantri"),
        ("Id,Label\nOak,Oak\nRed-Fir,Red Fir\n", "table of vertices"),
    ],
)
def test_where_no_reading_fits_the_input_is_named(content, message):
    with pytest.raises(grundy.GrundyError, match=message):
        read_bytes(content)


def test_the_same_names_on_both_axes_leave_no_doubt():
    (graph,) = read_bytes(",u,v,w\nu,1,1,0\nv,0,0,1\nw,0,0,0\n")
    assert spelled(graph) == "u-v v-w"
    assert "without 1 entry on its diagonal" in str(graph.reading)


@pytest.mark.parametrize("columns", ["b,c", "B, C", "2,3", (1, 2), ["b", 2]])
def test_columns_by_name_or_position(columns):
    assert spelled(*read_bytes("a,b,c\n1,2,3\n4,5,6\n", columns=columns)) == "2-3 5-6"


@pytest.mark.parametrize(
    ("columns", "message"),
    [("a,z", "no column 'z'"), ("0,1", "count from 1"), ("a", "two names"), ("a,1", "differ")],
)
def test_bad_columns_are_named(columns, message):
    with pytest.raises(grundy.GrundyError, match=message):
        read_bytes("a,b,c\n1,2,3\n", columns=columns)


def test_columns_are_not_ignored_in_silence():
    with pytest.warns(grundy.GraphWarning, match="no table"):
        read_bytes("p edge 2 1\ne 1 2\n", columns="1,2")


@pytest.mark.parametrize(
    "command",
    [
        "solve t.csv --json",
        "bounds t.csv",
        "verify t.csv order.txt",
        "convert t.csv --to csv",
        "export t.csv --to lp",
        "bench t.csv -o runs --method greedy",
    ],
)
def test_each_command_takes_columns_and_header(command, tmp_path, capsys):
    (tmp_path / "t.csv").write_text("9,from,to\n9,to,x\n")
    (tmp_path / "order.txt").write_text("from to x")
    assert run([*command.split(), "--columns", "2,7", "--header"]) in (1, 2)
    assert "no column '7'" in capsys.readouterr().err
    assert run([*command.split(), "--columns", "2,3", "--no-header"]) == 0
    assert "warning" not in capsys.readouterr().err
