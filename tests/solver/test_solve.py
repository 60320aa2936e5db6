import dataclasses
import os
import signal
import threading
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
import scipy.sparse
from harness import adjacency, vertices
from oracles import check_result

import grundy
from grundy.methods.protocol import Offer
from grundy.solver.incumbent import Incumbent

HARD = nx.gnp_random_graph(70, 0.5, seed=1)
HEURISTIC_METHODS = ["auto", "greedy", "brkga", "brkga-ls", "search", "exact"]


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize(
    ("method", "iterations"),
    [("auto", 300_000), ("search", 100_000), ("brkga-ls", 40), ("exact", 50_000)],
)
def test_the_same_seed_gives_the_same_order(method, iterations, threads):
    first, again = (
        grundy.solve(
            HARD, connected=True, method=method, iterations=iterations, seed=7, threads=threads
        )
        for _ in range(2)
    )
    check_result(HARD, first)
    assert first.order == again.order
    assert first.iterations == again.iterations == iterations


def test_another_seed_gives_another_order():
    first, other = (grundy.solve(HARD, iterations=20_000, seed=seed) for seed in (1, 2))
    assert first.order != other.order


@pytest.mark.parametrize("method", HEURISTIC_METHODS)
def test_a_warm_start_never_ends_worse(method):
    start = grundy.solve(HARD, connected=True, iterations=200_000)
    result = grundy.solve(HARD, connected=True, method=method, iterations=3, start=start)
    assert result.num_colors >= start.num_colors


def test_a_start_must_be_connected_where_that_is_asked():
    with pytest.raises(grundy.InvalidSolutionError, match="vertex 3, at position 2"):
        grundy.solve(nx.path_graph(4), connected=True, start=[0, 3, 1, 2])


@pytest.mark.parametrize("time_limit", [0, 0.1])
def test_the_time_limit_ends_the_run(time_limit):
    result = grundy.solve(HARD, time_limit=time_limit)
    check_result(HARD, result)
    assert result.stop_reason == "time_limit"


def test_a_large_graph_has_an_answer_even_without_time():
    graph = grundy.generate("random", 30_000, 0.0005)
    assert grundy.verify(graph, grundy.solve(graph, connected=True, time_limit=0)) > 2


def test_the_callback_sees_each_value_rise_in_the_calling_thread():
    seen = []
    result = grundy.solve(
        HARD, iterations=100_000, callback=lambda r: seen.append((r, threading.get_ident()))
    )
    values = [partial.num_colors for partial, _ in seen]
    assert values == sorted(set(values))
    assert len(values) > 1
    assert values[-1] == result.num_colors == result.trace[-1][1]
    assert {thread for _, thread in seen} == {threading.get_ident()}
    check_result(HARD, seen[0][0])


def stop(_):
    raise StopIteration


def test_the_callback_can_stop_the_run():
    assert grundy.solve(HARD, time_limit=1000, callback=stop).stop_reason == "interrupted"


def test_an_error_in_the_callback_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        grundy.solve(HARD, time_limit=1000, callback=lambda _: 1 / 0)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.parametrize("method", ["auto", "brkga-ls"])
@pytest.mark.posix
def test_a_signal_returns_the_best_order_and_restores_the_handler(number, method):
    handler, timer = signal.getsignal(number), threading.Timer(0.2, os.kill, (os.getpid(), number))
    result = grundy.solve(
        HARD, method=method, time_limit=1000, callback=lambda _: timer.ident or timer.start()
    )
    check_result(HARD, result)
    assert result.stop_reason == "interrupted"
    assert signal.getsignal(number) == handler


@pytest.mark.parametrize(
    ("offer", "message"),
    [
        (Offer(vertices([0, 3, 1, 2])), "not connected"),
        (Offer(vertices([0, 1, 1, 2])), "repeats"),
        (Offer(vertices([0, 1, 2, 3]), 1), "beats a bound"),
    ],
)
def test_the_incumbent_refuses_wrong_offers(offer, message):
    with pytest.raises(AssertionError, match=message):
        Incumbent(adjacency(nx.path_graph(4)), True, lambda: 0).consider(offer)


PATH = nx.path_graph(4)


@pytest.mark.parametrize(
    "graph",
    [
        PATH,
        nx.DiGraph(PATH.edges),
        nx.MultiGraph([*PATH.edges, (0, 1)]),
        iter(PATH.edges),
        PATH.edges(data=True),
        nx.to_dict_of_lists(PATH),
        np.array(PATH.edges),
        np.triu(nx.to_numpy_array(PATH)),
        nx.to_numpy_array(PATH, dtype=int).tolist(),
        nx.to_scipy_sparse_array(PATH),
        scipy.sparse.lil_matrix(nx.to_numpy_array(PATH)),
    ],
    ids=lambda graph: type(graph).__name__,
)
def test_kinds_of_input(graph):
    result = grundy.solve(graph)
    check_result(PATH, result)
    assert (result.num_colors, result.num_edges) == (3, 3)


