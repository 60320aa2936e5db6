"""The rounds of the search: which coloring to start from, which part of it to redo, and how."""

import itertools

import numpy as np

from grundy.adjacency import induced
from grundy.coloring import by_color, completed, first_fit
from grundy.kernels.arrays import Indices, indices
from grundy.limits import available_memory
from grundy.methods.protocol import NOTHING, SLICE_WORK, Offer, Slices, Task, Worker
from grundy.methods.reduction import Reduction, reduce_task
from grundy.methods.search import beam
from grundy.methods.search.climb import Climb, X, most_cells, realize
from grundy.methods.search.state import BYTES_PER_CELL, HARD, Tuning
from grundy.methods.sharing import interleave

_PATIENCE = 200_000  # steps, times the ruler sequence 1, 2, 1, 4, ...
_POLISH_PATIENCE = 30_000
_SMALLEST_TOP = 50  # vertices
_LARGE = 5_000  # vertices, beyond which a scan of all of them is no longer one cheap step
_BEAM_DENSITY = 0.02  # below it, classes are so large that a beam has no advantage
_STYLES = [beam.Style(*pair) for pair in ((2, 8), (2, 4), (3, 6), (2, 12), (3, 3), (2, 6))]


def run(task: Task, worker: Worker, _: object = None) -> Slices:
    region = task.shared(reduce_task)
    yield Offer(bound=region.bound)
    if region.bound <= task.best.value or worker.index >= task.shared(_threads_that_fit):
        return
    rounds, size = _Rounds(task, worker, region), region.graph.size
    is_dense = len(region.graph.targets) >= _BEAM_DENSITY * size * size
    if is_dense and _SMALLEST_TOP < size <= beam.MAX_VERTICES and X.get("beam", 1):
        yield from interleave((rounds.peels(), rounds.peeling_share), (rounds.climbs(), 1))
    else:
        yield from rounds.climbs()


