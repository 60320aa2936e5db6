"""First-fit, tuned for coloring one graph in millions of orders.

Each vertex has a mask of the colors around it, so its own color is the lowest clear bit, and a row
of the adjacency matrix selects the masks to update, 64 in an instruction. Each vertex must wait for
that update, so a batch of orders is colored in turns. A graph too sparse for the matrix to pay is
colored from its adjacency lists, in O(n + m) memory.
"""

from typing import NamedTuple

import numpy as np

from grundy.adjacency import Adjacency, neighbors
from grundy.coloring import color_in_order
from grundy.kernels.arrays import Bytes, Flags, Indices, Words, flags, indices, signed, u64, words
from grundy.kernels.bits import bit, keep_rolled, lowest_bit, or_where
from grundy.kernels.bundles import bundle
from grundy.kernels.jit import inline, kernel, routine

BATCH = 4
_CACHE_LINE = 64


@bundle
class Painter(NamedTuple):
    graph: Adjacency
    rows: Words  # the adjacency matrix, or no rows if the lists are used
    # For each order of a batch, planes with a byte for each vertex: plane p is for the colors
    # 8p + 1 to 8p + 8. All zero between two uses.
    masks: Bytes
    counts: Indices  # the number of colors of each order of a batch
    colors: Indices
    seen: Flags


def make_painter(graph: Adjacency, most_colors: int) -> Painter:
    size, width = graph.size, (graph.size + 63) // 64
    has_rows = size * width <= 2 * len(graph.targets)
    length = (most_colors // 32 + 1) * 4 * 64 * width if has_rows else 0
    memory = np.zeros(BATCH * length + _CACHE_LINE, np.uint8)
    masks = memory[-memory.ctypes.data % _CACHE_LINE :][: BATCH * length]
    painter = Painter(
        graph=graph,
        rows=words((size if has_rows else 0, width)),
        masks=masks.reshape(BATCH, length),
        counts=indices(BATCH),
        colors=indices(size),
        seen=flags(size + 2),
    )
    _fill_rows(painter)
    return painter


def coloring_work(painter: Painter) -> int:
    """What it costs to color every vertex once."""
    return 10 * painter.graph.size + (painter.rows.size or 2 * len(painter.graph.targets))


@kernel
def _fill_rows(painter: Painter) -> None:
    for vertex in range(len(painter.rows)):
        for neighbor in neighbors(painter.graph, vertex):
            painter.rows[vertex, neighbor >> 6] |= bit(neighbor)


@inline
def has_matrix(painter: Painter) -> bool:
    return len(painter.rows) > 0


@routine
def count_colors(painter: Painter, orders: Indices) -> None:
    """Fill `counts` for up to BATCH orders."""
    if not has_matrix(painter):
        for slot in range(len(orders)):
            painter.counts[slot] = color_from(painter, orders[slot], painter.colors, signed(0))
        return
    painter.counts[:] = 0
    for position in range(orders.shape[1]):
        for slot in range(len(orders)):
            color = _lowest_free_color(painter, painter.masks[slot], orders[slot, position])
            _mark_neighbors(painter, painter.masks[slot], orders[slot, position], color)
            painter.counts[slot] = max(painter.counts[slot], color)
    for slot in range(len(orders)):
        _wipe(painter, painter.masks[slot], painter.counts[slot])


@routine
def color_from(painter: Painter, order: Indices, colors: Indices, start: int) -> int:
    """Keep the colors before position `start`, redo the rest, and return the number of colors."""
    highest = 0
    for vertex in order[:start]:
        highest = max(highest, colors[vertex])
    if not has_matrix(painter):
        for vertex in order[start:]:
            colors[vertex] = 0
        return max(highest, color_in_order(painter.graph, order[start:], colors, painter.seen))
    masks = painter.masks[0]
    for position, vertex in enumerate(order):
        if position >= start:
            colors[vertex] = _lowest_free_color(painter, masks, vertex)
            highest = max(highest, colors[vertex])
        _mark_neighbors(painter, masks, vertex, colors[vertex])
    _wipe(painter, masks, highest)
    return highest


@inline
def _lowest_free_color(painter: Painter, masks: Bytes, vertex: int) -> int:
    plane, cell, color = u64(64 * painter.rows.shape[1]), u64(vertex), 1
    while True:
        taken = u64(0)
        for part in range(4):
            taken |= u64(masks[cell]) << u64(8 * part)
            cell += plane
        if taken != 0xFFFFFFFF:
            return color + lowest_bit(~taken)
        color += 32


@inline
def _mark_neighbors(painter: Painter, masks: Bytes, vertex: int, color: int) -> None:
    width = painter.rows.shape[1]
    plane, mark = ((color - 1) >> 3) * 64 * width, 1 << ((color - 1) & 7)
    for word in range(width):
        keep_rolled()
        or_where(masks, plane + 64 * word, painter.rows[vertex, word], mark)


@inline
def _wipe(painter: Painter, masks: Bytes, num_colors: int) -> None:
    masks[: ((num_colors + 7) >> 3) * 64 * painter.rows.shape[1]] = 0
