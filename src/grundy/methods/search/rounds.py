"""Decide for one thread which coloring to start from, and how much of it to redo.

Low classes can be frozen, since what lies above them is a smaller problem of the same kind.
"""

import itertools
from collections.abc import Generator

import numpy as np

from grundy.core.adjacency import induced
from grundy.core.coloring import by_color, completed, first_fit
from grundy.core.decomposition.nodes import Finding, Piece
from grundy.kernels.arrays import Indices, indices
from grundy.methods.activity import NO_FINDING, Findings
from grundy.methods.protocol import SLICE_WORK, Task, Worker
from grundy.methods.search import beam
from grundy.methods.search.climb import Climb, realize
from grundy.methods.search.elite import Elite, Member
from grundy.methods.search.kinds import kind_of
from grundy.methods.search.random_tuning import draw_tuning
from grundy.methods.search.sharing import interleave
from grundy.methods.search.swaps.state import MAX_VERTICES
from grundy.methods.search.widths import STYLE_COUNT, Widths
from grundy.methods.search.window import window_on

_SMALLEST_TOP = 60  # the fewest vertices that a round works on
_PATIENCE = 120_000  # steps of repair, times `_ruler`
_POLISH_PATIENCE = 60_000
_POLISH_TOPS = 90, 220
_WINDOWS = 0.7  # the chance that a revisit which is too large for swaps takes a window
_FAIR_TRIAL = 30  # slices
_HOPELESS = 0.93  # climbs below this share of the best beam must wait for it
_PEELED_REVISITS = 0.3  # the chance that a revisit uses a beam, while beams do well
_CLOSE_SHARE, _LAGGING_SHARE = 0.4, 0.05  # for a kind of round that is behind
_WAITING_SHARE = 0.15  # for the other kinds, while one is ahead and keeps gaining
_LEVEL = 0.99  # a climb with this share of the best value counts as ahead

_Round = Generator[Finding, None, tuple[Indices, int]]  # it returns a coloring and its value


