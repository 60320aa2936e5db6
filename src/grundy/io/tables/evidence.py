"""What the cells of a table say about which two columns hold the ends.

Ends draw on one pool of labels, and give few loops and repeats. Ids, years and weights do not.
"""

import itertools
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
        self.labels = set(cells) - MISSING
        self.is_numeric = all(map(is_number, self.labels))
        self.is_distinct = len(self.labels) == len(cells)
        self.is_data = is_data(cells[0])

    @cached_property
    def integers(self) -> list[int]:
        """Its distinct values, or none unless all are whole numbers."""
        numbers = [whole_number(label) for label in self.labels] if self.is_numeric else []
        return [] if None in numbers else [number for number in numbers if number is not None]

    @cached_property
    def numbers_rows(self) -> bool:
        """Whether it rises from row to row, as ids do."""
        if not (self.is_distinct and self.integers and self.cells[1:]):
            return False
        return list(map(whole_number, self.cells)) == sorted(self.integers)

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
        return [arc for arc in ends if MISSING.isdisjoint(arc)]

    def evidence(self, pair: Pair, is_sample: bool) -> float:
        """From 0 to 1: the share of one pool, times the share of rows that give a new edge."""
        pool = self._pool(pair, is_sample)
        arcs = self.arcs(pair) if pool else []
        if not arcs:
            return 0
        edges = {(u, v) for u, v in arcs if u != v}
        evidence = pool * len(edges) / len(self.rows)
        if any(u == v for u, v in arcs):
            evidence /= 2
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

    def is_simple(self, pair: Pair) -> bool:
        """Whether as ends they give no loop and no repeat."""
        arcs = self.arcs(pair)
        return len({(u, v) for u, v in arcs if u != v}) == len(arcs)

    def is_beyond_chance(self, pair: Pair) -> bool:
        """Text is never shared by chance. Numbers must be simple where chance would not be."""
        if not self.are_numeric(pair):
            return True
        first, second = (Counter(self[column].cells) for column in pair)
        rows = len(self.rows)
        loops = sum(count * second[label] for label, count in first.items()) / rows
        repeats = _equal_pairs(first) * _equal_pairs(second) / max(rows * (rows - 1) / 2, 1)
        return self.is_simple(pair) and loops + repeats >= _SURPRISE

    def give_one_graph(self, pair: Pair, other: Pair) -> bool:
        """As a pair of ids and a pair of names do."""
        return any(self._pattern(pair) == self._pattern(ends) for ends in (other, other[::-1]))

    def _pattern(self, pair: Pair) -> list[int]:
        index: dict[str, int] = {}
        return [index.setdefault(end, len(index)) for arc in self.arcs(pair) for end in arc]


def _common_share(first: set[str], second: set[str]) -> float:
    return len(first & second) / max(len(first), len(second), 1)


def _share_within(column: Column, other: Column) -> float:
    low, high = min(other.integers), max(other.integers)
    return sum(low <= number <= high for number in column.integers) / len(column.integers)


def _equal_pairs(counts: Counter[str]) -> float:
    return sum(size * (size - 1) / 2 for size in counts.values())
