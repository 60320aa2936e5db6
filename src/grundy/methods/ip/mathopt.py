"""Solve the integer programs through MathOpt, allowing for how its solvers differ."""

import datetime
import math
import re
import time
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray
from ortools.math_opt import model_pb2
from ortools.math_opt.python import mathopt
from ortools.util.python import solve_interrupter

from grundy.errors import GrundyError
from grundy.methods.ip.formulations import formulate_request
from grundy.methods.ip.model import Formulation, Row
from grundy.methods.ip.requests import Limits, Request, Solution, whole_bound
from grundy.methods.or_tools.client import less_handover
from grundy.methods.or_tools.cp_sat import CP_SAT_PARAMETERS, MOST_THREADS
from grundy.methods.or_tools.server import Caller

_SOLVER_TYPES = {"cp-sat": "CP_SAT", "scip": "GSCIP", "highs": "HIGHS"}
_NONZEROS_PER_SLICE = 50_000


def solve(caller: Caller, request: Request, limits: Limits) -> Solution:
    """Solve a model and return its solution. Each better order is sent to the caller at once."""
    return optimize(caller, *formulate_request(request), limits)


def optimize(
    caller: Caller, formulation: Formulation, hint: NDArray[np.float64], limits: Limits
) -> Solution:
    started, proto = time.perf_counter(), _new_model(formulation)
    for _ in _add_rows(proto, formulation):
        if caller.has_stopped.is_set():
            return Solution(order=None, bound=None, nodes=0)
    solver = _Solver(caller, formulation, mathopt.Model.from_model_proto(proto), limits.solver)
    del proto
    seconds = limits.seconds - (time.perf_counter() - started)
    return solver.run(hint, limits._replace(seconds=less_handover(seconds)))


def _new_model(formulation: Formulation) -> Any:
    """Return the variables and the objective as a proto, which is much quicker than expressions."""
    proto = model_pb2.ModelProto()
    count = len(formulation.names)
    proto.variables.ids.extend(range(count))
    proto.variables.lower_bounds.extend([0] * count)
    proto.variables.upper_bounds.extend(formulation.upper_bounds)
    proto.variables.integers.extend(formulation.is_integer)
    proto.objective.maximize = True
    proto.objective.linear_coefficients.ids.extend(sorted(formulation.objective.tolist()))
    proto.objective.linear_coefficients.values.extend([1] * len(formulation.objective))
    return proto


def _add_rows(proto: Any, formulation: Formulation) -> Iterator[None]:
    """Add the constraints to the proto, and yield after each slice of them."""
    rows, nonzeros = [], 0
    for row in formulation.needed_rows():
        rows.append(row)
        if (nonzeros := nonzeros + len(row.variables) + 50) > _NONZEROS_PER_SLICE:
            _append(proto, rows)
            rows, nonzeros = [], 0
            yield
    _append(proto, rows)


def _append(proto: Any, rows: list[Row]) -> None:
    constraints, matrix = proto.linear_constraints, proto.linear_constraint_matrix
    for number, row in enumerate(rows, len(constraints.ids)):
        matrix.row_ids.extend([number] * len(row.variables))
        matrix.column_ids.extend(row.variables.tolist())
        matrix.coefficients.extend(row.coefficients.tolist())
    constraints.ids.extend(range(len(constraints.ids), len(constraints.ids) + len(rows)))
    constraints.lower_bounds.extend(row.bound if row.is_equation else -math.inf for row in rows)
    constraints.upper_bounds.extend(row.bound for row in rows)


class _Solver:
    def __init__(self, caller: Caller, formulation: Formulation, model: Any, solver: str) -> None:
        self._caller, self._formulation = caller, formulation
        self._model, self._solver = model, solver
        self._variables = list(model.variables())
        self._conflicts = 0

    def run(self, values: NDArray[np.float64], limits: Limits) -> Solution:
        hint = mathopt.SolutionHint(dict(zip(self._variables, values.tolist(), strict=True)))
        options: dict[str, Any] = {}
        # HiGHS never calls back, and SCIP hands over its solution when it is interrupted.
        if self._solver == "cp-sat":
            registration = mathopt.CallbackRegistration(events={mathopt.Event.MIP_SOLUTION})
            options = {
                "callback_reg": registration,
                "cb": self._on_solution,
                "msg_cb": self._on_log,
            }
        interrupter = solve_interrupter.SolveInterrupter()
        try:
            with self._caller.stopping(interrupter.interrupt):
                result = mathopt.solve(
                    self._model,
                    mathopt.SolverType[_SOLVER_TYPES[self._solver]],
                    params=self._parameters(limits),
                    model_params=mathopt.ModelSolveParameters(solution_hints=[hint]),
                    interrupter=interrupter,
                    **options,
                )
        except Exception as error:
            raise self._explain(error) from None
        return self._read(result)

    def _parameters(self, limits: Limits) -> Any:
        parameters = mathopt.SolveParameters(random_seed=limits.seed % (2**31 - 1))
        if limits.seconds < 10**9:
            parameters.time_limit = datetime.timedelta(seconds=max(limits.seconds, 0.001))
        if self._solver == "cp-sat":  # the trees of the others are serial
            parameters.threads = min(limits.threads, MOST_THREADS)
        for name, value in CP_SAT_PARAMETERS.items():
            setattr(parameters.cp_sat, name, value)
        if limits.nodes is not None and self._solver == "cp-sat":
            parameters.cp_sat.max_number_of_conflicts = limits.nodes
            parameters.threads = 1  # its threads race, and the limit is there to be repeatable
        elif limits.nodes is not None:
            parameters.node_limit = min(limits.nodes, 2**31 - 1)
        return parameters

    def _on_solution(self, data: Any) -> Any:
        values = np.array([data.solution[variable] for variable in self._variables])
        self._caller.send(self._formulation.order_for(values))
        return mathopt.CallbackResult()

    def _on_log(self, lines: list[str]) -> None:
        """Read CP-SAT's conflicts, which are its iterations, from the log.

        MathOpt has them only there.
        """
        for line in lines:
            if conflicts := re.fullmatch(r"conflicts: ([0-9]+)\s*", line):
                self._conflicts = int(conflicts[1])

    def _read(self, result: Any) -> Solution:
        reasons, order = mathopt.TerminationReason, None
        if result.has_primal_feasible_solution():
            order = self._formulation.order_for(np.array(result.variable_values(self._variables)))
        bound = result.termination.objective_bounds.dual_bound
        is_sound = result.termination.reason in (
            reasons.OPTIMAL,
            reasons.FEASIBLE,
            reasons.NO_SOLUTION_FOUND,
        )
        return Solution(
            order=order,
            bound=whole_bound(bound) if is_sound else None,
            nodes=max(self._conflicts, result.solve_stats.node_count),
        )

    def _explain(self, error: Exception) -> GrundyError:
        # MathOpt fails while it translates an error, and leaves the real one in the context.
        real = error.__context__ or error
        cause = next(iter(str(real).splitlines()), type(real).__name__)
        return GrundyError(f"{self._solver} failed: {cause}")
