"""Choose the next job for a free worker, and take in its outcome. Nothing here calls Dask."""

import itertools
from typing import NamedTuple

from grundy.core.decomposition.nodes import Finding, Piece, Problem
from grundy.methods.fair_shares import MINOR_SHARE, FairShares
from grundy.methods.protocol import NOTHING, Offer, Task
from grundy.methods.provers import DESCENT
from grundy.methods.provers.descent.case_runner import (
    CaseRunner,
    make_table,
    make_targets,
    tight_limits,
)
from grundy.methods.provers.descent.cases import Case, OpenCases
from grundy.methods.provers.descent.lookups import Lookups
from grundy.methods.schedule import Tree
from grundy.result import OUT_OF_REACH
from grundy.solver.cluster.jobs import CaseJob, Job, JobOutcome, PortfolioJob
from grundy.solver.forecast import core_seconds, suits_descent

# A job takes a tenth of the time so far, so that sending it costs little and waiting too.
_JOB_SHARE, _SHORTEST_JOB, _LONGEST_JOB = 1 / 10, 0.02, 5.0
_SCHEDULER_SECONDS = 0.001  # that Dask needs for each job; shorter ones would queue there
_LOOK_AGAIN = 2  # the descent is judged again when the run is this many times as long


class Assignment(NamedTuple):
    """A job that is under way, and where its outcome belongs."""

    job: Job
    work: "_PieceWork"
    place: OpenCases | int  # the list that its case is on, or the number of its portfolio
    worker: str | None = None  # the worker that keeps that portfolio


class _PieceWork:
    """The state of the cluster's work on one piece."""

    def __init__(self, piece: Piece, number: int) -> None:
        self.piece, self.number = piece, number
        self.spent = 0.0
        self.kinds = FairShares[type]()
        self.backs_descent = True
        self.busy_portfolios: set[int] = set()
        self.workers: dict[int, str | None] = {}
        self.last_rest: Case | None = None  # the worker that is now free has the table for it
        self._open: dict[int, OpenCases] = {}

    def problem(self) -> Problem:
        piece = self.piece
        return Problem(*(getattr(piece, name) for name in Problem._fields))

    def open_cases(self) -> OpenCases:
        piece, target = self.piece, self.piece.bound
        if target not in self._open:
            root = CaseRunner(piece, piece.shared(make_table), thread=0).root(target)
            self._open[target] = piece.shared(make_targets).of(target, root)
        return self._open[target]

    def charge(self, job: Job, seconds: float) -> None:
        self.spent += seconds
        is_backed = isinstance(job, CaseJob) == self.backs_descent
        self.kinds.charge(type(job), seconds, 1 if is_backed else MINOR_SHARE)


class Dispatcher:
    """Shares a cluster among the open pieces, and on each between the descent and the rest."""

    def __init__(self, tree: Tree, task: Task, method: str, seed: int, solve: str) -> None:
        self._solve = solve
        self._tree, self._task, self._method, self._seed = tree, task, method, seed
        self._works: dict[Piece, _PieceWork] = {}
        self._last_step, self._next_look = task.seconds(), task.seconds() + 1
        self.cores, self.running = 1, 0

    def settle(self) -> Offer:
        """Lower the bound of each piece that has no open case left.

        Call this before each `assign`.
        """
        offer = NOTHING
        while piece := next(filter(self._is_refuted, self._tree.pieces), None):
            bound = min(piece.bound - 1, int(piece.shared(tight_limits).max()))
            self._tree.accept(piece, Finding(bound=bound), DESCENT.name)
            offer, self._last_step = self._tree.offer(), self._task.seconds()
        if self._method == "auto" and self._task.seconds() >= self._next_look:
            self._judge_descent()
        return offer

    def _is_refuted(self, piece: Piece) -> bool:
        if not self._has_cases(piece):
            return False
        is_too_high = piece.bound > piece.shared(tight_limits).max()
        return bool(is_too_high) or not self._work_on(piece).open_cases().cases

    def _has_cases(self, piece: Piece) -> bool:
        return self._method != "search" and suits_descent(piece)

    def _judge_descent(self) -> None:
        """Give the descent most of the time wherever it can lower the bound in the time left."""
        task, pieces = self._task, self._tree.pieces
        reach = min(task.horizon() * max(self.cores, 1), 3600 * OUT_OF_REACH)
        for piece in pieces:
            needed = core_seconds(piece, task)
            self._work_on(piece).backs_descent = needed * len(pieces) < reach
        self._next_look = _LOOK_AGAIN * task.seconds()

    def _work_on(self, piece: Piece) -> _PieceWork:
        if piece not in self._works:
            self._works[piece] = _PieceWork(piece, len(self._works))
        return self._works[piece]

    def assign(self) -> Assignment | None:
        """Return the next job, for the piece that has had the least time.

        None means that it is best to wait for a case to be split.
        """
        for work in sorted(map(self._work_on, self._tree.pieces), key=lambda each: each.spent):
            kind = work.kinds.next_of((CaseJob, PortfolioJob))
            is_descents_turn = kind is CaseJob and self._has_cases(work.piece)
            if assignment := self._case(work) if is_descents_turn else self._portfolio(work):
                work.charge(
                    assignment.job, assignment.job.seconds
                )  # in advance, so that a batch has both kinds
                self.running += 1
                return assignment
        return None

    def _case(self, work: _PieceWork) -> Assignment | None:
        cases = work.open_cases()
        if not (case := cases.take(work.last_rest)):
            return None
        job = CaseJob(self._solve, work.number, work.problem(), case, self._job_seconds())
        return Assignment(job, work, cases)

    def _portfolio(self, work: _PieceWork) -> Assignment:
        number = next(each for each in itertools.count() if each not in work.busy_portfolios)
        work.busy_portfolios.add(number)
        job = PortfolioJob(
            solve=self._solve,
            piece=work.number,
            problem=work.problem(),
            plain_value=work.piece.plain_value,
            seeds=(self._seed, number),
            has_provers=number == 0 and self._method != "search",
            seconds=self._job_seconds(),
            seconds_left=self._task.seconds_left(),
        )
        return Assignment(job, work, number, work.workers.get(number))

    def _job_seconds(self) -> float:
        task = self._task
        seconds = min(_JOB_SHARE * (task.seconds() - self._last_step), _LONGEST_JOB)
        seconds = max(seconds, _SCHEDULER_SECONDS * self.running)
        return max(min(seconds, task.seconds_left() / 2), _SHORTEST_JOB)

    def accept(
        self, assignment: Assignment, outcome: JobOutcome | None, worker: str | None = None
    ) -> Offer:
        """Take in the outcome of a job.

        Without one the job was lost, and will be assigned again.
        """
        job, work, place, _ = assignment
        self.running -= 1
        if isinstance(place, int):
            work.busy_portfolios.remove(place)
            work.workers[place] = worker
        elif isinstance(job, CaseJob):
            rest = outcome.rest if outcome else job.case
            work.last_rest = place.hand_back(job.case, rest, spare=self.cores - 1)
        if outcome is None:
            return NOTHING
        if outcome.lookups:
            work.piece.shared(Lookups).load(outcome.lookups)
        work.charge(job, outcome.seconds - job.seconds)
        return self._tree.accept(work.piece, outcome.finding, outcome.source)
