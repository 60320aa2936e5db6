"""Count the graphs that pass each step of a condition, to explain why none has matched."""

import threading
from collections.abc import Mapping, Sequence

import numpy as np

from grundy.censuses.conditions import Column, Condition, Interval, Junction
from grundy.kernels.arrays import Flags


class Funnel:
    """The number of graphs that meet the first step, the first two, and so on.

    The steps are taken in the user's order, which may cost more than the cheapest. So counting
    ends with the first match.
    """

    def __init__(self, steps: Sequence[tuple[str, Condition]]) -> None:
        self._steps, self._lock = steps, threading.Lock()
        self._sure, self._possible = np.zeros((2, len(steps)), np.int64)
        self.is_counting = len(steps) > 1

    def passing(self, column: Column, lines: Flags) -> list[Flags]:
        """Return for each step the lines of a batch that have passed it."""
        passed = []
        for _, step in self._steps:
            lines = step.holds(column, lines)
            passed.append(lines)
        return passed

    def add_lines(self, passed: list[Flags], lines: Flags) -> None:
        counts = [int(np.count_nonzero(each & lines)) for each in passed]
        self._add(counts, counts)

    def add_graph(self, intervals: Mapping[str, Interval]) -> None:
        steps = [step for _, step in self._steps]
        firsts = (Junction(steps[: last + 1], needs_all=True) for last in range(len(steps)))
        verdicts = [each.verdict(intervals) for each in firsts]
        self._add([each is True for each in verdicts], [each is not False for each in verdicts])

    def _add(self, sure: Sequence[int], possible: Sequence[int]) -> None:
        with self._lock:
            self._sure += sure
            self._possible += possible
            self.is_counting &= not self._sure[-1]

    def lines(self) -> list[str]:
        """Return a line for each step, or none if there is only one."""
        lines = []
        for index, (text, _) in enumerate(self._steps if self.is_counting else ()):
            sure, possible = self._sure[index], self._possible[index]
            count = f"{sure:,}" if sure == possible else f"{sure:,} to {possible:,}"
            lines.append(f"{count} {'of those ' if index else ''}met {text}")
        return lines
