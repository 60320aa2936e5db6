"""Decides either problem on a connected graph, class by class from the bottom."""

from collections.abc import Generator

from grundy.core.closure import grow
from grundy.core.coloring import completed, first_fit
from grundy.core.decomposition.nodes import Finding, Piece
from grundy.core.matrix import make_matrix
from grundy.methods.protocol import TINY, Task, Worker
from grundy.methods.provers.peeling.connected import (
    answer_connected,
    ask_connected,
    connected_witness,
    make_connected,
)
from grundy.methods.provers.peeling.search import answer, ask_about_all, make_peeling, witness_order
from grundy.methods.provers.shared.memo import SharedMemo
from grundy.methods.provers.shared.orbits import Symmetry
from grundy.methods.provers.shared.slicing import (
    NO,
    WANTS_ORBITS,
    YES,
    Shares,
    Slice,
    coloring_found,
    common,
)
from grundy.methods.schedule import Findings

_SHARES_PER_THREAD = 6  # of the first classes of connected orders


def run(piece: Piece, task: Task, worker: Worker) -> Findings:
    memos, bound = common(piece, task, _memos), piece.bound
    if not piece.connected or piece.graph.size > TINY:
        bound = yield from _over_all_orders(piece, worker, memos)
    if piece.connected:
        yield from _over_connected_orders(piece, task, worker, memos, bound)


def _memos(piece: Piece) -> SharedMemo:
    return SharedMemo(make_matrix(piece.graph))


def _shares(_: Piece) -> Shares:
    return Shares()


def _over_all_orders(
    piece: Piece, worker: Worker, memos: SharedMemo
) -> Generator[Finding, None, int]:
    search = make_peeling(memos.matrix, memos.for_thread(worker.index, 0))
    bound, asked, time, symmetry = piece.bound, 0, Slice(worker), Symmetry(piece.graph)
    while (target := min(bound, piece.plain_target)) > piece.goal:
        search = search._replace(memo=memos.for_thread(worker.index, int(search.state["nodes"])))
        if target != asked:
            ask_about_all(search, asked := target, piece.graph.size > TINY)
        verdict = time.call(search.state, answer, search)
        if verdict == WANTS_ORBITS:
            frame = search.frames[search.state["depth"] - 1]
            symmetry.supply(
                time, search.state, frame, search.orbits, frame["vertices"], frame["chosen"]
            )
        elif verdict == YES:
            yield coloring_found(piece, worker, witness_order(search))._replace(bound=bound)
            return bound
        bound = target - 1 if verdict == NO else bound
        if time.is_over():
            yield Finding(bound=bound)
    yield Finding(bound=bound)
    return bound


def _over_connected_orders(
    piece: Piece, task: Task, worker: Worker, memos: SharedMemo, bound: int
) -> Findings:
    is_alone = task.is_repeatable or task.threads == 1 or piece.graph.size <= TINY
    shares, count = (
        common(piece, task, _shares),
        1 if is_alone else _SHARES_PER_THREAD * task.threads,
    )
    search = make_connected(make_peeling(memos.matrix, memos.for_thread(worker.index, 0)))
    asked, time, state = 0, Slice(worker), search.plain.state
    while (target := min(bound, piece.bound)) > piece.goal:
        memo = memos.for_thread(worker.index, int(state["nodes"]))
        search = search._replace(plain=search.plain._replace(memo=memo))
        if target != asked:
            search = search._replace(shares=shares.of(asked := target, count))
            ask_connected(search, target)
        verdict = time.call(state, answer_connected, search)
        if verdict == YES:
            beginning, root = connected_witness(search)
            coloring = first_fit(piece.graph, completed(piece.graph, beginning))
            yield Finding(grow(piece.graph, coloring, root, worker.rng).order, bound)
            return
        bound = target - 1 if verdict == NO else bound
        if time.is_over():
            yield Finding(bound=bound)
    yield Finding(bound=bound)
