"""Run first-fit on a small graph eight colors at a time, with a byte for those a vertex sees.

Whoever sees all eight is colored in the next pass. Each vertex must wait for the update of the
last, so a batch of orders is colored in turns.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from grundy.core.adjacency import Adjacency
from grundy.core.coloring import first_fit
from grundy.kernels.arrays import Bytes, Indices, indices, on_cache_line, signed, u64
from grundy.kernels.bits import count_bits
from grundy.kernels.compiler import inline, routine
from grundy.kernels.compiler.words import STRIP, spread_op

BATCH = 8
_ALL = 0xFF
_MOST_STRIPS = 2  # with four it gains nothing
_MOST_PASSES = 2.5  # for the mean vertex; beyond it the sets of `first_fit` are quicker

# spread(target, strip, source, source_strip, byte): `target |= source & byte` on one strip of each.
_spread: Callable[[Bytes, int, Bytes, int, int], None] = spread_op


class Octets(NamedTuple):
    rows: Bytes  # the adjacency matrix, with all bits set for an edge; empty if this does not suit
    seen: Bytes  # [order of the batch, vertex]
    lengths: Indices  # of what is left of each order


def make_octets(graph: Adjacency) -> Octets:
    size = graph.size if _suits(graph) else 0
    width = -(-size // STRIP) * STRIP
    rows = on_cache_line(size * width, np.uint8).reshape(size, width)
    if size:
        rows[:, :size][graph.as_flags()] = _ALL
    seen = on_cache_line(BATCH * width, np.uint8).reshape(BATCH, width)
    return Octets(rows, seen, indices(BATCH))


def _suits(graph: Adjacency) -> bool:
    if not 0 < graph.size <= _MOST_STRIPS * STRIP:
        return False
    colors = first_fit(graph, np.arange(graph.size, dtype=np.uint32))
    return bool(np.ceil(colors / 8).mean() <= _MOST_PASSES)


@routine
def count_by_octets(octets: Octets, orders: Indices, counts: Indices) -> None:
    """Fill `counts` with the colors of up to BATCH orders, giving eight colors in a pass.

    The orders are overwritten.
    """
    length, below = orders.shape[1], 0
    octets.lengths[:] = length
    while length:
        octets.seen[:] = 0
        # With a constant number of strips, the compiler unrolls the update.
        if octets.rows.shape[1] == STRIP:
            _color_eight(octets, orders, length, strips=signed(1))
        else:
            _color_eight(octets, orders, length, strips=signed(2))
        length = 0
        for slot in range(len(orders)):
            if octets.lengths[slot]:
                counts[slot] = below + _colors_used(octets.seen[slot])
                _keep_uncolored(octets, orders[slot], slot)
                length = max(length, signed(octets.lengths[slot]))
        for slot in range(len(orders)):  # a vertex that comes again keeps its color
            orders[slot, octets.lengths[slot] : length] = orders[slot, 0]
        below += 8


@inline
def _color_eight(octets: Octets, orders: Indices, length: int, strips: int) -> None:
    for position in range(length):
        for slot in range(len(orders)):
            vertex = orders[u64(slot), u64(position)]
            seen = signed(octets.seen[u64(slot), vertex])
            lowest_free = (seen + 1) & ~seen
            for strip in range(strips):
                target, source = slot * strips + strip, signed(vertex) * strips + strip
                _spread(octets.seen, target, octets.rows, source, lowest_free)


@inline
def _colors_used(seen: Bytes) -> int:
    """Return how many of its eight colors a pass has used.

    The first always counts, since it alone can be held by vertices that nobody sees.
    """
    used = np.uint8(1)
    for vertex in range(len(seen)):
        used = np.uint8(used | seen[vertex])
    return count_bits(u64(int(used)))


@inline
def _keep_uncolored(octets: Octets, order: Indices, slot: int) -> None:
    """Keep only the vertices that see all eight colors, and so have got none of them."""
    kept = 0
    for position in range(signed(octets.lengths[slot])):
        vertex = order[u64(position)]
        order[u64(kept)] = vertex
        kept += octets.seen[u64(slot), vertex] == _ALL  # added up, to avoid a branch
    octets.lengths[slot] = kept
