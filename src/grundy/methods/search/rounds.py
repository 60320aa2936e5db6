"""Decide for one thread what the search does next: a climb or a beam, and from which coloring."""

import itertools
from collections.abc import Generator

import numpy as np

from grundy.core.coloring import first_fit
from grundy.core.decomposition.nodes import Finding, Piece
from grundy.kernels.arrays import Indices
from grundy.methods.activity import NO_FINDING, Findings
from grundy.methods.protocol import SLICE_WORK, Task, Worker
from grundy.methods.search import beam
from grundy.methods.search.climb import Climb, realize
from grundy.methods.search.random_tuning import draw_tuning
from grundy.methods.search.sharing import interleave
from grundy.methods.search.widths import STYLE_COUNT, Widths

_PATIENCE = 120_000  # steps without a gain, times `_ruler`
_POLISH_PATIENCE = 60_000
_POLISH_VERTICES = 90, 220  # the fewest and the most that a climb after a beam works on
_FEWEST = 60  # vertices that a second look works on
_FAIR_TRIAL = 30  # slices
_HOPELESS = 0.93  # climbs below this share of the best beam must wait for it
_CLOSE_SHARE, _LAGGING_SHARE = 0.4, 0.05  # for a kind of round that is behind
_WAITING_SHARE = 0.15  # for the other kind, while one is ahead and keeps gaining
_LEVEL = 0.99  # a climb with this share of the best value counts as ahead


class Rounds:
    """One thread's search. A round is a climb, or a beam with a climb among its highest classes."""

    def __init__(self, piece: Piece, task: Task, worker: Worker) -> None:
        self._piece, self._task, self._worker = piece, task, worker
        self._random, self._size = np.random.default_rng(worker.rng), piece.graph.size
        self._widths = Widths(self._size, task, self._random)
        self._best_beam = self._best_climb = 0
        self._first_climb: Climb | None = None

    def climbs(self) -> Findings:
        if self._task.start is not None:
            yield from self._start_climb(self._piece.colors, 0, _PATIENCE, 1).slices()
        for number in itertools.count(1):
            yield from self._climb(number)
            yield from self._second_look()

    def beams_and_climbs(self) -> Findings:
        beams = self._beams(), self._share_of_beams
        climbs = self.climbs(), self._share_of_climbs
        return interleave(self._task, climbs, beams)

    def _share_of_beams(self) -> float:
        if self._is_climb_ahead():
            return _WAITING_SHARE
        return _share(self._best_beam, self._best_climb)

    def _share_of_climbs(self) -> float:
        share = _share(self._best_climb, self._best_beam)
        return min(share, _WAITING_SHARE) if self._is_beam_ahead() else share

    def _is_climb_ahead(self) -> bool:
        """Return whether the first climb is about level with the best order, and still rising."""
        climb = self._first_climb
        return climb is not None and climb.is_rising and climb.value >= _LEVEL * self._piece.value

    def _is_beam_ahead(self) -> bool:
        """Return whether beams are well above all climbs, and wider ones still gain."""
        return self._widths.is_widening and 0 < self._best_climb < _HOPELESS * self._widths.value

    def _climb(self, number: int) -> Findings:
        """Climb from a new coloring. Its value is noted early, in case it lags behind the beams."""
        patience = max(_PATIENCE, 5 * self._size) * _ruler(number)
        climb = self._start_climb(self._new_coloring(), 0, patience, number)
        self._first_climb = climb if number == 1 else None
        for count, finding in enumerate(climb.slices()):
            if count >= _FAIR_TRIAL:
                self._best_climb = max(self._best_climb, climb.value)
            yield finding
        self._first_climb = None  # so that its tables are freed before the next are made
        self._best_climb = max(self._best_climb, climb.value)

    def _second_look(self) -> Findings:
        """Climb among the highest classes of the best coloring that any thread has found."""
        colors, top = self._piece.colors, self._between(min(_FEWEST, self._size), 2 * self._size)
        frozen = _classes_below(colors, top)
        yield from self._start_climb(colors, frozen, _POLISH_PATIENCE, 1).slices()

    def _beams(self) -> Findings:
        """Run beams for ever, each followed by a climb among its highest classes.

        The climb is left out where a wider beam is about to gain more than it would.
        """
        for _ in range(STYLE_COUNT):
            yield from self._beam()
        for number in itertools.count(1):
            colors, value = yield from self._beam()
            if not (self._is_beam_ahead() and self._widths.has_time_to_widen()):
                climb = self._start_polish(colors, 1 if self._widths.is_widening else number)
                yield from climb.slices()
                value = max(value, climb.value)
            self._best_beam = max(self._best_beam, value)
            if not self._widths.is_widening:
                yield from self._second_look()

    def _beam(self) -> Generator[Finding, None, tuple[Indices, int]]:
        """Run one beam, and return its coloring and the colors of that coloring's order."""
        search = beam.make_beam(self._piece.graph, *self._widths.draw())
        while not beam.peel(search, self._worker.rng, SLICE_WORK):
            yield NO_FINDING
        finding, attempt = realize(self._piece, self._worker, search.colors)
        yield finding
        self._widths.note(attempt.num_colors)
        return search.colors, attempt.num_colors

    def _start_polish(self, colors: Indices, number: int) -> Climb:
        """Return a climb that keeps the low classes of a beam, and works on those above."""
        top = min(self._between(*_POLISH_VERTICES), int(0.8 * self._size))
        frozen = _classes_below(colors, top)
        return self._start_climb(colors, frozen, _POLISH_PATIENCE * _ruler(number), number)

    def _start_climb(self, colors: Indices, frozen: int, patience: int, number: int) -> Climb:
        count = int(np.count_nonzero(colors > frozen))
        turn = number - 1 + self._worker.index  # so that threads start with different settings
        tuning = draw_tuning(self._random, self._piece, frozen, count, patience, turn)
        return Climb(self._piece, self._worker, tuning, colors, frozen)

    def _between(self, least: int, most: int) -> int:
        """Draw a number from this range, with each order of magnitude equally likely."""
        return int(least * (most / least) ** self._random.random())

    def _new_coloring(self) -> Indices:
        """Return a coloring by first-fit with low degrees early, which lifts the hubs."""
        graph = self._piece.graph
        keys = graph.degrees() * (1 + self._random.random() * self._random.random(self._size))
        return first_fit(graph, np.argsort(keys).astype(np.uint32))


def _ruler(number: int) -> int:
    """Return term `number` of 1, 2, 1, 4, 1, 2, 1, 8, ...

    With these as lengths, the runs of each length get about the same time in all.
    """
    return number & -number


def _share(best: int, rival: int) -> float:
    """Return the share of a kind of round, by how far its best is behind.

    No result counts as even.
    """
    if not best or best >= rival:
        return 1
    is_close = best >= 0.96 * rival - 0.5
    return _CLOSE_SHARE if is_close else _LAGGING_SHARE


def _classes_below(colors: Indices, top: int) -> int:
    """Return the fewest low classes that leave at most `top` vertices above them."""
    if top >= len(colors):
        return 0
    return int(min(np.partition(colors, -top - 1)[-top - 1], colors.max() - 1))
