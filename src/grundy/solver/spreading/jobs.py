"""What a worker of a cluster does for a solve: a moment of one case, or of one lane.

Between jobs a worker keeps its tables and its lanes. Nothing but time depends on that.
"""

import threading
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

from grundy.core.decomposition.nodes import Finding, Piece, Problem
from grundy.kernels.compiler.compilation import compilation
from grundy.kernels.rng import make_rng
from grundy.methods.portfolio import searching
from grundy.methods.protocol import worker_alone
from grundy.methods.provers import DESCENT, PROVERS
from grundy.methods.provers.descent.cases import Case
from grundy.methods.provers.descent.lookups import listed
from grundy.methods.provers.descent.search import witness_order
from grundy.methods.provers.descent.walker import Walker, make_table
from grundy.methods.provers.shared.slicing import UNKNOWN, YES, Budget, coloring_found
from grundy.methods.schedule import Tree, share_out
from grundy.solver.alone import task_alone

_KEEP_SECONDS = 300
_kept: dict[Hashable, tuple[Any, threading.Timer]] = {}


class Outcome(NamedTuple):
    finding: Finding
    source: str
    seconds: float
    iterations: int = 0
    rest: Case | None = None
    lookups: Sequence[list[int]] = ()
    failures: tuple[str, ...] = ()


class CaseJob(NamedTuple):
    key: str  # of the piece in this run
    problem: Problem
    case: Case
    seconds: float

    def run(self) -> Outcome:
        with _keeping((self.key, threading.get_ident()), self.make_walker) as walker:
            return self.run_with(walker)

    def make_walker(self) -> Walker:
        piece = Piece(self.problem)
        return Walker(piece, make_table(piece), thread=0)

    def run_with(self, walker: Walker) -> Outcome:
        clock, worker = compilation.time_outside, worker_alone()
        started, finding = clock(), Finding()
        verdict, rest = walker.advance(self.case, Budget(worker))
        while verdict == UNKNOWN and rest and clock() < started + self.seconds:
            verdict, rest = walker.advance(rest, Budget(worker))
        if verdict == YES:
            finding = coloring_found(Piece(self.problem), worker, witness_order(walker.search))
        lookups = listed(walker.search.lookups)
        walker.search.lookups[:] = 0
        return Outcome(finding, DESCENT.name, clock() - started, rest=rest, lookups=lookups)


class LaneJob(NamedTuple):
    key: str
    problem: Problem
    plain_value: int
    seeds: tuple[int, ...]  # they tell the lanes of a piece apart
    has_provers: bool  # all that do not split, beside the search
    seconds: float
    seconds_left: float  # of the run

    def run(self) -> Outcome:
        with _keeping((self.key, self.seeds), lambda: _Lane(self)) as lane:
            outcome: Outcome = lane.run(self)
            return outcome


class _Lane:
    """What a thread of a local run does, on one piece."""

    def __init__(self, job: LaneJob) -> None:
        self._piece, self._end = Piece(job.problem), 0.0
        self._tree, self._task = Tree(self._piece), task_alone(job.problem, is_repeatable=False)
        self._task.seconds_left = lambda: self._end - compilation.time_outside()
        self._searcher = worker_alone(make_rng(*job.seeds))
        activities = [(searching, self._searcher)]
        if job.has_provers:
            worker = worker_alone(self._searcher.rng)
            activities += [(prover, worker) for prover in PROVERS if prover is not DESCENT]
        self._slices = share_out(self._tree, self._task, 0, activities)

    def run(self, job: LaneJob) -> Outcome:
        clock, piece, problem = compilation.time_outside, self._piece, job.problem
        started, iterations = clock(), self._searcher.iterations
        self._end = started + job.seconds_left
        known = Finding(problem.order, problem.bound, job.plain_value)
        self._tree.accept(piece, known, problem.argument)
        for offer in self._slices:
            if offer.settle:
                offer.settle()
            if clock() >= started + job.seconds:
                break
        return Outcome(
            finding=Finding(piece.order, piece.bound, piece.plain_value),
            source=piece.argument,
            seconds=clock() - started,
            iterations=self._searcher.iterations - iterations,
            failures=tuple(self._task.failures),
        )


Job = CaseJob | LaneJob


def run_job(job: Job) -> Outcome:
    return job.run()


@contextmanager
def _keeping(key: Hashable, make: Callable[[], Any]) -> Iterator[Any]:
    """For this job alone, and then for a while, since no word comes when a run has ended."""
    kept, timer = _kept.pop(key, (None, None))
    if timer:
        timer.cancel()
    kept = kept or make()
    yield kept
    timer = threading.Timer(_KEEP_SECONDS, _kept.pop, (key, None))
    timer.daemon, _kept[key] = True, (kept, timer)
    timer.start()
