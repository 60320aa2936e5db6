"""One rule that shares a thread among the search and the provers, on all open pieces.

Each is charged for its time, divided by its share, and the least charged goes next. The price rises
with the time since it last narrowed the gap, relative to the time that it had needed until then.
"""

import itertools
import threading
from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from dataclasses import dataclass
from enum import Enum, auto
from functools import partial
from typing import NamedTuple

from grundy.core.decomposition.nodes import Finding, Node, Piece
from grundy.kernels.compiler.compilation import compilation
from grundy.methods.protocol import NOTHING, Offer, Slices, Task, Worker, describe_failure

Findings = Generator[Finding, None, None]
NO_FINDING = Finding()
ANY_SIZE = range(2**32)

_SLICE_SECONDS = 0.003
_LEAD = 4  # times the share, for the prover that holds the bound
_SETUP_SHARE = 30
_LEAST_SHARE = 0.01  # of one that has ceased to suit
_MOST_PIECES = 40  # that are worked on at a time


class Threads(Enum):
    ALONE = auto()  # one thread has it, with the share of all
    APART = auto()  # each thread makes its own random choices
    TOGETHER = auto()  # they share tables; or if the run must be repeatable, one thread has it


class Activity(NamedTuple):
    """Where to find `run(piece, task, worker)`, a generator of findings, and where it suits."""

    name: str
    module: str
    patience: float  # the slices that it may take for its first success
    threads: Threads
    sizes: range = ANY_SIZE
    suits: Callable[[Piece], bool] = lambda _: True  # as the piece now stands
    share: Callable[[Piece], float] = lambda _: 1  # of the time
    # The slices that it takes to get going. Until its first success, those are cheap.
    setup: Callable[[Piece], float] = lambda _: 0

    def start(self, piece: Piece, task: Task, worker: Worker) -> Findings:
        module = compilation.imported(f"grundy.methods.{self.module}")
        findings: Findings = module.run(piece, task, worker)
        return findings


class Tree:
    """The decomposition that all threads share."""

    def __init__(self, root: Node) -> None:
        self.root, self._lock = root, threading.Lock()
        self.pieces = self._open_pieces()

    def _open_pieces(self) -> list[Piece]:
        return list(itertools.islice(self.root.pieces(), _MOST_PIECES))

    def offer(self) -> Offer:
        return Offer(self.root.order, self.root.bound, self.root.argument)

    def accept(self, piece: Piece, finding: Finding, source: str) -> Offer:
        with self._lock:
            value = self.root.value
            if not piece.accept(finding, source):
                return NOTHING
            node: Node = piece
            while node is not self.root and node.parent:
                node = node.parent
                node.refresh()
            self.pieces = self._open_pieces()
            offer = self.offer()
            return offer if self.root.value > value else offer._replace(order=None)


@dataclass
class _Account:
    activity: Activity
    piece: Piece
    worker: Worker
    is_mine: bool
    weight: int  # the threads that it stands in for
    charged: float = 0.0
    findings: Findings | None = None
    is_over: bool = False
    spent: float = 0.0
    spent_at_success: float = 0.0
    successes: int = 0

    def next_finding(self, task: Task) -> Finding | None:
        """None once it has ended. If it fails, the others go on without it."""
        try:
            self.findings = self.findings or self.activity.start(self.piece, task, self.worker)
            return next(self.findings, None)
        except AssertionError:
            raise  # something that it has found is false
        except Exception as error:
            task.failures.append(describe_failure(self.activity.name, error))
            return None

    def charge(self, slices: float) -> None:
        activity, piece = self.activity, self.piece
        self.spent += slices
        if self.successes != (successes := piece.successes[activity.name]):
            self.successes, self.spent_at_success = successes, self.spent
        if not self.successes and self.spent < activity.setup(piece):
            self.charged += slices / _SETUP_SHARE
            self.spent_at_success = self.spent
            return
        idle = (self.spent - self.spent_at_success) / (activity.patience + self.spent_at_success)
        weight = self.weight * _LEAD if piece.argument == activity.name else self.weight
        share = weight * activity.share(piece) if activity.suits(piece) else _LEAST_SHARE
        self.charged += slices * (1 + idle) / share


def share_out(
    tree: Tree, task: Task, index: int, activities: Sequence[tuple[Activity, Worker]]
) -> Slices:
    """Work on the tree in thread number `index`, until nothing is left to do."""
    with closing(_Accounts(task, index, activities)) as accounts:
        while account := accounts.next_account(tree.pieces):
            activity, piece, started = account.activity, account.piece, task.seconds()
            if (finding := account.next_finding(task)) is None:
                account.is_over = True
                continue
            slices = 1.0 if task.is_repeatable else (task.seconds() - started) / _SLICE_SECONDS
            settle = partial(tree.accept, piece, finding, activity.name)
            yield NOTHING if finding is NO_FINDING else Offer(settle=settle)
            account.charge(slices)


class _Accounts:
    """The accounts of one thread."""

    def __init__(
        self, task: Task, index: int, activities: Sequence[tuple[Activity, Worker]]
    ) -> None:
        self._task, self._index, self._activities = task, index, activities
        self._accounts: dict[Piece, list[_Account]] = {}
        self._pieces: list[Piece] = []
        self._suited: list[_Account] = []
        self._now = 0.0

    def next_account(self, pieces: list[Piece]) -> _Account | None:
        """A thread that has nothing of its own left takes up what was dealt to others."""
        if pieces is not self._pieces:
            self._update(pieces)
        live = (account for account in self._suited if not account.is_over)
        account = min(live, key=lambda each: (not each.is_mine, each.charged), default=None)
        if account:
            self._now = account.charged
        return account

    def _update(self, pieces: list[Piece]) -> None:
        self._pieces = pieces
        for piece in self._accounts.keys() - set(pieces):
            self._close(piece)
        # Threads start at different pieces, since a small one is done in a slice.
        turn = self._index * len(pieces) // self._task.threads
        self._suited = []
        for piece in pieces[turn:] + pieces[:turn]:
            if piece not in self._accounts:
                self._accounts[piece] = [
                    self._open(place, piece)
                    for place, (activity, _) in enumerate(self._activities)
                    if piece.graph.size in activity.sizes
                ]
            self._suited += [a for a in self._accounts[piece] if a.activity.suits(piece)]
        for account in self._suited:
            account.charged = max(account.charged, self._now)

    def _open(self, place: int, piece: Piece) -> _Account:
        """What threads cannot help each other at is dealt out among them."""
        task, (activity, worker) = self._task, self._activities[place]
        is_dealt = activity.threads == Threads.ALONE or (
            activity.threads == Threads.TOGETHER and task.is_repeatable
        )
        is_mine = not is_dealt or place % task.threads == self._index
        return _Account(activity, piece, worker, is_mine, weight=task.threads if is_dealt else 1)

    def _close(self, piece: Piece) -> None:
        for account in self._accounts.pop(piece):
            if account.findings:
                account.findings.close()

    def close(self) -> None:
        for piece in list(self._accounts):
            self._close(piece)
