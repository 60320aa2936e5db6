"""The descent as a prover."""

import math

from grundy.core.bounds.arc_psi import arc_psi
from grundy.core.decomposition.nodes import Finding, Piece
from grundy.core.matrix import make_matrix
from grundy.kernels.arrays import Indices
from grundy.methods.activity import Findings
from grundy.methods.protocol import Task, Worker
from grundy.methods.provers.descent.search import (
    begin,
    descend,
    make_descent,
    with_table,
    witness_order,
)
from grundy.methods.provers.shared.memo import SharedMemo
from grundy.methods.provers.shared.orbits import Symmetry
from grundy.methods.provers.shared.progress import share_done
from grundy.methods.provers.shared.slicing import WANTS_ORBITS, YES, common
from grundy.methods.provers.shared.targets import Step, TargetProver


def run(piece: Piece, task: Task, worker: Worker) -> Findings:
    limits = piece.shared(_tight_limits)
    yield Finding(bound=int(limits.max()))
    yield from _Prover(piece, task, worker, limits).findings()


def _tight_limits(piece: Piece) -> Indices:
    return arc_psi(piece.graph, piece.limits).of_vertex


def _memos(piece: Piece) -> SharedMemo:
    """Not that of peeling, whose entries mean something else."""
    return SharedMemo(make_matrix(piece.graph))


class _Prover(TargetProver):
    def __init__(self, piece: Piece, task: Task, worker: Worker, limits: Indices) -> None:
        super().__init__(piece, worker, int(limits.max()))
        self._memos = common(piece, task, _memos)
        self._search = make_descent(piece.graph, limits, self._memos)
        self._symmetry = Symmetry(piece.graph)

    def ask(self) -> None:
        begin(self._search, self.target, seeks_symmetry=True)

    def done(self) -> float:
        """First branches take far longer: later ones leave them out, or meet them in the table."""
        return math.cbrt(share_done(self._search.frames[: self._search.state["depth"]]))

    def step(self) -> Step:
        search = self._search = with_table(self._search, self._memos, self.worker.index)
        verdict = self.budget.call(search.state, descend, search)
        if verdict == WANTS_ORBITS:
            self._symmetry.supply(self.budget, search, fixed=("above", "chosen"))
        elif verdict == YES:
            yield self.found(witness_order(search))
        return verdict
