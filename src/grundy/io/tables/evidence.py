"""Measure what the cells of a table say about which two columns hold the ends.

Ends draw on one pool of labels, and give fewer loops than chance. Ids, years and weights do not.
"""

import bisect
import itertools
import math
from collections import Counter
from functools import cached_property

import numpy as np

from grundy.io.tables.cells import MISSING, Cells, is_data, is_number, shapes, whole_number
from grundy.io.tables.table import EdgeLayout, Row, Table

Pair = tuple[int, int]
_MOST_COLUMNS = 60  # that are compared with each other
_TREE_OVERLAP = 0.7  # though its leaves are in one column only, and its children may rise like ids
SIGNIFICANT = 3  # chance reaches this significance once in twenty times


class Column:
    """The cells of one column, and what kind of values they are."""

    def __init__(self, name: str, cells: tuple[str, ...]) -> None:
        self.name, self.cells = name, cells
        self.counts = Counter(cell for cell in cells if cell not in MISSING)
        self.labels = set(self.counts)
        self.is_numeric = all(map(is_number, self.labels))
        self.is_distinct = len(self.labels) == len(cells)
        self.is_data = is_data(cells[0])

    @cached_property
    def integers(self) -> list[int]:
        """The distinct values in rising order, or none unless all are whole numbers."""
        numbers = [whole_number(label) for label in self.labels] if self.is_numeric else []
        return [] if None in numbers else sorted(n for n in numbers if n is not None)

    @cached_property
    def numbers_rows(self) -> bool:
        """Whether it rises from row to row, as ids do."""
        if not (self.is_distinct and self.integers and self.cells[1:]):
            return False
        return list(map(whole_number, self.cells)) == self.integers

    @cached_property
    def shapes(self) -> set[str]:
        return shapes(self.labels)

    @property
    def has_fractions(self) -> bool:
        return self.is_numeric and bool(self.labels) and not self.integers


