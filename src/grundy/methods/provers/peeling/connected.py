"""Decide whether a connected order reaches k colors, by fixing its classes one by one.

The closure starts at a root in class 1, and takes any vertex that has a taken neighbor and sees all
its lower colors. Once it has all of class 1, it gets everything, however the coloring goes on.
"""

from typing import NamedTuple

import numpy as np

from grundy.core.matrix import (
    around,
    everybody,
    first_fit_colors,
    make_frames,
    members,
    neighborhood,
    nobody,
    only,
    open_frame,
    take_branch,
)
from grundy.kernels.arrays import Bytes, Indices, Record, Records, record, record_type, signed, u64
from grundy.kernels.compiler import inline, kernel, routine
from grundy.kernels.sets import VertexSet, fold, load, lowest, store
from grundy.methods.provers.peeling.pruning import largest_first_class, without_twins
from grundy.methods.provers.peeling.search import Peeling, answer, ask, order_found
from grundy.methods.provers.shared.cases import NO_CASE, next_case
from grundy.methods.provers.shared.slicing import NO, UNKNOWN, YES

# The frame on top is enumerating classes, or waits for the plain answer on its vertices.
_ENUMERATING, _ASKING = range(2)
_STATE = record_type("target depth phase root case")


class Connected(NamedTuple):
    plain: Peeling
    frames: Records  # each looks for the class after the first `fixed`, among `vertices`
    classes: Records  # `chosen` is the class; `candidates` is scratch space for the closure
    cases: Bytes  # of the first classes, by their hash
    state: Record


def make_connected(plain: Peeling) -> Connected:
    matrix = plain.matrix
    frames = make_frames(matrix, len(matrix) + 2, sets="vertices", integers="fixed room")
    classes = make_frames(matrix, len(matrix) + 1)
    return Connected(plain, frames, classes, np.zeros(1, np.uint8), record(_STATE))


def connected_start(search: Connected) -> tuple[Indices, int]:
    """Return the start of the order that was found, and a root from which it can be connected."""
    fixed = search.frames[search.state["depth"] - 1]["fixed"]
    parts = members(search.classes["chosen"][:fixed]), order_found(search.plain)
    return np.concatenate(parts), int(search.state["root"])


def ask_connected(search: Connected, target: int) -> None:
    search.state["target"], search.state["depth"], search.state["case"] = target, 0, NO_CASE


@inline
def _take_next_case(search: Connected) -> bool:
    state = search.state
    state.case = next_case(search.cases, state.case)
    if state.case == NO_CASE:
        return False
    _push_rest(search, everybody(search.plain.matrix), fixed=signed(0))
    return True


@inline
def _case_of(search: Connected, first_class: VertexSet) -> int:
    return signed(fold(first_class) >> u64(1)) % len(search.cases)


@kernel
def answer_connected(search: Connected, last_work: int, last_node: int) -> int:
    state, plain, matrix = search.state, search.plain, search.plain.matrix
    while state.depth or _take_next_case(search):
        if plain.state.work >= last_work or plain.state.nodes >= last_node:
            return UNKNOWN
        frame = search.frames[state.depth - 1]
        if state.phase == _ASKING:
            verdict = answer(plain, last_work, last_node)
            if verdict == YES and state.root >= 0:
                return YES
            if verdict == YES:
                _open_rest(search, frame)
            if verdict != UNKNOWN:
                state.phase = _ENUMERATING
        elif load(frame.branches):
            plain.state.work += 40
            chosen, candidates, excluded = take_branch(matrix, frame)
            if not candidates | excluded:
                if not frame.fixed and _case_of(search, chosen) != state.case:
                    continue
                store(search.classes[frame.fixed].chosen, chosen)
                _push_rest(search, load(frame.vertices) & ~chosen, frame.fixed + 1)
            elif candidates and len(chosen) < frame.room:
                child = search.frames[state.depth]
                store(child.vertices, load(frame.vertices))
                child.fixed, child.room = frame.fixed, frame.room
                open_frame(matrix, child, chosen, candidates, excluded)
                state.depth += 1
        else:
            state.depth -= 1
    return NO


@routine
def _push_rest(search: Connected, rest: VertexSet, fixed: int) -> None:
    """Start the search for the remaining colors in `rest`, if class 1 can be connected."""
    state, matrix = search.state, search.plain.matrix
    if fixed and _covering_root(search, fixed, rest) < 0:
        return
    state.root = _covering_root(search, fixed, nobody(matrix)) if fixed else -1
    frame = search.frames[state.depth]
    store(frame.vertices, rest)
    store(frame.branches, nobody(matrix))
    frame.fixed, frame.width, state.phase = fixed, 0, _ASKING
    state.depth += 1
    ask(search.plain, rest, state.target - fixed, wants_order=state.root >= 0)


@inline
def _open_rest(search: Connected, frame: Record) -> None:
    matrix, rest = search.plain.matrix, load(frame.vertices)
    wanted = search.state.target - frame.fixed
    frame.room = largest_first_class(len(rest), first_fit_colors(matrix, rest), wanted)
    candidates = without_twins(matrix, rest, ~nobody(matrix))
    open_frame(matrix, frame, nobody(matrix), candidates, nobody(matrix))


@routine
def _covering_root(search: Connected, fixed: int, wild: VertexSet) -> int:
    """Return a vertex from which a connected order can color all of class 1, or -1.

    The vertices in `wild` count as one more class.
    """
    first_class = load(search.classes[0].chosen)
    roots = first_class
    while roots:
        root = lowest(roots)
        taken = closure(search, root, fixed, wild)
        if not first_class & ~taken:
            return root
        roots &= ~taken  # their closures lie within this one
    return -1


@inline
def closure(search: Connected, root: int, fixed: int, wild: VertexSet) -> VertexSet:
    """Return the vertices to which a connected order from `root` can give their classes' colors."""
    matrix, classes = search.plain.matrix, search.classes
    for color in range(fixed + 1):
        store(classes[color].candidates, nobody(matrix))
    taken, reached = only(matrix, root), around(matrix, root)
    store(classes[0].candidates, reached)
    before = nobody(matrix)
    while taken != before:
        before, able = taken, reached
        for color in range(fixed + 1):
            new = (load(classes[color].chosen) if color < fixed else wild) & able & ~taken
            sees_color = load(classes[color].candidates) | neighborhood(matrix, new)
            store(classes[color].candidates, sees_color)
            taken |= new
            reached |= sees_color
            able &= sees_color
        search.plain.state.work += 10 * fixed + 20
    return taken
