"""Which reading a table gets, and that a refusal names the option that settles it."""

import re

import pandas as pd
import pytest
from harness import keywords, read_bytes, spelled
from samples import workbook

import grundy
from grundy.cli.entry import run


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("0 9 0 4\n9 0 2 0\n0 2 0 0\n4 0 0 0\n", "0-1 0-3 1-2"),
        ("0 7 8\n7 0 0\n8 0 0\n", "0-1 0-2"),
        ("0,1,1\n1,0,0\n1,0,0\n", "0-1 0-2"),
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
        (",0,1\n0,7,8\n1,8,9\n2,1,0\n", "0-1 7-8 8-9"),
        (",0,1\n0,x,y\n1,y,z\n", "x-y y-z"),
        ("subject,predicate,object\nx,is,y\ny,has,z\n", "x-y y-z"),
        ("(1, 'a') (2, 'b') {}\n", "(1, 'a')-(2, 'b')"),
        ("(0, 5) (1, 5)\n(1, 5) (2, 5)\n", "(0, 5)-(1, 5) (1, 5)-(2, 5)"),
        ("(0, 5),(1, 5)\n(1, 5),(2, 5)\n", "(0, 5)-(1, 5) (1, 5)-(2, 5)"),
        ("((0, 5), (1, 5))\n((1, 5), (2, 5))\n", "(0, 5)-(1, 5) (1, 5)-(2, 5)"),
        ("a b red\nb c blue\n", "a-b b-c"),
        (",U,V\nu,0,1\nv,1,0\n", "u-v"),
        ("```csv\nx,y\ny,z\n```\n", "x-y y-z"),
        ("Ann|Bo\nBo|Cy\n", "Ann-Bo Bo-Cy"),
        ("x y 0,5\ny z 1,5\n", "x-y y-z"),
        ("1 2\n2\t3\n3\t4\n", "1-2 2-3 3-4"),
        ("a,b\nb,c\nc,d;e\n", "a-b b-c c-d;e"),
        ("Road map of 2020\n1 2 7\n2 3 7\n", "1-2 2-3"),
        ("Road map of Utah\n\nx y\ny z\n", "x-y y-z"),
        ("Roads, all\nx;y\ny;z\n", "x-y y-z"),
        ("Ends,,Values\nfrom,to,w\nx,y,1\nfrom,to,w\ny,z,2\n", "x-y y-z"),
        ("#,source,target\n1,x,y\n2,y,z\n", "x-y y-z"),
        ("#from to\n1 2\n#2 3\n", "1-2"),
        ("node1,node2\nnode2,node3\n", "node1-node2 node2-node3"),
        ("node1,node2,weight\nnode2,node3,5\n", "node2-node3"),
        ("Town,Twin\nA1,B2\nB2,C3\n", "A1-B2 B2-C3"),
        ("0,1\nx,y\ny,z\n", "x-y y-z"),
        ("4 5\n1 2\n1 3\n1 4\n2 3\n2 4\n", "1-2 1-3 1-4 2-3 2-4"),
        ("4 2\n1 2 7\n2 3 7\n", "1-2 2-3 4"),
        ("5 6 7 8 9\n6 7 8 9 1\n", "1-9 5-6 6-7 7-8 8-9"),
        ('"from","to"\n"x","y"\n"z",NA\n"NA","x"\n', "NA-x x-y z"),
        ("x,y\nx,z\nw,\n", "x-y x-z w"),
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
        ("0110 red\n1000 red\n1000 tan\n0000 red\n", "0-1 0-2 3"),
        ("0 1 1 u\n1 0 0 v\n1 0 0 w\n", "u-v u-w"),
    ],
)
def test_where_one_reading_fits_it_is_taken(content, expected):
    (graph,) = read_bytes(content)
    assert spelled(graph) == expected


@pytest.mark.parametrize("gap", ["\n", "# Next one\n", ""])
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


def test_a_missing_end_beside_other_cells_gets_a_warning():
    with pytest.warns(grundy.GraphWarning, match="no edge for 2 rows with a missing end"):
        (graph,) = read_bytes("from,to,weight\n1,2,5\n3,,\n,4,1\n")
    assert spelled(graph) == "1-2 3 4"


