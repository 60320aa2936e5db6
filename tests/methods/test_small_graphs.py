"""The loop for graphs of up to 64 vertices, alone: no greedy order and no solver stands by."""

import itertools
import random

import networkx as nx
import numpy as np
import pytest
from harness import adjacency, make_task, make_worker
from hypothesis import given, settings
from oracles import atlas, brute_force, graphs, is_connected_order, num_colors

import grundy
from grundy.methods.small_graphs.batches import fill_connected, fill_plain
from grundy.methods.small_graphs.rows import GAVE_UP, rows_of
from grundy.methods.small_graphs.shortcut import settle
from grundy.methods.small_graphs.workspace import workspace

BOTH = pytest.mark.parametrize("connected", [False, True])


def number(graph, connected, work=10**9, plain=0):
    sizes, numbers, known_plain = np.array([[len(graph)], [0], [plain]], np.int32)
    batch = workspace(), rows_of(adjacency(graph))[None], sizes, np.ones(1, bool), numbers, work
    fill_connected(*batch, known_plain) if connected else fill_plain(*batch)
    return numbers[0]


def spread(graph, size, seed):
    """The graph on random vertices among so many, and always on the last."""
    places = [size - 1, *random.Random(seed).sample(range(size - 1), len(graph) - 1)]
    result = nx.empty_graph(size)
    result.add_edges_from((places[u], places[v]) for u, v in graph.edges)
    return result


@BOTH
def test_known_values_anywhere_in_the_word(connected):
    for seed, graph in enumerate(atlas(6, 2) + atlas(7, 7)[::5]):
        value = brute_force(graph, connected)
        assert number(spread(graph, 64, seed), connected) == value, nx.to_graph6_bytes(graph)


@given(graphs(9), graphs(6))
@settings(max_examples=60)
def test_a_disconnected_graph_has_the_values_of_its_best_components(one, other):
    graph = nx.disjoint_union(one, other)
    plain = max(brute_force(one, False), brute_force(other, False))
    connected = max(brute_force(one, True), brute_force(other, True))
    assert (number(graph, False), number(graph, True, plain=plain)) == (plain, connected)


@pytest.mark.parametrize("density", [0.2, 0.3, 0.6])
def test_it_agrees_with_the_kernels_of_the_census_and_its_orders_replay(density):
    lower = 0
    for seed in range(150):
        graph = nx.gnp_random_graph(15, density, seed=seed)
        values = [grundy.grundy_number(graph, connected=each) for each in (False, True)]
        lower += values[1] < values[0]
        for connected, value in zip((False, True), values, strict=True):
            (offer,) = settle(make_task(graph, connected), make_worker())
            order = offer.order.tolist()
            assert offer.bound == num_colors(graph.subgraph(order), order) == value
            assert not connected or is_connected_order(graph.subgraph(order), order)
    assert lower or density > 0.5


@BOTH
def test_too_little_work_gives_no_number_rather_than_a_false_one(connected):
    numbers = set()
    for seed in range(30):
        graph = nx.gnp_random_graph(15, 0.25, seed=seed)
        value = grundy.grundy_number(graph, connected=connected)
        for work in (0, 300, 3000, 30_000):
            numbers.add(found := number(graph, connected, work))
            assert found in (GAVE_UP, value)
    assert GAVE_UP in numbers
    assert len(numbers) > 2


@pytest.mark.parametrize(
    ("graph", "values"),
    [
        (nx.binomial_tree(6), (7, 2)),
        (nx.complete_graph(64), (64, 64)),
        (nx.cycle_graph(63), (3, 3)),
        (nx.empty_graph(64), (1, 1)),
        (nx.turan_graph(64, 5), (5, 5)),
    ],
    ids=str,
)
def test_graphs_that_fill_the_word(graph, values):
    assert (number(graph, False), number(graph, True)) == values


@BOTH
def test_solves_in_a_loop_need_no_thread(connected, monkeypatch):
    monkeypatch.setattr("grundy.methods.portfolio._small_graphs_before", itertools.count())
    first, *others = (nx.random_regular_graph(4, 30, seed=seed) for seed in range(6))
    grundy.solve(first, connected=connected)
    monkeypatch.setattr("grundy.solver.driver.Driver.run", None)
    for graph in others:
        result = grundy.solve(graph, connected=connected)
        assert result.optimal
        assert grundy.verify(graph, result) == 5


def test_the_offer_names_its_arguments():
    graph = nx.cycle_graph(5)
    graph.add_edges_from([(0, 5), (0, 6), (1, 7), (7, 8)])
    offers = [next(settle(make_task(graph, each), make_worker())) for each in (False, True)]
    assert [each[1:3] for each in offers] == [(4, "twins+descent"), (3, "blocks+twins+descent")]
