"""Tell whether the first row of a table names its columns."""

import re
from dataclasses import replace

import numpy as np

from grundy.io.tables.column_names import (
    bare,
    ends_named_in_words,
    named_ends,
    numbered_columns,
    stem,
)
from grundy.io.tables.table import EMPTY, Kind, Table
from grundy.kernels.arrays import Longs

_NEXT_ROWS = 100  # whose labels show what a label looks like


def with_header(table: Table, ends: tuple[int, int] | None = None) -> Table:
    """Return a table with its first row as its `names`, if that is a header.

    `ends` are the columns that hold labels, if not all do.
    """
    if table.names is not None or not len(table):
        return table
    is_header = table.hints.header
    if is_header is None:
        is_header = _starts_with_header(table, ends)
    return under_header(table) if is_header else table


def under_header(table: Table) -> Table:
    """Return the rows below the first, which names their columns. R gives the index no name."""
    names, body = table.values_of(table.row(0)), _without_copies(table)
    if len(body) and body.is_even and body.width == len(names) + 1:
        names.insert(0, "")
    return replace(body, names=list(map(str, names)) if table.is_text else names)


def _without_copies(table: Table) -> Table:
    """Return the rows below the first, but not its copies, which joined files have."""
    top, body = table.row(0), table.rows(1)
    if table.kind_of(top) != Kind.TEXT:
        return body
    is_copy = body.column(0) == top[0]
    for column in range(1, len(top)):
        if is_copy.any():
            is_copy &= body.column(column) == top[column]
    return body.without(is_copy)


def names_ends(table: Table) -> bool:
    """Return whether the first row has the names of two ends, or those that the user has given."""
    top, given = table.row(0), table.hints.columns or ()
    if table.kind_of(top) != Kind.TEXT:
        return False
    names, below = table.texts_of(top), table.rows(1, _NEXT_ROWS)
    if _are_columns_named(table):
        return any(bare(name) in map(bare, names) for name in given if not str(name).isdecimal())
    if ends_named_in_words(names):
        return True
    # "node1,node2" is an edge if the labels below look the same, and so is "u,v".
    return any(
        _shape(names[first]) not in map(_shape, table.texts_of(_cells(below, (first, second))))
        for first, second in named_ends(names)
    )


def _are_columns_named(table: Table) -> bool:
    """Return whether the user has chosen a column by its name, and not by its number."""
    return any(isinstance(name, str) and not name.isdecimal() for name in table.hints.columns or ())


def _shape(label: str) -> str:
    return "a letter" if len(label) == 1 and label.isalpha() else stem(label)


def _cells(table: Table, columns: tuple[int, int] | None) -> Longs:
    if columns is None or (table.width == 2 and sorted(columns) == [0, 1]):
        return table.flat
    return np.concatenate([table.column(column) for column in columns])


def has_blank_corner(table: Table) -> bool:
    """Return whether only the first cell of the first row is empty, as above pandas' index."""
    top = table.row(0)
    if len(top) < 3 or top[0] != EMPTY or len(table) < 2:
        return False
    return bool((top[1:] != EMPTY).all() and (table.rows(1).column(0) != EMPTY).all())


def _starts_with_header(table: Table, ends: tuple[int, int] | None) -> bool:
    if len(table.row(0)) < 2:
        return False
    if has_blank_corner(table):
        return True
    if table.kind_of(table.rows(0, 2).flat) == Kind.WHOLE and table.row(0)[0] != 0:
        return False  # which spares a look at all rows of the most common table
    top, body = table.row(0), _without_copies(table)
    names, is_named = table.texts_of(top), names_ends(table)
    if not len(body):
        return (
            is_named and table.is_text and bool(ends_named_in_words(names) or table.hints.columns)
        )
    if is_named and named_ends(names) and ends and not table.hints.columns:
        ends = named_ends(names)[0]
    if is_named and _are_columns_named(table):
        return True
    labels, below = _cells(table.rows(0, 1), ends), _cells(body, ends)
    labels = labels[labels != EMPTY]
    is_above_numbers = _is_words_above_numbers(table, body)
    if np.isin(below, labels).any():
        if is_above_numbers and named_ends(names) and table.is_text:
            return True
        is_doubtful = table.is_text and (is_named or is_above_numbers or _is_out_of_turn(table))
    elif not table.is_text:
        is_doubtful = is_named or is_above_numbers
    elif is_named or is_above_numbers or _is_unlike_labels(table, body, ends):
        return True
    else:
        is_of_pandas = labels.tolist() == list(range(len(labels))) and len(labels) > 1
        is_doubtful = is_of_pandas or Kind.TEXT in (table.kind_of(labels), table.kind_of(below))
    if is_doubtful:
        yes, no = (table.origin.option("header", value) for value in (True, False))
        raise table.error(0, f"this row may be a header: use {yes} if it is, or else {no}")
    return False


def _is_out_of_turn(table: Table) -> bool:
    """Return whether a first row such as "node1,node2" does not start a sorted list of edges."""
    first_rows = table.rows(0, _NEXT_ROWS)
    if table.kind_of(table.row(0)) != Kind.TEXT or not named_ends(table.texts_of(table.row(0))):
        return False
    keys = ([(len(text), text) for text in table.texts_of(first_rows.column(c))] for c in (0, 1))
    return all(column != sorted(column) for column in keys)


def _is_words_above_numbers(table: Table, body: Table) -> bool:
    top = table.row(0)
    filled = np.flatnonzero(top != EMPTY)
    if (table.kinds_of(top[filled]) != Kind.TEXT).any():
        return False
    numbers = Kind.WHOLE, Kind.FRACTION
    first_rows = body.rows(0, _NEXT_ROWS)  # they spare the look at each row of a column of text
    return any(
        all(table.kind_of(rows.column(column)) in numbers for rows in (first_rows, body))
        for column in filled.tolist()
    )


def _is_unlike_labels(table: Table, body: Table, ends: tuple[int, int] | None) -> bool:
    """Return whether the first row is words above labels such as "n12", or numbers its columns."""
    top = table.row(0)
    names, below = table.texts_of(top), _cells(body.rows(0, _NEXT_ROWS), ends)
    labels = table.texts_of(below[below != EMPTY])
    if top.tolist() == list(range(len(top))):  # as pandas names them
        return table.kind_of(below) == Kind.TEXT and not any(map(str.isdecimal, labels))
    if len(numbered := numbered_columns(names)) > 2 and ends is None:
        return stem(names[numbered[0]]) not in map(stem, labels)
    has_digit = re.compile("[0-9]").search
    return len(labels) > 2 and all(map(has_digit, labels)) and not any(map(has_digit, names))
