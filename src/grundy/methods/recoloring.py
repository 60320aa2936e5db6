"""Look for a coloring with one color less, by the search known as conflict optimization.

One class is emptied. Each waiting vertex takes the color whose holders among its neighbors weigh
least, and those wait in its place. A vertex weighs more each time that it has waited.
"""

from typing import NamedTuple

import numpy as np

from grundy.core.adjacency import Adjacency, degree, neighbors
from grundy.kernels.arrays import (
    Indices,
    Longs,
    Record,
    indices,
    longs,
    record,
    record_type,
    signed,
    u64,
)
from grundy.kernels.compiler import inline, kernel
from grundy.kernels.rng import Rng, random_below

_FIRST_WEIGHT = 10
_STATE = record_type("head waiting steps forgot_at")


class Recoloring(NamedTuple):
    graph: Adjacency
    colors: Indices  # 0 for a vertex that waits or takes no part
    weights: Longs
    queue: Indices  # a ring, with `state.waiting` vertices from `state.head` on
    costs: Longs  # of each color, and of none
    rng: Rng
    state: Record


def make_recoloring(graph: Adjacency, colors: Indices, count: int, rng: Rng) -> Recoloring:
    """Return a search for `count` colors, from a coloring of some vertices with one more."""
    smallest = 1 + np.bincount(colors, minlength=count + 2)[1:].argmin()
    waiting, queue = np.flatnonzero(colors == smallest), indices(graph.size)
    queue[: len(waiting)] = waiting
    kept = colors - (colors > smallest)
    kept[waiting] = 0
    weights, state = longs(graph.size) + _FIRST_WEIGHT, record(_STATE, waiting=len(waiting))
    return Recoloring(graph, kept, weights, queue, longs(count + 1), rng, state)


@kernel
def recolor(search: Recoloring, work: int, last_step: int, memory: int) -> bool:
    """Search within these limits, and return whether no vertex waits any more.

    Every `memory` steps, the weights lose half of what they have gained.
    """
    state, colors, queue = search.state, search.colors, search.queue
    while state.waiting and work > 0 and state.steps < last_step:
        vertex = queue[u64(state.head)]
        state.head, state.waiting = (state.head + 1) % len(queue), state.waiting - 1
        color = _cheapest_color(search, vertex)
        if search.costs[u64(color)]:
            for neighbor in neighbors(search.graph, vertex):
                if colors[neighbor] == color:
                    colors[neighbor] = 0
                    queue[u64((state.head + state.waiting) % len(queue))] = neighbor
                    state.waiting += 1
        colors[vertex] = color
        search.weights[vertex] += 1
        state.steps += 1
        work -= 30 + 2 * degree(search.graph, vertex) + 2 * len(search.costs)
        if state.steps - state.forgot_at >= memory:
            state.forgot_at = state.steps
            for each in range(len(colors)):
                search.weights[each] = (search.weights[each] + _FIRST_WEIGHT) >> 1
    return bool(state.waiting == 0)


@inline
def _cheapest_color(search: Recoloring, vertex: int) -> int:
    """Return the color whose holders among the neighbors weigh least. Ties fall at random."""
    costs, count = search.costs, len(search.costs) - 1
    costs[:] = 0
    for neighbor in neighbors(search.graph, vertex):
        costs[search.colors[neighbor]] += search.weights[neighbor]
    color = best = 1 + random_below(search.rng, count)
    for _ in range(count - 1):
        color = color + 1 if color < count else 1
        if costs[u64(color)] < costs[u64(best)]:
            best = color
    return signed(best)
