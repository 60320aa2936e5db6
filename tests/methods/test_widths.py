"""Each prover alone, on sets of 2, 4 and 8 words, against a value from brute force.

A small graph is widened so that its value stays known, and its vertices lie in all the words.
"""

import random

import networkx as nx
import pytest
from alone import prover_alone
from oracles import brute_force

CORES = [nx.gnp_random_graph(8, 0.5, seed=seed) for seed in (3, 4, 7)]
SIZES = pytest.mark.parametrize("size", [100, 200, 500])


def shuffled(graph):
    places = random.Random(1).sample(range(len(graph)), len(graph))
    result = nx.empty_graph(len(graph))
    result.add_edges_from((places[u], places[v]) for u, v in graph.edges)
    return result


def with_tail(core, size, connected=False):
    """Past its first two vertices, a pendant path changes no Grundy number above 3."""
    graph, start = core.copy(), min(core, key=core.degree)
    nx.add_path(graph, [start, *range(len(core), len(core) + 2)])
    value = brute_force(graph, connected)
    assert value >= 4
    nx.add_path(graph, range(len(graph) - 1, size))
    return shuffled(graph), value


def with_clique(core, size):
    """The Grundy numbers of the two sides of a join add up."""
    graph = nx.full_join(core, nx.complete_graph(range(len(core), size)))
    return shuffled(graph), brute_force(core, connected=False) + size - len(core)


@SIZES
@pytest.mark.parametrize("name", ["descent", "sparse_descent"])
def test_a_search_finds_the_value_of_a_sparse_graph(name, size):
    for core in CORES:
        graph, value = with_tail(core, size)
        assert prover_alone(name, graph, False, most_slices=10**5) == (value, value)


@SIZES
@pytest.mark.parametrize("name", ["peeling", "descent"])
def test_a_search_finds_the_value_of_a_dense_graph(name, size):
    for core in CORES:
        graph, value = with_clique(core, size)
        assert prover_alone(name, graph, False) == (value, value)


@SIZES
@pytest.mark.parametrize("name", ["matching", "pairs", "packing"])
def test_a_count_of_classes_is_as_tight_as_within_one_word(name, size):
    for core in CORES:
        gaps = []
        for graph, value in (with_clique(core, 20), with_clique(core, size)):
            found, bound = prover_alone(name, graph, False, most_slices=3000)
            assert found <= value <= bound < len(graph)
            gaps.append(bound - value)
        assert gaps[0] == gaps[1] <= 1


@pytest.mark.parametrize("size", [100, 500, 700])
def test_chains_bound_a_crown_by_its_planted_coloring(size):
    crown = nx.complete_bipartite_graph(size // 2, size // 2)
    crown.remove_edges_from((v, v + size // 2) for v in range(size // 2))
    # Each missing edge is a class, and a count allows for two classes of one vertex.
    assert size // 2 <= prover_alone("chains", shuffled(crown), False)[1] <= size // 2 + 1


@SIZES
def test_hubs_bound_a_sparse_graph(size):
    for core in CORES:
        graph, value = with_tail(core, size)
        assert prover_alone("hubs", graph, False, most_slices=30, bound=9)[1] == value


@SIZES
def test_blocks_find_the_connected_value(size):
    for core in CORES:
        graph, value = with_tail(core, size, connected=True)
        assert prover_alone("blocks", graph, True) == (value, value)


@SIZES
def test_components_find_the_best_of_them(size):
    graphs, values = zip(*(with_tail(core, size) for core in CORES), strict=True)
    graph = shuffled(nx.disjoint_union_all(graphs))
    assert prover_alone("components", graph, False) == (max(values), max(values))


@SIZES
def test_first_classes_bound_a_join(size):
    graph, value = with_clique(CORES[0], size)  # a join loses no color to connected orders
    assert prover_alone("first_class", graph, True, most_slices=10**5)[1] == value


@SIZES
def test_a_large_clique_with_a_leaf_at_each_vertex_gains_one_color(size):
    half = size // 2  # leaves first gives half + 1 colors, which is the highest degree plus one
    graph = nx.complete_graph(half)
    graph.add_edges_from((vertex, half + vertex) for vertex in range(half))
    start = [*range(half, size), *range(half)]
    assert prover_alone("large_clique", graph, False, start=start)[1] == half + 1
