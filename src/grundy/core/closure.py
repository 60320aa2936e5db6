"""Turn a Grundy coloring of some vertices into the beginning of a connected order.

From a root of color 1, keep taking any vertex that has a taken neighbor and sees all its lower
colors. Taking one never hinders another. Where that stalls, take the vertex that spoils least.
"""

from typing import NamedTuple

import numpy as np

from grundy.core.adjacency import Adjacency, degree, neighbors
from grundy.core.coloring import by_color
from grundy.kernels.arrays import (
    Bytes,
    Flags,
    Indices,
    Longs,
    Record,
    flags,
    indices,
    longs,
    record,
    record_type,
    signed,
)
from grundy.kernels.compiler import inline, kernel
from grundy.kernels.heap import entry, pop, push, vertex_of
from grundy.kernels.rng import Rng, random_below

_FAR, _UNRATED, _RATED, _READY, _TAKEN = range(5)
_SIZES = record_type("order ready heap harmless")
_HARM = 2**10  # the cost of spoiling one vertex; smaller amounts only break ties


class _Growth(NamedTuple):
    """The state of one attempt to grow a connected order."""

    wanted: Indices
    order: Indices
    status: Bytes
    next_color: Indices  # what first-fit would give each vertex now, less 1
    seen: Flags  # at arc number c - 1 of a vertex: whether a taken neighbor has the color c
    ready: Indices
    heap: Longs  # the other vertices with a taken neighbor, by the harm that they would do
    sizes: Record


class Attempt(NamedTuple):
    """The beginning of a connected order, and the colors that first-fit uses on it."""

    order: Indices
    num_colors: int
    cut_off: Indices  # the wanted vertices of color 1 that could not be reached without harm


def connect(graph: Adjacency, coloring: Indices, rng: Rng, attempts: int) -> Attempt:
    """Return the best of several attempts to reach a Grundy coloring's colors by a connected order.

    The first uses all of the Grundy coloring, and the others only what its top color depends on.
    """
    ranked, core = by_color(coloring), indices(graph.size)
    root = _extract_core(graph, coloring, ranked, core, rng)
    best = grow(graph, coloring, root, rng)
    cut_off = np.flatnonzero(core == 1).astype(np.uint32)
    for _ in range(attempts - 1):
        if best.num_colors >= coloring[ranked[-1]]:
            break
        attempt = grow(graph, core, root, rng)
        best = max(best, attempt, key=lambda each: each.num_colors)
        cut_off = min(cut_off, attempt.cut_off, key=len)
        # A vertex that could not be reached may still be a good place to start.
        if len(attempt.cut_off):
            root = int(attempt.cut_off[int(rng[0]) % len(attempt.cut_off)])
    return best._replace(cut_off=cut_off)


def grow(graph: Adjacency, coloring: Indices, root: int, rng: Rng) -> Attempt:
    """Grow a connected order from `root` that follows the colors of a Grundy coloring.

    If all vertices are colored and any connected order from `root` gives those colors, this finds
    one.
    """
    size, sizes = graph.size, record(_SIZES, harmless=graph.size)
    growth = _Growth(
        wanted=coloring,
        order=indices(size),
        status=np.zeros(size, np.uint8),
        next_color=indices(size),
        seen=flags(len(graph.targets)),
        ready=indices(size),
        heap=longs(size + len(graph.targets)),
        sizes=sizes,
    )
    reached = _grow(graph, growth, root, int(coloring.max()), rng)
    order, is_cut_off = growth.order[: sizes["order"]], coloring == 1
    is_cut_off[order[: sizes["harmless"]]] = False
    return Attempt(order, reached, np.flatnonzero(is_cut_off).astype(np.uint32))


@kernel
def _extract_core(
    graph: Adjacency, coloring: Indices, ranked: Indices, core: Indices, rng: Rng
) -> int:
    """Copy a vertex of the top color and what it depends on to `core`, with random choices.

    Return a vertex of color 1 among them.
    """
    root = signed(ranked[-1])
    core[root], roots = coloring[root], 0
    for index in range(len(ranked) - 1, -1, -1):
        vertex = ranked[index]
        if core[vertex] == 1:
            roots += 1
            if random_below(rng, roots) == 0:
                root = signed(vertex)
        elif core[vertex]:
            _keep_supporters(graph, coloring, core, signed(vertex), rng)
    return root


