"""Define the interface that the search and each prover share."""

from collections.abc import Callable, Generator
from enum import Enum, auto
from typing import NamedTuple

from grundy.core.decomposition.nodes import Finding, Piece
from grundy.methods.protocol import Task, Worker
from grundy.system.clock import clock

Findings = Generator[Finding, None, None]
Start = Callable[[Piece, Task, Worker], Findings]
NO_FINDING = Finding()
ANY_SIZE = range(2**32)


class Threads(Enum):
    """How several threads work on one activity."""

    ALONE = auto()  # one thread has it
    APART = auto()  # each thread makes its own random choices
    TOGETHER = auto()  # they share tables; or if the run must be repeatable, one thread has it


class Role(Enum):
    """What an activity is for, which decides its share of the time."""

    PROVES = auto()
    SEARCHES = auto()  # it gets most of the time when no prover can finish
    HELPS = auto()  # it searches, but never gets most of the time


class Activity(NamedTuple):
    """The search or a prover: how to load its generator of findings, and the pieces it suits."""

    name: str
    load: Callable[[], Start]
    threads: Threads
    role: Role = Role.PROVES
    sizes: range = ANY_SIZE
    suits: Callable[[Piece], bool] = lambda _: True  # as the piece now stands
    setup: Callable[[Piece], float] = lambda _: 0  # the slices before it can be judged

    def start(self, piece: Piece, task: Task, worker: Worker) -> Findings:
        return clock.load(self.load)(piece, task, worker)
