"""Compute the numbers of a batch of small graphs, each only for the lines that need it."""

import numpy as np

from grundy.censuses.classical import fill_chromatic, fill_cliques
from grundy.censuses.codes import MAX_VERTICES, Batch
from grundy.censuses.conditions import SIZES, subgraph_in
from grundy.censuses.induced import fill_has
from grundy.censuses.numbers import fill_numbers
from grundy.censuses.patterns import pattern_of
from grundy.kernels.arrays import Flags, Integers


class Values:
    def __init__(self, batch: Batch) -> None:
        self._batch = batch
        self._others: dict[str, Integers] = {}  # for which the batch has no column
        self._is_known: dict[str, Flags] = {}

    def column(self, name: str, lines: Flags) -> Integers:
        """Return the values of a number, which are right at least on these lines."""
        batch = self._batch
        if name not in batch._fields and name not in self._others:
            self._others[name] = np.zeros_like(batch.plain)
        numbers: Integers = self._others[name] if name in self._others else getattr(batch, name)
        if name in self._is_known:
            lines = lines & ~self._is_known[name]
            self._is_known[name] = lines | self._is_known[name]
        else:
            self._is_known[name] = lines
        if name not in SIZES:
            self._fill(name, lines, numbers)
        return numbers

    def _fill(self, name: str, lines: Flags, numbers: Integers) -> None:
        batch = self._batch
        if subgraph := subgraph_in(name):
            fill_has(batch, lines, pattern_of(subgraph), numbers)
        elif name == "clique":
            fill_cliques(batch, lines, numbers)
        elif name == "chromatic":
            fill_chromatic(batch, lines, self.column("clique", lines), numbers)
        elif name == "complement":
            fill_numbers(_complement(batch)._replace(plain=numbers), lines, connected=False)
        elif name == "plain":
            fill_numbers(batch, lines, connected=False)
        else:
            self.column("plain", lines)
            fill_numbers(batch, lines, connected=True)


def _complement(batch: Batch) -> Batch:
    """Return the complements of a batch. Rows past a graph's last vertex are never read."""
    everybody = ((1 << batch.vertices.clip(0)) - 1).astype(np.uint16)
    itself = (1 << np.arange(MAX_VERTICES)).astype(np.uint16)
    return batch._replace(rows=everybody[:, None] & ~(batch.rows | itself))
