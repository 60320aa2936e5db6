"""Pack classes: first the linear relaxation, and then CP-SAT on the sets that it leaves.

The packing ignores only longer cycles in the order of the classes. Where a solution has one, that
is forbidden, and a solution without any is an order.
"""

import graphlib
import itertools
import math
import threading
from typing import Any

import numpy as np

from grundy.decomposition.nodes import Finding, Piece
from grundy.kernels.arrays import Indices
from grundy.methods.protocol import Task, Worker
from grundy.methods.provers.matrix import as_flags
from grundy.methods.provers.packing_model import Model, make_model
from grundy.methods.provers.packing_relaxation import Relaxation
from grundy.methods.provers.slicing import coloring_found
from grundy.methods.schedule import Findings

_TOLERANCE = 1e-6  # far above the rounding in a sum of a million prices
_SETTLED = 0.02  # a fall of the relaxation in the last half of its time
_FIRST_SLICES = 8
_MOST_ENTRIES = 300_000  # for CP-SAT
_WIDEST_GAP = 0.08  # of the bound, from where CP-SAT has a chance
_FIRST_SECONDS = 0.5
_POLL_SECONDS = 0.01


def run(piece: Piece, task: Task, worker: Worker) -> Findings:
    if (model := (yield from make_model(piece.graph))) is None:
        return
    relaxation, before = Relaxation(model, piece.graph.size), math.inf
    cycles: list[list[int]] = []
    seconds = _FIRST_SECONDS
    for slices in itertools.count(1):
        relaxation.improve()
        worker.iterations += min(1, worker.iterations_left)
        bound = math.floor(min(relaxation.bound, piece.bound) + _TOLERANCE)
        yield Finding(bound=bound)
        if not piece.plain_target:
            return
        if slices < _FIRST_SLICES or slices.bit_count() > 1:
            continue
        fall, before = before - relaxation.bound, relaxation.bound
        spare = relaxation.bound - piece.goal - 1
        if spare > _WIDEST_GAP * piece.bound + 2 or not model.is_complete:
            if fall < _SETTLED:
                return
            continue
        # No coloring with a set whose slack is greater beats the best one.
        columns = np.flatnonzero(relaxation.slacks <= spare + _TOLERANCE)
        if np.diff(model.starts)[columns].sum() <= _MOST_ENTRIES:
            yield from _solve(piece, task, worker, model, columns.tolist(), cycles, seconds)
            seconds *= 2


def _solve(
    piece: Piece,
    task: Task,
    worker: Worker,
    model: Model,
    columns: list[int],
    cycles: list[list[int]],
    seconds: float,
) -> Findings:
    from ortools.sat.python import cp_model

    problem, goal, size = cp_model.CpModel(), piece.goal, piece.graph.size
    chosen = {column: problem.new_bool_var("") for column in columns}
    rows: list[list[Any]] = [[] for _ in range(model.row_count)]
    for column, variable in chosen.items():
        for row in model.rows[model.starts[column] : model.starts[column + 1]].tolist():
            rows[row].append(variable)
    for row, variables in enumerate(rows):
        (problem.add_exactly_one if row < size else problem.add_at_most_one)(variables)
    variables = list(chosen.values())
    problem.add(
        cp_model.LinearExpr.weighted_sum(variables, model.cut[columns].astype(int).tolist()) <= 0
    )
    problem.add_linear_constraint(
        total := cp_model.LinearExpr.sum(variables), goal + 1, piece.bound
    )
    problem.maximize(total)
    forbidden = 0
    while piece.plain_target and not task.should_stop():
        for cycle in cycles[forbidden:]:
            if all(column in chosen for column in cycle):
                problem.add_bool_or([~chosen[column] for column in cycle])
        forbidden = len(cycles)
        solver = cp_model.CpSolver()
        status, bound = _run(solver, problem, piece, task, seconds)
        if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            yield Finding(bound=goal if status == cp_model.INFEASIBLE else max(goal, bound))
            return
        bound = round(solver.objective_value) if status == cp_model.OPTIMAL else bound
        classes = [column for column, variable in chosen.items() if solver.boolean_value(variable)]
        yield coloring_found(piece, worker, _ordered(piece, model, classes, cycles))._replace(
            bound=max(goal, bound)
        )
        if status != cp_model.OPTIMAL or len(cycles) == forbidden:
            return


def _run(solver: Any, problem: Any, piece: Piece, task: Task, seconds: float) -> tuple[Any, int]:
    """The status and the bound. CP-SAT cannot pause, so this thread waits for it."""
    parameters, statuses, bounds = solver.parameters, [], [float(piece.bound)]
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
    return next(iter(statuses), None), math.floor(min(bounds) + _TOLERANCE)


def _ordered(piece: Piece, model: Model, classes: list[int], cycles: list[list[int]]) -> Indices:
    """A class comes after those in which it misses a vertex. Cycles are noted, and broken."""
    is_edge = as_flags(piece.graph)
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
