import itertools

import networkx as nx
import numpy as np
import pytest
from harness import adjacency, vertices
from hypothesis import example, given
from hypothesis import strategies as st
from oracles import atlas, check_result, first_fit, graphs, is_connected_order, num_colors

import grundy
from grundy.kernels.arrays import indices
from grundy.kernels.rng import make_rng
from grundy.methods.brkga import local_search
from grundy.methods.brkga.decoder import decode, encode, make_decoder
from grundy.methods.brkga.first_fit import make_colorer
from grundy.methods.brkga.network import make_network
from grundy.methods.brkga.population import evolve, make_population, replace_worst, reset
from grundy.methods.parameters import BrkgaParameters

BOTH = pytest.mark.parametrize("connected", [False, True])


def colorer_for(graph):
    return make_colorer(adjacency(graph), len(graph))


def decoded(decoder, keys):
    order = indices(len(keys))
    decode(decoder, vertices(keys), order)
    return order.tolist()


def naive_decode(graph, keys, connected):
    order, frontier, left = [], set(), set(graph)
    while left:
        order.append(max(frontier or left, key=lambda v: (keys[v], -v)))
        left.remove(order[-1])
        frontier = (frontier | set(graph[order[-1]])) & left if connected else set()
    return order


def moved(order, vertex, target):
    result = [v for v in order if v != vertex]
    result.insert(order.index(target), vertex)
    return result


def valid_moves(graph, order, connected):
    orders = (moved(order, v, u) for v in graph for u in graph[v])
    return [new for new in orders if not connected or is_connected_order(graph, new)]


@BOTH
def test_decoder_on_every_small_graph_and_ranking(connected):
    for graph in atlas(5):
        decoder = make_decoder(colorer_for(graph), connected)
        for ranking in itertools.permutations(graph):
            keys = encode(vertices(ranking)).tolist()
            assert decoded(decoder, keys) == naive_decode(graph, keys, connected)


@BOTH
@given(graph=graphs(200), highest=st.sampled_from([3, 2**32]))
def test_decoder_with_random_and_tied_keys(graph, highest, connected):
    keys = np.random.default_rng(1).integers(highest, size=len(graph)).tolist()
    order = decoded(decoder := make_decoder(colorer_for(graph), connected), keys)
    assert order == naive_decode(graph, keys, connected)
    assert decoded(decoder, encode(vertices(order))) == order


@pytest.mark.parametrize("size", [*range(2, 20), 125, 128, 129, 450])
def test_the_network_sorts(size):
    keys = np.random.default_rng(size).random((size, 200))
    expected = -np.sort(-keys, axis=0)
    for one, other in make_network(size).comparators.tolist():
        keys[[one, other]] = -np.sort(-keys[[one, other]], axis=0)
    assert (keys == expected).all()


@BOTH
@given(graph=graphs(150, 2))
@example(graph=nx.gnm_random_graph(128, 150, seed=1))
@example(graph=nx.gnm_random_graph(2100, 3000, seed=1))
@example(graph=nx.gnp_random_graph(129, 0.3, seed=1))
@example(graph=nx.gnp_random_graph(256, 0.15, seed=1))
@example(graph=nx.disjoint_union(nx.complete_graph(8), nx.empty_graph(3)))
@example(graph=nx.disjoint_union(nx.complete_graph(17), nx.path_graph(40)))
@example(graph=nx.complete_graph(270))
@example(graph=nx.gnm_random_graph(900, 1500, seed=1))
def test_generations_are_ranked_by_true_fitness_and_keep_their_best(graph, connected):
    population = make_population(len(graph), BrkgaParameters(population=7))
    decoder, rng, best = make_decoder(colorer_for(graph), connected), make_rng(0), 0
    for generation in range(1, 4):
        evolve(population, decoder, rng, 100, 1, 10**6)
        fitness = population.fitness[population.ranking].tolist()
        orders = (decoded(decoder, population.keys[row]) for row in population.ranking)
        assert fitness == [num_colors(graph, order) for order in orders] == sorted(fitness)[::-1]
        assert population.state["generations"] == generation
        assert best <= (best := fitness[0])


