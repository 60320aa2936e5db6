"""Run the weighted local search once, until its patience ends, and turn colorings into orders."""

from collections.abc import Generator

import numpy as np

from grundy.core.adjacency import induced
from grundy.core.closure import Attempt, connect
from grundy.core.coloring import by_color
from grundy.core.decomposition.nodes import Finding, Piece
from grundy.kernels.arrays import Indices, flags
from grundy.methods.activity import NO_FINDING, Findings
from grundy.methods.protocol import SLICE_WORK, Worker
from grundy.methods.search.repairs.steps import RepairSearch
from grundy.methods.search.swaps.state import FEW_CLASSES, MAX_CLASSES
from grundy.methods.search.swaps.steps import SwapSearch
from grundy.methods.search.tuning import Tuning

_CLOSURE_ATTEMPTS = 4
_STEPS_PER_CLOSURE = 300  # what a failed closure costs, so that it too uses up patience
_MOST_BANNED = 30  # of the vertices that the closure could not reach
_BAN_TENURE = 20_000
_KICKS = 2
_KICK_TENURE = 50


def realize(piece: Piece, worker: Worker, coloring: Indices) -> tuple[Finding, Attempt]:
    """Return an order for a coloring that would be a record. A connected one may fall short."""
    claimed = int(coloring.max())
    if claimed <= piece.value:
        return NO_FINDING, Attempt(coloring[:0], claimed, coloring[:0])
    if piece.connected:
        attempt = connect(piece.graph, coloring, worker.rng, _CLOSURE_ATTEMPTS)
    else:
        attempt = Attempt(by_color(coloring), claimed, coloring[:0])
    if attempt.num_colors <= piece.value:
        return NO_FINDING, attempt
    return Finding(attempt.order), attempt


def most_cells(piece: Piece) -> int:
    """Return the room for a table of classes by vertices, which keeps memory in O(n + m)."""
    return max(2**22, 3 * (piece.graph.size + len(piece.graph.targets)))


class Climb:
    """One run of the local search from `colors`. The lowest `frozen` classes, all maximal, stay.

    `coloring` is the latest one found, and `value` the most colors that any gave.
    """

    def __init__(
        self, piece: Piece, worker: Worker, tuning: Tuning, colors: Indices, frozen: int
    ) -> None:
        self.piece, self.worker, self.tuning = piece, worker, tuning
        self.random = np.random.default_rng(worker.rng)
        self.coloring, self.frozen, self.value = np.where(colors > frozen, 0, colors), frozen, 0
        # The bound can be far higher than any search will get.
        classes = max(1, min(piece.bound, 2 * max(piece.value, frozen) + 30) - frozen)
        if tuning.slack:
            is_roomy = 1.1 * piece.value - frozen < FEW_CLASSES
            classes = min(classes, FEW_CLASSES if is_roomy else MAX_CLASSES)
        vertices = np.flatnonzero(self.coloring == 0).astype(np.uint32)
        self.free = self._room_for(vertices, classes)
        graph = piece.graph
        if len(self.free) < graph.size:
            graph = induced(graph, self.free)
        degrees = graph.degrees()
        limits = np.minimum(piece.limits[self.free].astype(np.int32) - frozen, degrees + 1)
        self.classes = max(1, min(classes, int(limits.max())))
        kind = SwapSearch if tuning.slack else RepairSearch
        self.search = kind(graph, limits, self.classes, worker.rng)
        noise = 1 + self.random.random(graph.size)
        self.preference = (-1000 * (limits + degrees) * noise).astype(np.int64)
        self._restart(np.maximum(colors[self.free], frozen) - frozen, self.classes)

    def _room_for(self, vertices: Indices, classes: int) -> Indices:
        """Return the vertices to work on.

        If all would not fit, take the hubs and those near them.
        """
        graph, room = self.piece.graph, most_cells(self.piece) // classes
        if len(vertices) <= room:
            return vertices
        vertices = vertices[np.argsort(-self.piece.limits[vertices].astype(np.int64))]
        hubs, others = vertices[: room // 2], vertices[room // 2 :]
        is_hub = flags(graph.size)
        is_hub[hubs] = True
        ties = np.bincount(graph.targets[np.repeat(is_hub, graph.degrees())], minlength=graph.size)
        closest = others[np.argsort(-ties[others], kind="stable")[: room - len(hubs)]]
        return np.sort(np.concatenate((hubs, closest)))

    def _restart(self, ranks: Indices, highest: int) -> None:
        self.search.restart(self.tuning, self.preference, np.where(ranks > highest, 0, ranks))

    @property
    def _wanted(self) -> int:
        return self.piece.value + 1 - self.frozen

    @property
    def is_rising(self) -> bool:
        """Whether the climb has gained a class in the latter half of its steps."""
        counters = self.search.counters
        return bool(counters["step"] < 2 * counters["last_success"])

    def slices(self) -> Findings:
        worker, counters = self.worker, self.search.counters
        tries_each = (
            False  # whether to stop at each Grundy coloring, since one had no connected order
        )
        while counters["step"] - counters["last_success"] < self.tuning.patience:
            wanted = self._wanted  # read once: other threads raise it
            if wanted > self.classes:
                break
            if not (yield from self._advance(wanted if tries_each else self.classes)):
                continue
            ranks = self.search.coloring
            self.coloring[self.free] = np.where(ranks, ranks + self.frozen, 0)
            finding, attempt = realize(self.piece, worker, self.coloring)
            self.value = max(self.value, attempt.num_colors)
            yield finding
            if attempt.num_colors < counters["classes_reached"] + self.frozen:
                tries_each = True
                self._shake(ranks, attempt)
        worker.iterations += min(1, worker.iterations_left)  # so that even idle rounds end a run
        yield NO_FINDING

    def _advance(self, goal: int) -> Generator[Finding, None, bool]:
        """Run the search for a while, and return whether it has found a Grundy coloring.

        It runs long enough to outweigh the cost of replaying a record.
        """
        worker, counters, has_succeeded = self.worker, self.search.counters, False
        for _ in range(1 + 4 * len(self.piece.graph.targets) // SLICE_WORK):
            before = int(counters["step"])
            has_succeeded |= self.search.advance(SLICE_WORK, worker.iterations_left, goal)
            worker.iterations += int(counters["step"]) - before
            if has_succeeded and (
                counters["classes_reached"] >= goal or not worker.iterations_left
            ):
                break
            yield NO_FINDING
        return has_succeeded

    def _shake(self, ranks: Indices, attempt: Attempt) -> None:
        """Move the search away from a Grundy coloring that has no connected order."""
        counters = self.search.counters
        counters["step"] += _STEPS_PER_CLOSURE
        if counters["classes"] > self._wanted > 0:
            self._restart(ranks, self._wanted)
        cut_off = self.random.permutation(attempt.cut_off)[:_MOST_BANNED]
        for vertex in np.flatnonzero(np.isin(self.free, cut_off)).tolist():
            self.search.drop(vertex, _BAN_TENURE)
        for vertex in self.random.integers(len(ranks), size=_KICKS).tolist():
            self.search.drop(vertex, _KICK_TENURE)
