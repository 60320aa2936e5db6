"""Cut a table of text down to its rows: without titles above it, and empty columns beside it."""

import re

import numpy as np

from grundy.io.tables.cells import is_number
from grundy.io.tables.column_names import named_ends
from grundy.io.tables.headers import names_ends
from grundy.io.tables.table import EMPTY, Kind, Table

_MOST_TITLES = 20


def without_titles(table: Table) -> Table:
    """Return a table from its header on if that names the ends, or else past each title."""
    first_rows = range(min(len(table) - 1, _MOST_TITLES))
    for row in first_rows:
        if names_ends(table.rows(row)):
            return table.rows(row)
        if not _is_apart(table.rows(row)):
            break
    for row in first_rows:
        if not _starts_with_title(table.rows(row)):
            return table.rows(row)
    return table.rows(len(first_rows))


def _is_apart(table: Table) -> bool:
    """Return whether the first row starts with a word, and none of its words stands below."""
    top = table.row(0)
    kinds = table.kinds_of(top[top != EMPTY])
    if not kinds.size or kinds[0] != Kind.TEXT:
        return False
    return not np.isin(table.rows(1).flat, top[top != EMPTY][kinds == Kind.TEXT]).any()


def _starts_with_title(table: Table) -> bool:
    if not _is_apart(table):
        return False
    top, body = table.row(0), table.rows(1)
    if np.count_nonzero(top != EMPTY) == 1:
        return not _is_a_row_otherwise(table.texts_of(top[top != EMPTY])[0], body)
    if not table.is_spaced or len(top) == body.lengths[-1]:
        return False
    # Between blanks, a title of several words must be set off by a blank line, or by numbers.
    below = body.rows(0, _MOST_TITLES)
    if len(below) > 1 and below.lines[0] - table.lines[0] > below.lines[1] - below.lines[0]:
        return True
    is_short_header = len(top) == body.lengths[-1] - 1 and (is_quoted(table) or _has_index(body))
    is_above_numbers = table.kind_of(below.rows(1).column(0)) == Kind.WHOLE
    is_asked_for = table.hints.header and table.kind_of(body.row(0)) != Kind.TEXT
    return is_above_numbers and not (is_short_header or is_asked_for)


def _is_a_row_otherwise(cell: str, body: Table) -> bool:
    """Return whether a lone cell is like the rows below, but with another separator."""
    parts = re.split(r"[\s,;|]+", cell)
    if len(parts) != body.lengths[-1] or len(parts) < 2:
        return False
    is_of_labels = not set(parts).isdisjoint(body.values) or all(map(is_number, parts))
    return is_of_labels or bool(named_ends(parts))


def is_quoted(table: Table) -> bool:
    """Return whether the first cell of a table is in quotes."""
    return table.is_quoted is not None and bool(table.is_quoted[table.offsets[0]])


def _has_index(table: Table) -> bool:
    return bool((np.diff(table.column(0)) == 1).all())


def without_margins(table: Table) -> Table:
    """Return a table without the columns at its sides that are empty in all rows.

    Those at the left stay if the user counts the columns.
    """
    if not len(table) or table.flat.min() >= 0 or EMPTY not in table.flat:
        return table
    places = table.cell_columns()
    filled = places[table.flat != EMPTY]
    left = 0 if table.hints.columns else filled.min(initial=0 if not filled.size else table.width)
    is_kept = (left <= places) & (places <= filled.max(initial=0))
    return table if is_kept.all() else table.only(is_kept)
