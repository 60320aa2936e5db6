import dataclasses
import math

import networkx as nx
import pytest
from harness import adjacency

import grundy
from grundy.cli.printing import describe
from grundy.core.decomposition.splitting import decompose, make_problem
from grundy.result import OUT_OF_REACH, describe_cost
from grundy.solver import run

PARTS = [nx.gnp_random_graph(size, 0.5, seed=size) for size in (20, 40)]


@pytest.mark.parametrize(
    ("hours", "words"),
    [
        (0, "under a core second"),
        (1 / 3600, "about 1 core second"),
        (0.5, "about 30 core minutes"),
        (1234, "about 1,200 core hours"),
        (OUT_OF_REACH, "out of reach"),
    ],
)
def test_a_cost_in_words(hours, words):
    assert describe_cost(hours) == words


def test_an_open_result_says_what_the_next_step_costs(monkeypatch):
    monkeypatch.setattr(run, "_FORECAST_SECONDS", 0)
    monkeypatch.setattr(run.Driver, "seconds", lambda _: 0.0)  # so that no estimate is outlasted
    result = grundy.solve(nx.gnp_random_graph(60, 0.3, seed=1), iterations=20_000)
    assert 0 < result.next_bound_hours < OUT_OF_REACH
    assert grundy.Result.from_json(result.to_json()) == result
    line = f"Lowering the bound to {result.upper_bound - 1} by the descent: out of reach."
    assert line in describe(dataclasses.replace(result, next_bound_hours=OUT_OF_REACH), False)
    assert "descent:" not in describe(dataclasses.replace(result, next_bound_hours=None), False)


def cost_of(graph, costs):
    root = decompose(make_problem(adjacency(graph), connected=False))
    return root.cost_of_step(lambda piece: costs[piece.graph.size])


def test_a_union_needs_a_step_of_each_highest_part():
    assert cost_of(nx.disjoint_union_all([*PARTS, PARTS[1]]), {20: math.inf, 40: 3}) == 6


def test_a_join_needs_a_step_of_any_part():
    join = nx.complement(nx.disjoint_union_all(map(nx.complement, PARTS)))
    assert cost_of(join, {20: 2, 40: math.inf}) == 2


def test_an_estimate_that_the_run_has_outlasted_is_left_out(monkeypatch):
    monkeypatch.setattr(run, "_FORECAST_SECONDS", 0)
    graph = nx.gnp_random_graph(80, 0.5, seed=1)
    for seconds, shown in ((0.15, None), (3600, 1)):
        monkeypatch.setattr("grundy.solver.forecast.core_hours", lambda _, s=seconds: s / 3600)
        assert grundy.solve(graph, time_limit=0.2, threads=1).next_bound_hours == shown
