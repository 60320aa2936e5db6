import networkx as nx
import pytest
from harness import adjacency, edge_set, vertices
from hypothesis import given
from oracles import atlas, brute_force, graphs

import grundy
from grundy.adjacency import induced
from grundy.graph import joined
from grundy.structure.bridges import without_bridges
from grundy.structure.components import find_components
from grundy.structure.twins import previous_twins


def edges_of(lists):
    return {frozenset(edge) for edge in lists.edges().tolist()}


@given(graphs(30))
def test_components_agree_with_networkx(graph):
    found = find_components(adjacency(graph))
    expected = sorted(nx.connected_components(graph), key=min)
    assert [set(found.members(c).tolist()) for c in range(found.number)] == expected
    assert found.is_bipartite.tolist() == [nx.is_bipartite(graph.subgraph(c)) for c in expected]


@given(graphs(30))
def test_bridges_agree_with_networkx(graph):
    bridges = set(map(frozenset, nx.bridges(graph)))
    assert edges_of(without_bridges(adjacency(graph))) == edge_set(graph) - bridges


@given(graphs(20))
def test_induced_subgraphs_are_renumbered(graph):
    kept = list(graph)[::-2]
    expected = nx.relabel_nodes(graph.subgraph(kept), {v: i for i, v in enumerate(kept)})
    assert edges_of(induced(adjacency(graph), vertices(kept))) == edge_set(expected)


@pytest.mark.parametrize("adjacent", [False, True])
@given(graph=graphs(9))
def test_twins_agree_with_their_definition(graph, adjacent):
    around = [set(graph[v]) | ({v} if adjacent else set()) for v in graph]
    expected = [max((u for u in range(v) if around[u] == around[v]), default=v) for v in graph]
    assert previous_twins(adjacency(graph), adjacent).tolist() == expected


def test_joining_takes_the_lowest_vertex_of_greatest_degree():
    graph = grundy.Graph([(1, 2), (3, 4), (4, 5)], range(1, 7))
    assert edge_set(joined(graph)) - edge_set(graph) == {frozenset((1, 4)), frozenset((4, 6))}


def test_joining_keeps_the_connected_value():
    for graph in atlas(6):
        if graph.edges and not nx.is_connected(graph):
            expected = brute_force(joined(grundy.Graph(graph.edges, graph)).to_networkx(), True)
            assert grundy.grundy_number(graph, connected=True) == expected
