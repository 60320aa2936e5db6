"""Archives, workbooks and the formats that have a grammar of their own."""

import json
from pathlib import Path

import networkx as nx
import pytest
from harness import edge_set, read_bytes, spelled
from hypothesis import example, given
from hypothesis import strategies as st
from samples import BINARY_PATHS, PLANAR_PATH, gzipped, tarred, unzipped, workbook, zipped

import grundy
from grundy.io.sources import source


@pytest.mark.parametrize("name", BINARY_PATHS)
def test_binary_files_are_known_by_their_content(name):
    (graph,) = read_bytes(BINARY_PATHS[name])
    assert (graph.name, spelled(graph)) == ("input", "1-2 2-3 3-4")
    assert [path.name for path in Path().iterdir()] == ["input"]


def test_planar_code_is_a_stream_with_or_without_its_header():
    assert len(read_bytes((b">>planar_code<<" + PLANAR_PATH * 2) * 2)) == 4
    assert len(read_bytes(PLANAR_PATH * 3, "g.pc")) == 3


def test_each_graph_of_an_archive_has_its_own_name():
    found = read_bytes(zipped({"x/a.col": "p edge 2 0", "x/b.g6": "Ch"}), "both.zip")
    assert [(graph.name, graph.num_vertices) for graph in found] == [("a", 2), ("b", 4)]
    assert read_bytes(BINARY_PATHS["suitesparse"], "one.tar.gz")[0].name == "one"


def test_a_worksheet_is_read_like_any_table():
    matrix = workbook(m=[[None, "x", "y", "z"], ["x", None, 1], ["y"], ["z", 2.5]])
    assert spelled(*read_bytes(matrix)) == "x-y x-z"
    table = workbook(t=[["day", "a", "b"], ["Mon", "007", "x"]])
    assert spelled(*read_bytes(table, columns="a,b")) == "007-x"


def with_sheet(xml):
    parts = unzipped(workbook(t=[[1, 2]]))
    return zipped(parts | {"xl/worksheets/sheet1.xml": xml})


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (zipped({"readme.html": "x"}), "no graph file"),
        (
            zipped({"a.zip": zipped({"b.zip": zipped({"c.zip": zipped({"d": "1 2"})})})}),
            "limit of 3",
        ),
        (zipped({"a.txt": "1 2\n" * 2**20}), "200 times"),
        (zipped({f"{i}.txt": "1 2\n" * 2**16 for i in range(20)}), "200 times"),
        (gzipped(tarred({"a.txt": "1 2\n" * 2**20})), "200 times"),
        (zipped({"a.col": "p edge 2 1\ne 1 3"}), "a.col, line 2"),
        (BINARY_PATHS["network repository"][:-30], "cut off"),
        (tarred({"a.txt": "1 2\n", "b.txt": "3 4\n"})[:1100], "cut off"),
        (zipped({"mimetype": "x", "content.xml": "<a/>"}), "save it as .xlsx or CSV"),
        (workbook(t=[[1, "=A1+1"]]), "formula in B1"),
        (with_sheet("<a>" * 200), "limit of 100"),
        (with_sheet('<!DOCTYPE a [<!ENTITY b "c">]><a/>'), "entities"),
        (with_sheet(" " * 2**22 + "<a/>"), "200 times"),
        (BINARY_PATHS["planar_code"][:-2], "cut off"),
        (b">>planar_code<<" + bytes([2, 2, 0, 0]), "damaged"),
        ("graph {" + "{" * 200, "limit of 100"),
        (
            "graph { {"
            + " a%d" * 4000 % tuple(range(4000))
            + "} -- {"
            + " b%d" * 4000 % tuple(range(4000))
            + "} }",
            "200 times",
        ),
        ("graph { a -- b } a -- c", "expected"),
        ("graph { a -- 2b }", "needs quotes"),
        ("graph { a -- b", "cut off"),
        ('{"nodes": ' + "[" * 200, "limit of 100"),
        ('{"nodes": [{"id": 1}, {"id": 1}], "edges": []}', "same id"),
        ("<gexf>" + "<a>" * 200, "limit of 100"),
        ('<!DOCTYPE a [<!ENTITY b "c">]><gexf/>', "entities"),
        ('<graphml><graph><locator href="x"/></graph></graphml>', "another file"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 20 else "",
)
def test_faults_and_limits_are_named(data, message, monkeypatch):
    monkeypatch.setattr(source, "EXPANSION_FROM_BYTES", 2**20)
    with pytest.raises(grundy.GrundyError, match=f"^input.*{message}"):
        read_bytes(data)


