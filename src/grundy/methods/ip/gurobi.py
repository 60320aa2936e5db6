"""Solve the integer programs with Gurobi, through gurobipy."""

import math
import time
from typing import Any

import gurobipy
import numpy as np
from gurobipy import GRB
from numpy.typing import NDArray

from grundy.errors import GrundyError
from grundy.methods.ip.formulations import formulate_request
from grundy.methods.ip.model import Formulation
from grundy.methods.ip.requests import Limits, Request, Solution, whole_bound
from grundy.methods.or_tools.client import less_handover
from grundy.methods.or_tools.server import Caller

_WITH_A_BOUND = GRB.OPTIMAL, GRB.TIME_LIMIT, GRB.NODE_LIMIT, GRB.INTERRUPTED
_CAUSES = {
    GRB.Error.NO_LICENSE: "it has no valid licence",
    GRB.Error.SIZE_LIMIT_EXCEEDED: "the model is too large for its licence",
}


def solve(caller: Caller, request: Request, limits: Limits) -> Solution:
    """Solve a model and return its solution. Each better order is sent to the caller at once."""
    return optimize(caller, *formulate_request(request), limits)


def optimize(
    caller: Caller, formulation: Formulation, start: NDArray[np.float64], limits: Limits
) -> Solution:
    deadline = time.perf_counter() + limits.seconds
    try:
        with gurobipy.Env(params={"OutputFlag": 0}) as env, gurobipy.Model(env=env) as model:
            variables = _add_variables(model, formulation, start)
            for row in formulation.needed_rows():
                if caller.has_stopped.is_set():
                    return Solution(order=None, bound=None, nodes=0)
                terms = [variables[index] for index in row.variables.tolist()]
                left = gurobipy.LinExpr(row.coefficients.tolist(), terms)
                model.addLConstr(left, GRB.EQUAL if row.is_equation else GRB.LESS_EQUAL, row.bound)
            _set_limits(model, limits._replace(seconds=deadline - time.perf_counter()))
            return _run(caller, formulation, model, variables)
    except gurobipy.GurobiError as error:
        cause = str(error).partition("\n")[0].rstrip(".")  # gurobipy may leave it empty
        cause = cause or _CAUSES.get(error.errno, f"error {error.errno}")
        raise GrundyError(f"Gurobi failed: {cause}; another --solver needs no licence") from None


def _add_variables(model: Any, formulation: Formulation, start: NDArray[np.float64]) -> list[Any]:
    """Add the variables with the objective and the warm start, and return them."""
    objective = np.zeros(len(start))
    objective[formulation.objective] = 1
    variables = model.addMVar(
        len(start),
        ub=np.array(formulation.upper_bounds, np.float64),
        obj=objective,
        vtype=np.where(formulation.is_integer, GRB.BINARY, GRB.CONTINUOUS),
    )
    model.ModelSense, variables.Start = GRB.MAXIMIZE, start
    return list(variables.tolist())


def _set_limits(model: Any, limits: Limits) -> None:
    model.Params.TimeLimit = max(less_handover(limits.seconds), 0.001)
    model.Params.Threads, model.Params.Seed = limits.threads, limits.seed % 2_000_000_000
    if limits.nodes is not None:
        model.Params.NodeLimit = limits.nodes


def _run(caller: Caller, formulation: Formulation, model: Any, variables: list[Any]) -> Solution:
    def on_event(_: Any, where: int) -> None:
        if where == GRB.Callback.MIPSOL:
            caller.send(formulation.order_for(np.array(model.cbGetSolution(variables))))
        if caller.has_stopped.is_set():
            model.terminate()

    model.optimize(on_event)
    order = None
    if model.SolCount:
        order = formulation.order_for(np.array(model.getAttr("X", variables)))
    bound = getattr(model, "ObjBound", math.inf) if model.Status in _WITH_A_BOUND else math.inf
    return Solution(order, whole_bound(bound), nodes=int(getattr(model, "NodeCount", 0)))
