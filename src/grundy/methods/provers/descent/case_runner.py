"""Run any case of the descent on a piece, in one thread."""

import math
from collections.abc import Callable
from typing import Any

from grundy.core.bounds.arc_psi import arc_psi
from grundy.core.decomposition.nodes import Piece
from grundy.core.matrix import make_matrix
from grundy.kernels.arrays import Indices, Records, update
from grundy.methods.provers.descent import pricing
from grundy.methods.provers.descent.cases import Case, Targets
from grundy.methods.provers.descent.search import (
    begin,
    descend,
    make_descent,
    restore_levels,
    with_table,
)
from grundy.methods.provers.shared.memo import SharedMemo
from grundy.methods.provers.shared.orbits import UNASKED, Symmetry
from grundy.methods.provers.shared.slicing import NO, UNKNOWN, WANTS_ORBITS, YES, Budget


def tight_limits(piece: Piece) -> Indices:
    return arc_psi(piece.graph, piece.limits).of_vertex


def make_table(piece: Piece) -> SharedMemo:
    """Return a new table for the descent. It cannot share peeling's, whose entries differ."""
    piece.keep("descent table", table := SharedMemo(make_matrix(piece.graph)))
    return table


def make_targets(piece: Piece) -> Targets:
    piece.keep("descent cases", targets := Targets(piece.graph.size))
    return targets


class CaseRunner:
    """One thread's descent, which can take up any case where it was left."""

    def __init__(self, piece: Piece, table: SharedMemo, thread: int) -> None:
        self.search = make_descent(piece.graph, piece.shared(tight_limits), table)
        self._table, self._thread, self._symmetry = table, thread, Symmetry(piece.graph)
        self._pricing = pricing.Pricing(
            piece.graph, pricing.nodes_without_singles, pricing.IN_A_SOLVE
        )
        self._stack: Records | None = None  # of the case at which the search stands

    def root(self, target: int) -> Case:
        begin(self.search, target, seeks_symmetry=True)
        return self._suspended()

    def advance(self, case: Case, budget: Budget) -> tuple[int, Case | None]:
        """Search a case within the budget, and return the verdict and what is left of the case.

        After a YES, all of it is left.
        """
        self.resume(case)
        while True:
            self._pricing.look(self.search, budget)
            verdict = self.call(budget, descend, most_work=self._pricing.next_look)
            if verdict != UNKNOWN or budget.is_spent():
                break
        if verdict == YES:
            return YES, case
        return verdict, None if verdict == NO else self._suspended()

    def resume(self, case: Case) -> None:
        search = self.search = with_table(self.search, self._table, self._thread)
        update(search.state, depth=len(case.frames), floor=case.floor, last=case.last)
        if case.frames is not self._stack:
            search.frames[: len(case.frames)] = case.frames
            symmetric = search.frames["is_symmetric"]
            symmetric[symmetric != 0] = UNASKED  # a case does not carry its orbits
            restore_levels(search)
        self._stack = None

    def call(
        self, budget: Budget, kernel: Callable[..., int], *rest: Any, most_work: float = math.inf
    ) -> int:
        """Call a kernel on the search, and supply the orbits that it asks for."""
        search = self.search
        while True:
            verdict = budget.call(search.state, kernel, search, *rest, most_work=most_work)
            if verdict != WANTS_ORBITS:
                return verdict
            self._symmetry.supply(budget, search, fixed=("above", "chosen"))

    def _suspended(self) -> Case:
        state = self.search.state
        self._stack = self.search.frames[: state["depth"]].copy()
        return Case(self._stack, int(state["floor"]), int(state["last"]))
