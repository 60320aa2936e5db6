"""What we write reads back as the same graph, or is refused."""

import json
import warnings
from pathlib import Path

import igraph
import networkx as nx
import pandas as pd
import pytest
import scipy.io
from harness import edge_set, spelled
from hypothesis import example, given, settings
from hypothesis import strategies as st
from oracles import graphs

import grundy
from grundy import checker
from grundy.io.formats import FORMATS, WRITABLE

WITH_LABELS = [name for name in WRITABLE if FORMATS[name].numbers_from is None]
NUMBERED = "dimacs", "pace", "mtx", "metis", "lst"
ODD = [
    *"from to source target u v p edge c e NA Total x 007 7 7.0 -1 0 1 2 sep=; graph [".split(),
    *("", " a", "a b", "a,b", "a;b", "a|b", "a--b", "->", "---", "#a", "%", "//a", "=1", "'=1"),
    *("\ufeffa", "a", "Zoe\u0308", "Zo\xeb", "a\xa0b", "a\nb", "a\rb", 'a"', "(1, 2)", "(", "{}"),
    *("a\\", "&#38;", "*Edges", "\x1a", "\0", "\ud800", "<a>", "\x85", 0, 1, 2, 3, -5, (1, 2), 0.5),
]


@pytest.mark.parametrize("format", WRITABLE)
@given(graph=graphs(70, 1), compression=st.sampled_from(["", ".gz", ".xz"]))
@settings(max_examples=40)
def test_round_trips(graph, format, compression):
    graph = nx.convert_node_labels_to_integers(graph, 1 if format in NUMBERED else 0)
    grundy.write(graph, path := f"g{FORMATS[format].extensions.split()[0]}{compression}")
    again = grundy.read(path)
    assert (set(again.vertices), edge_set(again)) == (set(graph), edge_set(graph))


@pytest.mark.parametrize("format", WITH_LABELS)
@given(graph=graphs(5, 2), labels=st.permutations(ODD))
@example(graph=nx.path_graph(3), labels=["\ufeffa", "a", "b"])
@settings(max_examples=200)
def test_any_labels_come_back_or_are_refused(format, graph, labels):
    graph = nx.relabel_nodes(graph, dict(enumerate(labels)))
    try:
        with warnings.catch_warnings(action="ignore"):  # of what other libraries would misread
            grundy.write(graph, path := f"g{FORMATS[format].extensions.split()[0]}")
    except grundy.GrundyError:
        return
    again = grundy.read(path)
    assert nx.is_isomorphic(again.to_networkx(), graph)
    if not all(str(label).removesuffix(".0").lstrip("-").isdecimal() for label in graph):
        assert spelled(again) == spelled(grundy.Graph(graph))


@pytest.mark.parametrize("suffix", ["csv", "tsv", "txt", "col", "gr", "mtx", "graph", "graphml"])
@pytest.mark.parametrize(
    "edges",
    [
        [("from", "to"), ("a", "b")],
        [("source", "target"), ("target", "a")],
        [("007", "7"), ("7", "x")],
        [(9, 8), (1, 2), (2, 3), (3, 4), (4, 5), (5, 6)],
    ],
    ids=str,
)
def test_doubtful_first_edges_and_lone_vertices_come_back(edges, suffix):
    graph = grundy.Graph(edges, [*edges[0], type(edges[0][0])(7.5)], header=False)
    grundy.write(graph, f"g.{suffix}")
    again = grundy.read(f"g.{suffix}")
    assert (set(again.vertices), edge_set(again)) == (set(graph.vertices), edge_set(graph))


def test_others_read_the_files_that_carry_more_than_edges():
    graph = grundy.Graph([("a", "b"), ("b", "c")], "abcd")
    for name in ("g.csv", "g.txt", "g.mtx", "g.col"):
        grundy.write(graph, name)
    assert pd.read_csv("g.csv").fillna("").values.tolist() == [["a", "b"], ["b", "c"], ["d", ""]]
    assert edge_set(nx.read_edgelist("g.txt")) == edge_set(graph)
    assert scipy.io.mmread("g.mtx").shape == (4, 4)
    assert checker.read_graph("g.col") == {"a": {"b"}, "b": {"a", "c"}, "c": {"b"}, "d": set()}


def test_a_plain_edge_list_has_nothing_but_its_edges():
    grundy.write(nx.cycle_graph(5), "g.txt")
    assert igraph.Graph.Read_Edgelist("g.txt").ecount() == 5


def test_a_certificate_fits_a_dimacs_file_with_labels(cli):
    grundy.write(nx.relabel_nodes(nx.path_graph(4), {0: (0, 1), 1: "a  b", 2: 7}), "g.col")
    assert cli("solve g.col --certificate proof.json").status == 0
    assert [0, 1] in json.loads(Path("proof.json").read_text())["order"]
    assert cli("verify g.col proof.json").status == checker.main(["g.col", "proof.json"]) == 0


def test_a_formula_stays_text_in_csv():
    grundy.write([("=1+1", "-x")], "g.csv")
    assert Path("g.csv").read_text() == "source,target\n'=1+1,'-x\n"


def test_a_failed_write_leaves_the_old_file():
    Path("g.net").write_text("old")
    with pytest.raises(grundy.GrundyError):
        grundy.write([("a", 'b"')], "g.net")
    assert [(path.name, path.read_text()) for path in Path().iterdir()] == [("g.net", "old")]
