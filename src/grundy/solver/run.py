"""One run of the solver, from adjacency lists and settings to an outcome."""

import dataclasses
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from typing import TYPE_CHECKING

import numpy as np

from grundy.core.adjacency import Adjacency
from grundy.core.bounds import quick_bounds
from grundy.core.structure.components import find_components
from grundy.errors import warn
from grundy.graph import Graph, check_room
from grundy.kernels.arrays import Indices
from grundy.kernels.rng import make_rng
from grundy.methods import METHODS, KernelGroup
from grundy.methods.greedy import HEURISTICS, greedy_order
from grundy.methods.protocol import Offer, Slices, Task, Worker
from grundy.solver.driver import Driver
from grundy.solver.interruption import on_interrupt
from grundy.solver.outcome import Outcome, snapshot
from grundy.solver.settings import Settings
from grundy.system.clock import clock
from grundy.system.cluster import Cluster
from grundy.system.limits import MAX_ITERATIONS
from grundy.system.threads import threads_that_fit

if TYPE_CHECKING:
    from grundy.solver.checkpoint import Checkpoint
    from grundy.solver.cluster.loop import ClusterSolve

# A context in which other cores compile the kernels that a run will need.
WarmUp = Callable[[Adjacency, Settings], AbstractContextManager[object]]

_OPENING_HERE_ARCS = 200_000  # up to this the opening takes a moment, and is never cut short
_HUGE_ARCS = 4_000_000  # beyond this a greedy order takes seconds
_FORECAST_SECONDS = 1.0  # a shorter run is not worth an estimate


def check_room_to_solve(graph: Graph) -> None:
    """Refuse a graph whose solve would take more memory than is free."""
    check_room(graph, "solving for", per_vertex=120, per_edge=24)