def evolved_population(**parameters):
    graph = nx.gnp_random_graph(400, 0.05, seed=1)
    population = make_population(400, BrkgaParameters(population=50, **parameters))
    decoder, rng = make_decoder(colorer_for(graph), True), make_rng(0)

    def advance():
        evolve(population, decoder, rng, 100, 1, 10**6)
        return population.keys[population.ranking].copy()

    return population, advance


def test_a_generation_has_elites_mutants_and_biased_children():
    _, advance = evolved_population(elite_bias=0.7)
    parents, children = advance(), advance()
    shares = (children[:, None] == parents).mean(axis=2)
    from_elite, from_any = shares[:, :15].max(axis=1), shares.sum(axis=1)
    assert np.count_nonzero(from_elite == 1) == 15
    assert np.count_nonzero(from_any == 0) == 5
    assert from_elite[(from_elite < 1) & (from_any > 0)].mean() == pytest.approx(0.7, abs=0.02)


def test_a_reset_keeps_only_the_best():
    population, advance = evolved_population()
    parents = advance()
    reset(population)
    assert np.argwhere((advance()[:, None] == parents).any(axis=2))[:, 1].tolist() == [0]


def test_newcomers_replace_the_worst():
    population, advance = evolved_population()
    before = advance()
    replace_worst(population, [(indices(400), 99)])
    assert (population.keys[population.ranking] == [indices(400), *before[:-1]]).all()


def visited_orders(search, graph, order):
    """Each order that the local search tries, with its colors, if it never accepts one."""
    local_search.begin(search, vertices(order))
    search.state["num_colors"], visited = 10**6, set()
    while not local_search.improve(search, 1, 1):
        trial = search.trial.order.tolist()
        assert search.trial.colors.tolist() == [
            c for _, c in sorted(first_fit(graph, trial).items())
        ]
        visited.add(tuple(trial))
    return visited - {tuple(order)}


@BOTH
def test_moves_and_recoloring_on_every_order_of_every_small_graph(connected):
    for graph in atlas(5):
        search = local_search.make_local_search(colorer_for(graph), connected)
        for order in map(list, itertools.permutations(graph)):
            if not connected or is_connected_order(graph, order):
                expected = set(map(tuple, valid_moves(graph, order, connected)))
                assert visited_orders(search, graph, order) == expected


@BOTH
@given(graph=graphs(14))
@example(graph=nx.path_graph(200))
def test_moves_and_local_optima_on_larger_graphs(graph, connected):
    order = naive_decode(graph, np.random.default_rng(0).random(len(graph)), connected)
    search = local_search.make_local_search(colorer_for(graph), connected)
    assert visited_orders(search, graph, order) == set(
        map(tuple, valid_moves(graph, order, connected))
    )
    local_search.begin(search, vertices(order))
    assert local_search.improve(search, 10**12, 1)
    optimum = search.current.order.tolist()
    assert search.state["num_colors"] == num_colors(graph, optimum) >= num_colors(graph, order)
    assert all(
        num_colors(graph, new) <= search.state["num_colors"]
        for new in valid_moves(graph, optimum, connected)
    )


def test_the_first_vertex_may_move_right():
    graph = nx.from_graph6_bytes(b"EEjo")
    search = local_search.make_local_search(colorer_for(graph), True)
    local_search.begin(search, vertices([0, 3, 1, 5, 2, 4]))
    assert search.state["num_colors"] == 3
    local_search.improve(search, 10**9, 1)
    assert search.state["num_colors"] == 4


@BOTH
@pytest.mark.parametrize("method", ["brkga", "brkga-ls"])
def test_runs_count_generations_and_beat_greedy(method, connected):
    graph = nx.disjoint_union(nx.gnp_random_graph(50, 0.5, seed=1), nx.path_graph(5))
    result = grundy.solve(graph, connected=connected, method=method, iterations=61, reset_after=20)
    check_result(graph, result)
    assert (result.iterations, result.stop_reason) == (61, "iterations")
    assert result.num_colors > grundy.solve(graph, method="greedy").num_colors


def test_a_population_beyond_memory_is_refused():
    with pytest.raises(grundy.GrundyError, match="lower --population"):
        grundy.solve(nx.gnp_random_graph(300, 0.5, seed=1), method="brkga", population=10**9)
