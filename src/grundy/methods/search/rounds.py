"""The rounds of one thread: which coloring to start from, how much of it to redo, and how.

Low classes can be frozen, since what lies above them is a smaller problem of the same kind.
"""

import itertools
from collections.abc import Generator

import numpy as np

from grundy.adjacency import induced
from grundy.coloring import by_color, completed, first_fit
from grundy.decomposition.nodes import Finding, Piece
from grundy.kernels.arrays import Indices, indices
from grundy.methods.protocol import SLICE_WORK, Worker
from grundy.methods.schedule import NO_FINDING, Findings
from grundy.methods.search import beam
from grundy.methods.search.climb import Climb, realize
from grundy.methods.search.state import HARD, Tuning

_SMALLEST_TOP = 50  # the fewest vertices that a round works on
_LARGE = 5_000  # vertices, beyond which a scan of all of them is no longer one cheap step
# Up to each density: weights for a need, and how many times that for a conflict.
_WEIGHTS = [
    (0.75, [10, 30, 30, 100], [1, 2, 2, 4]),
    (0.87, [10, 10, 30], [2, 2, 3]),
    (1.0, [5, 10, 10, 20], [3, 4, 5]),
]
_PATIENCE = 120_000  # steps, times the ruler sequence 1, 2, 1, 4, ...
_POLISH_PATIENCE = 30_000
_POLISH_TOP = 130
_STYLES = [beam.Style(*pair) for pair in ((2, 8), (2, 4), (3, 6), (2, 12), (3, 3), (2, 6))]
_LONG_BEAM = 2e9  # width times n², about a second; from there on the beam widens slowly


class Rounds:
    def __init__(self, piece: Piece, worker: Worker) -> None:
        self._piece, self._worker = piece, worker
        self._random = np.random.default_rng(worker.rng)
        self._size = piece.graph.size
        # The best whole coloring, or the latest to tie with it.
        self._colors, self._value = indices(self._size), 0
        # The best of each kind of round when it starts from nothing.
        self._best_peeled = self._best_climbed = 0

    def share_of_peels(self) -> float:
        lead = self._best_peeled - self._best_climbed
        return 4 if lead > 0 else 0.7 if lead == 0 else 0.12

    def climbs(self) -> Findings:
        """The weighted search, in turns from the best coloring and from a new one."""
        for number in itertools.count(1):
            patience = max(_PATIENCE, 5 * self._size) * (number & -number)
            if number > 1 or self._worker.index % 2 == 0:
                top = self._random_top() if number > 1 else self._size
                yield from self._climb(self._best_coloring(), top, patience // 2)
            value = yield from self._climb(self._new_coloring(), self._size, patience)
            self._best_climbed = max(self._best_climbed, value)

    def peels(self) -> Findings:
        """Beams that widen as the run goes on, each followed by a short climb at its top."""
        favorite, width, best_beam = _STYLES[0], 4.0, 0
        for number in itertools.count(1):
            is_trial = number <= len(_STYLES)
            is_new = is_trial or self._chance(0.3)
            style = _STYLES[number % len(_STYLES)] if is_trial or self._chance(0.4) else favorite
            top = self._size if is_new else self._random_top()
            colors = self._best_coloring().copy() if top < self._size else indices(self._size)
            yield from self._peel(colors, top, width * min((self._size / top) ** 2, 8), style)
            finding, outcome = realize(self._piece, self._worker, colors)
            yield finding
            value = outcome.num_colors
            self._keep(colors, value)
            if top == self._size and value > best_beam:
                favorite, best_beam = style, value
            if number >= len(_STYLES):
                polished = int(self._random.integers(_SMALLEST_TOP, _POLISH_TOP))
                value = yield from self._climb(colors, polished, _POLISH_PATIENCE)
                growth = 1.3 if width * self._size**2 < _LONG_BEAM else 1.02
                width = min(width * growth, beam.MAX_WIDTH)
            if top == self._size:
                self._best_peeled = max(self._best_peeled, value)

    def _peel(self, colors: Indices, top: int, width: float, style: beam.Style) -> Findings:
        """Color the highest `top` vertices anew."""
        frozen = _classes_below(colors, top)
        free = np.flatnonzero((colors == 0) | (colors > frozen)).astype(np.uint32)
        graph = induced(self._piece.graph, free) if frozen else self._piece.graph
        search = beam.make_beam(graph, int(min(width, beam.MAX_WIDTH, 2**27 // graph.size)), style)
        while not beam.peel(search, self._worker.rng, SLICE_WORK):
            yield NO_FINDING
        colors[free] = search.colors + frozen

    def _climb(self, colors: Indices, top: int, patience: int) -> Generator[Finding, None, int]:
        """Search among the highest `top` vertices, and return the most colors reached."""
        tuning, frozen = self._draw_tuning(colors, patience), _classes_below(colors, top)
        climb = Climb(self._piece, self._worker, tuning, colors, frozen)
        yield from climb.slices()
        self._keep(climb.witness, climb.value)
        return climb.value

    def _draw_tuning(self, colors: Indices, patience: int) -> Tuning:
        """No one setting suits all graphs, so each round draws its own."""
        choose, is_large = self._random.choice, self._size > _LARGE
        density = len(self._piece.graph.targets) / self._size**2
        _, needs, conflicts = next(row for row in _WEIGHTS if density <= row[0])
        weight = int(choose(needs))
        # In a large graph, a top vertex that roams would abandon what took long to build.
        roams = self._chance(0.65) and not (is_large and colors.max() >= self._piece.value)
        return Tuning(
            need_weight=weight,
            conflict_weight=weight * int(choose(conflicts)),
            memory=max(weight * int(choose([1_000, 4_000, 20_000])), 30 * self._size),
            patience=patience,
            tenure=int(choose([3, 8])),
            noise=int(choose([20, 50] if is_large else [3, 6, 20])),
            apex_weight=weight if roams and not is_large else HARD,
            hands_over=roams,
        )

    def _chance(self, probability: float) -> bool:
        return self._random.random() < probability

    def _random_top(self) -> int:
        """How many of the highest vertices to work on: all, or any order of magnitude."""
        if self._size <= _SMALLEST_TOP or self._chance(0.4):
            return self._size
        return int(_SMALLEST_TOP * (self._size / _SMALLEST_TOP) ** self._random.random())

    def _new_coloring(self) -> Indices:
        """Nothing, or first-fit with low degrees early, which lifts the hubs."""
        if self._size <= _LARGE and self._chance(0.4):
            return indices(self._size)
        graph = self._piece.graph
        keys = graph.degrees() * (1 + self._random.random() * self._random.random(self._size))
        return first_fit(graph, np.argsort(keys).astype(np.uint32))

    def _best_coloring(self) -> Indices:
        if (value := self._piece.value) > self._value:
            self._keep(self._piece.colors, value)
        return self._colors

    def _keep(self, witness: Indices, value: int) -> None:
        if value >= self._value:
            graph = self._piece.graph
            self._colors, self._value = first_fit(graph, completed(graph, by_color(witness))), value


def _classes_below(colors: Indices, top: int) -> int:
    """The most low classes that leave at least `top` vertices above them."""
    return max(0, int(np.partition(colors, -top)[-top]) - 1) if top < len(colors) else 0