class Run:
    """One solve. It opens with the quick bounds and greedy orders, and then runs the method."""

    def __init__(
        self,
        graph: Adjacency,
        settings: Settings,
        start: Indices | None = None,
        checkpoint: "Checkpoint | None" = None,
        cluster: Cluster | None = None,
    ) -> None:
        if (threads := threads_that_fit(settings.threads)) < settings.threads:
            settings = dataclasses.replace(settings, threads=threads)
        self.settings, self._checkpoint = settings, checkpoint
        self._method = METHODS[settings.method]
        self._code = self._method.load() if self._method.load else None
        self._on_cluster = _cluster_solve(cluster, settings) if cluster else None
        self._workers: list[Worker] = []
        self._driver = driver = Driver(graph, settings)
        self.incumbent = driver.incumbent
        self.seconds, self.interrupt = driver.seconds, driver.interrupt
        self.has_ended = driver.should_stop
        self._task = Task(
            graph=graph,
            connected=settings.connected,
            components=find_components(graph),
            limits=graph.degrees().view(np.uint32) + 1,
            best=self.incumbent,
            start=start,
            threads=settings.threads,
            is_repeatable=settings.iterations is not None and not (checkpoint or cluster),
            seconds=driver.seconds,
            seconds_left=driver.seconds_left,
            should_stop=driver.should_stop,
            failures=driver.failures,
            restore=checkpoint.restore if checkpoint else None,
        )

    def execute(
        self,
        on_tick: Callable[[], None] = lambda: None,
        warm_up: WarmUp = lambda *_: nullcontext(),
        handles_signals: bool = True,
    ) -> Outcome:
        """Solve, and call `on_tick` in this thread some twenty times a second and at the end."""
        task, driver = self._task, self._driver
        self.incumbent.consider(Offer(task.components.order if task.start is None else task.start))
        with on_interrupt(driver.interrupt) if handles_signals else nullcontext():
            outcome = self._solve_until_stopped(on_tick, warm_up)
        for failure in dict.fromkeys(driver.failures):
            remark = f"a part of the solver failed: {failure}; the order and the bound still hold"
            warn(remark, RuntimeWarning)
        on_tick()
        # A signal may have come during the estimate, after the outcome was taken.
        return outcome._replace(stop_reason="interrupted") if driver.is_interrupted else outcome

    def _solve_until_stopped(self, on_tick: Callable[[], None], warm_up: WarmUp) -> Outcome:
        driver, outcome = self._driver, None
        try:
            with warm_up(self._task.graph, self.settings):
                self._solve_and_save(on_tick)
                driver.close()
                outcome = self.outcome()
                if not outcome.optimal:
                    outcome = outcome._replace(next_bound_hours=self.next_bound_hours())
        except KeyboardInterrupt:
            driver.is_interrupted = True
        finally:
            driver.close()
            if self._on_cluster:
                self._on_cluster.finish(driver.is_interrupted or driver.seconds_left() <= 0)
        return outcome or self.outcome()

    def next_bound_hours(self) -> float | None:
        """Estimate the core hours to lower the bound by one, in a fiftieth of the time so far.

        An estimate below what the run has already spent is too often wrong, and is not given.
        """
        has_provers = self._method.kernels == KernelGroup.SEARCH_AND_PROVERS
        if not has_provers or self.seconds() < _FORECAST_SECONDS or not self.incumbent.takes_bounds:
            return None
        hours = clock.load(_load_forecast)(self._task)
        if hours is None or 3600 * hours < self.seconds() * self.settings.threads:
            return None
        return hours

    def _solve_and_save(self, on_tick: Callable[[], None]) -> None:
        if not (checkpoint := self._checkpoint):
            self._solve(on_tick)
            return

        def save_too() -> None:
            checkpoint.save_if_due(self.incumbent)
            on_tick()

        self.incumbent.consider(checkpoint.offer)
        try:
            self._solve(save_too)
        finally:
            checkpoint.save(self.incumbent)

    def _solve(self, on_tick: Callable[[], None]) -> None:
        task, driver = self._task, self._driver
        arcs = len(task.graph.targets)
        # On a huge graph only the first thread makes a greedy order, while the others start.
        is_huge = self._code is not None and arcs > _HUGE_ARCS
        opening = self._opening(heuristics=() if is_huge else HEURISTICS)
        if arcs <= _OPENING_HERE_ARCS:
            driver.run_here(opening)
        else:
            driver.run([opening], on_tick)
        if self._code and not driver.should_stop():
            self.incumbent.trust_bound()
            on_tick()
            first, *others = self._slices_of_threads()
            if is_huge:
                first = _chained(_greedy_slices(task.graph, HEURISTICS[:1]), first)
            driver.run([first, *others], on_tick, lockstep=task.is_repeatable)

    def _opening(self, heuristics: tuple[str, ...]) -> Slices:
        """Yield the quick bounds, what the method's shortcut finds, and these greedy orders."""
        task = self._task
        bounds = quick_bounds(task.graph, task.components, task.connected)
        task.limits = bounds.limits
        yield Offer(bound=bounds.best, argument=bounds.name)
        shortcut = self._code.shortcut if self._code else None
        if shortcut and not task.is_repeatable and not task.should_stop():
            self.incumbent.trust_bound()
            yield from shortcut(task, self._new_worker(0, MAX_ITERATIONS))
        yield from _greedy_slices(task.graph, heuristics)

    def _slices_of_threads(self) -> list[Slices]:
        """Start the method once for each thread, with the iterations shared among them."""
        settings = self.settings
        count = settings.threads if self._method.is_parallel and not self._on_cluster else 1
        total = MAX_ITERATIONS if settings.iterations is None else settings.iterations
        quotas = ((total + count - 1 - index) // count for index in range(count))
        return [self._slices_of_thread(index, quota) for index, quota in enumerate(quotas)]

    def _slices_of_thread(self, index: int, quota: int) -> Slices:
        assert self._code is not None
        worker = self._new_worker(index, quota)
        if self._on_cluster:
            slices = self._on_cluster.slices(self._task, worker)
        else:
            slices = self._code.run(self._task, worker, self.settings.parameters)
        try:
            while worker.iterations_left and (offer := next(slices, None)) is not None:
                yield offer
        finally:
            slices.close()

    def _new_worker(self, index: int, quota: int) -> Worker:
        worker = Worker(index, make_rng(self.settings.seed, index), quota)
        self._workers.append(worker)
        return worker

    def outcome(self) -> Outcome:
        """Return the outcome as it stands."""
        iterations = sum(worker.iterations for worker in self._workers)
        found = snapshot(self.incumbent)
        return found._replace(
            num_components=self._task.components.number,
            iterations=iterations,
            seconds=self.seconds(),
            stop_reason=self._stop_reason(found.optimal, iterations),
        )

    def _stop_reason(self, is_optimal: bool, iterations: int) -> str:
        limit = self.settings.iterations
        if self._driver.is_interrupted:
            return "interrupted"
        if is_optimal:
            return "optimal"
        if self._driver.is_decided():
            return "decided"
        if limit is not None and iterations >= limit:
            return "iterations"
        return "time_limit" if self._driver.seconds_left() <= 0 else "finished"


def _greedy_slices(graph: Adjacency, heuristics: tuple[str, ...]) -> Slices:
    for heuristic in heuristics:
        yield Offer(greedy_order(graph, heuristic))


def _chained(first: Slices, second: Slices) -> Slices:
    """Yield from one generator and then the other. Unlike `itertools.chain`, this can be closed."""
    yield from first
    yield from second


def _cluster_solve(cluster: Cluster, settings: Settings) -> "ClusterSolve":
    from grundy.solver.cluster.loop import ClusterSolve

    return ClusterSolve(cluster, settings)


def _load_forecast() -> Callable[[Task], float | None]:
    from grundy.solver.forecast import core_hours

    return core_hours
