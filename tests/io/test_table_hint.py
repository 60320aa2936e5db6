"""A reading of tables is never applied to the syntax of another format in silence."""

from pathlib import Path

import networkx as nx
import numpy as np
import pytest
import scipy.io
import scipy.sparse
from harness import edge_set, read_bytes

import grundy
from grundy.cli.entry import run
from grundy.io.formats import FORMATS

READINGS = ["adjlist", *(name for name, format in FORMATS.items() if format.is_table)]
GRAPH = nx.relabel_nodes(nx.wheel_graph(6), lambda vertex: vertex + 1)
WRITTEN = "col gr mtx metis g6 s6 graphml gml net lst".split()
TYPED = {
    "a.dot": "graph {\n1 -- 2\n2 -- 3\n}\n",
    "a.sif": "a pp b\nb pp c\n",
    "a.tgf": "1 a\n2 b\n#\n1 2\n",
    "arrows": "a -- b\nb -- c\n",
    "listg": "Graph 1, order 2.\n  0 : 1;\n  1 : 0;\n",
    "a.json": '{"nodes": [1, 2, 3], "edges": [[1, 2], [2, 3]]}',
}


NAMES = [*(f"a.{suffix}" for suffix in WRITTEN), *sorted(set(TYPED) - {"a.sif"})]
PAIRS = [(name, reading) for name in NAMES for reading in READINGS]
PAIRS.append(("a.sif", "edgelist"))  # it has no sign, but the other columns look like ends
PAIRS.remove(("a.mtx", "biadjacency"))  # which has a meaning, and a test of its own


@pytest.mark.parametrize(("name", "reading"), PAIRS)
def test_a_file_with_its_own_syntax_gives_its_graph_or_is_refused(name, reading):
    if name in TYPED:
        Path(name).write_text(TYPED[name])
    else:
        grundy.write(GRAPH, name)
    try:
        found = grundy.read(name, reading)
    except grundy.GrundyError:
        return
    assert edge_set(found) == edge_set(grundy.read(name))


def test_the_refusal_names_the_format():
    with pytest.raises(grundy.GrundyError, match=r"is dimacs and not a table.*--format edgelist"):
        read_bytes("p edge 2 1\ne 1 2\n", format="edgelist")


@pytest.mark.parametrize("is_dense", [False, True])
@pytest.mark.parametrize("shape", [(4, 7), (7, 4), "symmetric"])
def test_a_matrix_gives_the_bipartite_graph_of_networkx(shape, is_dense):
    values = np.random.default_rng(1).integers(2, size=(5, 5) if shape == "symmetric" else shape)
    matrix = scipy.sparse.coo_array(values + values.T if shape == "symmetric" else values)
    scipy.io.mmwrite("a.mtx", matrix.toarray() if is_dense else matrix)
    expected = nx.bipartite.from_biadjacency_matrix(matrix)
    for found in (grundy.read("a.mtx", "biadjacency"), grundy.Graph(matrix, format="biadjacency")):
        assert (found.vertices, edge_set(found)) == (tuple(expected), edge_set(expected))


def test_an_incidence_matrix_gives_its_graph():
    graph = nx.petersen_graph()
    scipy.io.mmwrite("a.mtx", (matrix := nx.incidence_matrix(graph)).T)
    assert edge_set(grundy.read("a.mtx", "incidence")) == edge_set(graph)
    assert edge_set(grundy.Graph(matrix, format="incidence")) == edge_set(graph)


def test_rows_in_brackets_take_the_reading():
    (graph,) = read_bytes("[[1, 0, 1], [0, 1, 1]]", format="biadjacency")
    assert graph.edges == [(0, 2), (0, 4), (1, 3), (1, 4)]


@pytest.mark.parametrize(
    ("options", "name"), [("", "out"), ("--csv", "out.csv"), ("--show clique", "out.txt")]
)
def test_the_lines_of_a_census_are_read_as_their_graphs(options, name, capfd):
    Path("in.g6").write_text("@\nCh\nC~\nDhc\n")
    assert run(f"census in.g6 --each {options}".split()) == 0
    Path(name).write_text(capfd.readouterr().out)
    assert [g.edges for g in grundy.read_all(name)] == [g.edges for g in grundy.read_all("in.g6")]
    assert grundy.census(name).counts == grundy.census("in.g6").counts


@pytest.mark.parametrize("options", ["", "--csv", "--each", "--each --csv"])
def test_a_census_without_codes_is_refused(options, capfd):
    Path("in.lst").write_text("1: 2\n2: 1\n\n1: 2\n2: 1 3\n3: 2\n")
    assert run(f"census in.lst {options}".split()) == 0
    with pytest.raises(grundy.GrundyError):
        read_bytes(capfd.readouterr().out)
