"""Solve a packing of sets with CP-SAT."""

from typing import Any

import numpy as np
from ortools.sat.python import cp_model

from grundy.methods.or_tools.cp_sat import CP_SAT_PARAMETERS
from grundy.methods.or_tools.server import Caller


def solve(
    caller: Caller, packing: dict[str, Any], limits: dict[str, float]
) -> tuple[list[int] | None, bool, float]:
    """Return the chosen columns or None, whether the search is complete, and its bound."""
    model, chosen = _model(**packing)
    solver, bounds = cp_model.CpSolver(), [np.inf]
    solver.parameters.num_workers, solver.parameters.linearization_level = 1, 2
    for name, value in (CP_SAT_PARAMETERS | limits).items():
        setattr(solver.parameters, name, value)
    solver.best_bound_callback = bounds.append
    with caller.stopping(solver.stop_search):
        status = solver.solve(model)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None, status == cp_model.INFEASIBLE, min(bounds)
    columns = [column for column, each in enumerate(chosen) if solver.boolean_value(each)]
    return columns, status == cp_model.OPTIMAL, min(bounds)


def _model(
    rows: list[list[int]],
    equations: int,
    column_count: int,
    least: int,
    most: int,
    precedences: list[tuple[int, list[int], list[int]]],
) -> tuple[Any, list[Any]]:
    """Return the model and its variables.

    At most one column of each row is chosen, and in the first `equations` rows exactly one.
    Those are the vertices. If a column of `precedences` is chosen, its members rank above the
    vertices that it misses.
    """
    model = cp_model.CpModel()
    chosen = [model.new_bool_var("") for _ in range(column_count)]
    for number, columns in enumerate(rows):
        constraint = model.proto.constraints.add()
        kind = constraint.exactly_one if number < equations else constraint.at_most_one
        kind.literals.extend(columns)
    total = cp_model.LinearExpr.sum(chosen)
    model.add(least <= total)
    model.add(total <= most)
    model.maximize(total)
    ranks = [model.new_int_var(0, most, "") for _ in range(equations)]
    for column, members, missed in precedences:
        for member in members:
            for vertex in missed:
                model.add(ranks[member] > ranks[vertex]).only_enforce_if(chosen[column])
    return model, chosen
