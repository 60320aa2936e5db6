"""Solve a model for each component that can still beat the incumbent."""

import numpy as np

from grundy.core.coloring import first_fit
from grundy.kernels.arrays import Indices, indices
from grundy.methods.ip import backend
from grundy.methods.ip.formulations import Footprint, formulate
from grundy.methods.ip.parts import Part, by_component
from grundy.methods.parameters import IpParameters
from grundy.methods.protocol import NOTHING, Offer, Slices, Task, Worker
from grundy.system.limits import MAX_ITERATIONS

# The copies in the protocol buffer, in MathOpt and in the solver's presolve, as measured.
_FOOTPRINT = Footprint(row=1500, nonzero=250)
_POLL_SECONDS = 0.02
_WIND_DOWN_SECONDS = 0.3  # for the solver to hand over its solution and bound


def run_standard(task: Task, worker: Worker, parameters: IpParameters) -> Slices:
    return _run("ip-standard", task, worker, parameters.solver)


def run_representatives(task: Task, worker: Worker, parameters: IpParameters) -> Slices:
    return _run("ip-representatives", task, worker, parameters.solver)


def _run(method: str, task: Task, worker: Worker, solver: str) -> Slices:
    return by_component(task, method, lambda part: _solve(method, task, worker, solver, part))


def _solve(method: str, task: Task, worker: Worker, solver: str, part: Part) -> Slices:
    formulation = formulate(method, task.connected, part.graph, part.limits, _FOOTPRINT)
    proto = backend.new_model(formulation)
    for _ in backend.add_rows(proto, formulation):
        yield NOTHING
    start = _order_within(task, part)
    colors = first_fit(part.graph, start)
    solve = backend.Solve(proto, solver, formulation.values_for(start, colors))
    del proto
    seconds = task.seconds_left()
    nodes = worker.iterations_left if worker.quota < MAX_ITERATIONS else None
    seed = int(worker.rng[0])
    solve.start(
        backend.Limits(seconds - min(_WIND_DOWN_SECONDS, seconds / 10), nodes, task.threads, seed)
    )
    try:
        is_done, offered = False, None
        while not is_done:
            is_done = solve.is_done.wait(_POLL_SECONDS)
            if task.should_stop():
                solve.interrupt()
                is_done = solve.is_done.wait(_WIND_DOWN_SECONDS)
            if solve.failure:
                raise solve.failure
            values, order = solve.values, None
            if values is not None and values is not offered:
                offered, order = values, part.original[formulation.order_for(values)]
            if is_done:
                worker.iterations += min(solve.nodes, worker.iterations_left)
            # A solver that is stopped before it has a bound may report any number.
            is_bound = is_done and solve.bound is not None and solve.bound >= colors.max()
            yield Offer(order, solve.bound if is_bound else None)
    finally:
        solve.interrupt()


def _order_within(task: Task, part: Part) -> Indices:
    """The incumbent's order on one component."""
    position = indices(task.graph.size)
    position[task.best.order] = np.arange(task.graph.size)
    return np.argsort(position[part.original]).astype(np.uint32)
