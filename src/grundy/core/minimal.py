"""Cut an order down to a subsequence that needs each of its vertices to force its colors."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from grundy.core.adjacency import Adjacency, induced, neighbors
from grundy.core.coloring import first_fit
from grundy.kernels.arrays import Flags, Indices, Longs, flags, indices, longs, signed
from grundy.kernels.compiler import inline, kernel
from grundy.kernels.heap import pop, push

_TRIES = 200  # vertices that one call of the kernel tries to leave out


class _Thinning(NamedTuple):
    """A colored order from which vertices are left out. They are numbered by the order.

    Each vertex counts the colors of its earlier neighbors, so that a hub need not look at them.
    """

    later: Adjacency  # the later neighbors of each vertex
    connected: bool
    colors: Indices  # 0 once left out
    rows: Longs  # where the counts of each vertex start
    counts: Longs  # for the colors 0 to d + 1 of d earlier neighbors, and for all higher ones
    is_waiting: Flags
    heap: Longs  # of the vertices whose color may change
    trail: Indices  # rows of a vertex and its color before


def minimal_order(
    graph: Adjacency,
    order: Indices,
    connected: bool,
    should_stop: Callable[[], bool] = lambda: False,
) -> Indices:
    """Return a subsequence with as many colors. Unless stopped, no vertex can be left out of it."""
    colors = first_fit(graph, order)[order]
    if len(order):
        order = order[: int(colors.argmax()) + 1]
    is_needed = flags(len(order))
    _mark_needed(induced(graph, order), colors, connected, is_needed, flags(len(order) + 2))
    order, goal = order[is_needed], int(colors.max(initial=0))
    while not should_stop():
        thinning = _make_thinning(induced(graph, order), connected)
        tops = int(np.count_nonzero(thinning.colors >= goal))
        for stop in range(len(order), 0, -_TRIES):
            if should_stop():
                break
            tops = _leave_out(thinning, goal, tops, max(0, stop - _TRIES), stop)
        if thinning.colors.all():
            break
        order = order[thinning.colors > 0]
    return order


def _make_thinning(graph: Adjacency, connected: bool) -> _Thinning:
    size = graph.size
    colors = first_fit(graph, np.arange(size, dtype=np.uint32))
    sources = graph.sources()
    is_forward = sources < graph.targets
    sources, targets = sources[is_forward], graph.targets[is_forward]
    offsets = np.searchsorted(sources, np.arange(size + 1)).astype(np.uint32)
    rows = np.append(0, np.cumsum(np.bincount(targets, minlength=size) + 3))
    places = np.minimum(rows[targets] + colors[sources], rows[targets + 1] - 1)
    return _Thinning(
        later=Adjacency(offsets, targets),
        connected=connected,
        colors=colors,
        rows=rows,
        counts=np.bincount(places, minlength=rows[-1]),
        is_waiting=flags(size),
        heap=longs(size + 1),
        trail=indices((size, 2)),
    )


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
def _leave_out(thinning: _Thinning, goal: int, tops: int, start: int, stop: int) -> int:
    """Leave out each vertex from `start` to `stop` without which `goal` is still reached.

    `tops` vertices reach it. This returns how many do so afterwards.
    """
    colors = thinning.colors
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
                _set_color(thinning, signed(change[0]), signed(change[1]))
    return tops


@inline
def _is_link(thinning: _Thinning, vertex: int) -> bool:
    """Return whether leaving out a vertex would strand a later one in a connected order."""
    rows = thinning.rows
    for later in neighbors(thinning.later, vertex):
        earlier_neighbors = rows[later + 1] - rows[later] - 3 - thinning.counts[rows[later]]
        if thinning.colors[later] and earlier_neighbors == 1:
            for other in range(later - 1, -1, -1):
                if other != vertex and thinning.colors[other]:
                    return True
    return False


@inline
def _recolor_without(thinning: _Thinning, vertex: int) -> int:
    """Leave out a vertex, recolor the later ones, and return the number of changes."""
    colors, changes, waiting, color = thinning.colors, 0, 0, 0
    while True:
        before = signed(colors[vertex])
        if color != before:
            thinning.trail[changes, 0], thinning.trail[changes, 1] = vertex, before
            changes += 1
            _set_color(thinning, vertex, color)
            for later in neighbors(thinning.later, vertex):
                if not colors[later] or thinning.is_waiting[later]:
                    continue
                may_fall = (
                    before < colors[later] and not thinning.counts[thinning.rows[later] + before]
                )
                if may_fall or color == colors[later]:
                    thinning.is_waiting[later] = True
                    waiting = push(thinning.heap, waiting, signed(later))
        if not waiting:
            return changes
        vertex, waiting = thinning.heap[0], pop(thinning.heap, waiting)
        thinning.is_waiting[vertex], color = False, 1
        while thinning.counts[thinning.rows[vertex] + color]:
            color += 1


@inline
def _set_color(thinning: _Thinning, vertex: int, color: int) -> None:
    before = signed(thinning.colors[vertex])
    thinning.colors[vertex] = color
    for later in neighbors(thinning.later, vertex):
        row, last = thinning.rows[later], thinning.rows[later + 1] - 1
        thinning.counts[min(row + before, last)] -= 1
        thinning.counts[min(row + color, last)] += 1
