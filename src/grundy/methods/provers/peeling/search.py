"""Decide whether a vertex set reaches k colors, by trying each maximal independent set first."""

from typing import NamedTuple

import numpy as np

from grundy.core.matrix import (
    Matrix,
    everybody,
    first_fit_colors,
    make_frames,
    members,
    neighborhood,
    nobody,
    open_frame,
    take_branch,
)
from grundy.kernels.arrays import (
    Indices,
    Record,
    Records,
    indices,
    record,
    record_type,
    signed,
)
from grundy.kernels.compiler import inline, kernel, routine
from grundy.kernels.sets import VertexSet, load, lowest, store
from grundy.methods.provers.peeling.pruning import (
    component_of,
    largest_first_class,
    passes_psi,
    passes_stair,
    smallest_join_part,
    without_twins,
)
from grundy.methods.provers.shared.memo import (
    NEVER,
    Memo,
    SharedMemo,
    is_another_busy,
    look_up,
    mark_busy,
    remember,
)
from grundy.methods.provers.shared.orbits import UNASKED, make_orbits, next_symmetry, orbit_of
from grundy.methods.provers.shared.slicing import NO, UNKNOWN, WANTS_ORBITS, YES

# A question waits to be asked; a root is the first node of its enumeration; a branch any other.
_QUESTION, _ROOT, _BRANCH = range(3)
_NOBODY = -1
# `like_checker` leaves out the cuts that `grundy.checker` lacks, so that work foretells its time.
_STATE = record_type("depth nodes work wants_order orbits_from like_checker")
# `asker` is the root that a branch belongs to, or whose class led to a question or a root. A root
# notes whether anything under it was left to other threads, and whether it is making up for that.
_NUMBERS = "target room kind asker is_symmetric has_skipped is_thorough"


class Peeling(NamedTuple):
    matrix: Matrix
    # Each frame asks if `vertices` reach `target` colors; `last_class` is the set being tried.
    frames: Records
    memo: Memo
    orbits: Indices
    scratch: Indices
    state: Record


def make_peeling(matrix: Matrix, memo: Memo) -> Peeling:
    size = len(matrix)
    frames = make_frames(matrix, 2 * size + 4, sets="vertices last_class", integers=_NUMBERS)
    return Peeling(matrix, frames, memo, make_orbits(size), indices(size), record(_STATE))


def with_table(peeling: Peeling, memos: SharedMemo, thread: int) -> Peeling:
    """Return the search with a table that has grown in step with its nodes."""
    return peeling._replace(memo=memos.for_thread(thread, int(peeling.state["nodes"])))


def order_found(peeling: Peeling) -> Indices:
    """Return the order that was found: the classes on the stack, and then the last set."""
    frames = peeling.frames[: peeling.state["depth"]]
    return members(np.concatenate((frames["last_class"][:-1], frames["vertices"][-1:])))


@kernel
def ask_about_all(peeling: Peeling, target: int, seeks_symmetry: bool) -> None:
    ask(peeling, everybody(peeling.matrix), target, wants_order=True)
    peeling.frames[0].is_symmetric = seeks_symmetry


@inline
def ask(peeling: Peeling, vertices: VertexSet, target: int, wants_order: bool) -> None:
    peeling.state.depth, peeling.state.wants_order = 0, wants_order
    _push_question(peeling, vertices, target, signed(_NOBODY), is_symmetric=False)


@kernel
def answer(peeling: Peeling, last_work: int, last_node: int) -> int:
    """Search until the question is decided, or the budget of work or of nodes is used up."""
    state = peeling.state
    while state.depth:
        frame = peeling.frames[state.depth - 1]
        if frame.is_symmetric == UNASKED:
            return WANTS_ORBITS
        if state.work >= last_work or state.nodes >= last_node:
            for each in peeling.frames[: state.depth]:
                if each.kind == _ROOT:
                    mark_busy(peeling.memo, load(each.vertices), signed(each.target))
            return UNKNOWN
        if frame.kind == _QUESTION:
            if _examine(peeling, frame):
                _remember_success(peeling)
                return YES
        elif load(frame.branches):
            _branch(peeling, frame)
        else:
            _close(peeling, frame)
    return NO


