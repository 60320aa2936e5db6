"""Which job a free worker gets, and what its outcome changes. It knows no cluster."""

import itertools
from typing import NamedTuple

from grundy.core.decomposition.nodes import Finding, Piece, Problem
from grundy.methods.accounts import MINOR_SHARE
from grundy.methods.protocol import NOTHING, Offer, Task
from grundy.methods.provers import DESCENT
from grundy.methods.provers.descent.cases import Case, OpenCases
from grundy.methods.provers.descent.lookups import Lookups
from grundy.methods.provers.descent.walker import Walker, make_table, make_targets, tight_limits
from grundy.methods.schedule import Tree
from grundy.result import OUT_OF_REACH
from grundy.solver.forecast import core_seconds, suits_descent
from grundy.solver.spreading.jobs import CaseJob, Job, LaneJob, Outcome

# A job takes a tenth of the time so far, so that sending it costs little and waiting too.
_JOB_SHARE, _SHORTEST_JOB, _LONGEST_JOB = 1 / 10, 0.02, 5.0
_SCHEDULER_SECONDS = 0.001  # that Dask needs for each job; shorter ones would queue there
_LOOK_AGAIN = 2  # times the seconds so far, at how long the descent will take


class Deal(NamedTuple):
    job: Job
    share: "_Share"
    place: OpenCases | int  # of its case, or the number of its lane
    worker: str | None = None  # the one that has its lane


class _Share:
    """What the cluster does for one piece."""

    def __init__(self, piece: Piece, number: int) -> None:
        self.piece, self.number = piece, number
        self.spent = 0.0
        self.lead = 0.0  # by how much the cases have had more than their share
        self.backs_descent = True
        self.busy_lanes: set[int] = set()
        self.workers: dict[int, str | None] = {}
        self.last_rest: Case | None = None  # the worker that is now free has the table for it
        self._open: dict[int, OpenCases] = {}

    def problem(self) -> Problem:
        piece = self.piece
        return Problem(*(getattr(piece, name) for name in Problem._fields))

    def open_cases(self) -> OpenCases:
        piece, target = self.piece, self.piece.bound
        if target not in self._open:
            root = Walker(piece, piece.shared(make_table), thread=0).root(target)
            self._open[target] = piece.shared(make_targets).of(target, root)
        return self._open[target]

    def charge(self, job: Job, seconds: float) -> None:
        self.spent += seconds
        is_case = isinstance(job, CaseJob)
        weighted = seconds if is_case == self.backs_descent else seconds / MINOR_SHARE
        self.lead += weighted if is_case else -weighted


class Dealer:
    def __init__(self, tree: Tree, task: Task, method: str, seed: int, solve: str) -> None:
        self._solve = solve
        self._tree, self._task, self._method, self._seed = tree, task, method, seed
        self._shares: dict[Piece, _Share] = {}
        self._last_step, self._next_look = task.seconds(), task.seconds() + 1
        self.cores, self.running = 1, 0

    def settle(self) -> Offer:
        """Take the steps of the bound that need no more work. Call it before each `deal`."""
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
        return bool(is_too_high) or not self._share(piece).open_cases().cases

    def _has_cases(self, piece: Piece) -> bool:
        return self._method != "search" and suits_descent(piece)

    def _judge_descent(self) -> None:
        """It gets most of the time if it can lower the bound in what is left."""
        task, pieces = self._task, self._tree.pieces
        reach = min(task.horizon() * max(self.cores, 1), 3600 * OUT_OF_REACH)
        for piece in pieces:
            needed = core_seconds(piece, task)
            self._share(piece).backs_descent = needed * len(pieces) < reach
        self._next_look = _LOOK_AGAIN * task.seconds()

    def _share(self, piece: Piece) -> _Share:
        if piece not in self._shares:
            self._shares[piece] = _Share(piece, len(self._shares))
        return self._shares[piece]

    def deal(self) -> Deal | None:
        """Each open piece gets the same time. None if it is best to wait for a case to be split."""
        for share in sorted(map(self._share, self._tree.pieces), key=lambda each: each.spent):
            is_descents_turn = share.lead <= 0 and self._has_cases(share.piece)
            if deal := self._case(share) if is_descents_turn else self._lane(share):
                share.charge(deal.job, deal.job.seconds)  # ahead, so that a batch is mixed
                self.running += 1
                return deal
        return None

    def _case(self, share: _Share) -> Deal | None:
        cases = share.open_cases()
        if not (case := cases.take(share.last_rest)):
            return None
        job = CaseJob(self._solve, share.number, share.problem(), case, self._job_seconds())
        return Deal(job, share, cases)

    def _lane(self, share: _Share) -> Deal:
        number = next(each for each in itertools.count() if each not in share.busy_lanes)
        share.busy_lanes.add(number)
        job = LaneJob(
            solve=self._solve,
            piece=share.number,
            problem=share.problem(),
            plain_value=share.piece.plain_value,
            seeds=(self._seed, number),
            has_provers=number == 0 and self._method != "search",
            seconds=self._job_seconds(),
            seconds_left=self._task.seconds_left(),
        )
        return Deal(job, share, number, share.workers.get(number))

    def _job_seconds(self) -> float:
        task = self._task
        seconds = min(_JOB_SHARE * (task.seconds() - self._last_step), _LONGEST_JOB)
        seconds = max(seconds, _SCHEDULER_SECONDS * self.running)
        return max(min(seconds, task.seconds_left() / 2), _SHORTEST_JOB)

    def accept(self, deal: Deal, outcome: Outcome | None, worker: str | None = None) -> Offer:
        """With no outcome, the job was lost and will be dealt again."""
        job, share, place, _ = deal
        self.running -= 1
        if isinstance(place, int):
            share.busy_lanes.remove(place)
            share.workers[place] = worker
        elif isinstance(job, CaseJob):
            rest = outcome.rest if outcome else job.case
            share.last_rest = place.hand_back(job.case, rest, spare=self.cores - 1)
        if outcome is None:
            return NOTHING
        if outcome.lookups:
            share.piece.shared(Lookups).load(outcome.lookups)
        share.charge(job, outcome.seconds - job.seconds)
        return self._tree.accept(share.piece, outcome.finding, outcome.source)
