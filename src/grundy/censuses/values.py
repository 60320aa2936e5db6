"""Compute the numbers of a batch of small graphs, each only for the lines that need it."""

import numpy as np

from grundy.censuses.classical import fill_chromatic, fill_cliques
from grundy.censuses.codes import Batch
from grundy.censuses.conditions import SIZES, subgraph_in
from grundy.censuses.induced import fill_has
from grundy.censuses.patterns import pattern_of
from grundy.censuses.subsets import MAX_VERTICES
from grundy.censuses.tiny import fill_tiny
from grundy.kernels.arrays import Flags, Integers
from grundy.methods.small_graphs.batches import fill_connected, fill_plain
from grundy.methods.small_graphs.rows import GAVE_UP
from grundy.methods.small_graphs.workspace import workspace

_MOST_WORK = 25_000_000  # on one number of one graph, about as long as the solver would take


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
            Values(_complement(batch)._replace(plain=numbers)).column("plain", lines)
        else:
            self._fill_grundy(lines, connected=name == "connected")

    def _fill_grundy(self, lines: Flags, connected: bool) -> None:
        batch = self._batch
        tiny = lines & (batch.vertices <= MAX_VERTICES)
        if tiny.any():
            if connected:
                self.column("plain", tiny)
            fill_tiny(batch, tiny, connected)
        if (larger := lines ^ tiny).any():
            graphs = workspace(), batch.rows, batch.vertices, larger
            if connected:
                fill_connected(*graphs, batch.connected, _MOST_WORK, batch.plain)
            else:
                fill_plain(*graphs, batch.plain, _MOST_WORK)

    def given_up(self) -> Flags:
        """Return the lines on which some number has taken too much work."""
        columns = self._batch.plain, self._batch.connected, *self._others.values()
        lines: Flags = np.logical_or.reduce([column == GAVE_UP for column in columns])
        return lines


def _complement(batch: Batch) -> Batch:
    """Return the complements of a batch. Rows past a graph's last vertex are never read."""
    everybody = ~(-1 << batch.vertices.clip(0).astype(np.int64))  # NumPy shifts by 64 too
    itself = 1 << np.arange(batch.rows.shape[1])
    return batch._replace(rows=everybody[:, None] & ~(batch.rows | itself))
