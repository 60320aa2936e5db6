"""Solve a packing with CP-SAT.

The packing ignores only longer cycles in the order of the classes. Where a solution has one, that
is forbidden, and a solution without any is an order.
"""

import graphlib
import math
import threading
from collections.abc import Generator
from typing import Any

import numpy as np

from grundy.core.decomposition.nodes import Finding, Piece
from grundy.kernels.arrays import Indices
from grundy.kernels.compiler.compilation import compilation
from grundy.methods.protocol import Task, Worker
from grundy.methods.provers.packing.model import TOLERANCE, Model
from grundy.methods.provers.shared.slicing import coloring_found

MOST_ENTRIES = 300_000  # of a model that is worth the attempt
_POLL_SECONDS = 0.01


def solve(
    piece: Piece, task: Task, worker: Worker, model: Model, least: int, seconds: float
) -> Generator[Finding, None, int]:
    """Look for `least` classes or more. Yields orders, and returns a bound not below one less."""
    cp_model = compilation.imported("ortools.sat.python.cp_model")

    problem, bound = cp_model.CpModel(), max(piece.bound, least - 1)
    chosen = [problem.new_bool_var("") for _ in model.values]
    rows: list[list[Any]] = [[] for _ in range(model.row_count)]
    for row, column in zip(model.rows.tolist(), model.columns().tolist(), strict=True):
        rows[row].append(chosen[column])
    for row, variables in enumerate(rows):
        if row < piece.graph.size:
            problem.add_exactly_one(variables)
        else:
            problem.add_at_most_one(variables)
    problem.add(cp_model.LinearExpr.weighted_sum(chosen, model.cut.astype(int).tolist()) <= 0)
    total = cp_model.LinearExpr.sum(chosen)
    problem.add(least <= total)
    problem.add(total <= bound)
    problem.maximize(total)
    while piece.plain_target and not task.should_stop():
        solver, cycles = cp_model.CpSolver(), list[list[int]]()
        status, reached = _run(solver, problem, piece, task, seconds)
        if status == cp_model.INFEASIBLE:
            return least - 1
        if status == cp_model.OPTIMAL:
            reached = round(solver.objective_value)
        bound = min(bound, max(reached, least - 1))
        if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            classes = [column for column, each in enumerate(chosen) if solver.boolean_value(each)]
            yield coloring_found(piece, worker, _ordered(piece, model, classes, cycles))
        if status != cp_model.OPTIMAL or not cycles:
            break
        for cycle in cycles:
            problem.add_bool_or([~chosen[column] for column in cycle])
    return bound


def _run(solver: Any, problem: Any, piece: Piece, task: Task, seconds: float) -> tuple[Any, int]:
    """The status and the bound. CP-SAT cannot pause, so this thread waits for it."""
    parameters, statuses, bounds = solver.parameters, [], [float(piece.graph.size)]
    parameters.num_workers, parameters.linearization_level = 1, 2
    parameters.catch_sigint_signal = False
    if task.is_repeatable:
        parameters.max_deterministic_time = seconds / 2
    else:
        parameters.max_time_in_seconds = max(0.001, min(seconds, task.seconds_left() - 0.02))
    solver.best_bound_callback = bounds.append
    thread = threading.Thread(
        target=lambda: statuses.append(solver.solve(problem)), name="grundy", daemon=True
    )
    thread.start()
    while thread.is_alive():
        thread.join(_POLL_SECONDS)
        if task.should_stop() or not piece.is_open:
            solver.stop_search()
    return next(iter(statuses), None), math.floor(min(bounds) + TOLERANCE)


def _ordered(piece: Piece, model: Model, classes: list[int], cycles: list[list[int]]) -> Indices:
    """A class comes after those in which it misses a vertex. Cycles are noted, and broken."""
    is_edge = piece.graph.as_flags()
    members = {c: model.rows[model.starts[c] :][: model.sizes[c]] for c in classes}
    column_of = np.zeros(piece.graph.size, int)
    for column, vertices in members.items():
        column_of[vertices] = column
    after = {c: set(column_of[~is_edge[v].any(axis=0)].tolist()) - {c} for c, v in members.items()}
    while True:
        try:
            order = list(graphlib.TopologicalSorter(after).static_order())
        except graphlib.CycleError as error:
            cycles.append(cycle := error.args[1][1:])
            after[cycle[0]] -= set(cycle)
        else:
            return np.concatenate([members[column] for column in order])
