"""What the cells of a table say about which two columns hold the ends.

Ends draw on one pool of labels, and give fewer loops than chance. Ids, years and weights do not.
"""

import bisect
import itertools
import math
from collections import Counter
from functools import cached_property

from grundy.io.tables.cells import MISSING, Cells, is_data, is_number, shapes, whole_number
from grundy.io.tables.table import EdgeLayout, Row, Table

Pair = tuple[int, int]
_MOST_COLUMNS = 60  # that are compared with each other
_SURPRISE = 3  # chance gives no flaw where it should give this many once in twenty times


class Column:
    def __init__(self, name: str, cells: tuple[str, ...]) -> None:
        self.name, self.cells = name, cells
        self.counts = Counter(cell for cell in cells if cell not in MISSING)
        self.labels = set(self.counts)
        self.is_numeric = all(map(is_number, self.labels))
        self.is_distinct = len(self.labels) == len(cells)
        self.is_data = is_data(cells[0])

    @cached_property
    def integers(self) -> list[int]:
        """Its distinct values in rising order, or none unless all are whole numbers."""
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

    def evidence(self, pair: Pair, is_sample: bool) -> float:
        """From 0 to 1: the share of one pool, less for loops and repeats."""
        evidence = self._pool(pair, is_sample)
        if not evidence:
            return 0
        edges, loops = self._edges_and_loops(pair)
        if not self._avoids_loops(pair, loops):  # else it may be a log of contacts, which repeat
            evidence *= edges / len(self.rows) / (2 if loops else 1)
        # Ids run through all small numbers, so they share them with any column.
        if self[pair[0]].numbers_rows != self[pair[1]].numbers_rows:
            evidence /= 2
        return evidence

    def _pool(self, pair: Pair, is_sample: bool) -> float:
        """A sparse graph or a sample has few labels at both ends, so like labels count half."""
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
        """How many different arcs that are no loops, and how many rows with a loop."""
        arcs = Counter(self.arcs(pair))
        loops = [arcs[v, v] for v in self[pair[0]].labels & self[pair[1]].labels if (v, v) in arcs]
        return len(arcs) - len(loops), sum(loops)

    def _loops_by_chance(self, pair: Pair) -> float:
        first, second = (self[column].counts for column in pair)
        return sum(first[v] * second[v] for v in first.keys() & second.keys()) / len(self.rows)

    def _avoids_loops(self, pair: Pair, loops: int) -> bool:
        return self._loops_by_chance(pair) >= _SURPRISE * (1 + loops)

    def is_simple(self, pair: Pair) -> bool:
        """Whether as ends they give no loop and no repeat."""
        return self._edges_and_loops(pair)[0] == len(self.arcs(pair))

    def is_beyond_chance(self, pair: Pair) -> bool:
        """Text is never shared by chance. Numbers must avoid the flaws that chance would give."""
        if not self.are_numeric(pair) or self._avoids_loops(pair, self._edges_and_loops(pair)[1]):
            return True
        first, second = (_equal_pairs(self[column].counts) for column in pair)
        repeats = first * second / max(math.comb(len(self.rows), 2), 1)
        return self.is_simple(pair) and self._loops_by_chance(pair) + repeats >= _SURPRISE

    def give_one_graph(self, pair: Pair, other: Pair) -> bool:
        """As a pair of ids and a pair of names do, or a column and its copy."""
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
