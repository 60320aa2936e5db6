"""Archives and workbooks as wholes: graphs, their tables of vertices, and the rest."""

import json
from pathlib import Path

import pytest
from harness import read_bytes, spelled
from samples import gzipped, tarred, workbook, zipped

import grundy
from grundy.cli.entry import run

NODES, EDGES = (
    "Id,Label\n7,Oak\n8,Elm\n9,Fir\n10,Yew\n",
    "Source,Target,Type\n7,8,Mixed\n8,9,Mixed\n",
)
GEPHI = zipped({"nodes.csv": NODES, "edges.csv": EDGES})
WHOLES = {
    "gephi": GEPHI,
    "only the ids": zipped({"vertices.txt": "7\n8\n9\n10\n", "arcs.txt": "7 8\n8 9\n"}),
    "key in the second column": zipped(
        {"nodes.csv": "name,id\nOak,7\nElm,8\nFir,9\nYew,10\n", "links.csv": EDGES}
    ),
    "netzschleuder": zipped(
        {
            "edges.csv": "# source, target\n7,8\n8,9\n",
            "gprops.csv": '# prop_name, value\nname,trees\ndescription,"Some, of\nthem"\n'
            "citation,none\ntags,few\nurl,here\n",
            "nodes.csv": "# index, name, _pos\n"
            + "".join(f'{v},t{v},"array([0.{v}, 1.5])"\n' for v in range(7, 11)),
        }
    ),
    "nodexl": workbook(
        Edges=[
            [None, None, "Visual Properties", None, "Labels"],
            ["Vertex 1", "Vertex 2", "Color", "Width", "Label"],
            [7, 8],
            [8, 9, "red"],
        ],
        Vertices=[
            [None, "Visual Properties", None, "Labels"],
            ["Vertex", "Color", "Shape", "Label"],
            *([vertex] for vertex in (10, 7, 8, 9)),
        ],
    ),
    "beside attributes": gzipped(
        tarred(
            {
                "a/a_class.csv": "id,target\n7,7\n8,7\n",
                "a/a_features.json": '{"7": [8]}',
                "a/a_nodes.csv": NODES,
                "a/a_edges.csv": "id_1,id_2\n7,8\n8,9\n",
            }
        )
    ),
}


@pytest.mark.parametrize("name", WHOLES)
def test_a_table_of_vertices_belongs_to_its_edges(name):
    (graph,) = read_bytes(WHOLES[name])
    assert (graph.name, spelled(graph)) == ("input", "7-8 8-9 10")
    assert graph.reading.vertex_part in str(graph.reading)


@pytest.mark.parametrize("header", ["Label,Type", "Station,Line"])
def test_the_header_of_a_table_of_names_is_no_vertex(header):
    stops = f"{header}\nOak,bus\nElm,bus\nFir,tram\n"
    (graph,) = read_bytes(zipped({"nodes.csv": stops, "legs.csv": "from,to\nElm,Fir\n"}))
    assert spelled(graph) == "Elm-Fir Oak"


@pytest.mark.parametrize(
    ("nodes", "cause"),
    [(NODES + "Total,4\n", "'Total' is unlike the vertices"), ("Id\n7\n8\n", "9 is an end")],
)
def test_a_table_of_vertices_must_fit_its_edges(nodes, cause):
    with pytest.raises(grundy.GrundyError, match=f"nodes.csv: {cause}"):
        read_bytes(zipped({"nodes.csv": nodes, "edges.csv": EDGES}))


def test_each_graph_gets_the_vertices_that_are_named_like_it():
    files = {"a/nodes.csv": NODES, "a/edges.csv": EDGES, "b/links.csv": "from,to\n7,9\n"}
    assert list(map(spelled, read_bytes(zipped(files)))) == ["7-8 8-9 10", "7-9"]
    files = {"a_nodes.csv": NODES, "a_edges.csv": EDGES, "b_edges.csv": "from,to\n7,9\n"}
    assert spelled(*read_bytes(zipped(files), part="a_edges")) == "7-8 8-9 10"
    assert spelled(*read_bytes(zipped(files), part="b_edges")) == "7-9"


@pytest.mark.parametrize(
    "files",
    [
        {"classes.txt": "0 1\n1 0\n2 1\n", "g.txt": "1 2\n2 3\n"},
        {"people.csv": NODES, "g.txt": "1 2\n2 3\n"},
        {"edges.csv": EDGES, "g.txt": "from to\n1 2\n2 3\n"},
        {"a.col": "p edge 5 0\n", "g.txt": "1 2\n2 3\n"},
    ],
    ids=list,
)
def test_where_names_leave_a_doubt_the_parts_are_listed(files):
    with pytest.raises(grundy.GrundyError, match=f"which of {', '.join(files)} .* --part"):
        read_bytes(zipped(files))
    assert spelled(*read_bytes(zipped(files), part="g")) == "1-2 2-3"


