"""Cut an order down to a subsequence that needs each of its vertices to force its colors."""

from typing import NamedTuple

import numpy as np

from grundy.core.adjacency import Adjacency, induced, neighbors
from grundy.core.coloring import first_fit
from grundy.kernels.arrays import Flags, Indices, Longs, flags, indices, longs, signed
from grundy.kernels.compiler import inline, kernel
from grundy.kernels.heap import pop, push

_TRIES = 2000  # vertices that one call of the kernel tries to leave out


class _Thinning(NamedTuple):
    graph: Adjacency  # numbered by the order
    connected: bool
    colors: Indices  # 0 once left out
    seen: Flags
    is_waiting: Flags
    heap: Longs  # of the vertices whose color may change
    trail: Indices  # rows of a vertex and its color before


def minimal_order(graph: Adjacency, order: Indices, connected: bool) -> Indices:
    """Return a subsequence with as many colors, from which no vertex can be left out."""
    colors = first_fit(graph, order)[order]
    if len(order):
        order = order[: int(colors.argmax()) + 1]
    is_needed = flags(len(order))
    _mark_needed(induced(graph, order), colors, connected, is_needed, flags(len(order) + 2))
    order, goal = order[is_needed], int(colors.max(initial=0))
    while True:
        size, part = len(order), induced(graph, order)
        colors = first_fit(part, np.arange(size, dtype=np.uint32))
        thinning = _Thinning(
            graph=part,
            connected=connected,
            colors=colors,
            seen=flags(size + 2),
            is_waiting=flags(size),
            heap=longs(size + 1),
            trail=indices((size, 2)),
        )
        for stop in range(size, 0, -_TRIES):  # in parts, so that Ctrl-C is heard
            _leave_out(thinning, goal, max(0, stop - _TRIES), stop)
        if colors.all():
            return order
        order = order[colors > 0]


@kernel
def _mark_needed(
    graph: Adjacency, colors: Indices, connected: bool, is_needed: Flags, seen: Flags
) -> None:
    """Mark what the last vertex depends on, going backwards through the order.

    Each marked vertex needs a neighbor of each lower color, and in a connected order some earlier
    neighbor.
    """
    is_needed[-1:] = True
    for vertex in range(len(is_needed) - 1, 0, -1):
        if not is_needed[vertex]:
            continue
        seen[: colors[vertex] + 1] = False
        for is_last_resort in (False, True):
            for neighbor in neighbors(graph, vertex):
                if neighbor < vertex and (is_needed[neighbor] or is_last_resort):
                    color = colors[neighbor]
                    is_link = connected and colors[vertex] == 1 and not seen[0]
                    is_needed[neighbor] |= is_link or (color < colors[vertex] and not seen[color])
                    seen[0] = seen[color] = True


@kernel
def _leave_out(thinning: _Thinning, goal: int, start: int, stop: int) -> None:
    """Leave out each vertex from `start` to `stop` without which `goal` is still reached."""
    colors, tops = thinning.colors, 0
    for color in colors:
        if color >= goal:
            tops += 1
    for vertex in range(stop - 1, start - 1, -1):
        if thinning.connected and _is_link(thinning, vertex):
            continue
        changes, left = _recolor_without(thinning, vertex), tops
        for change in thinning.trail[:changes]:
            left += signed(colors[change[0]] >= goal) - signed(change[1] >= goal)
        if left:
            tops = left
        else:
            for change in thinning.trail[:changes]:
                colors[change[0]] = change[1]


@inline
def _is_link(thinning: _Thinning, vertex: int) -> bool:
    """Return whether leaving out a vertex would strand a later one in a connected order."""
    for later in neighbors(thinning.graph, vertex):
        if later > vertex and thinning.colors[later]:
            is_stranded = True
            for other in neighbors(thinning.graph, later):
                is_stranded &= other > later or other == vertex or not thinning.colors[other]
            if is_stranded:
                for other in range(later - 1, -1, -1):
                    if other != vertex and thinning.colors[other]:
                        return True
    return False


@inline
def _recolor_without(thinning: _Thinning, vertex: int) -> int:
    """Leave out a vertex, recolor the later ones, and return the number of changes."""
    colors, changes, waiting, color = thinning.colors, 0, 0, 0
    while True:
        if color != colors[vertex]:
            thinning.trail[changes, 0], thinning.trail[changes, 1] = vertex, colors[vertex]
            colors[vertex], changes = color, changes + 1
            for later in neighbors(thinning.graph, vertex):
                if later > vertex and colors[later] and not thinning.is_waiting[later]:
                    thinning.is_waiting[later] = True
                    waiting = push(thinning.heap, waiting, signed(later))
        if not waiting:
            return changes
        vertex, waiting = thinning.heap[0], pop(thinning.heap, waiting)
        thinning.is_waiting[vertex], color = False, _color_after_earlier(thinning, vertex)


@inline
def _color_after_earlier(thinning: _Thinning, vertex: int) -> int:
    around, color = neighbors(thinning.graph, vertex), 1
    thinning.seen[: len(around) + 2] = False
    for neighbor in around:
        thinning.seen[thinning.colors[neighbor]] |= neighbor < vertex
    while thinning.seen[color]:
        color += 1
    return color
