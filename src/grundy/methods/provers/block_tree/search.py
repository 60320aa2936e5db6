"""List every color that connected orders give each vertex of a small block, from one entry."""

from typing import NamedTuple

import numpy as np

from grundy.core.matrix import (
    Matrix,
    around,
    everybody,
    make_frames,
    nobody,
    only,
    open_frame,
    take_branch,
)
from grundy.kernels.arrays import (
    Bytes,
    Flags,
    Longs,
    Record,
    Records,
    longs,
    record,
    record_type,
    signed,
)
from grundy.kernels.compiler import inline, kernel
from grundy.kernels.sets import VertexSet, load, store
from grundy.methods.provers.shared.slicing import NO, UNKNOWN

ANYWHERE = -1  # in place of an entry: the order starts in this block
_STATE = record_type("depth nodes work entry color")


class BlockSearch(NamedTuple):
    matrix: Matrix
    is_reached: Flags  # by vertex and color
    orders: Bytes  # an order of the block for each of those
    frames: Records  # each looks for the class of `color` among `vertices`
    colors: Bytes
    order: Bytes
    seen: Longs  # for each vertex, the colors of its taken neighbors as bits
    state: Record


def make_block_search(matrix: Matrix, entry: int, color: int) -> BlockSearch:
    """Return a search in which `entry` has `color` already, whatever its neighbors get."""
    size = len(matrix)
    return BlockSearch(
        matrix=matrix,
        is_reached=np.zeros((size, size + 3), np.bool_),
        orders=np.zeros((size, size + 3, size), np.uint8),
        frames=make_frames(matrix, size + 2, sets="vertices", integers="color"),
        colors=np.zeros(size, np.uint8),
        order=np.zeros(size, np.uint8),
        seen=longs(size),
        state=record(_STATE, depth=-1, entry=entry, color=min(color, size + 1)),
    )


@kernel
def list_colorings(search: BlockSearch, last_work: int, last_node: int) -> int:
    """Go through the colorings class by class, and try to connect each. Return NO at the end."""
    state, matrix = search.state, search.matrix
    entry = only(matrix, state.entry) if state.entry != ANYWHERE else nobody(matrix)
    if state.depth < 0:
        state.depth = 0
        _open_class(search, everybody(matrix) & ~entry, signed(1), entry)
    while state.depth:
        if state.work >= last_work or state.nodes >= last_node:
            return UNKNOWN
        frame = search.frames[state.depth - 1]
        if not load(frame.branches):
            state.depth -= 1
            continue
        state.nodes += 1
        state.work += 40
        chosen, candidates, excluded = take_branch(matrix, frame)
        if candidates:
            child = search.frames[state.depth]
            store(child.vertices, load(frame.vertices))
            child.color = frame.color
            open_frame(matrix, child, chosen, candidates, excluded)
            state.depth += 1
        elif not excluded:
            for vertex in chosen:
                search.colors[vertex] = frame.color
            rest = load(frame.vertices) & ~chosen
            if rest:
                _open_class(search, rest, frame.color + 1, entry)
            else:
                _try_roots(search)
    return NO


@inline
def _open_class(search: BlockSearch, rest: VertexSet, color: int, entry: VertexSet) -> None:
    frame, none = search.frames[search.state.depth], nobody(search.matrix)
    open_frame(search.matrix, frame, none, rest, none)
    store(frame.vertices, rest)
    frame.color = color
    if entry and color == search.state.color:
        store(frame.branches, entry)
    search.state.depth += 1


@inline
def _try_roots(search: BlockSearch) -> None:
    state, colors = search.state, search.colors
    if state.entry != ANYWHERE:
        colors[state.entry] = state.color
    for root in range(len(colors)):
        is_root = colors[root] == 1 if state.entry == ANYWHERE else root == state.entry
        if is_root and _close_from(search, root):
            for vertex in range(len(colors)):
                if not search.is_reached[vertex, colors[vertex]]:
                    search.is_reached[vertex, colors[vertex]] = True
                    for place in range(len(colors)):
                        search.orders[vertex, colors[vertex], place] = search.order[place]
            return


@inline
def _close_from(search: BlockSearch, root: int) -> bool:
    """Return whether a connected order from `root` gives all vertices these colors."""
    matrix, colors, length = search.matrix, search.colors, 1
    search.seen[:] = 0
    search.order[0], taken = root, only(matrix, root)
    for place in range(len(colors)):
        if place == length:
            break
        vertex = signed(search.order[place])
        for neighbor in around(matrix, vertex) & ~taken:
            search.seen[neighbor] |= 1 << (signed(colors[vertex]) - 1)
            lower = (1 << (signed(colors[neighbor]) - 1)) - 1
            if search.seen[neighbor] & lower == lower:
                search.order[length], taken = neighbor, taken | only(matrix, neighbor)
                length += 1
    search.state.work += 20 + 15 * length
    return length == len(colors)
