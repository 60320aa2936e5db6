import bz2
import gzip
import lzma
from pathlib import Path

import igraph
import networkx as nx
import pytest
import scipy.io
from harness import edge_set, read_bytes
from hypothesis import example, given, settings
from oracles import graphs
from samples import MTX, PATHS

import grundy
from grundy.io.formats import FORMATS
from grundy.io.sources import source

SAVED_AS = {
    "utf-8": str.encode,
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16-be": lambda text: f"\ufeff{text}".encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "bare cr": lambda text: text.replace("\n", "\r").encode(),
    "empty rows": lambda text: ("\n" + text.replace("\n", "\n\n")).encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode()),
}


@pytest.mark.parametrize("saved_as", SAVED_AS)
@pytest.mark.parametrize("name", PATHS)
def test_dialects_as_people_save_them(name, saved_as):
    (graph,) = read_bytes(SAVED_AS[saved_as](PATHS[name]))
    assert (graph.vertices, graph.edges) == ((1, 2, 3, 4), [(1, 2), (2, 3), (3, 4)])


@pytest.mark.parametrize("saved_as", SAVED_AS)
def test_streams_of_graphs(saved_as):
    found = read_bytes(SAVED_AS[saved_as](">>graph6<<Ch\nC~\n:Cdv\n&AO\n"))
    assert [graph.num_edges for graph in found] == [3, 6, 3, 1]
    assert [graph.name for graph in found[:2]] == ["input", "input#2"]


def test_dimacs_binary():
    (graph,) = read_bytes(b"16\nc x\np edge 10 2\n\x00\x80" + bytes(8) + b"\x00\x80", "g.col.b")
    assert (graph.name, graph.num_vertices, graph.edges) == ("g", 10, [(1, 2), (9, 10)])


@pytest.mark.parametrize(
    ("content", "vertices", "edges"),
    [
        ("c x\np edge 5 3\ne 1 2\ne 2 3\ne 3 4\n", (1, 2, 3, 4, 5), 3),
        ("p edge 0 0\n", (), 0),
        ("p edge 3 0\n", (1, 2, 3), 0),
        (f"{MTX} pattern general\n3 3 3\n1 2\n2 3\n3 1\n", (1, 2, 3), 3),
        ("5 20\n20 7\n", (5, 7, 20), 2),
        ("w,to,from\n1,9.0,-3\n1,5,9\n", (-3, 5, 9), 2),
        ("-1 99999999999\n", (-1, 99999999999), 1),
        ("1.0,2\n2E+00,3\n", (1, 2, 3), 2),
        ("Zoe\u0308,Al\nZo\xeb,Bo\n", ("Zo\xeb", "Al", "Bo"), 2),
        ("Zoë,Åsa\n".encode("cp1252"), ("Zoë", "Åsa"), 1),
        ("#a,#b\n#b,c\n", ("#a", "#b", "c"), 2),
        ("007 7\n", ("007", "7"), 1),
        ("4 2\n3\n\n1 4\n3\n", (1, 2, 3, 4), 2),
        ("3 2 11\n.5 2 -1\n2 1 -1 3 1e-3\n1.0 2 1e-3\n", (1, 2, 3), 2),
        ("u v\nv w\n", ("u", "v", "w"), 2),
        ("node1 node2\nnode2 node3\n", ("node1", "node2", "node3"), 2),
        ("go from\nfrom to\nto go\n", ("go", "from", "to"), 3),
        ("p q\nq e\n", ("p", "q", "e"), 2),
        (
            'source,target\n"Lee, A",New York\n"#tag",Zoë\n',
            ("Lee, A", "New York", "#tag", "Zoë"),
            2,
        ),
        (
            "New York\tLos Angeles\t3\nBoston\tNew York\t4\n",
            ("New York", "Los Angeles", "Boston"),
            2,
        ),
        ('*vertices 2\n1 "a\\" b" 0 0 box\n2 "c\\\\" 0 0 box\n*edges\n1 2\n', ('a" b', "c\\"), 1),
        ('*Vertices 2\n1 "a\\\\b"\n2 "c\\" 0 0 box\n*Edges\n1 2\n', ("a\\\\b", "c\\"), 1),
        ('*Vertices 2\n1 "a b" 0.1\n2 c\n*Edges\n1 2\n', ("a b", "c"), 1),
        ('graph [ node [ id 0 label "R&amp;D" ] node [ id 1 label "é" ] ]', ("R&D", "é"), 0),
    ],
)
def test_vertices_and_labels_are_kept(content, vertices, edges):
    (graph,) = read_bytes(content)
    assert (graph.vertices, graph.num_edges) == (vertices, edges)


