import networkx as nx
import pytest
from harness import adjacency
from hypothesis import given
from oracles import all_colorings, atlas, graphs

import grundy
from grundy.core.bounds import quick_bounds
from grundy.core.bounds.arc_psi import arc_psi
from grundy.core.bounds.psi import psi
from grundy.core.structure.components import find_components


def naive_stair(graph):
    graph, bounds = graph.copy(), []
    while graph:
        vertex = max(graph, key=graph.degree)
        bounds.append(graph.degree(vertex) + len(bounds) + 1)
        graph.remove_node(vertex)
    return min(bounds)


def naive_psi(graph):
    values = dict.fromkeys(graph, 1)
    for _ in range(max(dict(graph.degree).values())):
        previous, values = values, {}
        for vertex in graph:
            steps = 0
            for value in sorted(previous[neighbor] for neighbor in graph[vertex]):
                steps += value > steps
            values[vertex] = steps + 1
    return list(values.values())


@given(graphs(30))
def test_bounds_equal_their_definitions(graph):
    delta2 = max((min(graph.degree(u), graph.degree(v)) for u, v in graph.edges), default=0)
    expected = {"stair": naive_stair(graph), "delta2": delta2 + 1, "psi": max(naive_psi(graph))}
    assert grundy.upper_bounds(graph) == expected
    assert psi(adjacency(graph)).tolist() == naive_psi(graph)


@pytest.mark.parametrize("connected", [False, True])
def test_no_vertex_ever_exceeds_its_limit(connected):
    for graph in atlas(7):
        lists = adjacency(graph)
        limits = quick_bounds(lists, find_components(lists), connected).limits
        highest = list(map(max, zip(*all_colorings(graph, connected), strict=True)))
        assert (arc_psi(lists, limits).of_vertex >= highest).all()


def test_arc_psi_is_exact_for_each_vertex_of_a_tree():
    for tree in nx.nonisomorphic_trees(9):
        highest = list(map(max, zip(*all_colorings(tree, False), strict=True)))
        assert arc_psi(adjacency(tree), psi(adjacency(tree))).of_vertex.tolist() == highest
