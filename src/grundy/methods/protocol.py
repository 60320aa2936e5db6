"""Define the interface of every method.

A method is a generator that the driver starts once for each thread. It does a slice of work of
some milliseconds, and yields what it has found.
"""

import math
import threading
import traceback
from collections.abc import Callable, Generator
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, Protocol, TypeVar

from grundy.core.adjacency import Adjacency
from grundy.core.structure.components import Components
from grundy.kernels.arrays import Indices
from grundy.kernels.rng import Rng, make_rng
from grundy.system.limits import MAX_ITERATIONS
from grundy.system.once import BuiltOnce

if TYPE_CHECKING:  # a greedy solve does not load it
    from grundy.core.decomposition.nodes import Piece

# The work in one slice, in units of about a nanosecond: one visit to a neighbor.
SLICE_WORK = 3_000_000
TINY = 14  # vertices, up to which peeling nearly always ends within a few slices
ONE_WORD = 64  # vertices, up to which a set is one machine word
SMALL = 40  # vertices, up to which peeling or the descent mostly finishes

Shared = TypeVar("Shared")


class Offer(NamedTuple):
    """What a slice has found on the whole graph: an order or its beginning, a bound, or nothing."""

    order: Indices | None = None
    bound: int | None = None
    argument: str = ""  # the names of the rules behind the bound
    # Changes what threads share, at the moment when the offer counts, and returns the real one.
    settle: "Callable[[], Offer] | None" = None


NOTHING = Offer()
Slices = Generator[Offer, None, None]


def describe_failure(part: str, error: Exception) -> str:
    place = traceback.extract_tb(error.__traceback__)[-1]
    cause = " ".join(f"{type(error).__name__}: {error}".split())[:200]
    return f"{part} stopped at {Path(place.filename).name}, line {place.lineno} ({cause})"


class Standing(Protocol):
    """The best order and bound that any thread has offered, as methods may read them."""

    lock: threading.Lock  # for reading more than one field
    value: int
    bound: int
    argument: str
    order: Indices
    colors: Indices  # of each vertex


@dataclass
class Task:
    """The problem and the limits that all threads of a run share."""

    graph: Adjacency
    connected: bool
    components: Components
    limits: Indices  # the highest color that each vertex can get
    best: Standing
    start: Indices | None  # the user's own order
    threads: int
    is_repeatable: bool  # then the clock must not steer the work
    seconds: Callable[[], float]
    # For other people's solvers, which cannot be run in slices.
    seconds_left: Callable[[], float]
    should_stop: Callable[[], bool]
    failures: list[str] = field(default_factory=list)  # of parts that the run went on without
    # Gives a piece the work that a checkpoint has kept, and returns whether there was any.
    restore: "Callable[[Piece], bool] | None" = None
    _shared: BuiltOnce = field(default_factory=BuiltOnce)

    def horizon(self) -> float:
        """Return the seconds within which work must pay off. With a checkpoint there is no end."""
        return math.inf if self.restore else self.seconds_left()

    def shared(self, build: Callable[["Task"], Shared]) -> Shared:
        """Return `build(self)`, which only the first thread to ask computes."""
        return self._shared.get(build, self)

    def shared_if_ready(self, build: Callable[["Task"], Shared]) -> Shared | None:
        return self._shared.get_if_built(build)


@dataclass
class Worker:
    """The state that one thread has for itself. A method adds the iterations that it makes."""

    index: int
    rng: Rng
    quota: int
    iterations: int = 0

    @property
    def iterations_left(self) -> int:
        return max(0, self.quota - self.iterations)


def worker_alone(rng: Rng | None = None) -> Worker:
    """Return a worker with no limit, for work outside the threads of a run."""
    return Worker(index=0, rng=make_rng(0) if rng is None else rng, quota=MAX_ITERATIONS)