@pytest.mark.parametrize(
    ("name", "content", "expected"),
    [
        ("g.sif", "x pd y z\ny pp z\nw\n", "x-y x-z y-z w"),
        ("g.sif", "Big Cat\teats\tx\n", "Big Cat-x"),
        ("g.tgf", "1 Big Cat\n2 x\n3 y\n#\n1 2 eats\n", "Big Cat-x y"),
        ("g.adjlist", "x,1 y,2\ny,2\n", "x,1-y,2"),
        ("g.net", '*vertices 2\n1 x;1 0.0 0.0 box\n2 "say "y"" 0.0\n*edges\n1 2\n', 'say "y"-x;1'),
        (
            "g.gml",
            "graph [ node [ ] node [ id 0 ] node [ id 2 ] edge [ source 0 target 2 ] ]",
            "0-2 1",
        ),
        (
            "g.json",
            '{"nodes": [{"name": "x"}, {"name": "y"}], "links": [{"source": 0, "target": 1}]}',
            "0-1",
        ),
        (
            "g.json",
            '{"nodes": [{"name": "x"}, {"name": "y"}], "links": [{"source": "x", "target": "y"}]}',
            "x-y",
        ),
    ],
)
def test_labels_and_isolated_vertices(name, content, expected):
    assert spelled(*read_bytes(content, name)) == expected


def test_pajek_may_count_from_zero():
    with pytest.warns(grundy.GraphWarning, match="counted from 0"):
        (graph,) = read_bytes("*Vertices 3\n0 x\n1 y\n2 z\n*Arcs\n2 0\n")
    assert spelled(graph) == "x-z y"


def test_node_link_keeps_tuples():
    graph = nx.grid_2d_graph(2, 3)
    assert edge_set(*read_bytes(json.dumps(nx.node_link_data(graph, edges="edges")))) == edge_set(
        graph
    )


NAMES = st.sampled_from(
    ["a", "b", "node1", "Edges", "-1.5", "é", '"a"', '"x y"', r'"q\""', '"a" + "b"', "<i>", "c:p"]
)
SUBGRAPHS = st.sampled_from(["", "subgraph ", "subgraph s ", "SubGraph t "])
GAPS = st.sampled_from(
    [" ", ";", "\n", " /* -- */ ", " // }\n", '[k="}"];', " k=v; ", " node[a=b] "]
)


def statements(ends):
    chain = st.lists(ends, min_size=1, max_size=3).map(" -- ".join)
    return st.lists(st.tuples(chain, GAPS).map("".join), max_size=3).map("".join)


ENDS = st.recursive(
    NAMES | st.just("d, e"),
    lambda ends: st.tuples(SUBGRAPHS, statements(ends)).map(lambda p: f"{p[0]}{{{p[1]}}}"),
    max_leaves=5,
)


@pytest.mark.filterwarnings("ignore:.*loop")
@given(statements(ENDS))
@example("subgraph s {} -- subgraph s {d, e}")
def test_dot_agrees_with_graphviz(body):
    pygraphviz = pytest.importorskip("pygraphviz", exc_type=ImportError)
    theirs = pygraphviz.AGraph(string=(content := f"graph {{ {body} }}"))
    (ours,) = read_bytes(content)
    assert set(ours.vertices) == set(map(str, theirs.nodes()))
    assert edge_set(ours) == {frozenset(map(str, e)) for e in theirs.edges() if e[0] != e[1]}
