import networkx as nx
import pytest
from harness import adjacency, vertices
from hypothesis import given
from hypothesis import strategies as st
from oracles import graphs, is_connected_order

import grundy
from grundy.core.coloring import completed, first_disconnected, first_fit

# Figure, edges, order, colors along it, whether it is connected, Γc and Γ.
FIGURES = [
    ("1a", "ab bc cd de ea af bf", "fdecba", "112234", False, 3, 4),
    ("1b", "ab bc cd de ea af bf", "fbcaed", "121312", True, 3, 4),
    ("2", "12 13 23 24 34 35 56 68 48", "1234568", "1231123", True, 4, 4),
    ("5", "ab ac ad cd ce ef", "fecabd", "121213", True, 3, 3),
    ("6a", "ab bc bd cd", "bacd", "1223", True, 3, 3),
    ("6c", "ab bc bd cd", "cbad", "1213", True, 3, 3),
    ("7b", "ab bc cd de ef", "bcdefa", "121212", True, 2, 3),
    ("8b", "bd be de df ef gh gi eg", "edbfghi", "1233211", True, 3, 3),
]


@pytest.mark.parametrize("figure", FIGURES, ids=lambda figure: figure[0])
def test_figures_of_the_paper(figure):
    _, edges, order, colors, is_connected, connected_value, value = figure
    graph = grundy.Graph(edges.split())
    indices = vertices(map(graph.vertices.index, order))
    assert "".join(map(str, first_fit(graph._adjacency, indices)[indices])) == colors
    assert (first_disconnected(graph._adjacency, indices) is None) == is_connected
    assert grundy.grundy_number(graph, connected=True) == connected_value
    assert grundy.grundy_number(graph) == value


@given(graphs(40), st.randoms())
def test_first_fit_agrees_with_networkx(graph, random):
    order = random.sample(list(graph), len(graph))
    expected = nx.greedy_color(graph, lambda *_: order)
    assert first_fit(adjacency(graph), vertices(order)).tolist() == [expected[v] + 1 for v in graph]


@given(graphs(6), st.randoms())
def test_connectedness_agrees_with_its_definition(graph, random):
    order = random.sample(list(graph), len(graph))
    is_connected = first_disconnected(adjacency(graph), vertices(order)) is None
    assert is_connected == is_connected_order(graph, order)


@given(graphs(30))
def test_completing_a_connected_beginning_keeps_it_connected(graph):
    beginning = list(nx.dfs_preorder_nodes(graph, len(graph) - 1))[:3]
    order = completed(adjacency(graph), vertices(beginning)).tolist()
    assert order[: len(beginning)] == beginning
    assert sorted(order) == list(graph)
    assert is_connected_order(graph, order)
