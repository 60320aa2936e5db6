"""Tighten the bound ψ: a neighbor that supports v cannot count v among its own supporters.

This is never weaker than ψ, and on a forest it is the Grundy number.
"""

from typing import NamedTuple

from grundy.core.adjacency import Adjacency, arcs, find_arc, vertex_count
from grundy.core.bounds.psi import staircase
from grundy.kernels.arrays import Flags, Indices, flags, indices, signed
from grundy.kernels.compiler import inline, kernel


class ArcLimits(NamedTuple):
    of_vertex: Indices
    of_arc: Indices  # on the arc from v to u: the highest color of u if v has a higher one


def arc_psi(graph: Adjacency, limits: Indices) -> ArcLimits:
    """Tighten valid `limits` on the colors of the vertices."""
    result = ArcLimits(limits.copy(), limits[graph.targets])
    _lower_to_fixed_point(graph, result, indices(graph.size + 1), flags(graph.size))
    return result


def tree_coloring(graph: Adjacency, limits: ArcLimits, top: int) -> Indices:
    """Return a Grundy coloring in which `top`, a vertex of a tree, reaches its limit."""
    coloring = indices(graph.size)
    coloring[top] = limits.of_vertex[top]
    _hand_down(graph, limits.of_arc, coloring, top, indices(graph.size))
    return coloring


@kernel
def _lower_to_fixed_point(
    graph: Adjacency, limits: ArcLimits, histogram: Indices, is_settled: Flags
) -> None:
    has_changed = True
    while has_changed:
        has_changed = False
        for vertex in range(vertex_count(graph)):
            if is_settled[vertex]:
                continue
            is_settled[vertex] = True
            ceiling = signed(limits.of_vertex[vertex])
            histogram[: ceiling + 1] = 0
            for arc in arcs(graph, vertex):
                histogram[min(limits.of_arc[arc], ceiling)] += 1
            steps = staircase(histogram, ceiling)
            spare = _highest_spare_limit(histogram, ceiling, steps)
            limits.of_vertex[vertex] = min(steps + 1, ceiling)
            for arc in arcs(graph, vertex):
                is_spare = min(limits.of_arc[arc], ceiling) <= spare
                limit = steps + 1 if is_spare else steps
                back = find_arc(graph, graph.targets[arc], vertex)
                if limit < limits.of_arc[back]:
                    limits.of_arc[back], is_settled[graph.targets[arc]] = limit, False
                    has_changed = True


@inline
def _highest_spare_limit(histogram: Indices, highest: int, steps: int) -> int:
    """Return the highest limit of a neighbor without which the vertex keeps its own limit.

    The staircase has min over t of t + #{limits above t} steps, and this is the least such t. So it
    loses a step without any one vertex whose limit is higher, and without no other.
    """
    spare, above = highest, 0
    for limit in range(highest, -1, -1):
        if limit + above == steps:
            spare = limit
        above += histogram[limit]
    return spare


@kernel
def _hand_down(
    graph: Adjacency, of_arc: Indices, coloring: Indices, top: int, queue: Indices
) -> None:
    """Give each lower color, the highest first, to a free neighbor that can hold it."""
    queue[0], head, tail = top, 0, 1
    while head < tail:
        vertex = queue[head]
        head += 1
        for color in range(signed(coloring[vertex]) - 1, 0, -1):
            for arc in arcs(graph, vertex):
                if of_arc[arc] >= color and not coloring[graph.targets[arc]]:
                    coloring[graph.targets[arc]], queue[tail] = color, graph.targets[arc]
                    tail += 1
                    break
