"""One run, from a graph and settings to a result."""

import dataclasses
import importlib
from collections.abc import Callable
from contextlib import nullcontext
from typing import TYPE_CHECKING

import numpy as np

from grundy.core.bounds import quick_bounds
from grundy.core.structure.components import find_components
from grundy.errors import warn
from grundy.graph import Graph, adjacency_of, check_room
from grundy.kernels.arrays import Indices
from grundy.kernels.compiler.compilation import compilation
from grundy.kernels.rng import make_rng
from grundy.methods import METHODS, KernelGroup
from grundy.methods.greedy import HEURISTICS, greedy_order
from grundy.methods.protocol import Offer, Slices, Task, Worker
from grundy.result import Result
from grundy.solver.driver import Driver
from grundy.solver.interruption import on_interrupt
from grundy.solver.outcome import make_result
from grundy.solver.settings import Settings
from grundy.system.cluster import Cluster
from grundy.system.limits import MAX_ITERATIONS
from grundy.system.threads import threads_that_fit

if TYPE_CHECKING:
    from grundy.solver.checkpoint import Checkpoint

_OPENING_HERE_ARCS = 200_000  # up to which the opening is over in a moment, and is never cut short
_HUGE_ARCS = 4_000_000
_FORECAST_SECONDS = 1.0  # a shorter run is not worth an estimate


