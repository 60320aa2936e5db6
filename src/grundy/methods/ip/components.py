"""Solve a graph one component at a time."""

from collections.abc import Callable
from contextlib import closing
from typing import NamedTuple

import numpy as np

from grundy.core.adjacency import Adjacency, induced
from grundy.kernels.arrays import Indices
from grundy.methods.protocol import Offer, Slices, Task


class Component(NamedTuple):
    graph: Adjacency
    original: Indices  # what each vertex is called in the task's graph
    limits: Indices


def by_component(task: Task, argument: str, solve: Callable[[Component], Slices]) -> Slices:
    """Solve the components that are open, the smallest first, and merge their bounds."""
    components = task.components
    bounds = components.maxima(task.limits)
    for label in np.argsort(np.diff(components.starts), kind="stable").tolist():
        if bounds[label] <= task.best.value:
            continue
        vertices = np.sort(components.members(label))
        component = Component(induced(task.graph, vertices), vertices, task.limits[vertices])
        with closing(solve(component)) as slices:
            for offer in slices:
                if offer.bound is not None:
                    bounds[label] = min(bounds[label], offer.bound)
                yield Offer(offer.order, max(task.best.value, int(bounds.max())), argument)
                if bounds[label] <= task.best.value:
                    break