@pytest.mark.parametrize(
    ("content", "warning", "vertices", "edges"),
    [
        ("p edge 3 4\ne 1 1\ne 1 2\ne 2 2\ne 2 3\n", "dropped 2 loops", 3, 2),
        ("p col 3 2\ne 0 1\ne 1 2\n", "counted from 0", 3, 2),
        ("% bip unweighted\n1 1\n1 2\n2 1\n", "two sides", 4, 3),
    ],
)
def test_a_warning_is_left_where_the_graph_is_certain(content, warning, vertices, edges):
    with pytest.warns(grundy.GraphWarning, match=warning):
        (graph,) = read_bytes(content)
    assert (graph.num_vertices, graph.num_edges) == (vertices, edges)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no graph"),
        ("p edge 3 1\ne 1 7\n", "line 2: vertex 7 is outside"),
        ("p edge 3 2\ne 1 3\ne 0 1\n", "line 3: vertex 0 is outside"),
        ("p edge 3 2\ne 1 2\ne 1", "line 3: expected an edge"),
        ("p edge 3 1\ne 1 2.5\n", "line 2: expected an edge"),
        ("p edge 4000000000 1\ne 1 2\n", "line 1: .* limit of 100,000,000"),
        ("p cnf 2 1\n1 2 0\n", "not describe a graph"),
        (f"{MTX} pattern general\n3 4 1\n1 2\n", "line 2: .* not square"),
        ("E?\n", "line 1: .* cut off"),
        (":~~~~~~~~\n", "limit"),
        ("1 2 3 4\n2 3\n3 4\n", "adjlist"),
        ("p edge 3 2\ne 1 2 e 2 3\n", "line 2: several edges"),
        ("graph [ edge [ source 1 source 2 target 3 ] ]", "more than one source"),
        ("graph [ ] node [ id 1 ]", "in no graph"),
        ('<graphml><graph/><node id="1"/></graphml>', "in no graph"),
        ("*Vertices 2\n*Edges\n0 1\n1 2\n", "vertex 0 is outside"),
        ("*Vertices 2\n1 a\n1 b\n", "two lines"),
        ('a,b\nc,"d\ne,f\n', "quote"),
        ("*Vertices 2\n*Edges\n1 3\n", "line 3: vertex 3"),
        ("graph [ node [ id 1 ]", "cut off"),
        ("graph [" + " a [" * 200, "limit of 100"),
        ("<graphml>" + "<a>" * 200, "limit of 100"),
        ('<!DOCTYPE a [<!ENTITY b "c">]><graphml/>', "entities"),
        ("<graphml><graph>", "not valid XML"),
        ("<gexf/>", "has no graph"),
        ("e 1 2\ne 2 3\n", 'no line "p edge'),
        ("p edge 3\ne 1 2\n", "line 1: expected"),
        (f"{MTX} pattern general\n4 4 2\n1 2\n2 3\n3 4\n", "3 entries found, 2 declared"),
        (f"{MTX} real symetric\n2 2 1\n2 1 1\n", "unknown word 'symetric'.*symmetric"),
        ("*Vertices 3\n*Edges\n1 2\n*Egdes\n2 3\n", "line 4: the section .* is unknown"),
        ('<graphml><graph><node id="1"/><node id="1"/></graph></graphml>', "two nodes"),
        ('<graphml><graph><node id="a"/><edge source="a" target="A"/></graph></graphml>', "'A'"),
        ('<gexf><graph><node id="a"/><edge source="a" target="b"/></graph></gexf>', "not declared"),
        ("graph [ node [ id 1 ] edge [ source 1 target 2 ] ]", "not declared"),
        ("1: 2\n2: 1\n2: 3\n3: 2\n", "line 3: .* second list"),
        ('{"nodes": []}', "not those of a graph"),
        (b"a,\x81\xff\n", "save it as UTF-8"),
        ("1 2\n".encode("utf-16-le"), "byte-order mark"),
        (b"PK\x03\x04abc", "zip"),
        (b"\x01\x00\x00\x02\x03\x04", "binary data.*grundy reads.*dimacs"),
        (gzip.compress(b"1 2\n" * 99, mtime=0)[:-9], "cut off"),
        (b"11\np edge 9 1\n\x00", "cut off"),
    ],
)
def test_faults_are_named(content, message):
    with pytest.raises(grundy.GrundyError, match=f"^input.*{message}"):
        read_bytes(content)


@pytest.mark.parametrize("weights", [None, "weight"])
def test_a_format_that_we_do_not_read_is_refused_with_those_that_we_do(weights):
    graph = igraph.Graph.Famous("Petersen")
    graph.es["weight"] = range(15)
    graph.write_lgl("g.lgl", names=None, weights=weights)
    with pytest.raises(grundy.GrundyError, match=", ".join(FORMATS)):
        grundy.read("g.lgl")


def test_a_compression_bomb_is_refused(monkeypatch):
    monkeypatch.setattr(source, "EXPANSION_FROM_BYTES", 2**20)
    with pytest.raises(grundy.GrundyError, match="200 times"):
        read_bytes(gzip.compress(b"1 2\n" * 2**20))


def test_the_extension_and_the_format_decide_what_the_content_cannot():
    assert read_bytes("1 2 3\n2 4 5\n", "g.adjlist")[0].num_edges == 4
    assert read_bytes("1 2 3\n2 4 5\n", "g.txt")[0].num_edges == 2
    assert read_bytes("1 2 3\n2 4 5\n", "g.txt", "adjlist")[0].num_edges == 4
    assert read_bytes("1 2\n2 3\n3 9\n", "g.graph")[0].num_edges == 3


