"""Compute ψ(v), an upper limit on the color of each vertex.

A vertex of color c has distinct neighbors that can hold 1, ..., c - 1. The paper iterates this
rule upwards from 1, for Δ + 1 rounds. Whether it allows color c depends only on who can hold
lower colors, so it has a single fixed point, which is reached sooner from above.
"""

from grundy.core.adjacency import Adjacency, degree, neighbors, vertex_count
from grundy.kernels.arrays import Flags, Indices, flags, indices, signed
from grundy.kernels.compiler import inline, kernel


def psi(graph: Adjacency) -> Indices:
    """Return the highest color that each vertex can get by the rule of this module."""
    limits = indices(graph.size)
    _lower_to_fixed_point(graph, limits, indices(graph.size + 1), flags(graph.size))
    return limits


@inline
def staircase(histogram: Indices, highest: int) -> int:
    """Return the most colors 1, 2, ... that distinct vertices can hold.

    `histogram[c]` of the vertices have the limit c.
    """
    steps = 0
    for limit in range(1, highest + 1):
        steps = min(steps + histogram[limit], limit)
    return steps


@kernel
def _lower_to_fixed_point(
    graph: Adjacency, limits: Indices, histogram: Indices, is_settled: Flags
) -> None:
    for vertex in range(vertex_count(graph)):
        limits[vertex] = degree(graph, vertex) + 1
    has_changed = True
    while has_changed:
        has_changed = False
        for vertex in range(vertex_count(graph)):
            if is_settled[vertex]:
                continue
            is_settled[vertex] = True
            below = signed(limits[vertex]) - 1
            histogram[: below + 1] = 0
            for neighbor in neighbors(graph, vertex):
                histogram[min(limits[neighbor], below)] += 1
            steps = staircase(histogram, below)
            if steps < below:
                limits[vertex] = steps + 1
                has_changed = True
                for neighbor in neighbors(graph, vertex):
                    is_settled[neighbor] &= limits[neighbor] <= steps + 2
