"""Whatever goes wrong inside, the user gets an order and a valid bound."""

import networkx as nx
import pytest
from oracles import check_result

import grundy
from grundy.core.decomposition.nodes import Finding
from grundy.solver.driver import Driver

GRAPH = nx.gnp_random_graph(40, 0.5, seed=1)


def failing(*_):
    raise OSError("no luck")


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("iterations", [None, 5000])
@pytest.mark.parametrize(
    "part",
    [
        "methods.provers.descent.descent_prover.run",
        "methods.search.start.run",
        "methods.portfolio.decompose",
        "solver.run.greedy_order",
        "solver.run.quick_bounds",
    ],
)
def test_a_part_that_fails_costs_no_answer(part, iterations, threads, monkeypatch):
    known = grundy.solve(GRAPH, iterations=5000)
    monkeypatch.setattr(f"grundy.{part}", failing)
    # The time is up soon after the failure, however busy the machine is.
    monkeypatch.setattr(Driver, "seconds_left", lambda driver: 0 if driver.failures else 10)
    with pytest.warns(RuntimeWarning, match="OSError: no luck") as caught:
        result = grundy.solve(GRAPH, iterations=iterations, threads=threads)
    check_result(GRAPH, result)
    assert len(caught) == 1
    assert result.upper_bound >= known.num_colors


def test_the_other_provers_go_on(monkeypatch):
    monkeypatch.setattr("grundy.methods.provers.peeling.peeling_prover.run", failing)
    with pytest.warns(RuntimeWarning, match="peeling stopped"):
        assert grundy.solve(nx.gnp_random_graph(20, 0.5, seed=1)).optimal


def test_bounds_are_dropped_once_one_is_seen_to_be_false(monkeypatch):
    def lying(piece, *_):
        yield Finding(bound=piece.bound - 1)
        yield Finding(bound=1)

    monkeypatch.setattr("grundy.methods.provers.peeling.peeling_prover.run", lying)
    with pytest.warns(RuntimeWarning, match="beat the bound"):
        result = grundy.solve(GRAPH, threads=1, iterations=10**6)
    assert result.upper_bound == min(grundy.upper_bounds(GRAPH).values())


def test_the_tests_take_a_failure_for_an_error(monkeypatch):
    monkeypatch.setattr("grundy.methods.portfolio.decompose", failing)
    with pytest.raises(RuntimeWarning):
        grundy.solve(GRAPH)