class Columns:
    """Some rows of edges, column by column."""

    def __init__(self, table: Table, layout: EdgeLayout, names: Cells, rows: list[Row]) -> None:
        below = (cells for line, cells in rows if line >= layout.first_line)
        self.rows = [cells for cells in below if len(cells) == table.width and cells != names]
        self.names = [""] * (table.width - len(names)) + names
        cells = itertools.islice(zip(*self.rows, strict=True), _MOST_COLUMNS)
        self._columns = list(map(Column, self.names, cells))

    def __len__(self) -> int:
        return len(self._columns)

    def __getitem__(self, column: int) -> Column:
        return self._columns[column]

    def shared(self, pair: Pair) -> int:
        return len(self[pair[0]].labels & self[pair[1]].labels)

    def are_numeric(self, pair: Pair) -> bool:
        return all(self[column].is_numeric for column in pair)

    def arcs(self, pair: Pair) -> list[tuple[str, str]]:
        ends = zip(self[pair[0]].cells, self[pair[1]].cells, strict=True)
        is_full = all(self[column].counts.total() == len(self.rows) for column in pair)
        return list(ends) if is_full else [arc for arc in ends if MISSING.isdisjoint(arc)]

    def overlap(self, pair: Pair, is_sample: bool) -> float:
        """Return from 0 to 1 how far two columns share labels, less for loops and repeats."""
        overlap = self._pool(pair, is_sample)
        if not overlap:
            return 0
        if self._lists_a_tree(pair):
            return max(overlap, _TREE_OVERLAP)
        edges, loops = self._edges_and_loops(pair)
        if not self._avoids_loops(pair, loops):  # else it may be a log of contacts, which repeat
            overlap *= edges / len(self.rows) / (2 if loops else 1)
        # Ids run through all small numbers, so they share them with any column.
        if self[pair[0]].numbers_rows != self[pair[1]].numbers_rows:
            overlap /= 2
        return overlap

    def _lists_a_tree(self, pair: Pair) -> bool:
        """Return whether each row hangs a new child from the root or from an earlier child."""
        arcs = self.arcs(pair)
        seen = {parent for parent, _ in arcs[:1]}
        for parent, child in arcs:
            if parent not in seen or child in seen:
                return False
            seen.add(child)
        return len(arcs) > 2

    def _pool(self, pair: Pair, is_sample: bool) -> float:
        """Return how far two columns draw on one pool of labels.

        A sparse graph or a sample has few labels at both ends, so labels that are merely alike
        count half.
        """
        first, second = self[pair[0]], self[pair[1]]
        same = _common_share(first.labels, second.labels)
        if not (same or is_sample):
            return 0
        if first.integers and second.integers:
            alike = min(_share_within(*ends) for ends in itertools.permutations((first, second)))
        elif first.is_numeric or second.is_numeric:
            alike = 0
        else:
            alike = _common_share(first.shapes, second.shapes)
        return (same + alike) / 2

    def _edges_and_loops(self, pair: Pair) -> tuple[int, int]:
        """Return the number of different arcs that are no loops, and of rows with a loop."""
        arcs = Counter(self.arcs(pair))
        loops = [arcs[v, v] for v in self[pair[0]].labels & self[pair[1]].labels if (v, v) in arcs]
        return len(arcs) - len(loops), sum(loops)

    def _loops_by_chance(self, pair: Pair) -> float:
        first, second = (self[column].counts for column in pair)
        return sum(first[v] * second[v] for v in first.keys() & second.keys()) / len(self.rows)

    def _avoids_loops(self, pair: Pair, loops: int) -> bool:
        return self._loops_by_chance(pair) >= SIGNIFICANT * (1 + loops)

    def is_simple(self, pair: Pair) -> bool:
        """Return whether, as ends, two columns give no loop and no repeat."""
        return self._edges_and_loops(pair)[0] == len(self.arcs(pair))

    def significance(self, pair: Pair) -> float:
        """Return about -ln of the chance that two unrelated columns look this much like edges.

        Edges avoid loops and repeats, and many lists have the lower end first, or each edge in
        both directions. Words are never shared by chance, so their significance is infinite.
        """
        if not self.are_numeric(pair):
            return math.inf
        expected_loops = self._loops_by_chance(pair)
        if not self.is_simple(pair):
            return expected_loops / (1 + self._edges_and_loops(pair)[1])
        first, second = (_equal_pairs(self[column].counts) for column in pair)
        expected_repeats = first * second / max(math.comb(len(self.rows), 2), 1)
        arcs = set(self.arcs(pair))
        if all((v, u) in arcs for u, v in arcs):
            return expected_loops + expected_repeats + len(arcs)
        return max(expected_loops, self._orientation(pair)) + expected_repeats

    def _orientation(self, pair: Pair) -> float:
        """Return the significance of all rows having their lower end on the same side, or 0."""
        if any(self[column].numbers_rows or not self[column].integers for column in pair):
            return 0
        ends = np.array([list(map(whole_number, arc)) for arc in self.arcs(pair)]).reshape(-1, 2)
        for low, high in (ends.T, ends.T[::-1]):
            if len(ends) and (low < high).all():
                chance = np.searchsorted(np.sort(low), high).mean() / len(low)
                return -len(low) * math.log(chance)
        return 0

    def give_one_graph(self, pair: Pair, other: Pair) -> bool:
        """Return whether two pairs give the same graph, as one of ids and one of names do."""
        ours, theirs = (self[ends[0]].labels | self[ends[1]].labels for ends in (pair, other))
        if len(ours) != len(theirs) or (ours != theirs and ours & theirs):
            return False
        return any(self._pattern(pair) == self._pattern(ends) for ends in (other, other[::-1]))

    def _pattern(self, pair: Pair) -> list[int]:
        index: dict[str, int] = {}
        return [index.setdefault(end, len(index)) for arc in self.arcs(pair) for end in arc]


def _common_share(first: set[str], second: set[str]) -> float:
    return len(first & second) / max(len(first), len(second), 1)


def _share_within(column: Column, other: Column) -> float:
    numbers, low, high = column.integers, other.integers[0], other.integers[-1]
    return (bisect.bisect_right(numbers, high) - bisect.bisect_left(numbers, low)) / len(numbers)


def _equal_pairs(counts: Counter[str]) -> float:
    return sum(math.comb(size, 2) for size in counts.values())
