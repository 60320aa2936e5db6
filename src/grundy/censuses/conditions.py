"""Evaluate conditions such as "connected < plain - 1", on a batch of graphs or on one."""

import math
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from grundy.kernels.arrays import Flags

SIZES = "vertices", "edges", "min_degree", "max_degree"
NUMBERS = "clique", "chromatic", "plain", "complement", "connected"  # the dearest last
NAMES = *SIZES, *NUMBERS
# Any other name is "has(H)", which is 1 if the graph has H as an induced subgraph, and else 0.

Interval = tuple[int, int]  # the least and the most that a number can be
Polynomial = Mapping[tuple[str, ...], int]  # the factor of each product of names, without zeros
Column = Callable[[str, Flags], Any]  # the values of a name, at least on these lines


class Comparison(NamedTuple):
    """A condition on the sign of a polynomial in the numbers of a graph."""

    difference: Polynomial  # left - right
    signs: tuple[int, ...]  # of the difference, that make it true

    def names(self) -> set[str]:
        return {name for product in self.difference for name in product}

    def negated(self) -> "Comparison":
        return self._replace(signs=tuple(sign for sign in (-1, 0, 1) if sign not in self.signs))

    def holds(self, column: Column, lines: Flags) -> Flags:
        """Return on which of these lines the comparison is true."""
        values = {name: column(name, lines).astype(np.int64) for name in self.names()}
        total = sum(f * math.prod(values[n] for n in names) for names, f in self.difference.items())
        tests = {-1: np.less, 0: np.equal, 1: np.greater}
        is_true: Flags = tests[self.signs[0]](total, 0) | tests[self.signs[-1]](total, 0)
        return lines & is_true

    def verdict(self, intervals: Mapping[str, Interval]) -> bool | None:
        """Return whether it is true, or None if the intervals leave that open.

        No number is negative, so a product is least and greatest where its factors are.
        """
        low = high = 0
        for names, factor in self.difference.items():
            ends = [factor * math.prod(intervals[name][end] for name in names) for end in (0, 1)]
            low, high = low + min(ends), high + max(ends)
        possible = {-1: low < 0, 0: low <= 0 <= high, 1: high > 0}
        verdicts = {sign in self.signs for sign, is_possible in possible.items() if is_possible}
        return verdicts.pop() if len(verdicts) == 1 else None

    def open_names(self, intervals: Mapping[str, Interval]) -> set[str]:
        """Return the names whose exact values might still decide it."""
        return self.names() if self.verdict(intervals) is None else set()


class Junction(NamedTuple):
    """Conditions that are joined by "and" or by "or"."""

    parts: list["Condition"]
    needs_all: bool  # "and"; else "or"

    def names(self) -> set[str]:
        return {name for part in self.parts for name in part.names()}

    def negated(self) -> "Junction":
        return Junction([part.negated() for part in self.parts], not self.needs_all)

    def holds(self, column: Column, lines: Flags) -> Flags:
        """Return on which lines it is true.

        The cheapest part goes first, and each later one is computed only for the lines that are
        still open.
        """
        still_open = lines
        for part in sorted(self.parts, key=_cost):
            is_true = part.holds(column, still_open)
            still_open = is_true if self.needs_all else still_open & ~is_true
        return still_open if self.needs_all else lines & ~still_open

    def verdict(self, intervals: Mapping[str, Interval]) -> bool | None:
        verdicts = [part.verdict(intervals) for part in self.parts]
        deciding = not self.needs_all
        if deciding in verdicts:
            return deciding
        return None if None in verdicts else self.needs_all

    def open_names(self, intervals: Mapping[str, Interval]) -> set[str]:
        if self.verdict(intervals) is not None:
            return set()
        return {name for part in self.parts for name in part.open_names(intervals)}


Condition = Comparison | Junction


def subgraph_in(name: str) -> str | None:
    """Return the H of the name "has(H)", or None for the name of a number."""
    return None if name in NAMES else name.removeprefix("has(").removesuffix(")")


def cheapest_first(names: Iterable[str]) -> list[str]:
    return sorted(names, key=lambda name: (_cost_of_name(name), name))


def _cost_of_name(name: str) -> int:
    return NAMES.index(name if name in NAMES else "clique")


def _cost(condition: Condition) -> int:
    return max(map(_cost_of_name, condition.names()), default=0)