def test_a_format_or_a_telling_extension_makes_each_file_a_graph():
    graphs = {"p3": "1 2\n2 3\n", "c3": "1 2\n2 3\n3 1\n", "k2": "1 2\n"}
    for suffix, format in ((".txt", "edgelist"), (".edges", None)):
        data = zipped({name + suffix: text for name, text in graphs.items()})
        found = read_bytes(data, format=format)
        assert {graph.name: graph.num_edges for graph in found} == {"p3": 2, "c3": 3, "k2": 1}


@pytest.mark.parametrize("name", ["citations.csv", "citation_net.txt", "readme.col", "data"])
def test_the_only_graph_is_not_dropped_for_its_name(name):
    content = "p edge 3 2\ne 1 2\ne 2 3\n" if "col" in name else "1 2\n2 3\n"
    assert spelled(*read_bytes(zipped({name: content, "README": "Hello"}))) == "1-2 2-3"


def test_documents_are_left_out_and_can_be_asked_for():
    files = {"g.csv": "1,2\n", "README": "Hello you", "logo.png": b"\x89PNG\0"}
    (graph,) = read_bytes(zipped(files))
    assert (graph.reading.part, graph.reading.left_out) == ("g.csv", ("README", "logo.png"))
    assert str(graph.reading) == ""


def test_a_table_that_is_left_out_is_named():
    (graph,) = read_bytes(zipped({"edges.csv": "1,2\n", "words.txt": "just some words"}))
    assert str(graph.reading) == "edges.csv; left out words.txt"


@pytest.mark.parametrize("part", ["x/b.csv", "b.csv", "b", "B"])
def test_a_part_is_picked_and_keeps_its_vertices(part):
    files = {"x/nodes.csv": NODES, "x/a.csv": EDGES, "x/b.csv": "from,to\n7,9\n"}
    (graph,) = read_bytes(zipped(files), part=part)
    assert (graph.name, spelled(graph)) == ("b", "7-9 10 8")


def test_a_sheet_is_picked_even_inside_an_archive():
    Path("a.zip").write_bytes(zipped({"b.xlsx": workbook(one=[[1, 2]], two=[[3, 4]])}))
    assert spelled(grundy.read("a.zip/b.xlsx", part="two")) == "3-4"


@pytest.mark.parametrize(
    ("data", "part", "message"),
    [
        (GEPHI, "links", "no part 'links' among nodes.csv, edges.csv"),
        (GEPHI, "nodes", "no two columns"),
        (zipped({"a/g.txt": "1 2", "b/g.txt": "1 2"}), "g", "may be a/g.txt, b/g.txt"),
        ("1 2\n", "g", "no parts"),
        ("Ch\n", "g", "no parts"),
        (GEPHI, 1, "must be a name"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_part_is_named(data, part, message):
    with pytest.raises(grundy.GrundyError, match=message):
        read_bytes(data, part=part)


COMMANDS = [
    "solve set.zip",
    "solve set.zip --json",
    "bounds set.zip",
    "bounds set.zip --json",
    "verify set.zip order.txt",
    "convert set.zip --to graphml",
    "export set.zip --to lp",
    "census set.zip",
    "bench set.zip -o runs --method greedy",
]


@pytest.mark.parametrize("command", COMMANDS)
def test_each_command_says_what_was_chosen_and_takes_a_part(command, capsys):
    Path("set.zip").write_bytes(GEPHI)
    Path("order.txt").write_text("7 8 9 10")
    assert run(command.split()) == 0
    said = "".join(capsys.readouterr())
    assert "edges.csv with the vertices of nodes.csv; Source, Target" in said
    assert "warning" not in said
    assert run([*command.split(), "--part", "none"]) != 0
    assert "no part 'none'" in capsys.readouterr().err


def test_a_campaign_reads_a_data_set_as_one_instance():
    Path("set.zip").write_bytes(zipped({"a/nodes.csv": NODES, "a/edges.csv": EDGES, "b.g6": "Ch"}))
    Path("plan.toml").write_text('graphs = ["set.zip"]\nmethods = ["greedy"]\n')
    assert grundy.bench(config="plan.toml", output="runs", jobs=1) == 0
    runs = (json.loads(path.read_text()) for path in Path("runs/runs").iterdir())
    assert {run["instance"]: len(run["result"]["order"]) for run in runs} == {"edges": 4, "b": 4}


def test_a_table_with_a_row_for_each_edge_adds_no_vertex():
    edges = "from,to\n0,1\n0,2\n0,3\n1,2\n1,3\n"
    weights = "tie,strength\n" + "".join(f"{row},0.5\n" for row in range(5))
    (graph,) = read_bytes(zipped({"edges.csv": edges, "weights.csv": weights}))
    assert (graph.num_vertices, str(graph.reading)) == (4, "edges.csv; left out weights.csv")
