"""Solve a graph one component at a time."""

from collections.abc import Callable
from contextlib import closing
from typing import NamedTuple

import numpy as np

from grundy.core.adjacency import Adjacency, induced
from grundy.kernels.arrays import Indices
from grundy.methods.protocol import Offer, Slices, Task


class Part(NamedTuple):
    graph: Adjacency
    original: Indices  # what each vertex is called in the task's graph
    limits: Indices


def by_component(task: Task, argument: str, solve: Callable[[Part], Slices]) -> Slices:
    """Solve the components that are open, the smallest first, and merge their bounds."""
    components = task.components
    bounds = components.maxima(task.limits)
    for component in np.argsort(np.diff(components.starts), kind="stable").tolist():
        if bounds[component] <= task.best.value:
            continue
        vertices = np.sort(components.members(component))
        part = Part(induced(task.graph, vertices), vertices, task.limits[vertices])
        with closing(solve(part)) as slices:
            for offer in slices:
                if offer.bound is not None:
                    bounds[component] = min(bounds[component], offer.bound)
                yield Offer(offer.order, max(task.best.value, int(bounds.max())), argument)
                if bounds[component] <= task.best.value:
                    break