@inline
def _keep_supporters(
    graph: Adjacency, coloring: Indices, core: Indices, vertex: int, rng: Rng
) -> None:
    around, shift = neighbors(graph, vertex), random_below(rng, degree(graph, vertex))
    for first in range(1, coloring[vertex], 64):  # 64 colors at a time, one bit each
        span, covered = min(64, coloring[vertex] - first), 0
        for neighbor in around:
            if 0 <= core[neighbor] - first < span:
                covered |= 1 << (core[neighbor] - first)
        for index in range(len(around)):
            neighbor = around[index - shift]
            place = coloring[neighbor] - first
            if 0 <= place < span and not (covered >> place) & 1:
                core[neighbor] = coloring[neighbor]
                covered |= 1 << place


@kernel
def _grow(graph: Adjacency, growth: _Growth, root: int, goal: int, rng: Rng) -> int:
    """Take vertices until one gets the color `goal` or none is left; return the highest color."""
    sizes, vertex, highest = growth.sizes, root, 0
    while vertex >= 0 and highest < goal:
        highest = max(highest, _take(graph, growth, vertex))
        if sizes.ready:
            sizes.ready -= 1
            vertex = signed(growth.ready[sizes.ready])
        else:
            vertex = _least_harmful(graph, growth, rng)
    return highest


@inline
def _take(graph: Adjacency, growth: _Growth, vertex: int) -> int:
    sizes, color = growth.sizes, signed(growth.next_color[vertex]) + 1
    growth.order[sizes.order], growth.status[vertex] = vertex, _TAKEN
    sizes.order += 1
    for neighbor in neighbors(graph, vertex):
        status = growth.status[neighbor]
        if status == _TAKEN:
            continue
        has_risen = _see(graph, growth, signed(neighbor), color)
        if status != _READY and 0 < growth.wanted[neighbor] <= growth.next_color[neighbor] + 1:
            growth.status[neighbor], growth.ready[sizes.ready] = _READY, neighbor
            sizes.ready += 1
        elif status == _FAR or (status == _RATED and has_risen):
            growth.status[neighbor] = _UNRATED
            sizes.heap = push(
                growth.heap, sizes.heap, entry(_least_harm(growth, neighbor), neighbor)
            )
    return color


@inline
def _see(graph: Adjacency, growth: _Growth, vertex: int, color: int) -> bool:
    """Note a neighbor's color, and return whether the first-fit color of `vertex` has risen."""
    start, length = signed(graph.offsets[vertex]), degree(graph, vertex)
    if color <= length:
        growth.seen[start + color - 1] = True
    if color != growth.next_color[vertex] + 1:
        return False
    while color < length and growth.seen[start + color]:
        color += 1
    growth.next_color[vertex] = color
    return True


@inline
def _least_harm(growth: _Growth, vertex: int) -> int:
    return (_HARM + 8 * min(growth.wanted[vertex], _HARM)) if growth.wanted[vertex] else 0


@inline
def _least_harmful(graph: Adjacency, growth: _Growth, rng: Rng) -> int:
    """Return the reachable vertex whose taking spoils the fewest colors, or -1.

    Vertices enter the heap at their least possible harm, and are rated when they come to its top.
    """
    sizes = growth.sizes
    while sizes.heap:
        vertex = vertex_of(growth.heap[0])
        sizes.heap = pop(growth.heap, sizes.heap)
        if growth.status[vertex] == _RATED:
            sizes.harmless = min(sizes.harmless, sizes.order)
            return vertex
        if growth.status[vertex] == _UNRATED:
            spoiled, color = 0, growth.next_color[vertex] + 1
            for neighbor in neighbors(graph, vertex):
                if growth.wanted[neighbor] == color and growth.status[neighbor] != _TAKEN:
                    spoiled += 1
            harm = _least_harm(growth, vertex) + _HARM * min(spoiled, _HARM)
            if harm == 0:
                return vertex
            growth.status[vertex] = _RATED
            rating = entry(harm + random_below(rng, 8), vertex)
            sizes.heap = push(growth.heap, sizes.heap, rating)
    return -1
