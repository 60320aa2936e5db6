import networkx as nx
import numpy as np
import pytest
from harness import adjacency, drain, make_task, make_worker, vertices
from hypothesis import example, given
from hypothesis import strategies as st
from oracles import (
    all_colorings,
    atlas,
    brute_force,
    check_result,
    first_fit,
    graphs,
    is_connected_order,
)

import grundy
from grundy.core import closure
from grundy.core.coloring import by_color
from grundy.core.decomposition.nodes import Piece
from grundy.core.decomposition.splitting import make_problem
from grundy.kernels.arrays import longs
from grundy.kernels.rng import make_rng
from grundy.methods.portfolio import search as run
from grundy.methods.search import beam, climb
from grundy.methods.search.random_tuning import draw_tuning
from grundy.methods.search.repairs.state import HARD
from grundy.methods.search.repairs.steps import RepairSearch
from grundy.methods.search.swaps.steps import SwapSearch
from grundy.methods.search.tuning import Tuning

BOTH = pytest.mark.parametrize("connected", [False, True])

TUNING = Tuning(
    need_weight=5,
    memory=300,
    patience=10**9,
    tenure=1,
    noise=2,
    slack=6,
    reach=3,
    slope=8,
    conflict_weight=7,
    apex_weight=5,
)


def recount(search):
    """The violations and each vertex's debt and leaving cost, from their definitions."""
    graph, cls, rank = search.graph, search.vertices.member_of, search.classes.rank
    debts, costs, violations = [0] * graph.size, [0] * graph.size, set()
    for vertex in range(graph.size):
        arcs = range(graph.offsets[vertex], graph.offsets[vertex + 1])
        for c in range(1, search.counters["classes"] + 1):
            inside = [arc for arc in arcs if cls[graph.targets[arc]] == c]
            weight = int(search.cells.weight[c, vertex])
            if c == cls[vertex] and inside:
                violations.add(c << 32 | vertex)
                costs[vertex] -= int(search.arc_weight[inside].sum())
            elif rank[c] < rank[cls[vertex]] and not inside:
                violations.add(c << 32 | vertex)
                debts[vertex] += weight
                costs[vertex] -= weight
            elif rank[c] < rank[cls[vertex]] and len(inside) == 1:
                costs[graph.targets[inside[0]]] += weight
    return sorted(violations), debts, costs


@given(graph=graphs(25, 4), is_roaming=st.booleans())
@example(graph=nx.gnp_random_graph(110, 0.95, seed=1), is_roaming=True)
@example(graph=nx.gnm_random_graph(700, 1400, seed=1), is_roaming=False)
def test_tables_stay_true_and_colorings_hold(graph, is_roaming):
    lists, size = adjacency(graph), len(graph)
    most = int(lists.degrees().max()) + 1
    repairs = RepairSearch(lists, lists.degrees() + 1, most, make_rng(1))
    search = repairs.tables
    tuning = TUNING._replace(tenure=3, noise=10, slack=0, apex_weight=5 if is_roaming else HARD)
    repairs.restart(
        tuning,
        longs(size),
        vertices(np.random.default_rng(0).integers(most + 1, size=size)) // 2,
    )
    for steps in (3, 30, 20_000):
        repairs.drop(steps % size, 5)
        repairs.advance(10**12, steps, most)
        listed = sorted(search.violations[: search.counters["violations"]].tolist())
        assert recount(search) == (
            listed,
            search.vertices.debt.tolist(),
            search.vertices.leaving_cost.tolist(),
        )
        assert not search.gain_by_vertex.any()
        assert not search.gain_by_class.any()
        coloring = search.vertices.coloring[:-1]
        assert all(
            coloring[v] == c for v, c in first_fit(graph, by_color(coloring).tolist()).items()
        )
        assert coloring.max() == search.counters["classes_reached"]


def start_swaps(graph, memory):
    lists = adjacency(graph)
    most = int(lists.degrees().max()) + 1
    search = SwapSearch(lists, lists.degrees() + 1, most, make_rng(1))
    search.restart(TUNING._replace(memory=memory), longs(len(graph)), vertices([0] * len(graph)))
    return search, most


@given(graph=graphs(25, 4))
@example(graph=nx.gnp_random_graph(150, 0.9, seed=1))
def test_swaps_keep_classes_independent_and_colorings_hold(graph):
    search, most = start_swaps(graph, 300)
    for steps in (3, 30, 3000):
        search.drop(steps % len(graph), 5)
        search.advance(10**12, steps, most)
        ranks = search.tables.vertices["rank"]
        assert not any(ranks[u] == ranks[v] != 0 for u, v in graph.edges)
        coloring = search.coloring
        assert all(
            coloring[v] == c for v, c in first_fit(graph, by_color(coloring).tolist()).items()
        )
        assert coloring.max() == search.counters["classes_reached"]


def unmet_weight(is_edge, ranks, weights, empty_weight):
    return sum(
        weights[rank][(ranks > rank) & ~is_edge[ranks == rank].any(axis=0)].sum()
        + empty_weight * (rank not in ranks)
        for rank in range(1, len(weights))
    )


