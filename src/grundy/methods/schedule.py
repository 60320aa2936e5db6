"""Share a thread among the open pieces, and pass what is found up the tree."""

import itertools
import math
import threading
from collections.abc import Callable, Sequence
from contextlib import closing
from functools import partial

from grundy.core.decomposition.nodes import Finding, Node, Piece
from grundy.methods.accounts import Account, PieceSchedule
from grundy.methods.activity import Activity, Threads
from grundy.methods.protocol import NOTHING, Offer, Slices, Task, Worker

_SLICE_SECONDS = 0.003
_MOST_PIECES = 40  # that are worked on at a time


class Tree:
    """The decomposition of a graph, which all threads share, and its open pieces."""

    def __init__(self, root: Node, restore: Callable[[Piece], bool] | None = None) -> None:
        self.root, self._restore, self._lock = root, restore, threading.Lock()
        self.pieces = self._open_pieces()

    def _open_pieces(self) -> list[Piece]:
        while True:
            pieces = list(itertools.islice(self.root.pieces(), _MOST_PIECES))
            if not self._restore or not (restored := next(filter(self._restore, pieces), None)):
                return pieces
            self._pass_up(restored)

    def _pass_up(self, node: Node) -> None:
        while node is not self.root and node.parent:
            node = node.parent
            node.refresh()

    def offer(self) -> Offer:
        return Offer(self.root.order, self.root.bound, self.root.argument)

    def accept(self, piece: Piece, finding: Finding, source: str) -> Offer:
        with self._lock:
            value = self.root.value
            if not piece.accept(finding, source):
                return NOTHING
            self._pass_up(piece)
            self.pieces = self._open_pieces()
            offer = self.offer()
            return offer if self.root.value > value else offer._replace(order=None)


def share_out(
    tree: Tree, task: Task, index: int, activities: Sequence[tuple[Activity, Worker]]
) -> Slices:
    """Work on the tree in thread number `index`, until nothing is left to do."""
    with closing(_Schedules(task, index, activities)) as schedules:
        while schedule := schedules.next_schedule(tree.pieces):
            account, started = schedule.next_account(), task.seconds()
            if (finding := account.next_finding(task)) is None:
                account.is_over = True
                schedule.review()
                continue
            slices, time_left = 1.0, math.inf
            if not task.is_repeatable:
                slices = (task.seconds() - started) / _SLICE_SECONDS
                time_left = task.horizon() / _SLICE_SECONDS / max(1, len(tree.pieces))
            settle = partial(tree.accept, account.piece, finding, account.activity.name)
            yield Offer(settle=settle) if finding.has_result else NOTHING
            schedule.charge(account, slices, finding, time_left)


class _Schedules:
    """One thread's schedule for each open piece. All pieces get the same time."""

    def __init__(
        self, task: Task, index: int, activities: Sequence[tuple[Activity, Worker]]
    ) -> None:
        self._task, self._index, self._activities = task, index, activities
        self._schedules: dict[Piece, PieceSchedule] = {}
        self._pieces: list[Piece] = []
        self._turn = 0.0

    def next_schedule(self, pieces: list[Piece]) -> PieceSchedule | None:
        """Return the schedule whose turn it is.

        A thread with no work of its own takes up others'.
        """
        if pieces is not self._pieces:
            self._update(pieces)
        live = (schedule for schedule in self._schedules.values() if schedule.has_work)
        schedule = min(live, key=lambda each: (not each.has_own_work, each.turn), default=None)
        if schedule:
            self._turn = schedule.turn
        return schedule

    def _update(self, pieces: list[Piece]) -> None:
        self._pieces = pieces
        for piece in self._schedules.keys() - set(pieces):
            self._schedules.pop(piece).close()
        for schedule in self._schedules.values():
            schedule.review()
        # Threads start at different pieces, since a small one is done in a slice.
        first = self._index * len(pieces) // self._task.threads
        for piece in pieces[first:] + pieces[:first]:
            if piece not in self._schedules:
                accounts = [
                    self._open(place, piece)
                    for place, (activity, _) in enumerate(self._activities)
                    if piece.graph.size in activity.sizes
                ]
                self._schedules[piece] = PieceSchedule(piece, accounts, self._turn)

    def _open(self, place: int, piece: Piece) -> Account:
        """Return a new account. An activity that threads cannot share belongs to one of them."""
        task, (activity, worker) = self._task, self._activities[place]
        is_dealt = activity.threads == Threads.ALONE or (
            activity.threads == Threads.TOGETHER and task.is_repeatable
        )
        is_mine = not is_dealt or place % task.threads == self._index
        account = Account(activity, piece, worker, is_mine)
        if is_mine:
            piece.keep(f"time of {activity.name}", account)
        return account

    def close(self) -> None:
        for schedule in self._schedules.values():
            schedule.close()
