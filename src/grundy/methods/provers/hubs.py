"""Prove Γ(G) <= |S| + Γ(G - S) for a set S of hubs, since the classes that avoid S remain.

The fewer hubs S has, the lower the bound and the harder the proof. So this walks among the sets
that can be proved to give the present bound, and tries each for one less.
"""

from collections.abc import Generator

import numpy as np

from grundy.core.decomposition.nodes import Finding, Piece
from grundy.kernels.arrays import Flags, Longs, flags, indices
from grundy.methods.activity import NO_FINDING, Findings
from grundy.methods.protocol import SLICE_WORK, Task, Worker
from grundy.methods.provers.shared.slicing import NO, UNKNOWN, Budget
from grundy.methods.provers.shared.subgraphs import SubgraphDescent

_FIRST_WORK = SLICE_WORK // 2  # for one question
_WORK_GROWTH = 1.01  # after each that is left open
_ONLY_GIVES = _ONLY_TAKES = 0.3  # the chances that a step does only one of the two
_MOST_OPEN = 3  # steps in a row of the first scan


def run(piece: Piece, _: Task, worker: Worker) -> Findings:
    return Walk(piece, worker).findings()


class Walk:
    """A local search over sets of hubs. `bound` is the lowest proved, with the hubs `is_hub`."""

    def __init__(self, piece: Piece, worker: Worker) -> None:
        self._piece, self._budget = piece, Budget(worker)
        self._random = np.random.default_rng(worker.rng + np.uint64(worker.index))
        self._is_even = worker.index % 2 == 0
        self._work = float(_FIRST_WORK)
        self._sources = piece.graph.sources()
        self.is_hub, self.bound = flags(piece.graph.size), piece.graph.size + 1
        self._coloring = indices(0)  # that keeps the present hubs from a lower bound

    def findings(self) -> Findings:
        yield from self._scan(uses_limits=self._is_even)
        yield from self._scan(uses_limits=not self._is_even)
        while self._piece.plain_target and self.is_hub.any():
            yield from self._step()

    def _scores(self, is_hub: Flags, uses_limits: bool = False) -> Longs:
        """Count each vertex's neighbors that are no hubs, perhaps weighted by their limits."""
        graph, limits = self._piece.graph, self._piece.limits.astype(np.int64)
        weights = limits if uses_limits else np.ones_like(limits)
        counted = np.where(is_hub, 0, weights)[graph.targets]
        scores = np.bincount(self._sources, counted, graph.size).astype(np.int64)
        self._budget.work_left -= 20_000 + 5 * len(graph.targets)
        return scores * weights

    def _scan(self, uses_limits: bool) -> Findings:
        """Choose hubs greedily, then return them to the graph one by one while proofs are quick."""
        is_hub, hubs = flags(self._piece.graph.size), list[int]()
        while len(hubs) < self._piece.bound - 2:
            scores = np.where(is_hub, 0, self._scores(is_hub, uses_limits))
            hubs.append(int(scores.argmax()))
            is_hub[hubs[-1]] = True
            if self._budget.is_over():
                yield NO_FINDING
        best, misses = self._piece.graph.size + 1, 0
        for hub in reversed(hubs):
            bound, verdict = yield from self._tighten(is_hub, best)
            if bound <= best:
                best, misses = bound, 0
            elif verdict == UNKNOWN:
                misses += 1
            if misses == _MOST_OPEN:
                break
            is_hub[hub] = False

    def _step(self) -> Findings:
        """Change the set of hubs by dropping one, adding one, or both."""
        is_hub, scores, draw = self.is_hub.copy(), self._scores(self.is_hub), self._random.random()
        noise = 1 + 0.5 * self._random.random(len(scores))
        if draw < 1 - _ONLY_TAKES:
            is_hub[np.where(self.is_hub, scores * noise, np.inf).argmin()] = False
        if draw > _ONLY_GIVES:
            is_allowed = ~self.is_hub
            if len(self._coloring):
                is_allowed = np.isin(np.arange(len(scores)), self._coloring)
            is_hub[np.where(is_allowed, scores * noise, 0).argmax()] = True
        yield from self._tighten(is_hub, self.bound)

    def _tighten(self, is_hub: Flags, most: int) -> Generator[Finding, None, tuple[int, int]]:
        """Try to prove `most` or less with these hubs. Return their bound and the last verdict."""
        count, graph = int(np.count_nonzero(is_hub)), self._piece.graph
        descent = SubgraphDescent(graph, np.flatnonzero(~is_hub).astype(np.uint32), self._budget)
        answer = yield from descent.reaches(min(most - count + 1, descent.bound), self._work)
        while answer.verdict == NO:
            answer = yield from descent.reaches(descent.bound, self._work)
        if answer.verdict == UNKNOWN:
            self._work *= _WORK_GROWTH
        if (bound := count + descent.bound) <= self.bound:
            self.is_hub, self.bound = is_hub.copy(), bound
            self._coloring = answer.coloring
        if self._budget.is_over() or bound < self._piece.bound:
            yield Finding(bound=self.bound)
        return bound, answer.verdict
