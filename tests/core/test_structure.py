import itertools

import networkx as nx
import numpy as np
import pytest
from harness import adjacency, edge_set, vertices
from hypothesis import given
from oracles import atlas, brute_force, graphs, nested_graphs

import grundy
from grundy.core.adjacency import induced
from grundy.core.structure.blocks import find_blocks, without_bipartite_blocks
from grundy.core.structure.cographs import cograph_cliques
from grundy.core.structure.components import find_components
from grundy.core.structure.modules import find_modules, join_parts
from grundy.core.structure.symmetry import find_orbits
from grundy.core.structure.twins import previous_twins
from grundy.graph import joined


def edges_of(lists):
    return {frozenset(edge) for edge in lists.edges().tolist()}


@given(graphs(30))
def test_components_agree_with_networkx(graph):
    found = find_components(adjacency(graph))
    expected = sorted(nx.connected_components(graph), key=min)
    assert [set(found.members(c).tolist()) for c in range(found.number)] == expected
    assert found.is_bipartite.tolist() == [nx.is_bipartite(graph.subgraph(c)) for c in expected]


@given(graphs(30))
def test_blocks_agree_with_networkx(graph):
    expected = list(nx.biconnected_components(graph))
    found = [set(block.tolist()) for block in find_blocks(adjacency(graph)).members()]
    assert sorted(map(sorted, found)) == sorted(map(sorted, expected))
    odd = [
        graph.subgraph(block) for block in expected if not nx.is_bipartite(graph.subgraph(block))
    ]
    kept = edges_of(without_bipartite_blocks(adjacency(graph)))
    assert kept == set().union(*map(edge_set, odd))


@given(nested_graphs(14))
def test_join_parts_are_the_components_of_the_complement(graph):
    apart = nx.complement(graph)
    expected = [sorted(part) for part in nx.connected_components(apart) if len(part) > 1]
    expected += filter(None, [sorted(nx.isolates(apart))])
    assert sorted(part.tolist() for part in join_parts(adjacency(graph))) == sorted(expected)


def is_module(graph, part):
    return len({frozenset(graph[vertex].keys() - part) for vertex in part}) == 1


@given(nested_graphs(11))
def test_a_module_is_found_if_there_is_one(graph):
    graph = nx.convert_node_labels_to_integers(
        graph.subgraph(cograph_cliques(adjacency(graph)).tolist())
    )
    if nx.is_connected(graph) and nx.is_connected(nx.complement(graph)):
        subsets = (
            set(c) for size in range(2, len(graph)) for c in itertools.combinations(graph, size)
        )
        expected = [s for s in subsets if is_module(graph, s) and nx.density(graph.subgraph(s)) < 1]
        found = [set(part.tolist()) for part in find_modules(adjacency(graph))]
        assert all(part in expected for part in found)
        assert bool(found) == bool(expected)


@pytest.mark.parametrize("seed", range(20))
def test_a_cograph_shrinks_to_a_largest_clique(seed):
    graph = nx.convert_node_labels_to_integers(nx.random_cograph(5, seed=seed))
    kept = graph.subgraph(cograph_cliques(adjacency(graph)).tolist())
    assert len(kept) == nx.max_weight_clique(graph, None)[1]
    assert kept.number_of_edges() == len(kept) * (len(kept) - 1) // 2


@given(graphs(8))
def test_orbits_are_those_of_real_automorphisms(graph):
    colors = np.arange(len(graph), dtype=np.uint64) // 6
    maps = [
        m
        for m in nx.vf2pp_all_isomorphisms(graph, graph)
        if all(u // 6 == v // 6 for u, v in m.items())
    ]
    orbits = find_orbits(adjacency(graph), colors)[0].tolist()
    assert all(any(m[vertex] == lowest for m in maps) for vertex, lowest in enumerate(orbits))


@pytest.mark.parametrize(
    "graph",
    [nx.kneser_graph(7, 3), nx.hypercube_graph(6), nx.paley_graph(29).to_undirected()],
    ids=str,
)
def test_a_transitive_graph_has_one_orbit(graph):
    lists = adjacency(nx.convert_node_labels_to_integers(graph))
    assert not find_orbits(lists, np.zeros(len(graph), np.uint64))[0].any()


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
