"""Run the descent as a prover. Its threads share the open cases and the table."""

import math

from grundy.core.decomposition.nodes import Finding, Piece
from grundy.methods.activity import Findings
from grundy.methods.protocol import Task, Worker
from grundy.methods.provers.descent.case_runner import (
    CaseRunner,
    make_table,
    make_targets,
    tight_limits,
)
from grundy.methods.provers.descent.cases import Case
from grundy.methods.provers.descent.lookups import Lookups
from grundy.methods.provers.descent.search import order_found
from grundy.methods.provers.shared.progress import share_done
from grundy.methods.provers.shared.slicing import NO, UNKNOWN, YES, common
from grundy.methods.provers.shared.targets import Step, TargetProver

_SPARE_CASES = 2  # for each other thread
_PATIENCE = 0.003  # seconds: within a slice, the others hand back their cases


def run(piece: Piece, task: Task, worker: Worker) -> Findings:
    bound = int(piece.shared(tight_limits).max())
    yield Finding(bound=bound)
    yield from _Prover(piece, task, worker, bound).findings()


class _Prover(TargetProver):
    def __init__(self, piece: Piece, task: Task, worker: Worker, bound: int) -> None:
        super().__init__(piece, worker, bound)
        self._runner = CaseRunner(piece, common(piece, task, make_table), worker.index)
        piece.shared(Lookups).of_threads.append(self._runner.search.lookups)
        self._targets = common(piece, task, make_targets)
        self._spare = 0 if task.is_repeatable else _SPARE_CASES * (task.threads - 1)
        self._own: Case | None = None

    def ask(self) -> None:
        self._open = self._targets.of(self.target, self._runner.root(self.target))

    def done(self) -> float:
        """Estimate the share that is done.

        The first branches take far longer than the later ones, which leave them out or find them in
        the table.
        """
        cases = self._open.cases
        return math.cbrt(share_done(cases[0].frames)) if cases else 0

    def step(self) -> Step:
        if case := self._open.take(self._own, _PATIENCE):
            rest: Case | None = case
            try:
                verdict, rest = self._runner.advance(case, self.budget)
            finally:
                self._own = self._open.hand_back(case, rest, self._spare)
            if verdict == YES:
                yield self.found(order_found(self._runner.search))
                return YES
        else:
            self.budget.work_left = 0
        return UNKNOWN if self._open.cases else NO
