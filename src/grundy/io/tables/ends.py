"""Choose the two columns of the ends: by the evidence, which names and custom only support."""

import itertools
from typing import NamedTuple

from grundy.io.tables.column_names import named_pairs, names_an_attribute
from grundy.io.tables.evidence import Column, Columns, Pair
from grundy.io.tables.table import EdgeLayout

_NOISE = 0.15  # evidence below this is none
_STRONG = 0.3
_AS_GOOD = 0.65  # of the support of another pair
_ENOUGH_ROWS = 8  # in fewer, any columns may look like ends


class Ends(NamedTuple):
    taken: Pair
    rival: Pair | None  # a pair that the user must hear of


def choose_ends(columns: Columns, layout: EdgeLayout, is_sample: bool) -> Ends:
    """The usual pair is the one that the header names, or else the first two columns."""
    pairs, usual = _Pairs(columns, layout, is_sample), layout.columns
    rivals = pairs.rivals_of(usual)
    if not rivals:
        return Ends(usual, pairs.as_varied())
    best = rivals[0]
    if not pairs.replaces_usual(best):
        return Ends(usual, best)
    if ties := [pair for pair in pairs.rivals_of(best) if pair != usual]:
        return Ends(best, ties[0])
    return Ends(best, None if pairs.rules_out_usual(best) else usual)


class _Pairs:
    """Each pair of columns, with what speaks for it."""

    def __init__(self, columns: Columns, layout: EdgeLayout, is_sample: bool) -> None:
        self._columns, self._usual, self._is_named = columns, layout.columns, layout.is_named
        self._has_rows = len(columns.rows) >= _ENOUGH_ROWS
        self._named = {(min(pair), max(pair)) for pair in named_pairs(columns.names)}
        self._backed = set(self._named)
        if layout.is_named or layout.header is None:  # without a header, the custom holds
            self._backed.add(self._usual)
        start = 0 if layout.is_named else layout.columns[0]
        self._usable = [
            c for c in range(start, len(columns)) if columns[c].labels and not columns[c].is_data
        ]
        pairs = [p for p in itertools.combinations(self._usable, 2) if set(p) != set(self._usual)]
        self._evidence = {p: columns.evidence(p, is_sample) for p in (self._usual, *pairs)}

    def _is_attribute(self, column: int) -> bool:
        found = self._columns[column]
        is_weight = found.has_fractions and self._evidence[self._usual] < _NOISE
        return names_an_attribute(found.name) or (is_weight and bool(found.name))

    def _has_attribute(self, pair: Pair) -> bool:
        return any(map(self._is_attribute, pair)) and pair not in self._backed

    def _may_be_chance(self, pair: Pair) -> bool:
        """Numbers share values with ids and weights by chance."""
        return self._columns.are_numeric(pair) and pair not in self._backed

    def _support(self, pair: Pair) -> float:
        return self._evidence[pair] / 2 if self._may_be_chance(pair) else self._evidence[pair]

    def _is_strong(self, pair: Pair) -> bool:
        if self._evidence[pair] < _STRONG or not self._has_rows:
            return False
        return self._columns.is_beyond_chance(pair) or self._columns.is_simple(pair)

    def _is_sure(self, pair: Pair) -> bool:
        return self._is_strong(pair) and self._columns.is_beyond_chance(pair)

    def _dropped(self, pair: Pair) -> list[Column]:
        return [self._columns[column] for column in self._usual if column not in pair]

    def _skips_ids(self, pair: Pair) -> bool:
        return not self._is_named and all(column.numbers_rows for column in self._dropped(pair))

    def _skips_relation(self, pair: Pair) -> bool:
        """As in "1 knows 2"."""
        middle = self._columns[self._usual[1]]
        is_word = not middle.is_numeric and 2 * len(middle.labels) <= len(middle.cells)
        return not self._is_named and self._usual[0] in pair and is_word

    def rivals_of(self, taken: Pair) -> list[Pair]:
        """The pairs that are about as good or better, the best first."""
        least = _AS_GOOD * self._support(taken)
        good = [p for p in self._evidence if p != taken and self._support(p) >= least]
        rivals = [pair for pair in good if self._is_rival(pair, taken)]
        return sorted(rivals, key=self._support, reverse=True)

    def _is_rival(self, pair: Pair, taken: Pair) -> bool:
        if self._evidence[taken] and self._columns.give_one_graph(pair, taken):
            return False
        if self._has_attribute(pair):
            return self._is_sure(pair)
        if self._has_attribute(taken) or (pair in self._named and not set(pair) & set(taken)):
            return True
        if self._evidence[pair] < _NOISE:
            is_all_we_have = not self._has_rows and taken not in self._backed
            return is_all_we_have and self._evidence[pair] > self._evidence[taken]
        if taken in self._backed and self._may_be_chance(pair):
            skips = self._skips_ids(pair) or self._skips_relation(pair)
            return self._is_strong(pair) or (skips and self._columns.is_simple(pair))
        return True

    def replaces_usual(self, best: Pair) -> bool:
        columns, usual = self._columns, self._usual
        if self._has_attribute(usual) and not self._has_attribute(best):
            return True
        if self._support(usual) >= _AS_GOOD * self._support(best):
            return False
        if self._is_named:  # yet "from" and "to" may be years
            is_apart = columns.are_numeric(usual) and not set(best) & set(usual)
            return is_apart and self._is_sure(best) and columns.is_simple(best)
        has_ids = self._skips_ids(best) and not columns.are_numeric(best)
        return self._is_strong(best) or has_ids or self._skips_relation(best)

    def rules_out_usual(self, best: Pair) -> bool:
        """Without a shared label, it may still be the two sides of a bipartite graph."""
        if self._usual in self._backed or not self._is_strong(best):
            return False
        dropped = self._dropped(best)
        if self._has_attribute(self._usual) or any(column.numbers_rows for column in dropped):
            return True
        return self._is_sure(best) and all(c.is_numeric or c.is_distinct for c in dropped)

    def as_varied(self) -> Pair | None:
        """If nothing speaks for the usual pair, one with another column that varies as much."""
        if self._usual in self._backed or self._evidence[self._usual] >= _STRONG:
            return None
        kept, dropped = sorted(self._usual, key=lambda c: self._columns[c].numbers_rows)
        usual = self._columns[kept], self._columns[dropped]
        fewest = 0 if usual[1].numbers_rows else min(len(column.labels) for column in usual)
        for index in self._usable:
            other = self._columns[index]
            is_alike = not other.is_numeric or any(column.is_numeric for column in usual)
            is_free = index not in self._usual and not self._is_attribute(index)
            if is_free and is_alike and len(other.labels) >= fewest:
                return kept, index
        return None
