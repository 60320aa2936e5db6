"""First-fit, tuned for coloring one graph in millions of orders.

Each color has the set of the vertices that see it, and a row of the adjacency matrix updates that.
The sets lie word by word side by side, so one vector test finds the colors free at a vertex. Each
vertex must wait for the update, so a batch of orders is colored in turns. A graph too sparse for
the matrix to pay is colored from its adjacency lists, in O(n + m) memory.
"""

from typing import NamedTuple

from grundy.core.adjacency import Adjacency, neighbors
from grundy.core.coloring import color_in_order
from grundy.kernels.arrays import (
    Flags,
    Indices,
    Words,
    flags,
    indices,
    signed,
    u32,
    u64,
    words,
)
from grundy.kernels.bits import CHUNK, SPAN, bit, keep_rolled, lacking, lowest_bit
from grundy.kernels.compiler import bundle, inline, kernel, routine
from grundy.kernels.sets import words_for

BATCH = 8
_LINE_WORDS = 8  # of the cache
_BLOCK = 2 * SPAN  # colors
_WORD_STRIDE = BATCH * _BLOCK + _LINE_WORDS  # a power of two would thrash the cache


@bundle
class Painter(NamedTuple):
    graph: Adjacency
    rows: Words  # the adjacency matrix, or no rows if the lists are used
    width: int  # the words of a row that are no padding
    is_sparse: bool
    # Who sees each color, as [block of colors, word, order of the batch, color] in one
    # row. Zero between two uses.
    masks: Words
    counts: Indices  # the number of colors of each order of a batch
    colors: Indices
    seen: Flags


def make_painter(graph: Adjacency, most_colors: int) -> Painter:
    size, width = graph.size, (graph.size + 63) // 64
    has_rows = size * width <= 2 * len(graph.targets)
    width = max(2, words_for(size)) if width <= 8 else width
    length = (most_colors // _BLOCK + 1) * width * _WORD_STRIDE if has_rows else 0
    memory = words(length + _LINE_WORDS)
    painter = Painter(
        graph=graph,
        rows=words((size if has_rows else 0, -(-width // CHUNK) * CHUNK)),
        width=width,
        masks=memory[-memory.ctypes.data // 8 % _LINE_WORDS :][:length],
        is_sparse=len(graph.targets) < 16 * size,
        counts=indices(BATCH),
        colors=indices(size),
        seen=flags(size + 2),
    )
    _fill_rows(painter)
    return painter


def coloring_work(painter: Painter) -> int:
    """What it costs to color every vertex once."""
    return 10 * painter.graph.size + (
        len(painter.rows) * painter.width or 2 * len(painter.graph.targets)
    )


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
    # With a constant width, the compiler unrolls the update.
    if painter.width == 2 and painter.is_sparse:
        _count_in_turns(painter, orders, signed(2), True)
    elif painter.width == 2:
        _count_in_turns(painter, orders, signed(2), False)
    elif painter.width == 4:
        _count_in_turns(painter, orders, signed(4), False)
    elif painter.width == 8:
        _count_in_turns(painter, orders, signed(8), False)
    else:
        _count_in_turns(painter, orders, painter.width, False)


@inline
def _count_in_turns(painter: Painter, orders: Indices, width: int, is_sparse: bool) -> None:
    for position in range(orders.shape[1]):
        for slot in range(len(orders)):
            paint(painter, slot, orders[u64(slot), u64(position)], width, is_sparse)
    take_counts(painter, len(orders))


@inline
def paint(painter: Painter, slot: int, vertex: int, width: int, is_sparse: bool) -> None:
    _mark_neighbors(
        painter, _lowest_free_cell(painter, slot, vertex, width, is_sparse), vertex, width
    )


@routine
def take_counts(painter: Painter, slots: int) -> None:
    """Fill `counts`, and wipe the masks."""
    highest = 0
    for slot in range(slots):
        painter.counts[slot] = _colors_seen(painter, slot)
        highest = max(highest, painter.counts[slot])
    _wipe(painter, highest)


@inline
def _colors_seen(painter: Painter, slot: int) -> int:
    """Only the first color can be held by vertices without neighbors."""
    color = 1
    while True:
        seen = u64(0)
        for word in range(painter.width):
            keep_rolled()
            seen |= painter.masks[_cell(painter, slot, color + 1) + word * _WORD_STRIDE]
        if not seen:
            return color
        color += 1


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
    for position, vertex in enumerate(order):
        if position >= start:
            cell = u32(_lowest_free_cell(painter, signed(0), vertex, painter.width, False))
            block = u32(painter.width * _WORD_STRIDE)
            colors[vertex] = cell + 1 if cell < block else cell // block * _BLOCK + cell % block + 1
            highest = max(highest, colors[vertex])
        _mark_neighbors(
            painter, _cell(painter, signed(0), signed(colors[vertex])), vertex, painter.width
        )
    _wipe(painter, highest)
    return highest


@inline
def _cell(painter: Painter, slot: int, color: int) -> int:
    """Where the color's first word is."""
    return (
        (color - 1) // _BLOCK * painter.width * _WORD_STRIDE + slot * _BLOCK + (color - 1) % _BLOCK
    )


@inline
def _lowest_free_cell(painter: Painter, slot: int, vertex: int, width: int, is_sparse: bool) -> int:
    """On a sparse graph the first half of a block nearly always has one."""
    block = slot * _BLOCK
    while True:
        start = block + signed(vertex >> 6) * _WORD_STRIDE
        free = lacking(painter.masks, start, bit(vertex))
        if not (is_sparse and free):
            free |= lacking(painter.masks, start + SPAN, bit(vertex)) << u64(SPAN)
        if free:
            return block + lowest_bit(free)
        block += width * _WORD_STRIDE


@inline
def _mark_neighbors(painter: Painter, cell: int, vertex: int, width: int) -> None:
    for word in range(width):
        painter.masks[u64(cell + word * _WORD_STRIDE)] |= painter.rows[vertex, u64(word)]


@inline
def _wipe(painter: Painter, num_colors: int) -> None:
    painter.masks[: (num_colors + _BLOCK - 1) // _BLOCK * painter.width * _WORD_STRIDE] = 0
