"""One run of the weighted search, until its patience ends, and from its witnesses to orders."""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from grundy.adjacency import induced
from grundy.coloring import by_color
from grundy.kernels.arrays import Indices, indices
from grundy.methods.closure import Outcome, connect
from grundy.methods.protocol import NOTHING, SLICE_WORK, Offer, Task, Worker
from grundy.methods.reduction import Reduction
from grundy.methods.search.state import Tuning, make_search, with_apex
from grundy.methods.search.steps import advance, drop, restart

X = {}
_CLOSURE_ATTEMPTS = 4
_STEPS_PER_CLOSURE = 300  # what a failed closure costs, so that it too uses up patience
_KICK_TENURE = 50


class Start(NamedTuple):
    """A Grundy coloring of the region, perhaps empty. Its lowest classes may be frozen."""

    colors: Indices
    frozen: int = 0


def realize(task: Task, worker: Worker, region: Reduction, witness: Indices) -> Outcome:
    """The order for a witness. A connected one may fall short of it."""
    if task.connected:
        return connect(region.graph, witness, worker.rng, _CLOSURE_ATTEMPTS)
    return Outcome(by_color(witness), int(witness.max()), -1)


class Climb:
    """`best` is the best witness so far; for the connected problem, `value` may be lower."""

    def __init__(
        self, task: Task, worker: Worker, region: Reduction, start: Start, tuning: Tuning
    ) -> None:
        self.task, self.worker, self.region, self.tuning = task, worker, region, tuning
        self.random = np.random.default_rng(worker.rng)
        self.best, self.frozen, self.value = start.colors.copy(), start.frozen, 0
        self.free = np.flatnonzero((self.best == 0) | (self.best > self.frozen)).astype(np.uint32)
        graph = induced(region.graph, self.free) if self.frozen else region.graph
        degrees = graph.degrees()
        limits = np.minimum(region.limits[self.free].astype(np.int32) - self.frozen, degrees + 1)
        self.most = min(most_classes(task, region) - self.frozen, int(limits.max()))
        self.search = make_search(with_apex(graph), limits, self.most, worker.rng)
        noise = 1 + X.get("pref", 0.3) * self.random.random(graph.size)
        self.preference = (-1000 * (limits + degrees) * noise).astype(np.int64)
        self._restart(np.maximum(self.best[self.free], self.frozen) - self.frozen)

    def _restart(self, colors: Indices) -> None:
        restart(self.search, self.tuning, self.preference, np.where(colors > self.most, 0, colors))

    def slices(self) -> Generator[Offer, None, None]:
        task, worker, counters = self.task, self.worker, self.search.counters
        work = max(SLICE_WORK, 10 * len(self.region.graph.targets))
        is_wary = False  # after a witness had no connected order, each one is tried at once
        while counters["step"] - counters["last_success"] < self.tuning.patience:
            wanted = task.best.value + 1 - self.frozen
            if wanted > self.most:
                return
            before = int(counters["step"])
            goal = wanted if is_wary else self.most
            has_witness = advance(self.search, self.tuning, work, worker.iterations_left, goal)
            worker.iterations += int(counters["step"]) - before
            if not has_witness:
                yield NOTHING
                continue
            ranks = self.search.vertices.witness[:-1]
            self.best[self.free] = np.where(ranks, ranks + self.frozen, 0)
            claimed = int(counters["witness_classes"]) + self.frozen
            if claimed <= task.best.value:
                self.value = max(self.value, claimed)
                yield NOTHING
                continue
            outcome = realize(task, worker, self.region, self.best)
            self.value = max(self.value, outcome.num_colors)
            is_record = outcome.num_colors > task.best.value
            yield Offer(self.region.lift(outcome.order)) if is_record else NOTHING
            if outcome.num_colors < claimed:
                is_wary = True
                self._shake(ranks, outcome)

    def _shake(self, ranks: Indices, outcome: Outcome) -> None:
        """Leave a witness that has no connected order."""
        counters, wanted = self.search.counters, self.task.best.value + 1 - self.frozen
        counters["step"] += _STEPS_PER_CLOSURE
        if counters["classes"] > wanted:
            self._restart(np.where(ranks > wanted, 0, ranks))
        victims = self.random.integers(len(ranks), size=X.get("kick", 2)).tolist()
        if X.get("spoil", 1):
            victims += np.flatnonzero(self.free == outcome.first_spoiled).tolist()
        for vertex in victims:
            drop(self.search, vertex, X.get("kt", 50))


def most_classes(task: Task, region: Reduction) -> int:
    """The classes to make room for. The bound can be far higher than any search will get."""
    return min(region.bound, 2 * task.best.value + 30)