@inline
def _branch(peeling: Peeling, frame: Record) -> None:
    state, matrix, vertex = peeling.state, peeling.matrix, lowest(load(frame.branches))
    state.work += 40
    chosen, candidates, excluded = take_branch(matrix, frame)
    if frame.is_symmetric:
        images = orbit_of(matrix, peeling.orbits, state.depth - 1, vertex) & load(frame.candidates)
        store(frame.branches, load(frame.branches) & ~images)
        store(frame.candidates, load(frame.candidates) & ~images)
        store(frame.excluded, load(frame.excluded) | images)
    root = state.depth - 1 if frame.kind == _ROOT else signed(frame.asker)
    if not candidates | excluded:
        store(frame.last_class, chosen)
        rest = load(frame.vertices) & ~chosen
        _push_question(peeling, rest, frame.target - 1, root, frame.is_symmetric != 0)
    elif candidates and len(chosen) < frame.room:
        store(frame.last_class, nobody(matrix))
        child = peeling.frames[state.depth]
        store(child.vertices, load(frame.vertices))
        child.target, child.room, child.kind, child.asker = frame.target, frame.room, _BRANCH, root
        child.is_symmetric = next_symmetry(state, frame)
        open_frame(matrix, child, chosen, candidates, excluded)
        state.depth += 1


@inline
def _close(peeling: Peeling, frame: Record) -> None:
    """Pop a frame that has no branch left, or reopen it to do what was left to other threads."""
    if frame.kind == _ROOT:
        vertices = load(frame.vertices)
        if not frame.has_skipped:
            target = signed(frame.target)
            remember(
                peeling.memo, vertices, reached=signed(0), unreached=target, rank=len(vertices)
            )
        elif _may_skip(peeling, frame):
            peeling.frames[frame.asker].has_skipped = True
        else:
            frame.has_skipped, frame.is_thorough = False, True
            _open_root(peeling.matrix, frame, vertices, peeling.state.like_checker != 0)
            return
    peeling.state.depth -= 1


@inline
def _may_skip(peeling: Peeling, frame: Record) -> bool:
    return bool(frame.asker != _NOBODY and not peeling.frames[frame.asker].is_thorough)


@inline
def _push_question(
    peeling: Peeling, vertices: VertexSet, target: int, asker: int, is_symmetric: bool
) -> None:
    frame = peeling.frames[peeling.state.depth]
    store(frame.vertices, vertices)
    store(frame.last_class, nobody(peeling.matrix))
    frame.target, frame.kind, frame.width = target, _QUESTION, 0
    frame.asker, frame.is_symmetric = asker, is_symmetric
    peeling.state.depth += 1


@inline
def _examine(peeling: Peeling, frame: Record) -> bool:
    """Return True if the frame's vertices plainly reach its number of colors.

    Otherwise drop the frame if they cannot, or split it, or branch on it.
    """
    matrix, state = peeling.matrix, peeling.state
    vertices, target, asker = load(frame.vertices), signed(frame.target), signed(frame.asker)
    state.nodes += 1
    state.work += 100 + 4 * len(vertices)
    clique_bound = first_fit_colors(matrix, vertices)
    if clique_bound >= target:
        return True
    state.depth -= 1
    vertices &= neighborhood(matrix, vertices)
    if len(vertices) + clique_bound < 2 * target:
        return False
    known = look_up(peeling.memo, vertices, target)
    if known == YES and not state.wants_order:
        return True
    if known == NO:
        return False
    if _may_skip(peeling, frame) and is_another_busy(peeling.memo, vertices, target):
        peeling.frames[asker].has_skipped = True
        return False
    state.work += 2 * target * len(vertices)
    if not passes_psi(matrix, vertices, target, peeling.scratch):
        return False
    component = component_of(matrix, vertices, in_complement=False)
    if component != vertices:
        _push_question(peeling, vertices & ~component, target, asker, is_symmetric=False)
        _push_question(peeling, component, target, asker, is_symmetric=False)
    elif passes_stair(matrix, vertices, target):
        store(frame.vertices, vertices)
        frame.room, frame.kind = largest_first_class(len(vertices), clique_bound, target), _ROOT
        frame.has_skipped = frame.is_thorough = False
        frame.is_symmetric = next_symmetry(state, frame)
        _open_root(matrix, frame, vertices, state.like_checker != 0)
        state.depth += 1
    return False


@routine
def _open_root(matrix: Matrix, frame: Record, vertices: VertexSet, like_checker: bool) -> None:
    if like_checker:
        candidates = without_twins(matrix, vertices, everybody(matrix))
    else:
        candidates = without_twins(matrix, smallest_join_part(matrix, vertices), vertices)
    open_frame(matrix, frame, nobody(matrix), candidates, nobody(matrix))


@inline
def _remember_success(peeling: Peeling) -> None:
    for frame in peeling.frames[: peeling.state.depth]:
        if frame.kind == _ROOT:
            vertices = load(frame.vertices)
            remember(peeling.memo, vertices, signed(frame.target), signed(NEVER), len(vertices))