def test_any_labels_survive_solving_and_storing():
    graph = nx.path_graph([(1, (2, 3)), "x", np.int64(5), frozenset([1]), 2.5])
    result = grundy.solve(graph)
    check_result(graph, result)
    assert grundy.verify(graph, grundy.Result.from_json(result.to_json())) == 3


@pytest.mark.parametrize(
    ("graph", "options", "message"),
    [
        (7, {}, "not a graph"),
        ([1, 2], {}, "not a pair"),
        ([([], 2)], {}, "not a pair"),
        (np.ones((3, 4)), {}, "for a matrix, use"),
        (np.full((3, 3), np.nan), {}, "matrix"),
        (np.array([[0, 1], [1, 1]]), {}, "may be an adjacency matrix"),
        ("absent.col", {}, "no such file"),
        (PATH, {"method": "best"}, "choose from auto"),
        (PATH, {"time_limit": float("nan")}, "time limit"),
        (PATH, {"iterations": 1.5}, "whole number"),
        (PATH, {"threads": 0}, "threads"),
        (PATH, {"seed": -1}, "seed"),
        (PATH, {"population": 5}, "no parameter 'population'"),
        (PATH, {"method": "brkga", "elite_fraction": 0.95}, "add up"),
        (PATH, {"start": 3}, "neither"),
    ],
)
def test_bad_arguments_are_named(graph, options, message):
    with pytest.raises(grundy.GrundyError, match=message):
        grundy.solve(graph, **options)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"num_colors": 2}, "uses 3 colors"),
        ({"colors": [1, 1, 1, 3]}, "other colors"),
        ({"upper_bound": 2}, "below"),
        ({"connected": True}, "not connected"),
        ({"num_edges": 9}, "9 edges"),
        ({"order": [0, 0, 1, 2]}, "repeated"),
        ({"order": [0, 1, 2, 9]}, "not in the graph"),
    ],
)
def test_verify_names_each_false_claim(change, message):
    with pytest.raises(grundy.InvalidSolutionError, match=message):
        grundy.verify(PATH, dataclasses.replace(grundy.solve(PATH), **change))


def test_a_result_of_format_version_1_opens_whole():
    text = (Path(__file__).parents[1] / "fixtures/version_1/result.json").read_text()
    result = grundy.Result.from_json(text)
    assert grundy.verify(grundy.generate("hamming", 4, 3), result) == 6
    assert result.to_json() == text.strip()


def test_a_result_of_a_later_format_is_refused():
    with pytest.raises(grundy.GrundyError, match="upgrade"):
        grundy.Result.from_json('{"format_version": 2}')


def test_a_misspelt_argument_gets_a_suggestion():
    with pytest.raises(grundy.GrundyError, match="did you mean 'time_limit'"):
        grundy.solve(PATH, timelimit=1)


@pytest.mark.parametrize("connected", [False, True])
def test_a_tiny_graph_needs_no_thread(connected, monkeypatch):
    monkeypatch.delattr("grundy.solver.driver.Driver.run")
    result = grundy.solve(graph := nx.frucht_graph(), connected=connected, threads=2)
    assert result.optimal
    assert grundy.verify(graph, result) == grundy.grundy_number(graph, connected=connected)


@pytest.mark.parametrize("connected", [False, True])
@pytest.mark.parametrize("threads", [1, 3])
def test_the_way_of_huge_graphs_gives_the_same_values(connected, threads, monkeypatch):
    parts = nx.gnp_random_graph(18, 0.4, seed=1), nx.gnp_random_graph(9, 0.5, seed=2)
    graphs = [parts[0], nx.disjoint_union(*parts), nx.full_join(*parts, rename=("a", "b"))]
    values = [grundy.grundy_number(graph, connected=connected) for graph in graphs]
    for name in (
        "solver.run._OPENING_HERE_ARCS",
        "solver.run._HUGE_ARCS",
        "methods.portfolio._HUGE",
    ):
        monkeypatch.setattr(f"grundy.{name}", 0)
    for graph, value in zip(graphs, values, strict=True):
        result = grundy.solve(graph, connected=connected, threads=threads, time_limit=60)
        assert grundy.verify(graph, result) == result.upper_bound == value
