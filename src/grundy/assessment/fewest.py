"""Search on all threads for an order with few colors, until it meets a clique or a limit.

First-fit on the classes of a proper coloring, taken in turn, uses no more colors than that has.
"""

import itertools
import threading
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from contextlib import closing

import numpy as np

from grundy.core.adjacency import Adjacency
from grundy.core.cliques import greedy_clique
from grundy.core.coloring import by_color, first_fit
from grundy.kernels.arrays import Indices
from grundy.kernels.rng import make_rng
from grundy.methods.protocol import SLICE_WORK, Worker
from grundy.methods.recoloring import Recoloring, make_recoloring, recolor
from grundy.methods.usual_orders import SmallestLast
from grundy.solver.interruption import on_interrupt
from grundy.solver.settings import Settings
from grundy.system.clock import clock
from grundy.system.limits import MAX_ITERATIONS
from grundy.system.terminal import StatusLine
from grundy.system.threads import starting_threads, threads_that_fit

# In steps for each vertex. A short memory suits stencils, and a long one graphs with large cliques.
# So a search takes them in turn, in phases that grow longer.
_MEMORIES, _FIRST_PHASE = (1000, 1, 10), 30
_PATIENCE = 50  # steps without success, times n³, which ends the search only on a small graph
_TICK = 0.05  # seconds between two looks for a signal, and at the progress display
_CLIQUE_TRIES, _SLICES_PER_CLIQUE_TRY = 60, 4


class Fewest:
    """The search, with the best order and the largest clique that any of its threads has found."""

    def __init__(
        self, graph: Adjacency, cores: SmallestLast, order: Indices, clique: Indices
    ) -> None:
        self._graph, self._cores, self._lock = graph, cores, threading.Lock()
        self.order, self.colors, self.clique = order, first_fit(graph, order), clique
        self.num_colors = int(self.colors.max(initial=0))
        self.trace = [(0.0, self.num_colors)]
        self.iterations, self.seconds, self.stop_reason = 0, 0.0, "optimal"
        self._started = self._time_limit = 0.0

    def run(self, settings: Settings, progress: bool) -> None:
        """Search within the limits. One thread does it if they include the iterations."""
        if self.num_colors == len(self.clique):
            return
        self._started, self._time_limit, self.stop_reason = clock.now(), settings.time_limit, ""
        threads = threads_that_fit(settings.threads) if settings.iterations is None else 1
        quota = MAX_ITERATIONS if settings.iterations is None else settings.iterations
        workers = [Worker(index, make_rng(settings.seed, index), quota) for index in range(threads)]
        with (
            on_interrupt(lambda: self._stop("interrupted")),
            closing(StatusLine(progress)) as line,
            ThreadPoolExecutor(threads) as pool,
        ):
            try:
                with starting_threads():
                    futures = [pool.submit(self._work, worker) for worker in workers]
                while not wait(futures, _TICK, FIRST_COMPLETED).done:
                    if line.is_due():
                        standing = f"{self.num_colors} colors, at least {len(self.clique)}"
                        line.show(f"{line.seconds():.1f} s: the best order has {standing}")
            finally:
                self._stop("finished")
        for future in futures:
            future.result()  # raises if the thread has failed
        self.iterations = sum(worker.iterations for worker in workers)
        self.seconds = clock.now() - self._started

    def _stop(self, reason: str) -> None:
        self.stop_reason = self.stop_reason or reason

    def _is_over(self, worker: Worker) -> bool:
        if self.num_colors == len(self.clique):
            self._stop("optimal")
        elif clock.now() - self._started >= self._time_limit:
            self._stop("time_limit")
        elif not worker.iterations_left:
            self._stop("iterations")
        return bool(self.stop_reason)

    def _work(self, worker: Worker) -> None:
        while not self._is_over(worker):
            with self._lock:
                colors, target = self.colors.copy(), self.num_colors - 1
            # Each of the others has so few earlier neighbors that first-fit finds it a color.
            others = self._cores.order[self._cores.core_size(target) :]
            colors[others] = 0
            search = make_recoloring(self._graph, colors, target, worker.rng)
            if self._reaches(search, target, worker):
                self._offer(np.concatenate((by_color(search.colors), others)))

    def _reaches(self, search: Recoloring, target: int, worker: Worker) -> bool:
        """Return whether a search succeeds before the end, and before another thread does."""
        size, state, phase = self._graph.size, search.state, 0
        patience, phase_end = _PATIENCE * self._cores.core_size(target) ** 3, _FIRST_PHASE * size
        for slices in itertools.count(1):
            before = int(state["steps"])
            memory = size * _MEMORIES[(phase + worker.index) % len(_MEMORIES)]
            last_step = min(phase_end, before + worker.iterations_left)
            has_succeeded = recolor(search, SLICE_WORK, last_step, memory)
            worker.iterations += int(state["steps"]) - before
            if has_succeeded:
                return True
            if state["steps"] == phase_end:
                phase += 1
                phase_end += _FIRST_PHASE * size << phase // len(_MEMORIES)
            tries, rest = divmod(slices, _SLICES_PER_CLIQUE_TRY)
            if worker.index == 0 and rest == 0 and tries <= _CLIQUE_TRIES:
                self._try_for_a_clique(worker)
            if int(state["steps"]) > patience and worker.index == 0:
                self._stop("finished")
            if self._is_over(worker) or self.num_colors <= target:
                break
        return False

    def _offer(self, order: Indices) -> None:
        colors = first_fit(self._graph, order)
        with self._lock:
            if (count := int(colors.max())) < self.num_colors:
                self.order, self.colors, self.num_colors = order, colors, count
                self.trace.append((round(clock.now() - self._started, 6), count))

    def _try_for_a_clique(self, worker: Worker) -> None:
        """Grow cliques greedily, in a random order of the vertices that a larger one could have."""
        able = self._cores.order[: self._cores.core_size(len(self.clique))]
        order = np.random.default_rng([*worker.rng, worker.iterations]).permutation(able)
        found = greedy_clique(self._graph, order, len(self.clique), order[::-1].copy(), SLICE_WORK)
        self.clique = max(self.clique, found, key=len)
