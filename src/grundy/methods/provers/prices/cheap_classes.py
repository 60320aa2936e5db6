"""Find classes that cost less than a limit, or show that there are none.

A class here is an independent set of free vertices that dominates those above. It has two or more
vertices, or one of those that may be singles. It pays the price of each set that it hits. All
prices are whole numbers, so the answer is exact.
"""

from typing import NamedTuple

import numpy as np

from grundy.core.matrix import Matrix, around, everybody, nobody, only, record_with_sets
from grundy.kernels.arrays import Indices, Record, Records, indices, record, record_type, signed
from grundy.kernels.compiler import inline, kernel, routine
from grundy.kernels.rng import Rng, make_rng, random_below
from grundy.kernels.sets import VertexSet, load, lowest, store
from grundy.methods.provers.prices.items import fill_item, make_items
from grundy.methods.provers.prices.simplex import ROOM
from grundy.methods.provers.shared.slicing import NO, UNKNOWN, YES

_MOST_FOUND = 30
# The search tries many first vertices briefly before it tries any in full, because cheap classes
# are easy to find in some places and impossible in others.
_FIRST_PATIENCE, _PATIENCE_GROWTH = 50, 8
_STATE = record_type("limit wanted found depth patience give_up_at is_complete nodes work")


class ClassSearch(NamedTuple):
    matrix: Matrix
    sets: Records  # with their prices
    # A frame adds one of its `branches` to `chosen`. It has `paid` for the sets that it hits for
    # good. If it `may_pay`, it may also take no branch, and pay for the set that they would escape.
    frames: Records
    undecided: Indices  # for each frame, the `count` sets that it may or may not come to hit
    found: Records
    rng: Rng
    state: Record


def make_class_search(matrix: Matrix) -> ClassSearch:
    words, depth = matrix["around"].shape[1], len(matrix) + 2
    frame = record_with_sets(words, "chosen pool needy branches", "paid count may_pay")
    return ClassSearch(
        matrix=matrix,
        sets=make_items(ROOM),
        frames=np.zeros(depth, frame),
        undecided=indices((depth, ROOM)),
        found=make_items(_MOST_FOUND),
        rng=make_rng(0),
        state=record(_STATE),
    )


def ask(search: ClassSearch, top: Records, set_count: int, limit: int, only_one: bool) -> None:
    """Start a search with the first `set_count` of `search.sets`.

    `top` has the vertices above, and those that may be singles.
    """
    start = search.frames[-1]
    start["needy"], start["pool"] = top["members"]
    start["count"] = set_count
    search.undecided[-1, :set_count] = np.arange(set_count)
    state = search.state
    state["limit"], state["wanted"] = limit, 1 if only_one else _MOST_FOUND
    state["found"] = state["depth"] = state["patience"] = state["is_complete"] = 0


@kernel
def find_classes(search: ClassSearch, last_work: int) -> int:
    """Return YES with some cheap classes in `found`, NO if there is none, or else UNKNOWN."""
    state = search.state
    while state.work < last_work:
        if state.found and (state.found == state.wanted or state.depth == 0):
            return YES
        if state.depth == 0:
            if state.is_complete:
                return NO
            _start_pass(search)
        elif state.depth > 1 and state.nodes > state.give_up_at:
            state.depth, state.is_complete = 1, False
        else:
            _step(search)
    return UNKNOWN


@inline
def _start_pass(search: ClassSearch) -> None:
    state, root, above = search.state, search.frames[0], load(search.frames[-1].needy)
    state.patience = max(_FIRST_PATIENCE, min(_PATIENCE_GROWTH * state.patience, 2**60))
    state.is_complete = True
    store(root.chosen, nobody(search.matrix))
    store(root.pool, everybody(search.matrix) & ~above)
    store(root.needy, above)
    root.paid = 0
    _open(search, len(search.frames) - 1)


@inline
def _step(search: ClassSearch) -> None:
    state, matrix = search.state, search.matrix
    depth = state.depth - 1
    frame = search.frames[depth]
    if not load(frame.branches):
        state.depth -= 1
        if frame.may_pay:
            _open(search, depth)
        return
    if depth == 0:
        state.give_up_at = state.nodes + state.patience
    vertex, child = _any_of(search, load(frame.branches)), search.frames[state.depth]
    store(frame.branches, load(frame.branches) & ~only(matrix, vertex))
    store(frame.pool, load(frame.pool) & ~only(matrix, vertex))
    store(child.chosen, load(frame.chosen) | only(matrix, vertex))
    store(child.pool, load(frame.pool) & ~around(matrix, vertex))
    store(child.needy, load(frame.needy) & ~around(matrix, vertex))
    child.paid = frame.paid
    _open(search, depth)


@inline
def _any_of(search: ClassSearch, vertices: VertexSet) -> int:
    for _ in range(random_below(search.rng, min(len(vertices), 8))):
        vertices &= ~only(search.matrix, lowest(vertices))
    return lowest(vertices)


@routine
def _open(search: ClassSearch, parent: int) -> None:
    """Push a frame for the class built so far, unless it costs too much or is complete."""
    state, matrix = search.state, search.matrix
    frame = search.frames[state.depth]
    chosen, pool = load(frame.chosen), load(frame.pool)
    state.nodes += 1
    forced, fewest = pool, len(matrix) + 1  # the fewest vertices of which one must be taken
    for vertex in load(frame.needy):
        options = around(matrix, vertex) & pool
        if len(options) < fewest:
            forced, fewest = options, len(options)
    state.work += 40 + 4 * len(load(frame.needy))
    if fewest == 0:
        return
    state.work += 4 * search.frames[parent].count
    cost, count, escapes, urgency = signed(frame.paid), 0, pool, -1.0
    for index in search.undecided[parent, : search.frames[parent].count]:
        item = search.sets[index]
        if load(item.near) & chosen or not load(item.members) & (chosen | pool):
            continue
        if load(item.members) & chosen:
            cost += item.price
            options = load(item.near) & pool
            if not options:
                frame.paid += item.price
                continue
            if frame.paid + item.price >= state.limit and len(options) < fewest:
                forced, fewest = options, len(options)
            if item.price * item.price > urgency * len(options):
                escapes, urgency = options, item.price * item.price / len(options)
        search.undecided[state.depth, count] = index
        count += 1
    if frame.paid >= state.limit:
        return
    is_large_enough = len(chosen) > 1 or bool(chosen & load(search.frames[-1].pool))
    is_class = is_large_enough and not load(frame.needy)
    if is_class and cost < state.limit:
        fill_item(matrix, search.found[state.found], chosen, True, cost)
        state.found += 1
        state.limit -= (state.limit - cost) // 3  # so that the next ones are better still
        state.depth = min(state.depth, 1)
        return
    frame.count, frame.may_pay = count, is_class and fewest > len(matrix)
    store(frame.branches, escapes if frame.may_pay else forced)
    state.depth += 1
