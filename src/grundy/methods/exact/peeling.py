"""Can a vertex set reach k colors? Γ(G) = 1 + max Γ(G - I) over the maximal independent sets I."""

from typing import NamedTuple

import numpy as np

from grundy.kernels.arrays import (
    Indices,
    Integers,
    Record,
    Records,
    integers,
    record,
    record_type,
    signed,
    u64,
)
from grundy.kernels.jit import inline, kernel, routine
from grundy.kernels.rng import scramble
from grundy.kernels.sets import VertexSet, fold, load, store, words_for
from grundy.methods.exact.matrix import (
    Matrix,
    everybody,
    first_fit_colors,
    make_frames,
    members,
    neighborhood,
    nobody,
    open_frame,
    record_with_sets,
    take_branch,
)
from grundy.methods.exact.pruning import (
    component_of,
    largest_first_class,
    passes_psi,
    passes_stair,
    smallest_join_part,
    without_twins,
)

UNKNOWN, YES, NO = range(3)

# A question waits to be asked; a root is the first node of its enumeration; a branch any other.
_QUESTION, _ROOT, _BRANCH = range(3)
_STATE = record_type("depth nodes work wants_witness")


class Peeling(NamedTuple):
    matrix: Matrix
    # Each frame asks if `vertices` reach `target` colors; `last_class` is the set being tried.
    frames: Records
    table: Records  # for some vertex sets, colors that they do reach and colors that they do not
    scratch: Integers
    state: Record


def make_peeling(matrix: Matrix) -> Peeling:
    size = len(matrix)
    entry = record_with_sets(words_for(size), "vertices", "reached unreached")
    entries = 2 ** min(2 * size // 3 + 1, 14)
    frames = make_frames(matrix, 2 * size + 4, "vertices last_class", "target room kind")
    return Peeling(matrix, frames, np.zeros(entries, entry), integers(size), record(_STATE))


def witness_order(peeling: Peeling) -> Indices:
    """After a YES with `wants_witness`: the classes on the stack, then the set that ended it."""
    frames = peeling.frames[: peeling.state["depth"]]
    return members(np.concatenate((frames["last_class"][:-1], frames["vertices"][-1:])))


@kernel
def ask_about_all(peeling: Peeling, target: int) -> None:
    ask(peeling, everybody(peeling.matrix), target, True)


@inline
def ask(peeling: Peeling, vertices: VertexSet, target: int, wants_witness: bool) -> None:
    peeling.state.depth, peeling.state.wants_witness = 0, wants_witness
    _push_question(peeling, vertices, target)


@kernel
def answer(peeling: Peeling, last_work: int, last_node: int) -> int:
    """Go on with the question until `state.work` or `state.nodes` pass these marks."""
    state, matrix = peeling.state, peeling.matrix
    while state.depth:
        if state.work >= last_work or state.nodes >= last_node:
            return UNKNOWN
        frame = peeling.frames[state.depth - 1]
        if frame.kind == _QUESTION:
            if _examine(peeling, frame):
                _remember_success(peeling)
                return YES
        elif load(frame.branches):
            state.work += 40
            chosen, candidates, excluded = take_branch(matrix, frame)
            if not candidates | excluded:
                store(frame.last_class, chosen)
                _push_question(peeling, load(frame.vertices) & ~chosen, frame.target - 1)
            elif candidates and len(chosen) < frame.room:
                store(frame.last_class, nobody(matrix))
                child = peeling.frames[state.depth]
                store(child.vertices, load(frame.vertices))
                child.target, child.room, child.kind = frame.target, frame.room, _BRANCH
                open_frame(matrix, child, chosen, candidates, excluded)
                state.depth += 1
        else:
            if frame.kind == _ROOT:
                _remember(peeling, load(frame.vertices), 0, frame.target)
            state.depth -= 1
    return NO


@inline
def _push_question(peeling: Peeling, vertices: VertexSet, target: int) -> None:
    frame = peeling.frames[peeling.state.depth]
    store(frame.vertices, vertices)
    store(frame.last_class, nobody(peeling.matrix))
    frame.target, frame.kind = target, _QUESTION
    peeling.state.depth += 1


@inline
def _examine(peeling: Peeling, frame: Record) -> bool:
    """True if the answer is yes at once. Else the frame is dropped, split, or made a root."""
    matrix, state = peeling.matrix, peeling.state
    vertices, target = load(frame.vertices), signed(frame.target)
    state.nodes += 1
    state.work += 100 + 4 * len(vertices)
    clique_bound = first_fit_colors(matrix, vertices)
    if clique_bound >= target:
        return True
    state.depth -= 1
    vertices &= neighborhood(matrix, vertices)
    if len(vertices) + clique_bound < 2 * target:
        return False
    known = _look_up(peeling, vertices, target)
    if known == YES and not state.wants_witness:
        return True
    if known == NO:
        return False
    state.work += 2 * target * len(vertices)
    if not passes_psi(matrix, vertices, target, peeling.scratch):
        return False
    component = component_of(matrix, vertices, False)
    if component != vertices:
        _push_question(peeling, vertices & ~component, target)
        _push_question(peeling, component, target)
    elif passes_stair(matrix, vertices, target):
        candidates = without_twins(matrix, smallest_join_part(matrix, vertices), vertices)
        store(frame.vertices, vertices)
        frame.room, frame.kind = largest_first_class(len(vertices), clique_bound, target), _ROOT
        open_frame(matrix, frame, nobody(matrix), candidates, nobody(matrix))
        state.depth += 1
    return False


@inline
def _bucket(peeling: Peeling, vertices: VertexSet) -> int:
    """The first of two entries: one for the largest set so far, one for the latest."""
    return signed(scramble(fold(vertices)) >> u64(1)) & (len(peeling.table) - 2)


@inline
def _look_up(peeling: Peeling, vertices: VertexSet, target: int) -> int:
    bucket = _bucket(peeling, vertices)
    for index in range(bucket, bucket + 2):
        entry = peeling.table[index]
        if load(entry.vertices) == vertices:
            return YES if target <= entry.reached else NO if target >= entry.unreached else UNKNOWN
    return UNKNOWN


@routine
def _remember(peeling: Peeling, vertices: VertexSet, reached: int, unreached: int) -> None:
    bucket = _bucket(peeling, vertices)
    first, second = peeling.table[bucket], peeling.table[bucket + 1]
    takes_first = load(second.vertices) != vertices and len(load(first.vertices)) <= len(vertices)
    entry = first if takes_first else second
    if load(entry.vertices) != vertices:
        store(entry.vertices, vertices)
        entry.reached, entry.unreached = reached, unreached
    entry.reached, entry.unreached = max(entry.reached, reached), min(entry.unreached, unreached)


@inline
def _remember_success(peeling: Peeling) -> None:
    for index in range(peeling.state.depth):
        frame = peeling.frames[index]
        if frame.kind == _ROOT:
            _remember(peeling, load(frame.vertices), frame.target, len(peeling.matrix) + 1)
