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
    "unknown names": zipped({"a.csv": "tree,height\n7,20\n8,30\n9,20\n10,45\n", "b.csv": EDGES}),
    "only the ids": zipped({"vertices.txt": "7\n8\n9\n10\n", "arcs.txt": "7 8\n8 9\n"}),
    "key in the second column": zipped(
        {"people.csv": "name,id\nOak,7\nElm,8\nFir,9\nYew,10\n", "ties.csv": EDGES}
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
    "attributes first": gzipped(
        tarred(
            {"a_class.csv": "id,target\n7,0\n8,1\n9,0\n10,1\n", "z.csv": "id_1,id_2\n7,8\n8,9\n"}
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
    (graph,) = read_bytes(zipped({"stops.csv": stops, "legs.csv": "from,to\nElm,Fir\n"}))
    assert spelled(graph) == "Elm-Fir Oak"


def test_a_row_of_totals_is_no_vertex_in_silence():
    with pytest.warns(grundy.GraphWarning, match="'Total' in nodes.csv is not a number"):
        read_bytes(zipped({"nodes.csv": NODES + "Total,4\n", "edges.csv": EDGES}))


def test_each_graph_gets_the_vertices_that_are_named_like_it():
    files = {"a_nodes.csv": NODES, "a_edges.csv": EDGES, "b_edges.csv": "from,to\n7,9\n"}
    assert [(g.name, spelled(g)) for g in read_bytes(zipped(files))] == [
        ("a_edges", "7-8 8-9 10"),
        ("b_edges", "7-9"),
    ]


def test_classes_that_share_numbers_with_the_vertices_are_no_graph():
    files = {"classes.txt": "0 1\n1 0\n2 1\n3 1\n", "g.txt": "0 1\n0 2\n1 2\n2 3\n"}
    (graph,) = read_bytes(zipped(files))
    assert spelled(graph) == "0-1 0-2 1-2 2-3"


def test_small_graphs_side_by_side_all_stay():
    graphs = {"p3": "1 2\n2 3\n", "p4": "1 2\n2 3\n3 4\n", "c3": "1 2\n2 3\n3 1\n", "k2": "1 2\n"}
    found = read_bytes(zipped({f"{name}.txt": text for name, text in graphs.items()}))
    assert {g.name: g.num_edges for g in found} == {"p3": 2, "p4": 3, "c3": 3, "k2": 1}


@pytest.mark.parametrize(
    "name", ["citations.csv", "citation_net.txt", "readme.col", "license", "other.md", "a.txt"]
)
def test_no_graph_is_dropped_for_its_name(name):
    content = "p edge 3 2\ne 1 2\ne 2 3\n" if "col" in name else "1 2\n2 3\n"
    assert spelled(*read_bytes(zipped({name: content}))) == "1-2 2-3"
    found = read_bytes(zipped({name: content, "a.col": "p edge 5 0\n"}))
    assert sorted(graph.num_vertices for graph in found) == [3, 5]


def test_documents_are_left_out_and_can_be_asked_for():
    files = {"g.csv": "1,2\n", "README": "Hello you", "logo.png": b"\x89PNG\0"}
    (graph,) = read_bytes(zipped(files))
    assert (graph.reading.part, graph.reading.left_out) == ("g.csv", ("README", "logo.png"))
    assert str(graph.reading) == ""


@pytest.mark.parametrize("notes", ["just some words", "p edge 2 1\ne 1 9\n"])
def test_a_part_that_may_be_a_graph_is_named(notes):
    with pytest.warns(grundy.GraphWarning, match="passed over.*notes"):
        (graph,) = read_bytes(zipped({"g.csv": "1,2\n", "notes.txt": notes}))
    assert str(graph.reading) == "g.csv; left out notes.txt"


@pytest.mark.parametrize("part", ["x/b.csv", "b.csv", "b", "B"])
def test_a_part_is_picked_and_keeps_its_vertices(part):
    files = {"x/nodes.csv": NODES, "x/a.csv": EDGES, "x/b.csv": "from,to\n7,9\n"}
    (graph,) = read_bytes(zipped(files), part=part)
    assert (graph.name, spelled(graph)) == ("b", "7-9 10 8")


def test_a_sheet_is_picked_even_inside_an_archive():
    read_bytes(zipped({"b.xlsx": workbook(one=[[1, 2]], two=[[3, 4]])}), "a.zip")
    assert spelled(grundy.read("a.zip/b.xlsx", part="two")) == "3-4"


@pytest.mark.parametrize(
    ("data", "part", "message"),
    [
        (GEPHI, "links", "no part 'links' among nodes.csv, edges.csv"),
        (GEPHI, "nodes", "table of vertices"),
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


def test_a_much_longer_table_adds_its_vertices_with_a_warning():
    days = "id,count\n" + "".join(f"{day},5\n" for day in range(99))
    with pytest.warns(grundy.GraphWarning, match="days.csv is read as a table of vertices"):
        read_bytes(zipped({"edges.csv": EDGES, "days.csv": days}))
