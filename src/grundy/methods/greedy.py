"""Build the paper's three greedy orders. Each is connected, and ties go to the lowest vertex."""

from typing import NamedTuple

import numpy as np

from grundy.core.adjacency import Adjacency, neighbors, vertex_count
from grundy.core.coloring import first_fit, lowest_free_color
from grundy.kernels.arrays import Flags, Indices, Longs, Words, flags, indices, longs, words
from grundy.kernels.bits import bit
from grundy.kernels.compiler import inline, kernel
from grundy.kernels.heap import entry, pop, push, vertex_of

# cmindf: least degree among the uncolored vertices. cmdf: greatest degree.
# dsatur: most distinct colors among the neighbors, then greatest degree.
HEURISTICS = ("cmindf", "cmdf", "dsatur")
_CMINDF, _CMDF, _DSATUR = range(3)


class _Sweep(NamedTuple):
    order: Indices
    colors: Indices
    roots: Indices  # all vertices, in the order in which they may open a component
    rank: Indices  # the inverse of `roots`
    priority: Longs  # the least is next
    heap: Longs  # the frontier; an entry whose priority has since dropped is passed over
    seen: Flags
    # The colors around each vertex as a bitset, cut off at one word for each neighbor.
    palette_starts: Longs
    palettes: Words


def greedy_values(graph: Adjacency) -> dict[str, int]:
    """Return the number of colors that each heuristic's order gets."""
    return {
        name: int(first_fit(graph, greedy_order(graph, name)).max(initial=0)) for name in HEURISTICS
    }


def greedy_order(graph: Adjacency, heuristic: str) -> Indices:
    rule, size, degrees = HEURISTICS.index(heuristic), graph.size, graph.degrees()
    first = degrees if rule == _CMINDF else -degrees
    roots = np.argsort(first, kind="stable").astype(np.uint32)
    rank = indices(size)
    rank[roots] = np.arange(size)
    palette_starts = longs(size + 1)
    if rule == _DSATUR:
        # A Grundy coloring with k colors has k (k - 1) / 2 edges.
        most_colors = int(len(graph.targets) ** 0.5) + 1
        np.cumsum(np.minimum(degrees, most_colors // 64 + 1), out=palette_starts[1:])
    sweep = _Sweep(
        order=indices(size),
        colors=indices(size),
        roots=roots,
        rank=rank,
        priority=degrees.astype(np.int64) if rule == _CMINDF else longs(size),
        heap=longs(len(graph.targets) // 2 + 1),
        seen=flags(size + 2),
        palette_starts=palette_starts,
        palettes=words(int(palette_starts[-1])),
    )
    _run(graph, sweep, rule)
    return sweep.order


@kernel
def _run(graph: Adjacency, sweep: _Sweep, rule: int) -> None:
    size = next_root = 0
    for position in range(vertex_count(graph)):
        vertex = -1
        while size and vertex < 0:
            name = vertex_of(sweep.heap[0])
            size = pop(sweep.heap, size)
            candidate = name if rule == _CMINDF else sweep.roots[name]
            if not sweep.colors[candidate]:
                vertex = candidate
        while vertex < 0:
            if not sweep.colors[sweep.roots[next_root]]:
                vertex = sweep.roots[next_root]
            next_root += 1
        sweep.order[position] = vertex
        color = lowest_free_color(graph, vertex, sweep.colors, sweep.seen) if rule == _DSATUR else 1
        for neighbor in neighbors(graph, vertex):
            if not sweep.colors[neighbor] and _gains_priority(graph, sweep, rule, neighbor, color):
                sweep.priority[neighbor] -= 1
                name = neighbor if rule == _CMINDF else sweep.rank[neighbor]
                size = push(sweep.heap, size, entry(sweep.priority[neighbor], name))
        sweep.colors[vertex] = color


@inline
def _gains_priority(graph: Adjacency, sweep: _Sweep, rule: int, vertex: int, color: int) -> bool:
    """Return whether `vertex` moves up because a neighbor is getting `color`."""
    if rule == _CMINDF:
        return True
    if rule == _CMDF:
        return bool(sweep.priority[vertex] == 0)
    word = sweep.palette_starts[vertex] + (color >> 6)
    if word < sweep.palette_starts[vertex + 1]:
        is_new = not sweep.palettes[word] & bit(color)
        sweep.palettes[word] |= bit(color)
        return is_new
    for neighbor in neighbors(graph, vertex):
        if sweep.colors[neighbor] == color:
            return False
    return True
