"""No input is read as another graph, and none raises anything but our own error."""

import contextlib
import json
import warnings
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse
from harness import edge_set, read_bytes
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from oracles import graphs
from samples import BINARY_PATHS, PATHS, gzipped, unzipped, zipped

import grundy
from grundy.io.formats import FORMATS
from grundy.io.tables.rule import READINGS

AWKWARD = [
    *(
        "a",
        "b",
        "p",
        "e",
        "c",
        "x",
        "u",
        "v",
        "Ann",
        "Zoë",
        "東京",
        "source",
        "target",
        "id",
        "graph",
    ),
    *("New York", "Lee, A", "a,1", "a;b", "a|b", "x#y", "#tag", "%20", "a-b", "a->b", "--", "a:"),
    *(
        "NA",
        "nan",
        "None",
        "007",
        "-1",
        "1.5",
        "it's",
        'a"b',
        "a\\",
        "R&D",
        "<b>",
        "(x",
        "{y}",
        "[z]",
    ),
]
LABELS = st.one_of(
    st.just(list(range(9))),
    st.lists(st.integers(-3, 12), min_size=9, max_size=9, unique=True),
    st.just([(i // 3, i % 3) for i in range(9)]),
    st.just([f"node {i}" for i in range(9)]),
    st.permutations(AWKWARD[:15]),
    st.permutations(AWKWARD),
)


@st.composite
def labelled_graphs(draw):
    graph, labels = draw(graphs(9, 3)), draw(LABELS)
    graph.add_edges_from([(0, 1), (1, 2)])
    if draw(st.booleans()):
        weights = st.integers(1, 9) if draw(st.booleans()) else st.sampled_from([0.5, 2.25])
        nx.set_edge_attributes(graph, {edge: draw(weights) for edge in graph.edges}, "weight")
    return nx.relabel_nodes(graph, dict(enumerate(labels)))


def as_json(convert, **options):
    return lambda graph, path: Path(path).write_text(json.dumps(convert(graph, **options)))


def as_text(convert):
    return lambda graph, path: Path(path).write_text(f"{convert(graph)}\n")


def edge_frame(graph):
    return pd.DataFrame(list(graph.edges))


def numbered_edges(graph):
    return np.array(nx.convert_node_labels_to_integers(graph).edges)


# With the extension, and what the file keeps: "labels", "isolated" vertices, or both.
WRITERS = {
    "edgelist": (".edgelist", "labels", nx.write_edgelist),
    "weighted edgelist": (".txt", "labels", nx.write_weighted_edgelist),
    "adjlist": (".txt", "labels isolated", nx.write_adjlist),
    "multiline adjlist": (".adjlist", "labels isolated", nx.write_multiline_adjlist),
    "gml": (".gml", "isolated", nx.write_gml),
    "graphml": (".graphml", "labels isolated", nx.write_graphml),
    "gexf": (".gexf", "labels isolated", nx.write_gexf),
    "pajek": (".net", "labels isolated", nx.write_pajek),
    "graph6": (".g6", "isolated", nx.write_graph6),
    "sparse6": (".s6", "isolated", nx.write_sparse6),
    "dot": (".dot", "isolated", nx.nx_agraph.write_dot),
    "network text": (".txt", "labels isolated", nx.write_network_text),
    "node-link": (".json", "labels isolated", as_json(nx.node_link_data, edges="edges")),
    "adjacency json": (".json", "labels isolated", as_json(nx.adjacency_data)),
    "cytoscape": (".json", "labels isolated", as_json(nx.cytoscape_data)),
    "printed edges": (".txt", "", as_text(lambda graph: graph.edges)),
    "printed array": (".txt", "isolated", as_text(nx.to_numpy_array)),
    "edges csv": (".csv", "labels", lambda g, p: nx.to_pandas_edgelist(g).to_csv(p)),
    "edges, no index": (
        ".csv",
        "labels",
        lambda g, p: nx.to_pandas_edgelist(g).to_csv(p, index=False),
    ),
    "bare frame csv": (".csv", "labels", lambda g, p: edge_frame(g).to_csv(p)),
    "edges printed": (".txt", "labels", lambda g, p: nx.to_pandas_edgelist(g).to_string(p)),
    "edges json": (".json", "labels", lambda g, p: nx.to_pandas_edgelist(g).to_json(p)),
    "edges html": (".html", "labels", lambda g, p: nx.to_pandas_edgelist(g).to_html(p)),
    "edges xlsx": (".xlsx", "labels", lambda g, p: nx.to_pandas_edgelist(g).to_excel(p)),
    "edges pickle": (".pkl", "labels", lambda g, p: nx.to_pandas_edgelist(g).to_pickle(p)),
    "adjacency csv": (".csv", "labels isolated", lambda g, p: nx.to_pandas_adjacency(g).to_csv(p)),
    "adjacency xlsx": (
        ".xlsx",
        "labels isolated",
        lambda g, p: nx.to_pandas_adjacency(g).to_excel(p),
    ),
    "savetxt matrix": (".txt", "isolated", lambda g, p: np.savetxt(p, nx.to_numpy_array(g))),
    "savetxt edges": (".txt", "", lambda g, p: np.savetxt(p, numbered_edges(g))),
    "npy": (".npy", "isolated", lambda g, p: np.save(p, nx.to_numpy_array(g))),
    "npz": (".npz", "isolated", lambda g, p: np.savez(p, nx.to_numpy_array(g))),
    "sparse npz": (
        ".npz",
        "isolated",
        lambda g, p: scipy.sparse.save_npz(p, nx.to_scipy_sparse_array(g)),
    ),
    "mmwrite": (".mtx", "isolated", lambda g, p: scipy.io.mmwrite(p, nx.to_scipy_sparse_array(g))),
    "mmwrite dense": (".mtx", "isolated", lambda g, p: scipy.io.mmwrite(p, nx.to_numpy_array(g))),
    "savemat": (".mat", "isolated", lambda g, p: scipy.io.savemat(p, {"A": nx.to_numpy_array(g)})),
    "hb_write": (
        ".hb",
        "isolated",
        lambda g, p: scipy.io.hb_write(p, nx.to_scipy_sparse_array(g, dtype=float, format="csc")),
    ),
}


def check_same_or_refused(graph, keeps, read):
    try:
        found = read().to_networkx()
    except grundy.GrundyError:
        return
    expected = graph if "isolated" in keeps else nx.Graph(graph.edges)
    assert nx.is_isomorphic(found, expected)
    if "labels" in keeps:
        found, expected = (nx.relabel_nodes(one, str) for one in (found, expected))
        assert (set(found), edge_set(found)) == (set(expected), edge_set(expected))


@pytest.mark.parametrize("name", WRITERS)
@given(graph=labelled_graphs())
@settings(max_examples=40)
def test_what_libraries_write_comes_back_or_is_refused(name, graph):
    suffix, keeps, write = WRITERS[name]
    if name == "dot":
        pytest.importorskip("pygraphviz", exc_type=ImportError)
        # Graphviz cannot write these.
        assume(not any(str(label).endswith("\\") or str(label)[:1] == "%" for label in graph))
    with warnings.catch_warnings(action="ignore"):
        write(graph, f"g{suffix}")
    check_same_or_refused(graph, keeps, lambda: grundy.read(f"g{suffix}"))


OBJECTS = {
    "edges": ("labels", lambda graph: list(graph.edges(data="weight"))),
    "lists": ("labels isolated", nx.to_dict_of_lists),
    "dicts": ("labels isolated", nx.to_dict_of_dicts),
    "edge frame": ("labels", nx.to_pandas_edgelist),
    "bare frame": ("labels", edge_frame),
    "adjacency frame": ("labels isolated", nx.to_pandas_adjacency),
    "array": ("isolated", nx.to_numpy_array),
    "nested lists": ("isolated", lambda graph: nx.to_numpy_array(graph).tolist()),
    "sparse": ("isolated", nx.to_scipy_sparse_array),
}


@pytest.mark.parametrize("name", OBJECTS)
@given(graph=labelled_graphs())
@settings(max_examples=40)
def test_what_libraries_return_comes_back_or_is_refused(name, graph):
    keeps, convert = OBJECTS[name]
    check_same_or_refused(graph, keeps, lambda: grundy.Graph(convert(graph)))


@pytest.mark.parametrize("format", ["edgelist", "pajek", "gml", "graphml"])
@given(labels=st.permutations([*AWKWARD, "()", "[]", "a\\\\b", " a", "a\tb"]))
def test_our_labels_come_back_in_networkx_or_we_warn(format, labels):
    graph = nx.path_graph(labels[:3])
    with contextlib.suppress(grundy.GrundyError, UserWarning):
        with warnings.catch_warnings(action="error", category=UserWarning):
            grundy.write(graph, "g", format)
        assert edge_set(nx.Graph(getattr(nx, f"read_{format}")("g"))) == edge_set(graph)


@pytest.mark.parametrize(("format", "label"), [("pajek", "a\\"), ("gml", "()")])
def test_a_label_that_only_others_misread_gets_a_warning(format, label):
    """Programs that turn those into errors could write such files with grundy 1.0."""
    with pytest.warns(UserWarning, match="label") as said:
        grundy.write([(label, "b")], "g", format)
    assert [each.category for each in said] == [grundy.GraphWarning]
    assert grundy.read("g", format).edges == [(label, "b")]


SEEDS = [
    *map(str.encode, PATHS.values()),
    *(data for name, data in BINARY_PATHS.items() if name != "workbook"),
    b"Ch\n:Cdv\n",
    b"a pp b c\nd\n",
    b"11\np edge 2 1\n\x00\x80",
    gzipped(b"1 2"),
]
PIECES = [
    *(bytes([byte]) for byte in b"0159 \n\t,;\"'%#*:-.[](){}<>ep?~\\\0\xff"),
    *(b"99999", b"9" * 40, "²".encode(), b"", b"NA", b"--", b"1e999", b"null"),
]


@st.composite
def damaged(draw, seeds):
    data = draw(st.sampled_from(seeds))
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(data)))
        stop = start + draw(st.sampled_from([0, 1, 3, 999]))
        data = data[:start] + draw(st.sampled_from(PIECES)) + data[stop:]
    return data


def check_graphs_or_our_error(data, **options):
    with (
        warnings.catch_warnings(action="ignore", category=grundy.GraphWarning),
        contextlib.suppress(grundy.GrundyError),
    ):
        for graph in read_bytes(data, **options):
            assert len(set(graph.vertices)) == graph.num_vertices
            assert all(u != v for u, v in graph.edges)


@given(
    data=st.binary(max_size=60) | damaged(SEEDS),
    format=st.none() | st.sampled_from(list(FORMATS)),
    options=st.sampled_from([{}, {}, {}, {"header": True}, {"header": False}, {"columns": "2,1"}]),
)
@settings(max_examples=4000)
def test_any_bytes_give_graphs_or_our_error(data, format, options):
    check_graphs_or_our_error(data, format=format, **options)


@pytest.mark.parametrize("start", ["", "a -- b", "a,b\n"])
@pytest.mark.parametrize(
    "piece", ["(", "(a ", "(a,", "{' ", '"a ', " ", "-", "=", "/*", "<!--", " ["]
)
def test_a_very_long_line_gives_a_graph_or_our_error(start, piece):
    check_graphs_or_our_error(start + piece * 30_000 + "c")


PARTS = unzipped(BINARY_PATHS["workbook"])


@given(damaged([PARTS["xl/worksheets/sheet2.xml"]]))
def test_any_sheet_gives_graphs_or_our_error(sheet):
    check_graphs_or_our_error(zipped(PARTS | {"xl/worksheets/sheet2.xml": sheet}))


KEYS = st.sampled_from(
    "nodes edges links id source target n adjacency graph data columns index elements a b 0".split()
)
VALUES = st.recursive(
    st.sampled_from([0, 1, 2, -1, 0.5, None, True, "a", "b", "", "source", "target", "Total"]),
    lambda values: st.lists(values, max_size=4) | st.dictionaries(KEYS, values, max_size=3),
    max_leaves=14,
)
OPTIONS = st.sampled_from(
    [
        *[{}] * 6,
        *({"format": name} for name in ("edgelist", *READINGS)),
        *({"header": True}, {"columns": "2,1"}, {"columns": "a,b"}),
        *({"conflicts": "columns", "format": name} for name in (None, "adjlist", "edgelist")),
    ]
)


@given(data=VALUES, options=OPTIONS)
@settings(max_examples=1500)
def test_any_json_gives_graphs_or_our_error(data, options):
    check_graphs_or_our_error(json.dumps(data), name="g.json", **options)
    with warnings.catch_warnings(action="ignore"), contextlib.suppress(grundy.GrundyError):
        graph = grundy.Graph(data, **options)
        assert len(set(graph.vertices)) == graph.num_vertices


CELLS = st.sampled_from([*"0 0 1 1 2 3 0.5 a b x NA Total source target 011 #a".split(), "", ""])


@given(
    rows=st.integers(1, 5).flatmap(
        lambda width: st.lists(
            st.lists(CELLS, min_size=width, max_size=width) | st.lists(CELLS, max_size=5),
            max_size=6,
        )
    ),
    separator=st.sampled_from(", "),
    options=OPTIONS,
)
@settings(max_examples=1500)
def test_any_table_gives_graphs_or_our_error(rows, separator, options):
    check_graphs_or_our_error("\n".join(map(separator.join, rows)), **options)
