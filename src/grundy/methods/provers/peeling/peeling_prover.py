"""Run peeling as a prover, which decides either problem on a connected graph."""

from grundy.core.closure import grow
from grundy.core.coloring import completed, first_fit
from grundy.core.decomposition.nodes import Finding, Piece
from grundy.core.matrix import make_matrix
from grundy.methods.activity import Findings
from grundy.methods.protocol import SMALL, TINY, Task, Worker
from grundy.methods.provers.peeling.connected import (
    answer_connected,
    ask_connected,
    connected_start,
    make_connected,
)
from grundy.methods.provers.peeling.search import (
    answer,
    ask_about_all,
    make_peeling,
    order_found,
    with_table,
)
from grundy.methods.provers.shared.cases import Cases
from grundy.methods.provers.shared.memo import SharedMemo
from grundy.methods.provers.shared.orbits import Symmetry
from grundy.methods.provers.shared.progress import share_done
from grundy.methods.provers.shared.slicing import (
    WANTS_ORBITS,
    YES,
    common,
)
from grundy.methods.provers.shared.targets import Step, TargetProver

_CASES_PER_THREAD = 6  # of the first classes of connected orders


def run(piece: Piece, task: Task, worker: Worker) -> Findings:
    memos, bound = common(piece, task, _memos), piece.bound
    if not piece.connected or piece.graph.size > TINY:
        plain = _OverAllOrders(piece, worker, memos)
        yield from plain.findings()
        bound = plain.bound
    if piece.connected:
        yield from _OverConnectedOrders(piece, task, worker, memos, bound).findings()


def _memos(piece: Piece) -> SharedMemo:
    """Return a new table for peeling. It cannot share the descent's, whose entries differ."""
    piece.keep("peeling table", table := SharedMemo(make_matrix(piece.graph)))
    return table


class _OverAllOrders(TargetProver):
    def __init__(self, piece: Piece, worker: Worker, memos: SharedMemo) -> None:
        super().__init__(piece, worker, piece.bound)
        self._memos, self._symmetry = memos, Symmetry(piece.graph)
        self._search = make_peeling(memos.matrix, memos.for_thread(worker.index, 0))

    def ask(self) -> None:
        ask_about_all(self._search, self.target, seeks_symmetry=self.piece.graph.size > TINY)

    def done(self) -> float:
        # The tree of a larger graph is so uneven that it soon seems nearly done.
        if self.piece.graph.size > SMALL:
            return 0
        return share_done(self._search.frames[: self._search.state["depth"]])

    def step(self) -> Step:
        search = self._search = with_table(self._search, self._memos, self.worker.index)
        verdict = self.budget.call(search.state, answer, search)
        if verdict == WANTS_ORBITS:
            self._symmetry.supply(self.budget, search, fixed=("vertices", "chosen"))
        elif verdict == YES:
            yield self.found(order_found(search))
        return verdict


class _OverConnectedOrders(TargetProver):
    def __init__(
        self, piece: Piece, task: Task, worker: Worker, memos: SharedMemo, bound: int
    ) -> None:
        super().__init__(piece, worker, bound)
        is_alone = task.is_repeatable or task.threads == 1 or piece.graph.size <= TINY
        self._case_count = 1 if is_alone else _CASES_PER_THREAD * task.threads
        self._memos, self._cases = memos, common(piece, task, Cases)
        self._search = make_connected(make_peeling(memos.matrix, memos.for_thread(worker.index, 0)))

    def highest_open(self) -> int:
        return self.piece.bound

    def ask(self) -> None:
        cases = self._cases.of("first classes", self.target, count=self._case_count)
        self._search = self._search._replace(cases=cases)
        ask_connected(self._search, self.target)

    def done(self) -> float:
        search = self._search
        return share_done(search.frames[: search.state["depth"]], search.cases)

    def step(self) -> Step:
        plain = with_table(self._search.plain, self._memos, self.worker.index)
        search = self._search = self._search._replace(plain=plain)
        verdict = self.budget.call(plain.state, answer_connected, search)
        if verdict == YES:
            graph, (beginning, root) = self.piece.graph, connected_start(search)
            coloring = first_fit(graph, completed(graph, beginning))
            yield Finding(grow(graph, coloring, root, self.worker.rng).order, self.bound)
        return verdict
