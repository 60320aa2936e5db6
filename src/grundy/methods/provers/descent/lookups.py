"""Count how often the descent finds a node in its table, which tells what the table will save."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from grundy.core.decomposition.nodes import Piece
from grundy.kernels.arrays import Longs

ALL, HITS = range(2)


def make_counts(size: int, colors: int) -> Longs:
    """Return counters of lookups and hits, for each depth and each number of classes above."""
    return np.zeros((size + 2, colors, 2), np.int64)


def listed(counts: Longs) -> list[list[int]]:
    """Return each counter that is not zero, as a row of its indices and its value."""
    rows: list[list[int]] = np.column_stack((np.argwhere(counts), counts[counts > 0])).tolist()
    return rows


class Lookups:
    """The counters of all threads, workers and earlier runs on a piece."""

    def __init__(self, piece: Piece) -> None:
        self._others = make_counts(piece.graph.size, colors=piece.graph.size + 2)
        self.of_threads: list[Longs] = []
        piece.keep("descent lookups", self)

    def _total(self) -> Longs:
        total = self._others.copy()
        for counts in self.of_threads.copy():
            total[:, : counts.shape[1]] += counts
        return total

    def shares_missed(self) -> NDArray[np.float64]:
        """Return the share of lookups that missed. Where there were few, it is close to 1."""
        total = self._total()
        return 1 - total[..., HITS] / (total[..., ALL] + 1)

    def save(self) -> Any:
        return listed(self._total())

    def load(self, saved: Any) -> None:
        """Add saved counters to these."""
        rows = np.array(saved, np.int64).reshape(-1, 4)
        self._others[tuple(rows.T[:3])] += rows[:, 3]