# The content, an option that its refusal names, and the graph that this option gives.
DOUBTS = [
    ("who,whom\na,b\nb,c\n", "--header", "a-b b-c"),
    ("node1,node2\nnode0,node1\nnode0,node2\n", "--header", "node0-node1 node0-node2"),
    ("a,b\nc,d\n", "--no-header", "a-b c-d"),
    ("0,1\n5,6\n6,7\n", "--header", "5-6 6-7"),
    ("source,target\nsource,x\n", "--no-header", "source-target source-x"),
    ("5 3\n0 1\n1 2\n2 3\n", "--header", "0-1 1-2 2-3 4"),
    ("5 3\n0 1\n1 2\n2 3\n", "--no-header", "0-1 1-2 2-3 3-5"),
    ("4\n0 1\n1 2\n", "--header", "0-1 1-2 3"),
    ("4\n3\n0 1\n1 2\n2 3\n", "--header", "0-1 1-2 2-3"),
    ("0 1 2 3\n1 0 1 0\n2 1 0 1\n3 0 1 0\n", "--header", "1-2 2-3"),
    ("nr,giver,taker\n1,x,y\n2,y,z\n", "--columns giver,taker", "x-y y-z"),
    ("round,white,black\n1,1,2\n2,2,3\n3,3,1\n", "--columns white,black", "1-2 1-3 2-3"),
    ("id,parent,depth\n2,1,5\n3,1,5\n4,2,6\n", "--columns id,parent", "1-2 1-3 2-4"),
    ("1 5 3\n2 9 5\n3 4 9\n", "--columns 2,3", "3-5 4-9 5-9"),
    ("x is y\ny is z\n", "--columns 1,3", "x-y y-z"),
    ("start,end,user1,user2\n1,2,x,y\n", "--columns user1,user2", "x-y"),
    ("giver,taker,from,to\nx,y,1990,2000\n", "--columns giver,taker", "x-y"),
    ("Id,Label\n7,u\n8,v\n", "--columns Id,Label", "7-u 8-v"),
    ("a 1\nb 1\na 2\n", "--columns 1,2", "1-a 1-b 2-a"),
    ("1 2 5\n2 3\n", "--columns 1,2", "1-2 2-3"),
    ("x;y;z\nw;y;v\nw;z;x\n", "--format adjlist", "v-w w-x w-y w-z x-y x-z"),
    ("1 2 4\n2 1 3\n3 2 4\n4 1 3\n", "--format adjlist", "1-2 1-4 2-3 3-4"),
    ("source,target,target2\n1,2,3\n2,3,4\n", "--format adjlist", "1-2 1-3 2-3 2-4"),
    ("w\nx y z\ny\nz\n", "--format adjlist", "x-y x-z w"),
    ("0 4 5\n1 0 6\n2 3 0\n", "--format matrix", "0-1 0-2 1-2"),
    ("0 4 5\n1 0 6\n2 3 0\n", "--format edgelist", "0-1 0-4 2-3"),
    ("5 6 7\n6 7 5\n", "--format edge-rows", "5-6 5-7 6-7"),
    ("5 6 6 7 8 5\n", "--format pairs", "5-6 5-8 6-7"),
    ("1 2 2 3\n3 4 4 1\n1 3 2 4\n", "--format pairs", "1-2 1-3 1-4 2-3 2-4 3-4"),
    ("(1, 2) (2, 3)\n", "--format brackets", "1-2 2-3"),
    ("1-2 2-3\n", "--format arrows", "1-2 2-3"),
    ("1 1 0 0\n0 1 0 1\n0 0 1 0\n", "--format biadjacency", "0-3 0-4 1-4 1-6 2-5"),
    (",e,f\nx,1,0\ny,1,1\nz,0,1\n", "--format incidence", "x-y y-z"),
    ("from,to\nShell,BP\nTotal,BP\n", "--format edgelist", "BP-Shell BP-Total"),
    ("1 2\n2 3\n3 root\n", "--format edgelist", "1-2 2-3 3-root"),
    ('from,to\nParis,"Paris, Texas"\n', "--format edgelist", "Paris-Paris, Texas"),
    ("x,1 y\nx,1 z\n", "--format csv", "1 y-x 1 z-x"),
]