@pytest.mark.parametrize(
    ("name", "content", "cause", "vertices", "edges"),
    [
        ("g.col", "p edge 9 20\ne 1 2\n", "1 edge found, 20 declared", 9, 1),
        ("g.col", "p edge 4 3\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n", "2 edges found, 3", 4, 2),
        ("g.gr", "p tw 4 2\n1 2\n", "1 edge found, 2 declared", 4, 1),
        ("g.mtx", f"{MTX} pattern general\n9 9 2\n1 2\n", "1 entry found, 2 declared", 9, 1),
        ("g.txt", "# Nodes: 2 Edges: 2\n1 2\n", "1 edge found, 2 declared", 2, 1),
        ("g.txt", "% sym\n% 2 3 3\n1 2\n", "1 edge found, 2 declared", 2, 1),
        ("g.graph", "4 3\n2\n1 3\n", "3 neighbors found, 6 declared", 4, 2),
        ("g.net", "*Vertices 3\n*Matrix\n0 1 1\n1 0", "5 values of the matrix found", 3, 2),
        ("g.lst", "1: 2 3\n2: 1\n", "'3' has no list", 3, 2),
        ("g.tgf", "1 a\n2 b\n", 'no line "#"', 2, 0),
    ],
)
def test_a_short_file_is_read_only_on_request(name, content, cause, vertices, edges):
    with pytest.raises(grundy.GrundyError, match=f"{cause}.*--allow-short"):
        read_bytes(content, name)
    with pytest.warns(grundy.GraphWarning, match=cause):
        (graph,) = read_bytes(content, name, allow_short=True)
    assert (graph.num_vertices, graph.num_edges) == (vertices, edges)


@pytest.mark.parametrize(
    "command",
    [
        "solve cut.col --at-most 3",
        "assess cut.col",
        "bounds cut.col",
        "verify cut.col order.txt",
        "convert cut.col",
        "export cut.col",
        "census cut.col",
        "bench cut.col -o runs --method greedy --jobs 1",
    ],
)
def test_each_command_refuses_a_short_file_unless_it_is_allowed(cli, command):
    Path("cut.col").write_text("p edge 4 3\ne 1 2\ne 2 3\n")
    Path("order.txt").write_text("1 2 3 4")
    refused = cli(command)
    assert refused.status == (1 if command.startswith("bench") else 2)
    assert "2 edges found, 3 declared" in refused.err
    assert cli(f"{command} --allow-short").status == 0


def test_a_campaign_file_may_allow_short_files():
    Path("cut.col").write_text("p edge 4 3\ne 1 2\ne 2 3\n")
    Path("plan.toml").write_text('graphs = ["cut.col"]\nallow_short = true\n')
    with pytest.warns(grundy.GraphWarning, match="3 declared"):
        assert grundy.bench(config="plan.toml", output="runs", jobs=1) == 0


def test_a_metis_edge_must_stand_at_both_its_ends():
    with pytest.raises(grundy.GrundyError, match="at one end only"):
        read_bytes("4 3\n2 3\n1 3\n2\n3\n", "g.graph", allow_short=True)


@pytest.mark.parametrize("call", [grundy.read, grundy.solve, grundy.assess, grundy.upper_bounds])
def test_a_call_that_takes_one_graph_refuses_a_file_with_two(call):
    assert len(read_bytes("1: 2\n2: 1\n\n1: 2 3\n2: 1\n3: 1\n")) == 2
    with pytest.raises(grundy.GrundyError, match=r"several graphs.*read_all"):
        call("input")


@pytest.mark.parametrize("kind", ["graph6", "sparse6", "gml", "graphml", "pajek"])
@given(graph=graphs(70, 2))
@example(graph=nx.disjoint_union(nx.complete_graph(3), nx.empty_graph(1)))
@settings(max_examples=40)
def test_agreement_with_networkx(graph, kind):
    getattr(nx, f"write_{kind}")(graph, "theirs")
    assert edge_set(grundy.read("theirs")) == edge_set(graph)
    grundy.write(graph, "ours", kind)
    assert edge_set(
        nx.relabel_nodes(nx.Graph(getattr(nx, f"read_{kind}")("ours")), int)
    ) == edge_set(graph)


@pytest.mark.parametrize("label", [int, " n{}".format, "{}.5".format, "{:03}".format])
def test_a_long_graphml_file_agrees_with_networkx(label):
    graph = nx.relabel_nodes(nx.gnm_random_graph(300, 9000, seed=1), label)
    nx.write_graphml(graph, "g.graphml")
    found = grundy.read("g.graphml")
    assert (found.vertices, edge_set(found)) == (tuple(graph), edge_set(graph))


def test_agreement_with_scipy():
    graph = nx.gnp_random_graph(20, 0.3, seed=1)
    grundy.write(graph, "ours.mtx")
    assert edge_set(nx.from_scipy_sparse_array(scipy.io.mmread("ours.mtx"))) == edge_set(graph)
    scipy.io.mmwrite("dense.mtx", nx.to_numpy_array(graph))
    assert {frozenset((u - 1, v - 1)) for u, v in grundy.read("dense.mtx").edges} == edge_set(graph)
