"""Inputs that look like a table or a mapping of neighbors, and are something else."""

import json

import igraph
import networkx as nx
import numpy as np
import pytest
import scipy.io
import scipy.sparse
from harness import read_bytes, spelled

import grundy

RUTHERFORD = "a title\n  2  1  1  0\npsa            3   3   2   0\n(26I3)  (26I3)\n 1 2 3 3\n 2 3\n"


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (RUTHERFORD, "Rutherford-Boeing"),
        ("3,2,u,graph,2,Int64,simplegraph\n1,2\n2,3\n", "Graphs.jl"),
        ("UndirectedEdge[1, 2]\nUndirectedEdge[2, 3]\n", "Mathematica"),
        ("{DirectedEdge[1, 2], DirectedEdge[2, 3]}", "Mathematica"),
        ("Dhc 3\nD~{ 5\n", "graph6 with values"),
        ("code,value\nDhc,3\nD~{,5\n", "graph6 with values"),
    ],
)
def test_a_format_that_we_do_not_read_is_named(content, name):
    with pytest.raises(grundy.GrundyError, match=name):
        read_bytes(content)


@pytest.mark.parametrize("weights", [None, "weight"])
def test_lgl_from_igraph_is_named(weights):
    graph = igraph.Graph.Famous("Petersen")
    graph.es["weight"] = range(15)
    graph.write_lgl("input", names=None, weights=weights)
    with pytest.raises(grundy.GrundyError, match="LGL"):
        grundy.read("input")


@pytest.mark.parametrize(
    ("content", "edges"),
    [
        ("# 2019\n1 2\n# 2020\n2 3\n", "1-2 2-3"),
        ("Emma 1\nEric 1\n", "1-Emma 1-Eric"),
    ],
)
def test_edge_lists_that_resemble_them_are_still_read(content, edges):
    assert spelled(*read_bytes(content)) == edges


@pytest.mark.parametrize(
    ("content", "remark"),
    [
        ("edge(1, 2)\nedge(2, 3)\n", "brackets are read as parts of the labels"),
        ("5\n4\n0 1\n1 2\n2 3\n3 0\n", "--format adjlist"),
        ('source,target\na,"b; c"\nb,c\n', "'b; c' is read as one vertex"),
    ],
)
def test_a_doubtful_reading_gets_a_warning(content, remark):
    with pytest.warns(grundy.GraphWarning) as caught:
        read_bytes(content)
    assert any(remark in str(warning.message) for warning in caught)


def test_vertices_may_be_named_like_the_columns_of_ends():
    cycle = nx.cycle_graph(["v0", "v1", "v2", "v3"])
    assert spelled(*read_bytes(json.dumps(nx.to_dict_of_dicts(cycle)))) == "v0-v1 v0-v3 v1-v2 v2-v3"


@pytest.mark.parametrize("matrix", [np.eye(3), scipy.sparse.eye(3)])
def test_the_dictionary_of_loadmat_names_its_matrix(matrix):
    scipy.io.savemat("a.mat", {"A": matrix})
    with pytest.raises(grundy.GrundyError, match=r"pass one of them, such as \['A'\]"):
        grundy.solve(scipy.io.loadmat("a.mat"))
