"""Shrink a graph to the part that can still beat the incumbent.

- False twins always get the same color, so one of them is enough.
- A connected order enters each bridgeless piece at one vertex and colors it as if it stood alone,
  so bridges can be cut, and pieces that are bipartite dropped.
- A component whose bound is already met can be dropped.
"""

from collections.abc import Callable
from contextlib import closing
from typing import NamedTuple

import numpy as np

from grundy.adjacency import Adjacency, induced
from grundy.bounds import quick_bounds
from grundy.coloring import first_fit
from grundy.kernels.arrays import Indices
from grundy.methods.protocol import Offer, Slices, Task
from grundy.structure.bridges import without_bridges
from grundy.structure.components import Components, find_components
from grundy.structure.twins import previous_twins


class Reduction(NamedTuple):
    graph: Adjacency
    original: Indices  # what each vertex is called in the task's graph
    limits: Indices
    components: Components
    bound: int  # on the task's graph

    def restricted(self, vertices: Indices) -> "Reduction":
        """The subgraph on `vertices`, in which `vertices[i]` is called i."""
        graph = induced(self.graph, vertices)
        kept = self.original[vertices], self.limits[vertices]
        return Reduction(graph, *kept, find_components(graph), self.bound)

    def lift(self, order: Indices) -> Indices:
        """The beginning of an order of the task's graph, as good and as connected as `order`."""
        if self.components.number > 1:
            label = self.components.label
            order = order[label[order] == label[first_fit(self.graph, order).argmax()]]
        return self.original[order]


def whole(task: Task) -> Reduction:
    everything = np.arange(task.graph.size, dtype=np.uint32)
    return Reduction(task.graph, everything, task.limits, task.components, task.best.bound)


def reduce_task(task: Task) -> Reduction:
    reduction = whole(task)
    everything = reduction.original
    if task.connected and (graph := without_bridges(task.graph)) is not task.graph:
        reduction = reduction._replace(graph=graph, components=find_components(graph))
    is_first_twin = previous_twins(reduction.graph, adjacent=False) == everything
    if not is_first_twin.all():
        reduction = reduction.restricted(everything[is_first_twin])
    if reduction.graph is not task.graph:
        limits = quick_bounds(reduction.graph, reduction.components, task.connected).limits
        reduction = reduction._replace(limits=np.minimum(limits, reduction.limits))
    value = task.best.value
    components, limits = reduction.components, reduction.limits
    is_open = (components.maxima(limits) > value)[components.label]
    if not is_open.all():
        reduction = reduction.restricted(np.flatnonzero(is_open).astype(np.uint32))
    return reduction._replace(bound=int(limits.max(initial=value)))


def by_component(task: Task, region: Reduction, solve: Callable[[Reduction], Slices]) -> Slices:
    """Solve the components that are open, the smallest first, and merge their bounds."""
    components = region.components
    bounds = components.maxima(region.limits)
    for component in np.argsort(np.diff(components.starts), kind="stable").tolist():
        if bounds[component] <= task.best.value:
            continue
        is_all = components.number == 1
        part = region if is_all else region.restricted(np.sort(components.members(component)))
        with closing(solve(part._replace(bound=int(bounds[component])))) as slices:
            for order, bound in slices:
                if bound is not None:
                    bounds[component] = min(bounds[component], bound)
                yield Offer(order, max(task.best.value, int(bounds.max())))
                if bounds[component] <= task.best.value:
                    break