class Rounds:
    """One thread's search. A round is a climb, a beam, or another try at a good coloring."""

    def __init__(self, piece: Piece, task: Task, worker: Worker, has_beam: bool) -> None:
        self._piece, self._worker, self._has_beam = piece, worker, has_beam
        self._random = np.random.default_rng(worker.rng)
        self._task, self._kind = task, kind_of(piece.graph)
        self._size, self._elite = piece.graph.size, Elite()
        self._widths = Widths(self._size, task, self._random)
        # The best of each kind of round that starts from nothing.
        self._best_peeled = self._best_climbed = 0
        self._first_climb: Climb | None = None

    def findings(self) -> Findings:
        if self._task.start is None:  # else the user's order must be revisited at once
            for _ in range(self._kind.solo_climbs):
                yield from self._new_climb(1)
        rounds = [
            (self._climbs(), self._share_of_climbs),
            (self._revisits(), self._share_of_revisits),
        ]
        if self._has_beam:
            rounds.insert(0, (self._peels(), self._share_of_peels))
        yield from interleave(self._task, *rounds)

    def _share_of_peels(self) -> float:
        if self._is_climb_ahead():
            return _WAITING_SHARE
        return _share(self._best_peeled, self._best_climbed)

    def _share_of_climbs(self) -> float:
        share = _share(self._best_climbed, self._best_peeled)
        return min(share, _WAITING_SHARE) if self._is_beam_ahead() else share

    def _share_of_revisits(self) -> float:
        is_early = self._is_climb_ahead() or (self._is_widening() and self._share_of_peels() == 1)
        return _WAITING_SHARE if is_early else self._kind.revisit_share

    def _is_climb_ahead(self) -> bool:
        """Return whether the first climb is about level with the best order, and still rising."""
        climb = self._first_climb
        return climb is not None and climb.is_rising and climb.value >= _LEVEL * self._piece.value

    def _is_beam_ahead(self) -> bool:
        """Return whether beams are well above all climbs, and wider ones still gain."""
        return self._is_widening() and 0 < self._best_climbed < _HOPELESS * self._widths.value

    def _is_widening(self) -> bool:
        return self._has_beam and self._widths.is_widening

    def _climbs(self) -> Findings:
        for number in itertools.count(1):
            yield from self._new_climb(number)

    def _new_climb(self, number: int) -> Findings:
        """Climb from a new coloring.

        Its value is noted early, in case it lags far behind the beam.
        """
        climb = self._start_climb(self._new_coloring(), self._size, self._patience(number), number)
        self._first_climb = climb if number == 1 else None
        for count, finding in enumerate(climb.slices()):
            if count >= _FAIR_TRIAL:
                self._best_climbed = max(self._best_climbed, climb.value)
            yield finding
        self._first_climb = None  # so that its tables are freed before the next are made
        self._best_climbed = max(self._best_climbed, climb.value)
        self._keep(climb.coloring, climb.value)

    def _peels(self) -> Findings:
        """Run beams for ever, each followed by a climb among its highest classes.

        The climb is left out where a wider beam is about to gain more than it would.
        """
        for _ in range(STYLE_COUNT):
            self._keep(*(yield from self._new_peel()))
        for number in itertools.count(1):
            colors, value = yield from self._new_peel()
            if not (self._is_beam_ahead() and self._widths.has_time_to_widen()):
                tries = 1 if self._widths.is_widening else number
                colors, value = yield from self._polish(colors, value, tries)
            self._best_peeled = max(self._best_peeled, value)
            self._keep(colors, value)

    def _revisits(self) -> Findings:
        """Redo the highest classes of good colorings, this thread's or any that is ahead."""
        while True:
            if (value := self._piece.value) > self._elite.value:
                self._keep(self._piece.colors, value)
            member = self._elite.next_member()
            top = self._random_top()
            may_peel = self._has_beam and top < self._size
            if may_peel and self._chance(_PEELED_REVISITS * self._share_of_peels()):
                peeled = yield from self._peel(member.colors.copy(), top, *self._widths.best)
                colors, value = yield from self._polish(*peeled, member.tries)
            else:
                colors, value = yield from self._climb_on(member, top)
            if value > member.value:
                self._keep(colors, value)
            elif value == member.value:
                member.colors = self._whole(colors)

    def _patience(self, number: int) -> int:
        return max(_PATIENCE, 5 * self._size) * _ruler(number)

    def _new_peel(self) -> _Round:
        colors, value = yield from self._peel(indices(self._size), self._size, *self._widths.draw())
        self._widths.note(value)
        return colors, value

    def _peel(self, colors: Indices, top: int, width: int, style: beam.Style) -> _Round:
        """Color the highest `top` vertices anew."""
        frozen = _classes_below(colors, top)
        free = np.flatnonzero((colors == 0) | (colors > frozen)).astype(np.uint32)
        graph = induced(self._piece.graph, free) if frozen else self._piece.graph
        search = beam.make_beam(graph, width, style)
        while not beam.peel(search, self._worker.rng, SLICE_WORK):
            yield NO_FINDING
        colors[free] = search.colors + frozen
        finding, attempt = realize(self._piece, self._worker, colors)
        yield finding
        return colors, attempt.num_colors

    def _polish(self, colors: Indices, value: int, number: int) -> _Round:
        top = min(self._between(*_POLISH_TOPS), int(0.8 * self._size))
        climb = self._start_climb(colors, top, _POLISH_PATIENCE * _ruler(number), number)
        yield from climb.slices()
        return (climb.coloring, climb.value) if climb.value >= value else (colors, value)

    def _climb_on(self, member: Member, top: int) -> _Round:
        """Climb from a kept coloring until the patience ends, or other colorings are well ahead."""
        patience = self._patience(member.tries) // 2
        climb = self._start_climb(member.colors, top, patience, member.tries, may_narrow=True)
        for finding in climb.slices():
            yield finding
            if max(member.value, climb.value) < self._piece.value - 1:
                break
        return climb.coloring, climb.value

    def _start_climb(
        self, colors: Indices, top: int, patience: int, number: int, may_narrow: bool = False
    ) -> Climb:
        """Return a climb that works on the `top` vertices with the highest colors."""
        frozen, vertices = _classes_below(colors, top), None
        count = int(np.count_nonzero((colors == 0) | (colors > frozen)))
        if count > MAX_VERTICES and may_narrow and self._chance(_WINDOWS):
            colors, frozen, vertices = window_on(
                self._piece.graph, colors, MAX_VERTICES, self._worker.rng
            )
            count = len(vertices)
        turn = number - 1 + self._worker.index  # so that threads start with different settings
        tuning = draw_tuning(self._random, self._piece, frozen, count, patience, turn)
        return Climb(self._piece, self._worker, tuning, colors, frozen, vertices)

    def _chance(self, probability: float) -> bool:
        return self._random.random() < probability

    def _between(self, least: int, most: int) -> int:
        """Draw a number from this range, with each order of magnitude equally likely."""
        return int(least * (most / least) ** self._random.random())

    def _random_top(self) -> int:
        """Draw how many vertices to redo: often all, unless beams build the low classes better."""
        if self._size <= _SMALLEST_TOP or self._chance(0.5 * self._share_of_climbs()):
            return self._size
        return self._between(_SMALLEST_TOP, self._size)

    def _new_coloring(self) -> Indices:
        """Return no coloring, or first-fit with low degrees early, which lifts the hubs."""
        if self._kind.empty_chance and self._chance(self._kind.empty_chance):
            return indices(self._size)
        graph = self._piece.graph
        keys = graph.degrees() * (1 + self._random.random() * self._random.random(self._size))
        return first_fit(graph, np.argsort(keys).astype(np.uint32))

    def _keep(self, coloring: Indices, value: int) -> None:
        if self._elite.would_take(value):
            self._elite.add(self._whole(coloring), value)

    def _whole(self, coloring: Indices) -> Indices:
        return first_fit(self._piece.graph, completed(self._piece.graph, by_color(coloring)))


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
    if top >= len(colors) or not colors.any():
        return 0
    return int(min(np.partition(colors, -top - 1)[-top - 1], colors.max() - 1))
