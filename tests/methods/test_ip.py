import importlib.util
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from harness import adjacency, vertices
from hypothesis import given
from oracles import atlas, brute_force, check_result, graphs, is_connected_order, num_colors
from ortools.linear_solver.python import model_builder

import grundy
from grundy.core.coloring import first_fit
from grundy.methods.greedy import greedy_order
from grundy.methods.ip import mathopt
from grundy.methods.ip.formulations import FORMULATIONS
from grundy.methods.ip.requests import Limits
from grundy.methods.or_tools.server import Caller

MODELS = pytest.mark.parametrize(
    ("method", "connected"),
    [(method, connected) for method in FORMULATIONS for connected in (False, True)],
)


def formulate(graph, method, connected):
    """With the weakest color limits, so that the constraints alone must be right."""
    lists = adjacency(graph)
    return FORMULATIONS[method][connected](lists, lists.degrees().view(np.uint32) + 1)


def greedy_values(model):
    order = greedy_order(model.graph, "cmdf")
    return model.values_for(order, first_fit(model.graph, order))


def optimum(model, solver="cp-sat"):
    limits = Limits(solver=solver, seconds=np.inf, nodes=None, threads=1, seed=0)
    solution = mathopt.optimize(Caller(), model, greedy_values(model), limits)
    return solution.bound, solution.order.tolist()


def check_model(graph, method, connected):
    bound, order = optimum(formulate(graph, method, connected))
    assert bound == num_colors(graph, order) == brute_force(graph, connected)
    assert is_connected_order(graph, order) or not connected


@MODELS
def test_every_graph_up_to_five_vertices(method, connected):
    for graph in atlas(5):
        if nx.is_connected(graph):
            check_model(graph, method, connected)
        elif not connected:
            check_model(graph, method, False)
        result = grundy.solve(graph, connected=connected, method=method, threads=1)
        assert result.num_colors == result.upper_bound == brute_force(graph, connected)


@MODELS
@pytest.mark.parametrize("seed", range(4))
def test_a_sample_of_larger_graphs(method, connected, seed):
    graph = nx.connected_watts_strogatz_graph(6 + seed // 3, 2 + seed % 2 * 2, 0.7, seed=seed)
    check_model(graph, method, connected)


@pytest.mark.parametrize(
    ("graph6", "connected", "dropped", "right", "wrong"),
    [
        ("Ch", True, "one_vertex", 2, 3),
        ("GCRVVG", True, "one_vertex", 4, 5),
        ("Dak", True, "represents", 2, 3),
        ("GCRVVG", False, "acyclic", 4, 5),
    ],
)
def test_each_repair_of_the_representatives_is_needed(graph6, connected, dropped, right, wrong):
    model = formulate(nx.from_graph6_bytes(graph6.encode()), "ip-representatives", connected)
    assert optimum(model)[0] == right
    rows = [row for row in model.rows() if not row.name.startswith((dropped, "limit"))]
    model.rows = lambda: rows
    assert optimum(model)[0] >= wrong


@MODELS
@given(graph=graphs(7))
def test_the_warm_start_is_feasible(graph, method, connected):
    if nx.is_connected(graph):
        model = formulate(graph, method, connected)
        values = greedy_values(model)
        for row in model.rows():
            slack = row.bound - values[row.variables] @ row.coefficients
            assert slack == 0 if row.is_equation else slack >= 0
        order = model.order_for(values)
        assert values[model.objective].sum() == first_fit(model.graph, vertices(order)).max()


@MODELS
def test_the_estimate_is_near_the_size(method, connected):
    model = formulate(nx.gnp_random_graph(14, 0.5, seed=1), method, connected)
    nonzeros = sum(len(row.variables) for row in model.needed_rows())
    assert 0.6 < model.estimate(model.graph, model.limits)[1] / nonzeros < 2


@pytest.mark.parametrize("solver", ["cp-sat", "scip", "highs"])
@pytest.mark.parametrize("iterations", [None, 10**6])
def test_each_solver_proves_a_disconnected_graph(solver, iterations, capfd):
    graph = nx.disjoint_union(nx.from_graph6_bytes(b"EEjo"), nx.petersen_graph().subgraph(range(6)))
    result = grundy.solve(
        graph, connected=True, method="ip-standard", solver=solver, iterations=iterations
    )
    check_result(graph, result)
    assert (result.num_colors, result.upper_bound) == (4, 4)
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("solver", ["cp-sat", "scip", "highs"])
def test_a_time_limit_leaves_a_valid_bound(solver):
    graph = nx.gnp_random_graph(13, 0.5, seed=2)
    result = grundy.solve(
        graph, connected=True, method="ip-representatives", solver=solver, time_limit=0.7
    )
    check_result(graph, result)
    assert result.upper_bound >= grundy.grundy_number(graph, connected=True)


def test_a_model_beyond_memory_points_to_auto():
    with pytest.raises(grundy.GrundyError, match="--method auto"):
        grundy.solve(nx.gnp_random_graph(200, 0.5, seed=1), connected=True, method="ip-standard")


def test_a_missing_solver_gives_the_install_command(monkeypatch):
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: None)
    with pytest.raises(grundy.GrundyError, match="pip install ortools"):
        grundy.solve([(1, 2)], method="ip-standard")


@MODELS
def test_exported_mps_has_the_right_optimum(method, connected):
    graph = nx.disjoint_union(nx.path_graph(4), nx.path_graph(1))
    with pytest.warns(grundy.GraphWarning, match="joined") if connected else np.errstate():
        grundy.export_model(graph, "model.mps", connected=connected, method=method)
    model, solver = model_builder.Model(), model_builder.Solver("scip")
    assert model.import_from_mps_file("model.mps")
    solver.solve(model)
    assert solver.objective_value == brute_force(graph, connected)


def test_exported_lp_reads_like_the_paper():
    grundy.export_model([("a", "b")], "model.lp")
    lines = Path("model.lp").read_text().splitlines()
    assert {
        "\\ vertex 2 is 'b'",
        " value: + w_1 + w_2",
        " grundy_1_1_2: + x_1_2 - x_2_1 <= 0",
    } <= set(lines)
    assert lines[-3:] == ["Binaries", " w_1 w_2 x_1_1 x_1_2 x_2_1 x_2_2", "End"]


@MODELS
def test_the_minimizing_mps_has_no_sense_and_the_negative_optimum(method, connected):
    graph = nx.path_graph(4)
    grundy.export_model(graph, "model.mps", connected=connected, method=method, format="mps-min")
    assert "OBJSENSE" not in Path("model.mps").read_text()
    model, solver = model_builder.Model(), model_builder.Solver("scip")
    assert model.import_from_mps_file("model.mps")
    solver.solve(model)
    assert solver.objective_value == -brute_force(graph, connected)


def test_cp_sat_counts_its_conflicts_as_iterations():
    graph = nx.gnp_random_graph(25, 0.5, seed=1)
    result = grundy.solve(graph, method="ip-standard", iterations=30)
    assert (result.iterations, result.stop_reason) == (30, "iterations")
