"""Follow connected orders over the tree of blocks.

An order enters each block but its first at one vertex, whose color is fixed by then, and no other
vertex outside affects the block. So the states (block, entry, color) tell all that can happen.
"""

from collections import defaultdict, deque
from collections.abc import Generator
from typing import Any, NamedTuple

import numpy as np

from grundy.core.adjacency import Adjacency, induced
from grundy.core.bounds.psi import psi
from grundy.core.decomposition.nodes import Finding, Piece
from grundy.core.matrix import make_matrix
from grundy.core.structure.blocks import find_blocks
from grundy.kernels.arrays import Bytes, Flags, Indices
from grundy.methods.activity import NO_FINDING, Findings
from grundy.methods.protocol import Task, Worker
from grundy.methods.provers.block_tree.search import ANYWHERE, list_colorings, make_block_search
from grundy.methods.provers.shared.slicing import UNKNOWN, Budget

_LARGEST_BLOCK = 24
_MOST_WORK = 200_000_000  # on one way into one block
_STATE_WORK = 60_000


class _State(NamedTuple):
    block: int
    entry: int  # as the block numbers it
    color: int


class _Colors(NamedTuple):
    is_reached: Flags  # by vertex and color
    orders: Bytes | None  # None if the block is too hard, and all that ψ allows counts as reached


def run(piece: Piece, _: Task, worker: Worker) -> Findings:
    if len((found := find_blocks(piece.graph)).head) < 2:
        return
    blocks, places, solver = found.members(), defaultdict(list), _Solver(Budget(worker))
    blocks.sort(key=len, reverse=True)  # a large one may show at once that this is in vain
    for block, vertices in enumerate(blocks):
        for place, vertex in enumerate(vertices.tolist()):
            places[vertex].append((block, place))
    # For each state, the one before and the order of that block; None where there is no order.
    ways: dict[_State, list[Any] | None] = {_State(b, ANYWHERE, 1): [] for b in range(len(blocks))}
    queue, bound, value = deque(ways), 0, piece.value
    while queue:
        state = queue.popleft()
        vertices, way = blocks[state.block], ways[state]
        colors = yield from solver.colors(induced(piece.graph, vertices), state)
        for place, color in np.argwhere(colors.is_reached).tolist():
            if place == state.entry or color > piece.limits[vertices[place]]:
                continue
            step = None
            if way is not None and colors.orders is not None:
                step = [way, vertices[colors.orders[place, color]]]
            if step and color > value:
                value = color
                yield Finding(_unrolled(step))
            bound = max(bound, color)
            if bound >= piece.bound:
                return
            if color <= 2:  # such a way in is no better than a start there
                continue
            for block, entry in places[int(vertices[place])]:
                following = _State(block, entry, color)
                is_news = following not in ways or (step and not ways[following])
                if block != state.block and is_news:
                    ways[following] = step
                    queue.append(following)
    yield Finding(bound=bound)


def _unrolled(way: list[Any]) -> Indices:
    parts = []
    while way:
        way, order = way
        parts.append(order[1:] if way else order)  # an entry is in the block before, too
    return np.concatenate(parts[::-1])


class _Solver:
    """Finds the colors that a block's vertices can get, once for all blocks of one shape."""

    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._known: dict[tuple[bytes, int, int], _Colors] = {}
        self._too_hard: set[bytes] = set()

    def colors(self, block: Adjacency, state: _State) -> Generator[Finding, None, _Colors]:
        shape = block.offsets.tobytes() + block.targets.tobytes()
        self._budget.work_left -= _STATE_WORK
        if self._budget.is_over():
            yield NO_FINDING
        if block.size <= _LARGEST_BLOCK and shape not in self._too_hard:
            if (key := (shape, state.entry, state.color)) in self._known:
                return self._known[key]
            search = make_block_search(make_matrix(block), state.entry, state.color)
            while search.state["work"] < _MOST_WORK:
                if self._budget.call(search.state, list_colorings, search) != UNKNOWN:
                    return self._known.setdefault(key, _Colors(search.is_reached, search.orders))
                if self._budget.is_over():
                    yield NO_FINDING
            self._too_hard.add(shape)
        limits = psi(block)
        if (
            state.entry != ANYWHERE
        ):  # without the class of the entry, the others are a Grundy coloring
            limits = np.minimum(limits + 1, block.degrees() + 1)
        return _Colors(np.arange(limits.max() + 1) <= limits[:, None], None)
