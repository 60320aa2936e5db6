"""Solve a model for each component that can still beat the incumbent."""

import numpy as np

from grundy.core.coloring import first_fit
from grundy.kernels.arrays import Indices, indices
from grundy.methods.ip.components import Component, by_component
from grundy.methods.ip.requests import Limits, Request
from grundy.methods.or_tools import client
from grundy.methods.or_tools.server import Solve
from grundy.methods.parameters import IpParameters
from grundy.methods.protocol import NOTHING, Offer, Slices, Task, Worker
from grundy.system.limits import MAX_ITERATIONS

_POLL_SECONDS = 0.02


def run_standard(task: Task, worker: Worker, parameters: IpParameters) -> Slices:
    return _run("ip-standard", task, worker, parameters.solver)


def run_representatives(task: Task, worker: Worker, parameters: IpParameters) -> Slices:
    return _run("ip-representatives", task, worker, parameters.solver)


def _run(method: str, task: Task, worker: Worker, solver: str) -> Slices:
    return by_component(
        task, method, lambda component: _solve(method, task, worker, solver, component)
    )


def _solve(method: str, task: Task, worker: Worker, solver: str, component: Component) -> Slices:
    start = _order_within(task, component)
    colors = first_fit(component.graph, start)
    request = Request(method, task.connected, component.graph, component.limits, start, colors)
    limits = Limits(
        solver=solver,
        seconds=task.seconds_left(),
        nodes=worker.iterations_left if worker.quota < MAX_ITERATIONS else None,
        threads=task.threads,
        seed=int(worker.rng[0]),
    )
    load = _load_gurobi if solver == "gurobi" else _load_mathopt
    with client.calling(load, request, limits) as call:
        offered = None
        while not call.wait(_POLL_SECONDS) and not (task.should_stop() and call.stop()):
            if call.news is offered:
                yield NOTHING
            else:
                offered = call.news
                yield Offer(component.original[offered])
        order, bound, nodes = call.future.result()
    worker.iterations += min(nodes, worker.iterations_left)
    # A solver that is stopped before it has a bound may report any number.
    is_bound = bound is not None and bound >= colors.max()
    yield Offer(None if order is None else component.original[order], bound if is_bound else None)


def _order_within(task: Task, component: Component) -> Indices:
    """Return the best order so far, restricted to one component."""
    position = indices(task.graph.size)
    position[task.best.order] = np.arange(task.graph.size)
    return np.argsort(position[component.original]).astype(np.uint32)


# These two run in the solver's process, so that ours need not import the solver.


def _load_mathopt() -> Solve:
    from grundy.methods.ip.mathopt import solve

    return solve


def _load_gurobi() -> Solve:
    from grundy.methods.ip.gurobi import solve

    return solve
