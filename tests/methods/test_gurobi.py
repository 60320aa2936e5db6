"""The free licence of gurobipy covers models of up to 2,000 variables and rows."""

import signal
import subprocess
import sys

import networkx as nx
import numpy as np
import pytest
from harness import adjacency
from oracles import atlas, brute_force, check_result, is_connected_order, num_colors

import grundy
from grundy.core.coloring import first_fit
from grundy.methods.ip.formulations import FORMULATIONS
from grundy.methods.ip.requests import Limits
from grundy.methods.or_tools.server import Caller

# In a process of its own, since the licence prints a banner.
PROBE = [sys.executable, "-c", "import gurobipy; gurobipy.Model()"]
needs_gurobi = pytest.mark.skipif(
    subprocess.run(PROBE, capture_output=True).returncode != 0, reason="no Gurobi with a licence"
)
HARD = nx.gnp_random_graph(20, 0.35, seed=1)


def optimize(graph, method, connected, caller=None, seconds=np.inf, nodes=None):
    """Start from the order of a search, with the weakest color limits."""
    from grundy.methods.ip import gurobi

    lists = adjacency(graph)
    model = FORMULATIONS[method][connected](lists, lists.degrees().view(np.uint32) + 1)
    order = np.array(list(nx.dfs_preorder_nodes(graph, 0)), np.uint32)
    start = model.values_for(order, first_fit(lists, order))
    limits = Limits(solver="gurobi", seconds=seconds, nodes=nodes, threads=1, seed=0)
    return gurobi.optimize(caller or Caller(), model, start, limits)


@needs_gurobi
@pytest.mark.parametrize("connected", [False, True])
@pytest.mark.parametrize("method", FORMULATIONS)
def test_each_program_alone_against_brute_force(method, connected):
    for graph in [*filter(nx.is_connected, atlas(5)), nx.cycle_graph(6)]:
        order, bound, _ = optimize(graph, method, connected)
        assert bound == num_colors(graph, order.tolist()) == brute_force(graph, connected)
        assert is_connected_order(graph, order.tolist()) or not connected


@needs_gurobi
def test_the_warm_start_is_the_first_order_and_a_stop_is_heard():
    orders = []
    caller = Caller(lambda order: (orders.append(order.tolist()), caller.has_stopped.set()))
    order, bound, _ = optimize(HARD, "ip-standard", False, caller)
    assert num_colors(HARD, orders[0]) == num_colors(HARD, list(nx.dfs_preorder_nodes(HARD, 0)))
    assert bound is None or bound > num_colors(HARD, order.tolist())


@needs_gurobi
@pytest.mark.parametrize(
    ("limit", "reason"), [({"time_limit": 0.3}, "time_limit"), ({"iterations": 3}, "iterations")]
)
def test_a_solve_ends_at_its_limit(limit, reason):
    result = grundy.solve(HARD, method="ip-standard", solver="gurobi", threads=1, **limit)
    check_result(HARD, result)
    assert result.stop_reason in (reason, "finished")
    assert result.num_colors <= grundy.grundy_number(HARD) <= result.upper_bound


@needs_gurobi
@pytest.mark.posix
def test_ctrl_c_keeps_an_order_from_during_the_run():
    def interrupt(result):
        if result.num_colors > greedy and not seen:
            seen.append(result)
            signal.raise_signal(signal.SIGINT)

    seen = []
    greedy = grundy.solve(HARD, method="greedy").num_colors
    options = {"solver": "gurobi", "time_limit": 100, "callback": interrupt}
    result = grundy.solve(HARD, method="ip-standard", threads=1, **options)
    assert (result.stop_reason, result.num_colors > greedy) == ("interrupted", True)


@needs_gurobi
def test_an_error_of_the_licence_keeps_its_cause(monkeypatch):
    import gurobipy

    def refuse(**_):
        raise gurobipy.GurobiError(10009, "License expired.\nAsk for another")

    monkeypatch.setattr(gurobipy, "Env", refuse)
    with pytest.raises(grundy.GrundyError, match="Gurobi failed: License expired; another"):
        optimize(HARD, "ip-standard", False)


@pytest.mark.parametrize(
    "line", ["solve path.col --solver gurobi", "bench path.col --solver gurobi -o out --dry-run"]
)
def test_without_gurobipy_it_is_refused_at_once(cli, line, monkeypatch):
    monkeypatch.setitem(sys.modules, "gurobipy", None)
    answer = cli(f"{line} --method ip-standard")
    assert (answer.status, answer.out) == (2, "")
    assert 'needs the extra "gurobi"' in answer.err
