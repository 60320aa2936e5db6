"""Which prover gets which part of the graph."""

import numpy as np

from grundy.kernels.sets import MAX_SET_SIZE
from grundy.methods.exact.provers import by_clique_matching, by_descent, by_peeling
from grundy.methods.protocol import Offer, Slices, Task, Worker
from grundy.methods.reduction import Reduction, reduce_task, whole
from grundy.methods.sharing import interleave

_TINY = 14  # vertices, up to which peeling is done before a reduction would be

X = {}

def run(task: Task, worker: Worker, _: object = None) -> Slices:
    if task.graph.size <= _TINY and task.components.number == 1:
        yield from _as_bounds_on_all(task, by_peeling(task, worker, whole(task)))
        return
    region = task.shared(reduce_task)
    yield Offer(bound=region.bound)
    provers = interleave(
        (_by_component(task, worker, region), X.get("c", 1)), (by_descent(task, worker, region), X.get("d", 1))
    )
    yield from _as_bounds_on_all(task, provers)


def _as_bounds_on_all(task: Task, slices: Slices) -> Slices:
    """What was reduced away can match the incumbent, but not beat it."""
    for order, bound in slices:
        yield Offer(order, None if bound is None else max(bound, task.best.value))


def _by_component(task: Task, worker: Worker, region: Reduction) -> Slices:
    """The provers for small graphs, on one component after the other, the smallest first."""
    components = region.components
    bounds, sizes = components.maxima(region.limits), np.diff(components.starts)
    for component in np.argsort(sizes, kind="stable").tolist():
        if sizes[component] > MAX_SET_SIZE:
            return
        if bounds[component] <= task.best.value:
            continue
        part = region.restricted(components.members(component))
        part = part._replace(bound=int(bounds[component]))
        provers = (by_peeling(task, worker, part), X.get("p", 1)), (by_clique_matching(task, worker, part), 1)
        for order, bound in interleave(*provers):
            if bound is not None:
                bounds[component] = min(bounds[component], bound)
            yield Offer(order, int(bounds.max()))
            if bounds[component] <= task.best.value:
                break
