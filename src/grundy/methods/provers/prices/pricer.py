"""Look for prices that show that so many classes do not fit under some vertices.

If all prices sum to less than c p, and each class costs at least p, then c classes do not fit. The
prices come from a linear program whose sets and classes are generated as they are needed.
"""

from collections import deque
from collections.abc import Callable, Generator
from typing import Any

import numpy as np

from grundy.core.adjacency import Adjacency
from grundy.core.matrix import make_matrix
from grundy.kernels.arrays import Record, Records, Words, longs, update
from grundy.methods.provers.prices import cheap_classes, simplex
from grundy.methods.provers.prices.items import MOST_VERTICES, keep_under, make_items
from grundy.methods.provers.prices.overfull_sets import find_sets
from grundy.methods.provers.shared.slicing import NO, UNKNOWN

_KEPT_PRICES = 4  # earlier answers, which often serve again
_MOST_ROUNDS, _ROUNDS_PER_DROP = 180, 5
_SETS_PER_ROUND = 80
_MARGIN = 0.005  # by which the program must fall short, to leave room for rounding
_STEP_WORK, _CALL_WORK = 500_000, 30_000

Attempt = Generator[int, None, Records | None]  # it yields its work, and returns the priced sets


class Pricer:
    """Finds prices on one graph. Each attempt starts from what the ones before it have found."""

    def __init__(self, graph: Adjacency) -> None:
        self._matrix = matrix = make_matrix(graph, MOST_VERTICES)
        self._tableau = simplex.make_tableau()
        self._search = cheap_classes.make_class_search(matrix)
        self._vertices = make_items(graph.size)
        self._vertices["members"] = matrix["itself"]
        self._top, self._used = make_items(2), make_items(simplex.ROOM)
        self._found = make_items(simplex.ROOM + MOST_VERTICES + 1)
        self._gains, self._hit = longs(MOST_VERTICES), longs(simplex.ROOM)
        self._earlier = deque[Records](maxlen=_KEPT_PRICES)
        self.checking_work = 0  # that it took to confirm the latest prices

    def refute(self, above: Words, singles: Words, classes: int) -> Attempt:
        """Return priced sets that refute so many classes, or None.

        The classes must avoid and dominate the bit set `above`. Each has two or more vertices, or
        one of `singles`.
        """
        self._top["members"][:, : len(above)] = above, singles
        for index, earlier in enumerate(self._earlier):
            sets = self._under_top(earlier.copy())
            self._search.sets[: len(sets)] = sets
            if (yield from self._has_no_cheap_class(len(sets), classes, only_one=True)):
                self._earlier.rotate(-index)
                return sets
        self._restart()
        for number in range(1, _MOST_ROUNDS + 1):
            yield from self._run(self._tableau.state, simplex.optimize, self._tableau)
            if number % _ROUNDS_PER_DROP == 0:
                simplex.drop_idle(self._tableau)
            if self._tableau.cells[0, 0] > classes - _MARGIN:
                new = yield from self._overfull_sets()
            else:
                count = simplex.read_solution(self._tableau, False, self._search.sets)
                if (yield from self._has_no_cheap_class(count, classes, only_one=False)):
                    self._earlier.appendleft(self._search.sets[:count].copy())
                    return self._earlier[0]
                new = self._search.found[: self._search.state["found"]]
            before = int(self._tableau.state["work"])
            if not simplex.add_items(self._tableau, new):
                break
            yield int(self._tableau.state["work"]) - before + _CALL_WORK
        return None

    def _under_top(self, items: Records) -> Records:
        return items[: keep_under(self._matrix, items, self._top)]

    def _restart(self) -> None:
        """Start a new linear program on the free vertices, with the items that still apply."""
        tableau = self._tableau
        simplex.drop_idle(tableau)
        height, width = tableau.state["height"], tableau.state["width"]
        parts = self._vertices, tableau.basic[1:height], tableau.nonbasic[1:width]
        items = self._under_top(np.concatenate(parts, dtype=self._vertices.dtype))
        update(tableau.state, height=1, width=1)
        tableau.cells[0, 0] = 0
        simplex.add_items(tableau, items)

    def _has_no_cheap_class(
        self, set_count: int, classes: int, only_one: bool
    ) -> Generator[int, None, bool]:
        search = self._search
        least = int(search.sets["price"][:set_count].sum()) // classes + 1
        cheap_classes.ask(search, self._top, set_count, least, only_one)
        before = int(search.state["work"])
        verdict = yield from self._run(search.state, cheap_classes.find_classes, search)
        self.checking_work = int(search.state["work"]) - before
        return verdict == NO

    def _overfull_sets(self) -> Generator[int, None, Records]:
        used = self._used[: simplex.read_solution(self._tableau, True, self._used)]
        found = self._found[: find_sets(self._matrix, used, self._gains, self._hit, self._found)]
        yield 20 * len(used) * (len(used) + len(self._matrix)) + _CALL_WORK
        fullest: Records = found[np.argsort(-found["price"], kind="stable")[:_SETS_PER_ROUND]]
        return fullest

    def _run(
        self, state: Record, kernel: Callable[..., int], argument: Any
    ) -> Generator[int, None, int]:
        """Call a kernel in short steps until it has a verdict, and return that."""
        while True:
            before = int(state["work"])
            verdict = kernel(argument, before + _STEP_WORK)
            yield int(state["work"]) - before + _CALL_WORK
            if verdict != UNKNOWN:
                return verdict