@pytest.mark.parametrize(("content", "option", "settled"), DOUBTS)
def test_a_doubt_is_refused_with_the_option_that_settles_it(content, option, settled):
    with pytest.raises(grundy.GrundyError, match=re.escape(option)):
        read_bytes(content)
    assert spelled(*read_bytes(content, **keywords(option))) == settled


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("source,target\na,b\nb,c\nc", "line 4: this row has 1 cell"),
        ("4 6\n1 2\n1 3\n1 4\n2 3\n", "6 where 4 follow"),
        ("a b\nNew York Boston\nc a\n", "line 2: .* names with blanks in quotes"),
        ("New York Boston\nBoston Troy\nTroy Rome\n", "line 1: .* names with blanks in quotes"),
        ("a,b\nb;c\nc;d\n", "line 1: this row has 1 cell"),
        ("from,to\nZA,NA\nZA,BW\n", "line 2: 'NA' may be a label or a missing value"),
        ("1 2\n2 3\n4 None\n", "line 3: 'None' may be"),
        ("from,to\n1,2\n#REF!,3\n", "line 3: '#REF!' may be"),
        ("x,y\n#y,z\n", "line 2: this may be a comment"),
        ("from,to,w\nx,y,1\nTotal,,1\n", "line 3: 'Total, ' is unlike"),
        ('source,target\na,"b; c"\nb,c\n', "'b; c' may list several"),
        ("source,target\n1,2 3\n4,5 6\n", "'2 3' may list several"),
        ("x,y\n0.5,0.25\n0.1,0.7\n", "no two columns"),
        ("source,weight\nAnn,1.5\nBo,2\n", "no two columns"),
        ("edge(1, 2)\nedge(2, 3)\nedge(1, 3)\n", "looks like another format"),
        ("0 1 0 1\n1 0 1 0\n0 1 0 1\n", "--conflicts columns"),
        ("0 2 inf\n2 0 1\ninf 1 0\n", "no finite number in row 1, column 3"),
        (",u,v,w\nu,0,1,0\nv,1,0,#REF!\nw,0,1,0\n", "no finite number in row 2, column 3"),
        (",u,v,Total\nu,0,1,1\nv,1,0,1\nTotal,1,1,2\n", "may hold totals"),
        (",u,v,w\nu,0,1,0\nv,1,0,about 2\nw,0,1,0\n", "hold only numbers"),
        ("from,to\nid,id\n1,2\n", "'id, id' is unlike"),
        ("file,rows,nonzeros\na,5,7\nb,7,90\nc,30,60\n", "which columns"),
        ("1 10 20\n2 30 40\n3 50 60\n4 10 70\n", "--columns 2,3"),
        ("1 2 3\n2 3 4\n3 4 5\n1 3 5\n", "which columns"),
        ("node,part\n1,1\n2,1\n3,2\n", "no two columns"),
        ("3 3 2\n1 2\n2 3\n", "line 1: this row has 3 cells"),
        ("0 3 0 0\n3 0 2 0\n0 2 0 7\n", "--conflicts columns"),
        ("source,target\na,b\n\nid,label\na,A\n", "line 4: 'id, label' is unlike"),
        ("[[0 1 ... 0]\n [1 0 ... 1]]\n", "cut short"),
        ("{1: [2], 2: [1]}\n", "is in no row in brackets"),
        ("x -> y z\ny -> z\n", "one vertex or several"),
        ("Lone\nx -> y\ny -> z\n", "a title, a vertex or an edge"),
        ('a,b\nc,"d\ne,"f\ng,h\n', "line 2: a quote is not closed"),
    ],
)
def test_what_the_rule_does_not_settle_is_refused(content, cause):
    with pytest.raises(grundy.GrundyError, match=cause):
        read_bytes(content)


@pytest.mark.parametrize(
    "rows",
    [
        [["source", "target", "w"], ["x", "y", 0.5], ["y", "z", 2]],
        [["cable", "near", "far"], [1, 10, 20], [2, 20, 30], [3, 30, 10]],
        [["round", "white", "black"], [1, 1, 2], [2, 2, 3], [3, 3, 1]],
        [["name", "u", "v"], ["u", 0, 1], ["v", 1, 0]],
        [["from", "to"], [1, 2], [2, 3], ["Total", 2]],
        [["course", "needs"], [1, "2, 3"], [2, 3]],
    ],
    ids=lambda rows: rows[0][0],
)
def test_a_file_a_sheet_a_frame_and_records_are_read_alike(rows):
    frame = pd.DataFrame(rows[1:], columns=rows[0])
    readers = (
        lambda: read_bytes(frame.to_csv(index=False), header=True)[0],
        lambda: read_bytes(workbook(sheet=rows), header=True)[0],
        lambda: grundy.Graph(frame),
        lambda: grundy.Graph(frame.to_dict("records")),
        lambda: grundy.Graph(rows, header=True),
    )
    outcomes = set()
    for read in readers:
        try:
            outcomes.add(spelled(read()))
        except grundy.GrundyError:
            outcomes.add("refused")
    assert len(outcomes) == 1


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
    with pytest.warns(grundy.GraphWarning, match="not a table"):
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