@pytest.mark.parametrize("density", [0.15, 0.5, 0.85])
def test_a_swap_costs_what_it_changes(density):
    graph = nx.gnp_random_graph(40, density, seed=2)
    (search, most), is_edge, swaps = start_swaps(graph, 10**9), nx.to_numpy_array(graph) > 0, 0
    tables, counters = search.tables, search.counters
    for _ in range(600):
        rows = tables.classes["row"][tables.vertices["rank"][:-1]]
        weights, classes, empty = (
            tables.weights.copy(),
            counters["classes"],
            counters["empty_weight"],
        )
        search.advance(10**12, 1, most)
        order, after = tables.classes["row"], tables.vertices["rank"][:-1]
        before, weights = np.argsort(order)[rows], weights[order[: classes + 1]]
        if counters["listed"] and (before != after).any():
            costs = [unmet_weight(is_edge, ranks, weights, empty) for ranks in (before, after)]
            assert costs[1] - costs[0] == counters["cost"]
            swaps += counters["is_swap"]
    assert swaps > 20


def test_closure_succeeds_on_each_connected_coloring():
    for graph in filter(nx.is_connected, atlas(6)):
        for colors in all_colorings(graph, True):
            roots = [vertex for vertex in graph if colors[vertex] == 1]
            outcomes = (
                closure.grow(adjacency(graph), vertices(colors), r, make_rng(0)) for r in roots
            )
            assert max(outcome.num_colors for outcome in outcomes) >= max(colors)


@given(graphs(90), st.randoms())
def test_closure_always_gives_a_connected_beginning(graph, random):
    colors = first_fit(graph, random.sample(list(graph), len(graph)))
    coloring = vertices(colors[vertex] for vertex in graph)
    outcome = closure.connect(adjacency(graph), coloring, make_rng(0), 4)
    order = outcome.order.tolist()
    assert is_connected_order(graph, order)
    assert nx.is_connected(graph.subgraph(order))
    assert max(first_fit(graph, order).values()) == outcome.num_colors


@given(graphs(300), st.sampled_from([1, 5]))
def test_the_beam_peels_a_grundy_coloring(graph, width):
    search = beam.make_beam(adjacency(graph), width, beam.Style(1, 0.5, 0.6))
    while not beam.peel(search, make_rng(0), 10**4):
        pass
    assert first_fit(graph, by_color(search.colors).tolist()) == dict(enumerate(search.colors))


@given(graphs(11))
def test_a_wide_beam_finds_the_class_that_takes_fewest_edges(graph):
    search = beam.make_beam(adjacency(graph), 500, beam.Style(0, 0.0, 0.6))
    beam.peel(search, make_rng(0), 10**12)
    prices = [
        sum(graph.degree(v) + 1 for v in found) for found in nx.find_cliques(nx.complement(graph))
    ]
    assert sum(graph.degree(v) + 1 for v in graph if search.colors[v] == 1) == min(prices)


@BOTH
@pytest.mark.parametrize("seed", range(12))
def test_search_reaches_the_optimum_of_small_graphs(seed, connected):
    graph = nx.gnp_random_graph(9, 0.3 + seed / 30, seed=seed)
    task = make_task(graph, connected)
    assert drain(task, run(task, make_worker(), None), most=25)[0] == brute_force(graph, connected)


def test_threads_start_with_a_low_and_a_high_weight_for_repairs():
    piece = Piece(make_problem(adjacency(nx.path_graph(6000)), False))
    random = np.random.default_rng(0)
    first, second = (draw_tuning(random, piece, 0, 6000, 1, turn) for turn in range(2))
    assert 0 == first.slack == second.slack < 2 * first.need_weight < second.need_weight


def test_repairs_come_close_to_the_degree_bound_of_a_stencil():
    """The greatest degree is 12, so no order has more than 13 colors."""
    graph = nx.power(nx.grid_2d_graph(40, 40), 2)
    assert grundy.solve(graph, method="search", iterations=30_000, threads=1).num_colors >= 12


def test_a_dense_bipartite_graph_is_no_trap():
    graph = grundy.generate("bipartite", 80, 0.8, seed=3)
    assert grundy.solve(graph, method="search", iterations=200_000, threads=1).num_colors >= 22


@BOTH
def test_there_is_no_limit_of_255_colors(connected):
    graph = nx.complement(nx.random_regular_graph(3, 520, seed=1))
    result = grundy.solve(graph, connected=connected, iterations=30_000, threads=1)
    check_result(graph, result)
    assert result.num_colors > 300


@BOTH
def test_a_graph_too_large_for_the_tables_is_searched_around_its_hubs(monkeypatch, connected):
    monkeypatch.setattr(climb, "most_cells", lambda piece: 20_000)
    graph = nx.barabasi_albert_graph(3000, 4, seed=1)
    result = grundy.solve(
        graph, connected=connected, method="search", iterations=300_000, threads=1
    )
    check_result(graph, result)
    assert result.num_colors >= grundy.solve(graph, method="greedy").num_colors + 2


def test_closure_names_the_vertex_that_it_cannot_enter():
    # On a path colored 1 2 3 1, the far end can only come after the vertex that needs it.
    outcome = closure.grow(adjacency(nx.path_graph(4)), vertices([1, 2, 3, 1]), 0, make_rng(0))
    assert (outcome.num_colors, outcome.cut_off.tolist()) == (2, [3])


@pytest.mark.parametrize("slack", [0, 4])
def test_a_climb_copes_with_more_frozen_classes_than_the_connected_bound(slack):
    graph = nx.bipartite.random_graph(40, 40, 0.5, seed=1)
    piece = Piece(make_problem(adjacency(graph), True))
    colors = first_fit(
        graph, grundy.solve(graph, method="search", iterations=2000, threads=1).order
    )
    start, tuning = vertices(colors[v] for v in graph), TUNING._replace(patience=500, slack=slack)
    findings = list(climb.Climb(piece, make_worker(), tuning, start, 5).slices())
    assert (piece.bound, start.max() > 6) == (2, True)
    assert not any(finding.order is not None for finding in findings)
