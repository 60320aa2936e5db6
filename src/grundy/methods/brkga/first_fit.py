"""Run first-fit quickly on millions of orders of one graph.

Each color has the set of the vertices that see it, and a row of the adjacency matrix updates that.
The sets lie word by word side by side, so one vector test finds the colors free at a vertex. Each
vertex must wait for the update, so a batch of orders is colored in turns. A graph too sparse for
the matrix to pay is colored from its adjacency lists, in O(n + m) memory.
"""

from typing import NamedTuple

import numpy as np

from grundy.core.adjacency import Adjacency, neighbors
from grundy.core.coloring import color_in_order
from grundy.kernels.arrays import (
    Flags,
    Indices,
    Words,
    flags,
    indices,
    on_cache_line,
    signed,
    u32,
    u64,
    words,
)
from grundy.kernels.bits import CHUNK, SPAN, bit, lacking, lowest_bit
from grundy.kernels.compiler import inline, kernel, routine
from grundy.kernels.sets import words_for
from grundy.methods.brkga.octets import BATCH, Octets, count_by_octets, make_octets

_LINE_WORDS = 8  # of the cache
_BLOCK = 2 * SPAN  # colors
_WORD_STRIDE = BATCH * _BLOCK + _LINE_WORDS  # a power of two would thrash the cache


class Colorer(NamedTuple):
    graph: Adjacency
    rows: Words  # the adjacency matrix, or no rows if the lists are used
    width: int  # the words of a row that are no padding
    octets: Octets
    # Who sees each color, as [block of colors, word, order of the batch, color] in one
    # row. Zero between two uses.
    masks: Words
    counts: Indices  # the number of colors of each order of a batch
    colors: Indices
    seen: Flags


def make_colorer(graph: Adjacency, most_colors: int) -> Colorer:
    size, width = graph.size, (graph.size + 63) // 64
    has_rows = size * width <= 2 * len(graph.targets)
    if width <= 8:  # one of the widths that `count_colors` unrolls
        width = max(2, words_for(size))
    length = (most_colors // _BLOCK + 1) * width * _WORD_STRIDE if has_rows else 0
    colorer = Colorer(
        graph=graph,
        rows=words((size if has_rows else 0, -(-width // CHUNK) * CHUNK)),
        width=width,
        masks=on_cache_line(length, np.uint64),
        octets=make_octets(graph),
        counts=indices(BATCH),
        colors=indices(size),
        seen=flags(size + 2),
    )
    _fill_rows(colorer)
    return colorer


def coloring_work(colorer: Colorer) -> int:
    """Return the work of coloring every vertex once."""
    size = colorer.graph.size
    updates = size * colorer.width if len(colorer.rows) else 2 * len(colorer.graph.targets)
    return 10 * size + updates


@kernel
def _fill_rows(colorer: Colorer) -> None:
    for vertex in range(len(colorer.rows)):
        for neighbor in neighbors(colorer.graph, vertex):
            colorer.rows[vertex, neighbor >> 6] |= bit(neighbor)


@inline
def has_matrix(colorer: Colorer) -> bool:
    return len(colorer.rows) > 0


@routine
def count_colors(colorer: Colorer, orders: Indices) -> None:
    """Fill `counts` with the colors that first-fit uses on each of up to BATCH orders.

    The orders may be overwritten.
    """
    if len(colorer.octets.rows):
        count_by_octets(colorer.octets, orders, colorer.counts)
        return
    if not has_matrix(colorer):
        for slot in range(len(orders)):
            colorer.counts[slot] = color_from(
                colorer, orders[slot], colorer.colors, start=signed(0)
            )
        return
    # With a constant width, the compiler unrolls the update.
    if colorer.width == 2:
        _count_in_turns(colorer, orders, width=signed(2))
    elif colorer.width == 4:
        _count_in_turns(colorer, orders, width=signed(4))
    elif colorer.width == 8:
        _count_in_turns(colorer, orders, width=signed(8))
    else:
        _count_in_turns(colorer, orders, width=colorer.width)


@inline
def _count_in_turns(colorer: Colorer, orders: Indices, width: int) -> None:
    for position in range(orders.shape[1]):
        for slot in range(len(orders)):
            vertex = orders[u64(slot), u64(position)]
            cell = _lowest_free_cell(colorer, slot, vertex, width)
            _mark_neighbors(colorer, cell, vertex, width)
    _take_counts(colorer, len(orders))


@routine
def _take_counts(colorer: Colorer, slots: int) -> None:
    """Copy the number of colors of each order to `counts`, and clear the masks."""
    highest = 0
    for slot in range(slots):
        colorer.counts[slot] = _colors_seen(colorer, slot)
        highest = max(highest, colorer.counts[slot])
    _wipe(colorer, highest)


@inline
def _colors_seen(colorer: Colorer, slot: int) -> int:
    """Return how many colors one order of the batch has used.

    Color 1 always counts, since it alone can be held by vertices that nobody sees.
    """
    color = 1
    while True:
        seen = u64(0)
        for word in range(colorer.width):
            seen |= colorer.masks[_cell(colorer, slot, color + 1) + word * _WORD_STRIDE]
        if not seen:
            return color
        color += 1


@routine
def color_from(colorer: Colorer, order: Indices, colors: Indices, start: int) -> int:
    """Keep the colors before position `start`, redo the rest, and return the number of colors."""
    highest = 0
    for vertex in order[:start]:
        highest = max(highest, colors[vertex])
    if not has_matrix(colorer):
        for vertex in order[start:]:
            colors[vertex] = 0
        return max(highest, color_in_order(colorer.graph, order[start:], colors, colorer.seen))
    for position, vertex in enumerate(order):
        if position >= start:
            cell = u32(_lowest_free_cell(colorer, signed(0), vertex, colorer.width))
            block = u32(colorer.width * _WORD_STRIDE)
            colors[vertex] = cell + 1 if cell < block else cell // block * _BLOCK + cell % block + 1
            highest = max(highest, colors[vertex])
        _mark_neighbors(
            colorer, _cell(colorer, signed(0), signed(colors[vertex])), vertex, colorer.width
        )
    _wipe(colorer, highest)
    return highest


@inline
def _cell(colorer: Colorer, slot: int, color: int) -> int:
    """Return the index of a color's first word."""
    return (
        (color - 1) // _BLOCK * colorer.width * _WORD_STRIDE + slot * _BLOCK + (color - 1) % _BLOCK
    )


@inline
def _lowest_free_cell(colorer: Colorer, slot: int, vertex: int, width: int) -> int:
    block = slot * _BLOCK
    while True:
        start = block + signed(vertex >> 6) * _WORD_STRIDE
        free = lacking(colorer.masks, start, bit(vertex))
        free |= lacking(colorer.masks, start + SPAN, bit(vertex)) << u64(SPAN)
        if free:
            return block + lowest_bit(free)
        block += width * _WORD_STRIDE


@inline
def _mark_neighbors(colorer: Colorer, cell: int, vertex: int, width: int) -> None:
    for word in range(width):
        colorer.masks[u64(cell + word * _WORD_STRIDE)] |= colorer.rows[vertex, u64(word)]


@inline
def _wipe(colorer: Colorer, num_colors: int) -> None:
    colorer.masks[: (num_colors + _BLOCK - 1) // _BLOCK * colorer.width * _WORD_STRIDE] = 0
