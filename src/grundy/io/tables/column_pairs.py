"""Gather what speaks for a pair of columns as the ends: their cells and their names."""

import itertools
from typing import NamedTuple

from grundy.io.tables.column_names import named_pairs, names_an_attribute
from grundy.io.tables.evidence import SIGNIFICANT, Columns, Pair
from grundy.io.tables.table import EdgeLayout

NOISE = 0.15  # an overlap below this counts as none
STRONG = 0.3
ENOUGH_ROWS = 8  # in fewer, any two columns of numbers may look like ends


class Candidate(NamedTuple):
    """A pair of columns that may hold the ends."""

    columns: Pair
    overlap: float  # see `Columns.overlap`
    significance: float  # see `Columns.significance`
    is_simple: bool  # as edges, the rows give no loop and no repeat
    is_numeric: bool
    is_expected: bool  # the header names it, or it comes first in a table without a header
    has_attribute: bool  # one of its columns is named like a weight, a date or the like
    has_enough_rows: bool

    @property
    def may_be_chance(self) -> bool:
        """Whether its overlap may be an accident, since ids and weights share small numbers."""
        return self.is_numeric and not self.is_expected

    @property
    def score(self) -> float:
        return self.overlap / 2 if self.may_be_chance else self.overlap

    @property
    def is_plausible(self) -> bool:
        """Whether its cells look like those of an edge list."""
        return self.overlap >= STRONG and (self.is_simple or self.significance >= SIGNIFICANT)

    @property
    def is_strong(self) -> bool:
        return self.is_plausible and self.has_enough_rows

    @property
    def is_sure(self) -> bool:
        return self.is_strong and self.significance >= SIGNIFICANT


def usable_columns(columns: Columns, layout: EdgeLayout) -> list[int]:
    """Return the columns that have labels, without an index that pandas or R has put first."""
    start = 0 if layout.is_named else layout.columns[0]
    return [c for c in range(start, len(columns)) if columns[c].labels and not columns[c].is_data]


def candidates(columns: Columns, layout: EdgeLayout, is_sample: bool) -> list[Candidate]:
    """Return the pair of the layout, and then each other pair of usable columns."""
    usual = layout.columns
    others = itertools.combinations(usable_columns(columns, layout), 2)
    pairs = [usual, *(pair for pair in others if set(pair) != set(usual))]
    overlaps = {pair: columns.overlap(pair, is_sample) for pair in pairs}
    expected = {(min(pair), max(pair)) for pair in named_pairs(columns.names)}
    if layout.is_named or layout.header is None:
        expected.add(usual)

    def is_attribute(column: int) -> bool:
        is_weight = columns[column].has_fractions and overlaps[usual] < NOISE
        name = columns[column].name
        return names_an_attribute(name) or (is_weight and bool(name))

    return [
        Candidate(
            columns=pair,
            overlap=overlap,
            significance=columns.significance(pair) if overlap >= STRONG else 0,
            is_simple=overlap > 0 and columns.is_simple(pair),
            is_numeric=columns.are_numeric(pair),
            is_expected=pair in expected,
            has_attribute=pair not in expected and any(map(is_attribute, pair)),
            has_enough_rows=len(columns.rows) >= ENOUGH_ROWS,
        )
        for pair, overlap in overlaps.items()
    ]
