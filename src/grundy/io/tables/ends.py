"""Choose the two columns of a table that hold the ends of the edges.

The *usual* pair is the one that the header names, or else the first two columns. Three questions
decide: which other pairs are its rivals, whether the best rival replaces it, and whether the user
must be told. docs/formats.md gives the outcome in a table.
"""

from typing import NamedTuple

from grundy.io.tables.column_names import names_an_attribute, names_an_id
from grundy.io.tables.column_pairs import NOISE, STRONG, Candidate, candidates, usable_columns
from grundy.io.tables.evidence import SIGNIFICANT, Column, Columns, Pair
from grundy.io.tables.table import EdgeLayout

_AS_GOOD = 0.65  # a score of this share of another is about as good


class Ends(NamedTuple):
    """The columns that are read, and another pair that a warning must name, if there is one."""

    taken: Pair
    rival: Pair | None


def choose_ends(columns: Columns, layout: EdgeLayout, is_sample: bool) -> Ends:
    """Choose the ends. `is_sample` says that the columns hold only some of the table's rows."""
    usual, *others = candidates(columns, layout, is_sample)
    judge = _Judge(columns, usual, layout.is_named)
    best = judge.best_rival(usual, others)
    if best is None:
        return Ends(usual.columns, _as_varied(columns, layout, usual))
    if not judge.replaces_usual(best):
        return Ends(usual.columns, best.columns)
    if tie := judge.best_rival(best, [other for other in others if other is not best]):
        return Ends(best.columns, tie.columns)
    first = usual.columns[0]
    if first not in best.columns and _is_id(columns[first]) and best.is_strong:
        return Ends(best.columns, usual.columns if usual.is_expected else None)
    return Ends(best.columns, usual.columns)


def _is_id(column: Column) -> bool:
    """Return whether a column is plainly an id: it rises, or is distinct and named so."""
    return column.numbers_rows or (column.is_distinct and names_an_id(column.name))


class _Judge(NamedTuple):
    """Compares pairs of columns with each other and with the usual pair."""

    columns: Columns
    usual: Candidate
    is_usual_named: bool

    def best_rival(self, taken: Candidate, others: list[Candidate]) -> Candidate | None:
        """Return the best of the pairs that might be the ends in place of `taken`."""
        rivals = (other for other in others if self._is_rival(other, taken))
        return max(rivals, key=lambda rival: rival.score, default=None)

    def _is_rival(self, other: Candidate, taken: Candidate) -> bool:
        if other.score < _AS_GOOD * taken.score:
            return False
        if taken.overlap and self.columns.give_one_graph(other.columns, taken.columns):
            return False
        # Names come first.
        if other.has_attribute:
            return other.is_sure
        if taken.has_attribute or (other.is_expected and not _share_a_column(other, taken)):
            return True
        # Without overlap a pair is no rival, unless the table is so short that none has more.
        if other.overlap < NOISE:
            is_open = not (taken.has_enough_rows or taken.is_expected)
            return is_open and other.overlap > taken.overlap
        if not other.may_be_chance:
            return True
        # Numbers must show more than a weight in the range of the labels does by chance.
        if other.is_simple and (self._skips_id(other) or self._skips_relation(other)):
            return True
        if taken is self.usual and taken.is_simple and not other.is_simple:
            return other.significance > 2 * SIGNIFICANT
        if taken is self.usual and taken.is_plausible:
            return other.is_sure and other.significance > min(
                taken.significance + 1, 3 * SIGNIFICANT
            )
        return other.is_strong or not taken.is_expected

    def replaces_usual(self, best: Candidate) -> bool:
        """Return whether the best rival is so much better that it is read instead."""
        usual = self.usual
        if usual.has_attribute and not best.has_attribute:
            return True
        if usual.score >= _AS_GOOD * best.score:
            return False
        if self.is_usual_named:  # yet "from" and "to" may be years
            is_apart = usual.is_numeric and not _share_a_column(best, usual)
            return is_apart and best.is_sure and best.is_simple
        has_id_before_words = self._skips_id(best) and not best.is_numeric
        return best.is_strong or has_id_before_words or self._skips_relation(best)

    def _skips_id(self, other: Candidate) -> bool:
        """Return whether a pair leaves out the first column, and that column numbers the rows."""
        first = self.usual.columns[0]
        is_skipped = first not in other.columns and not self.is_usual_named
        return is_skipped and self.columns[first].numbers_rows

    def _skips_relation(self, other: Candidate) -> bool:
        """Return whether a pair leaves out a word in the middle, as in "1 knows 2"."""
        first, middle = self.usual.columns[0], self.columns[self.usual.columns[1]]
        is_word = not middle.is_numeric and 2 * len(middle.labels) <= len(middle.cells)
        return is_word and first in other.columns and not self.is_usual_named


def _share_a_column(one: Candidate, other: Candidate) -> bool:
    return not set(one.columns).isdisjoint(other.columns)


def _as_varied(columns: Columns, layout: EdgeLayout, usual: Candidate) -> Pair | None:
    """Return another pair that may be the two sides of a bipartite graph, if the usual one is weak.

    Such sides share no label, so all that tells them from attributes is that they vary as much.
    """
    if usual.is_expected or usual.overlap >= STRONG:
        return None
    kept, dropped = sorted(usual.columns, key=lambda column: columns[column].numbers_rows)
    both = columns[kept], columns[dropped]
    fewest = 0 if columns[dropped].numbers_rows else min(len(column.labels) for column in both)
    for index in usable_columns(columns, layout):
        other = columns[index]
        is_alike = not other.is_numeric or any(column.is_numeric for column in both)
        is_attribute = names_an_attribute(other.name) or (other.has_fractions and other.name)
        if (
            index not in usual.columns
            and is_alike
            and not is_attribute
            and len(other.labels) >= fewest
        ):
            return kept, index
    return None