class Run:
    def __init__(
        self,
        graph: Graph,
        settings: Settings,
        start: Indices | None = None,
        checkpoint: "Checkpoint | None" = None,
        cluster: Cluster | None = None,
    ) -> None:
        if (threads := threads_that_fit(settings.threads)) < settings.threads:
            settings = dataclasses.replace(settings, threads=threads)
        self._graph, self.settings, self._start = graph, settings, start
        self._checkpoint, self._cluster = checkpoint, cluster
        check_room(graph, "solving for", per_vertex=120, per_edge=24)
        self._method = METHODS[settings.method].load()
        self._workers: list[Worker] = []
        self._driver = Driver(adjacency_of(graph), settings)
        self.incumbent = self._driver.incumbent
        self.seconds, self.interrupt = self._driver.seconds, self._driver.interrupt
        self.has_ended = self._driver.should_stop
        self._components = find_components(adjacency_of(graph))
        self._task = self._make_task()

    def _make_task(self) -> Task:
        graph, settings, driver = adjacency_of(self._graph), self.settings, self._driver
        is_local = self._checkpoint is None and self._cluster is None
        return Task(
            graph=graph,
            connected=settings.connected,
            components=self._components,
            limits=graph.degrees().view(np.uint32) + 1,
            best=self.incumbent,
            start=self._start,
            threads=settings.threads,
            is_repeatable=settings.iterations is not None and is_local,
            seconds=driver.seconds,
            seconds_left=driver.seconds_left,
            should_stop=driver.should_stop,
            failures=driver.failures,
            restore=self._checkpoint.restore if self._checkpoint else None,
        )

    def execute(
        self, on_tick: Callable[[], None] = lambda: None, handles_signals: bool = True
    ) -> Result:
        """Solve. `on_tick` is called in this thread, some twenty times a second and at the end."""
        driver = self._driver
        self.incumbent.consider(
            Offer(self._components.order if self._start is None else self._start)
        )
        with on_interrupt(driver.interrupt) if handles_signals else nullcontext():
            result = self._solve_until_stopped(on_tick)
        for failure in dict.fromkeys(driver.failures):
            remark = f"a part of the solver failed: {failure}; the order and the bound still hold"
            warn(remark, RuntimeWarning)
        if driver.is_interrupted:  # perhaps only during the estimate, after the result was made
            result = dataclasses.replace(result, stop_reason="interrupted")
        on_tick()
        return result

    def _solve_until_stopped(self, on_tick: Callable[[], None]) -> Result:
        # By its name: the warm-up runs parts of the solver, and so stands above it.
        warmup = importlib.import_module("grundy.warmup.ahead")
        result = None
        try:
            with warmup.compiling_ahead(self._task.graph, self.settings):
                self._solve_and_save(on_tick)
                self._driver.close()
                result = self.result()
                if not result.optimal and (hours := self.next_bound_hours()) is not None:
                    result = dataclasses.replace(result, next_bound_hours=hours)
        except KeyboardInterrupt:
            self._driver.is_interrupted = True
        finally:
            self._driver.close()
            if self._cluster and self._workers:
                loop = compilation.imported("grundy.solver.cluster.loop")
                was_needed = self._driver.is_interrupted or self._driver.seconds_left() <= 0
                loop.finish(self._cluster, was_needed)
        return result or self.result()

    def next_bound_hours(self) -> float | None:
        """An estimate, which takes a fiftieth of the time so far."""
        has_provers = METHODS[self.settings.method].kernels == KernelGroup.SEARCH_AND_PROVERS
        if not has_provers or self.seconds() < _FORECAST_SECONDS or not self.incumbent.takes_bounds:
            return None
        hours: float | None = compilation.imported("grundy.solver.forecast").core_hours(self._task)
        return hours

    def _solve_and_save(self, on_tick: Callable[[], None]) -> None:
        if not (checkpoint := self._checkpoint):
            self._solve(self._task, on_tick)
            return

        def save_too() -> None:
            checkpoint.save_if_due(self.incumbent)
            on_tick()

        self.incumbent.consider(checkpoint.offer)
        try:
            self._solve(self._task, save_too)
        finally:
            checkpoint.save(self.incumbent)

    def _solve(self, task: Task, on_tick: Callable[[], None]) -> None:
        """Every method opens with the bounds and the greedy orders."""
        driver = self._driver
        is_hurried = self._method is not None and len(task.graph.targets) > _HUGE_ARCS
        bounds = _bound_slices(task)
        greedy = _greedy_slices(task, HEURISTICS[:1] if is_hurried else HEURISTICS)
        if len(task.graph.targets) <= _OPENING_HERE_ARCS:
            driver.run_here(bounds)
            self._try_shortcut(task)
            driver.run_here(greedy)
        elif is_hurried:  # one greedy order takes seconds, for which only the first lane waits
            driver.run([bounds], on_tick)
        elif task.threads > 1:
            driver.run([bounds, greedy], on_tick)
        else:
            driver.run([_chained(bounds, greedy)], on_tick)
        if self._method and not driver.should_stop():
            self.incumbent.trust_bound()
            on_tick()
            driver.run(self._slices_of_threads(task, greedy), on_tick, lockstep=task.is_repeatable)

    def _try_shortcut(self, task: Task) -> None:
        method = METHODS[self.settings.method]
        if method.shortcut and not task.is_repeatable and not self._driver.should_stop():
            self.incumbent.trust_bound()
            worker = self._new_worker(0, MAX_ITERATIONS)
            self._driver.run_here(method.load(method.shortcut)(task, worker))

    def _slices_of_threads(self, task: Task, rest_of_opening: Slices) -> list[Slices]:
        """The method once for each thread, with the iterations shared out."""
        settings = self.settings
        is_parallel = METHODS[settings.method].is_parallel and not self._cluster
        count = settings.threads if is_parallel else 1
        total = MAX_ITERATIONS if settings.iterations is None else settings.iterations
        quotas = ((total + count - 1 - index) // count for index in range(count))
        first, *others = (
            self._slices_of_thread(task, index, quota) for index, quota in enumerate(quotas)
        )
        return [_chained(rest_of_opening, first), *others]

    def _new_worker(self, index: int, quota: int) -> Worker:
        worker = Worker(index, make_rng(self.settings.seed, index), quota)
        self._workers.append(worker)
        return worker

    def _slices_of_thread(self, task: Task, index: int, quota: int) -> Slices:
        worker = self._new_worker(index, quota)
        if self._cluster:
            loop = compilation.imported("grundy.solver.cluster.loop")
            slices = loop.run(task, worker, self.settings, self._cluster)
        else:
            slices = self._method(task, worker, self.settings.parameters)
        try:
            while worker.iterations_left and (offer := next(slices, None)) is not None:
                yield offer
        finally:
            slices.close()

    def result(self) -> Result:
        """The result as it stands."""
        iterations = sum(worker.iterations for worker in self._workers)
        return make_result(
            self._graph,
            self.settings,
            self.incumbent,
            num_components=self._components.number,
            iterations=iterations,
            seconds=self.seconds(),
            stop_reason=lambda is_optimal: self._stop_reason(is_optimal, iterations),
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


def _bound_slices(task: Task) -> Slices:
    bounds = quick_bounds(task.graph, task.components, task.connected)
    task.limits = bounds.limits
    yield Offer(bound=bounds.best, argument=bounds.name)


def _greedy_slices(task: Task, heuristics: tuple[str, ...]) -> Slices:
    for heuristic in heuristics:
        yield Offer(greedy_order(task.graph, heuristic))


def _chained(first: Slices, second: Slices) -> Slices:
    """Unlike `itertools.chain`, it can be closed."""
    yield from first
    yield from second
