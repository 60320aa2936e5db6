"""Decide who works next on a piece: the prover that will finish first, or else the search.

All times here are counted in slices.
"""

from dataclasses import dataclass
from typing import Any

from grundy.core.decomposition.nodes import Finding, Piece
from grundy.methods.activity import Activity, Findings, Role
from grundy.methods.fair_shares import MINOR_SHARE, FairShares
from grundy.methods.protocol import SMALL, Task, Worker, describe_failure

_UNTOLD = 20  # without an estimate, the work ahead is this many times the work spent
# The search gains most at first, so it leads while it gains: during the opening, and for as long as
# a piece is so large and its gap so wide that no proof is near.
_OPENING, _LARGE, _WIDE_GAP = 40, 256, 10
_LONGEST_TRIAL, _VERTICES_PER_TRIAL_SLICE = 20, 12
_SAVED = "spent", "idle", "on_target", "done", "stalled"


@dataclass
class Account:
    """The time that one thread has spent on the search or on one prover, for one piece."""

    activity: Activity
    piece: Piece
    worker: Worker
    is_mine: bool
    findings: Findings | None = None
    is_over: bool = False
    spent: float = 0.0
    idle: float = 0.0  # since its last success
    on_target: float = 0.0  # since the last success of any activity
    done: int = 0  # percent of its present target; 0 if it has not told
    stalled: float = 0.0  # since `done` last rose
    successes: int = 0
    target: tuple[int, int] = (0, 0)

    def next_finding(self, task: Task) -> Finding | None:
        """Run one slice and return its finding, or None if the activity has ended or failed."""
        try:
            self.findings = self.findings or self.activity.start(self.piece, task, self.worker)
            return next(self.findings, None)
        except AssertionError:
            raise  # something that it has found is false
        except Exception as error:
            task.failures.append(describe_failure(self.activity.name, error))
            return None

    def charge(self, slices: float, finding: Finding) -> None:
        piece = self.piece
        self.spent += slices
        self.idle += slices
        self.on_target += slices
        self.stalled += slices
        if self.target != (target := (piece.bound, piece.plain_target)):
            self.target, self.on_target, self.done = target, slices, 0
        if finding.done is not None:
            done = min(max(round(100 * finding.done), 1), 99)
            if done > self.done:  # it falls when a thread goes back for what it has left to others
                self.done, self.stalled = done, 0
        if self.successes != (successes := piece.successes[self.activity.name]):
            self.successes, self.idle, self.on_target = successes, 0, 0

    def save(self) -> Any:
        """Return the counters for a checkpoint, so that a resumed run skips fruitless provers."""
        return {"target": self.target, **{name: getattr(self, name) for name in _SAVED}}

    def load(self, saved: Any) -> None:
        self.target = tuple(saved["target"])
        self.successes = self.piece.successes[self.activity.name]
        for name in _SAVED:
            setattr(self, name, saved[name])

    def trial(self) -> float:
        """Return the slices that the search gets before it is judged. A small piece needs none."""
        return min(
            max(self.piece.graph.size - SMALL, 0) / _VERTICES_PER_TRIAL_SLICE, _LONGEST_TRIAL
        )

    def is_gaining(self) -> bool:
        """Return whether the activity has succeeded lately, compared with its time before."""
        return self.idle < self.trial() + 2 * (self.spent - self.idle)

    def is_setting_up(self, time_left: float) -> bool:
        """Return whether this prover needs a long start, which half of the time left can finish."""
        return 0 < self.activity.setup(self.piece) - self.spent <= time_left / 2

    def holds_bound(self) -> bool:
        """Return whether the piece's present bound comes from this prover."""
        return self.piece.argument == self.activity.name

    def work_left(self) -> float:
        """Estimate the slices until this prover next lowers the bound."""
        if not self.successes and self.spent < self.activity.setup(self.piece):
            return 0
        if not self.done:
            return _UNTOLD * self.idle
        times = 100 / self.done - 1
        # The prover behind the bound has outdone all others so far, so its estimate is capped.
        times = min(times, _UNTOLD) if self.holds_bound() else max(times, 1)
        # On a symmetric graph, a search can seem nearly done for ever.
        return max(times * self.on_target, _UNTOLD * self.stalled)


class PieceSchedule:
    """Chooses among one thread's accounts for one piece."""

    def __init__(self, piece: Piece, accounts: list[Account], turn: float) -> None:
        self._piece, self._accounts = piece, accounts
        self.turn = turn  # of all schedules, the one with the lowest turn goes next
        self._spent = sum(account.spent for account in accounts)
        self._sides = FairShares[Role]()
        self.review()
        if self._search and self._search.activity.role == Role.SEARCHES:
            self._sides.charge(Role.PROVES, self._search.trial() / 2)  # a prover's start is slow

    def review(self) -> None:
        """Work out again which activities suit the piece, after it has changed."""
        live = [a for a in self._accounts if not a.is_over and a.activity.suits(self._piece)]
        mine = [account for account in live if account.is_mine]
        self.has_work, self.has_own_work = bool(live), bool(mine)
        self._provers = [a for a in mine or live if a.activity.role == Role.PROVES]
        self._search = next((a for a in mine if a.activity.role != Role.PROVES), None)

    def next_account(self) -> Account:
        side = self._sides.next_of((Role.PROVES, Role.SEARCHES))
        if self._search and (side == Role.SEARCHES or not self._provers):
            return self._search
        return min(self._provers, key=Account.work_left)

    def charge(self, account: Account, slices: float, finding: Finding, time_left: float) -> None:
        account.charge(slices, finding)
        self.turn += slices
        self._spent += slices
        if not (self._search and self._provers):
            return
        proving, searching = self._shares(self._search, time_left)
        if account is self._search:
            self._sides.charge(Role.SEARCHES, slices, searching)
        else:
            self._sides.charge(Role.PROVES, slices, proving)

    def _shares(self, search: Account, time_left: float) -> tuple[float, float]:
        """Return the shares of the provers and of the search."""
        gap = self._piece.bound - self._piece.goal
        if search.activity.role == Role.HELPS:
            return 1, MINOR_SHARE
        if search.is_gaining():
            if search.spent < _OPENING:
                return MINOR_SHARE, 1
            if self._piece.graph.size > _LARGE and gap > _WIDE_GAP:
                is_due = any(each.is_setting_up(time_left) for each in self._provers)
                return 1 if is_due else MINOR_SHARE, 1
        if self._can_finish(gap, time_left):
            return 1, MINOR_SHARE
        if gap == 1:  # a prover may as well find the last color
            return 1, 1
        if any(each.holds_bound() and each.work_left() <= time_left for each in self._provers):
            return 1, 1
        return MINOR_SHARE, 1

    def _can_finish(self, gap: int, time_left: float) -> bool:
        """Return whether a prover may close the gap in time, if no step takes longer than this."""
        least = min(account.work_left() for account in self._provers)
        return gap * least <= min(time_left, _UNTOLD * self._spent)

    def close(self) -> None:
        for account in self._accounts:
            if account.findings:
                account.findings.close()
