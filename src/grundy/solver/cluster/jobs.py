"""Define the two jobs that a worker does for a solve, each of which takes a few seconds.

One advances a case of the descent, and the other the search and the remaining provers. Between jobs
a worker keeps their state, but only to save time.
"""

import threading
from collections.abc import Sequence
from typing import NamedTuple

from grundy.core.decomposition.nodes import Finding, Piece, Problem
from grundy.kernels.rng import make_rng
from grundy.methods.portfolio import searching
from grundy.methods.protocol import worker_alone
from grundy.methods.provers import DESCENT, PROVERS
from grundy.methods.provers.descent.case_runner import CaseRunner, make_table
from grundy.methods.provers.descent.cases import Case
from grundy.methods.provers.descent.lookups import listed
from grundy.methods.provers.descent.search import order_found
from grundy.methods.provers.shared.slicing import UNKNOWN, YES, Budget, coloring_found
from grundy.methods.schedule import Tree, share_out
from grundy.solver.alone import task_alone
from grundy.solver.cluster.worker_state import has_ended, kept, within_memory
from grundy.system.clock import clock


class JobOutcome(NamedTuple):
    """What a job has found, and for a case what is left of it."""

    finding: Finding
    source: str
    seconds: float
    iterations: int = 0
    rest: Case | None = None
    lookups: Sequence[list[int]] = ()
    failures: tuple[str, ...] = ()


class CaseJob(NamedTuple):
    """A job that advances one case of the descent."""

    solve: str  # a token that tells it from the other solves on the cluster
    piece: int  # its number in that solve
    problem: Problem
    case: Case
    seconds: float

    def run(self) -> JobOutcome:
        with kept(self.solve, (self.piece, threading.get_ident()), self.make_runner) as runner:
            return self.run_with(runner)

    def make_runner(self) -> CaseRunner:
        piece = Piece(self.problem)
        return CaseRunner(piece, make_table(piece), thread=0)

    def run_with(self, runner: CaseRunner) -> JobOutcome:
        worker = worker_alone()
        started, finding = clock.now(), Finding()
        verdict, rest = runner.advance(self.case, Budget(worker))
        while verdict == UNKNOWN and rest and clock.now() < started + self.seconds:
            if has_ended(self.solve):
                break
            verdict, rest = runner.advance(rest, Budget(worker))
        if verdict == YES:
            finding = coloring_found(Piece(self.problem), worker, order_found(runner.search))
        lookups = listed(runner.search.lookups)
        runner.search.lookups[:] = 0
        return JobOutcome(finding, DESCENT.name, clock.now() - started, rest=rest, lookups=lookups)


class PortfolioJob(NamedTuple):
    """A job that advances the search on a piece, and perhaps the provers that do not split."""

    solve: str
    piece: int
    problem: Problem
    plain_value: int
    seeds: tuple[int, ...]  # they tell the portfolios of a piece apart
    has_provers: bool  # whether the provers other than the descent run beside the search
    seconds: float
    seconds_left: float  # of the run

    def run(self) -> JobOutcome:
        with kept(self.solve, (self.piece, self.seeds), lambda: _Portfolio(self)) as portfolio:
            return portfolio.run(self)


class _Portfolio:
    """The search and provers that one thread of a local run would have, on one piece."""

    def __init__(self, job: PortfolioJob) -> None:
        self._piece = Piece(job.problem)
        self._tree, self._task = Tree(self._piece), task_alone(job.problem, is_repeatable=False)
        self._searcher = worker_alone(make_rng(*job.seeds))
        activities = [(searching, self._searcher)]
        if job.has_provers:
            worker = worker_alone(self._searcher.rng)
            activities += [(prover, worker) for prover in PROVERS if prover is not DESCENT]
        self._slices = share_out(self._tree, self._task, 0, activities)

    def run(self, job: PortfolioJob) -> JobOutcome:
        piece, problem = self._piece, job.problem
        started, iterations = clock.now(), self._searcher.iterations
        self._task.seconds_left = lambda: started + job.seconds_left - clock.now()
        known = Finding(problem.order, problem.bound, job.plain_value)
        self._tree.accept(piece, known, problem.argument)
        for offer in self._slices:
            if offer.settle:
                offer.settle()
            if clock.now() >= started + job.seconds or has_ended(job.solve):
                break
        return JobOutcome(
            finding=Finding(piece.order, piece.bound, piece.plain_value),
            source=piece.argument,
            seconds=clock.now() - started,
            iterations=self._searcher.iterations - iterations,
            failures=tuple(self._task.failures),
        )


Job = CaseJob | PortfolioJob


def run_job(job: Job) -> JobOutcome:
    """Run a job on the Dask worker that calls this."""
    from distributed import get_worker

    worker = get_worker()
    with within_memory(worker.memory_manager.memory_limit, worker.state.nthreads):
        return job.run()