def _threads_that_fit(task: Task) -> int:
    region = task.shared(reduce_task)
    cells = min(most_cells(region), region.bound * region.graph.size)
    needed = 2 * BYTES_PER_CELL * cells + 40 * len(region.graph.targets)
    return task.threads if needed * task.threads < 2**28 else max(1, available_memory() // needed)


class _Rounds:
    """`colors` is this thread's best whole coloring, or one that ties with it."""

    def __init__(self, task: Task, worker: Worker, region: Reduction) -> None:
        self.task, self.worker, self.region = task, worker, region
        self.random = np.random.default_rng(worker.rng)
        self.size = region.graph.size
        self.colors, self.value = indices(self.size), 0
        self.best_peeled = self.best_climbed = 0

    def climbs(self) -> Slices:
        """The weighted search, in turns from the best coloring and from a new one."""
        for number in itertools.count(1):
            patience = max(X.get("pat", _PATIENCE), 5 * self.size) * (number & -number)
            for is_new in (self.worker.index % 2 == 1, self.worker.index % 2 == 0):
                if is_new:
                    climb = self._climb(self._new_coloring(), self.size, patience)
                else:
                    top = self._random_top(_SMALLEST_TOP) if number > 1 else self.size
                    climb = self._climb(
                        self._best_coloring(), top, int(patience * X.get("old", 0.5))
                    )
                yield from climb.slices()
                self._keep(climb.witness, climb.value)
                self.best_climbed = max(self.best_climbed, climb.value * is_new)
                del climb  # before the next one takes its memory

    def peeling_share(self) -> float:
        lead = self.best_peeled - self.best_climbed
        return X.get("s1", 4) if lead > 0 else X.get("s0", 1) if lead == 0 else X.get("s2", 1 / 6)

    def peels(self) -> Slices:
        """Beams that widen as the run goes on, each followed by a short search on its top classes."""
        style, width, best_from_scratch = _STYLES[0], 4.0, 0
        for number in itertools.count():
            is_trial = number < len(_STYLES)
            top = (
                self.size
                if is_trial or self.random.random() < X.get("full", 0.3)
                else self._random_top(_SMALLEST_TOP)
            )
            tried = style
            if is_trial or self.random.random() < 0.4:
                tried = _STYLES[number % len(_STYLES)]
            colors = indices(self.size) if top == self.size else self._best_coloring().copy()
            yield from self._peel(
                colors, top, width * min((self.size / top) ** 2, X.get("up", 8)), tried
            )
            offer, outcome = realize(self.task, self.worker, self.region, colors)
            yield offer
            if top == self.size and outcome.num_colors > best_from_scratch:
                style, best_from_scratch = tried, outcome.num_colors
            if is_trial and number < len(_STYLES) - 1:
                self._keep(colors, outcome.num_colors)
                self.best_peeled = max(self.best_peeled, outcome.num_colors)
                continue
            climb = self._climb(
                colors,
                int(self.random.integers(_SMALLEST_TOP, X.get("pt", 130))),
                X.get("pp", _POLISH_PATIENCE),
            )
            yield from climb.slices()
            self._keep(climb.witness, climb.value)
            self.best_peeled = max(self.best_peeled, climb.value * (top == self.size))
            width *= X.get("grow", 1.3) if width < X.get("cap", 4e9) / self.size**2 else 1.02

    def _peel(self, colors: Indices, top: int, width: float, style: beam.Style) -> Slices:
        """Color the highest `top` vertices anew."""
        frozen = _classes_below(colors, top)
        free = np.flatnonzero((colors == 0) | (colors > frozen)).astype(np.uint32)
        graph = induced(self.region.graph, free) if frozen else self.region.graph
        search = beam.make_beam(graph, int(min(width, beam.MAX_WIDTH, 2**27 // graph.size)), style)
        while not beam.peel(search, self.worker.rng, SLICE_WORK):
            self.worker.iterations += min(1, self.worker.iterations_left)
            yield NOTHING
        colors[free] = search.colors + frozen

    def _climb(self, colors: Indices, top: int, patience: int) -> Climb:
        choose = self.random.choice
        weight = int(choose(X.get("w", [10, 30, 30, 100])))
        is_roaming = (
            self.random.random() < X.get("roam", 0.5)
            and colors.max() < max(self.value, 1) + (self.size <= _LARGE) * 10**6
        )
        tuning = Tuning(
            need_weight=weight,
            conflict_weight=weight * int(choose([1, 2, 3])),
            memory=max(weight * int(choose(X.get("mem", [3_000, 10_000, 30_000]))), 10 * self.size),
            patience=patience,
            tenure=int(choose([3, 8])),
            noise=int(choose(X.get("noise", [20, 50]))),
            apex_weight=weight if is_roaming and self.size <= _LARGE else HARD,
            hands_over=bool(is_roaming),
        )
        frozen = _classes_below(colors, top)
        return Climb(self.task, self.worker, self.region, tuning, colors, frozen)

    def _random_top(self, least: int) -> int:
        """How many of the highest vertices to work on: any order of magnitude is as likely."""
        if self.size <= least or self.random.random() < X.get("all", 0.4):
            return self.size
        return int(least * (self.size / least) ** self.random.random())

    def _new_coloring(self) -> Indices:
        """Nothing, or first-fit with low degrees early, which lifts the hubs."""
        if self.random.random() >= X.get("asc", 0.5):
            return indices(self.size)
        graph = self.region.graph
        keys = graph.degrees() * (1 + self.random.random() * self.random.random(self.size))
        return first_fit(graph, np.argsort(keys).astype(np.uint32))

    def _best_coloring(self) -> Indices:
        if self.task.best.value > self.value:
            self._keep(self.task.best.colors[self.region.original], self.task.best.value)
        return self.colors

    def _keep(self, witness: Indices, value: int) -> None:
        if value >= self.value:
            graph = self.region.graph
            self.colors, self.value = first_fit(graph, completed(graph, by_color(witness))), value


def _classes_below(colors: Indices, top: int) -> int:
    """The most low classes that leave at least `top` vertices above them."""
    return max(0, int(np.partition(colors, -top)[-top]) - 1) if top < len(colors) else 0
