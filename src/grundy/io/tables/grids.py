"""Find the numbers of a matrix in a table, and the names of its rows and columns."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from grundy.io.tables.column_names import bare
from grundy.io.tables.headers import has_blank_corner, under_header
from grundy.io.tables.table import Kind, Table
from grundy.kernels.arrays import Longs, Reals

_WORDS = {"": 0.0, ".": 0.0, "-": 0.0, "false": 0.0, "true": 1.0, "x": 1.0}
_WORDS |= dict.fromkeys(["inf", "-inf", "infinity", "∞"], math.inf)


class Grid(NamedTuple):
    """A dense matrix. An entry that is missing or infinite is not finite."""

    values: NDArray[Any]
    rows: Sequence[Hashable] | None = None
    columns: Sequence[Hashable] | None = None


def grid_of(table: Table) -> Grid | None:
    """Return the matrix in a table, or None if its cells but for the names are not all numbers."""
    table = _without_size(table)
    if table.names is None and _has_names_above(table):
        table = under_header(table)
    if not (len(table) and table.is_even) or len(table.names or ()) not in (0, table.width):
        return None
    block = table.flat.reshape(len(table), table.width)
    values, names = _numbers(table, block), table.names
    is_word = np.asarray(np.isnan(values).any(axis=0))
    start, stop, named_by = 0, table.width, None
    if table.index_width or is_word[0] or (names and _names_its_first_column(table, names)):
        start, named_by = max(table.index_width, 1), 0
    elif is_word[-1]:
        stop, named_by = stop - 1, -1
    if start >= stop or is_word[start:stop].any():
        return None
    rows = None if named_by is None else table.values_of(block[:, named_by])
    if table.index_width > 1:
        rows = [tuple(table.values_of(row)) for row in block[:, :start]]
    try:
        hash((*(rows or ()), *(names or ())))
    except TypeError:  # a list or a dictionary is no name
        return None
    return Grid(
        values[:, start:stop],
        None if rows is None else table.labels_of(rows),
        None if names is None else table.labels_of(names[start:stop]),
    )


def _numbers(table: Table, cells: Longs) -> Reals:
    """Return cells as numbers: infinite where one is missing, and NaN where one is a word."""
    numbers = cells.astype(np.float64)
    if (is_stored := cells < 0).any():
        used, positions = np.unique(~cells[is_stored], return_inverse=True)
        known = list(map(_number, table.values_of(~used), table.kinds[used].tolist()))
        numbers[is_stored] = np.array(known)[positions]
    return numbers


def _number(value: Any, kind: int) -> float:
    if kind in (Kind.WHOLE, Kind.FRACTION):
        if isinstance(value, str):
            return float(value.replace(",", "."))
        return abs(value) if isinstance(value, complex) else float(value)
    default = math.inf if kind == Kind.MISSING else math.nan
    return _WORDS.get(value.lower(), default) if isinstance(value, str) else default


def _without_size(table: Table) -> Table:
    """Return a table without a first row that has only the number of its rows, or its shape."""
    if table.is_text and len(table) > 1 and len(table.row(0)) <= 2 < len(table.row(1)):
        top, body = table.row(0), table.rows(1)
        if top[0] == len(body) or (top[0] == len(body) - 1 and _has_names_above(body)):
            return body
    return table


def _has_names_above(table: Table) -> bool:
    if table.hints.header is not None or len(table) < 2:
        return bool(table.hints.header) and len(table) > 0
    top, body = table.row(0), table.rows(1)
    words = np.flatnonzero(np.isnan(_numbers(table, top)))
    if has_blank_corner(table) or (words.size and len(top) == body.width - 1):
        return True
    # A word above numbers is a name. One above words is the name of a row.
    if any(not np.isnan(_numbers(table, body.column(column))).any() for column in words[:3]):
        return True
    return table.is_text and table.hints.wants_matrix and _counts_the_columns(table)


def _counts_the_columns(table: Table) -> bool:
    """Return whether the first row is pandas' header 0, 1, 2, ..., and refuse it if unsure."""
    top = table.row(0)
    if top.tolist() != list(range(len(top))) or len(top) < 2:
        return False
    if len(top) == 2 and table.hints.conflicts == "columns":  # as a row it would give no edge
        return False
    if len(top) == 2 or table.rows(1).flat.max() > 1:
        yes, no = (table.origin.option("header", value) for value in (True, False))
        raise table.error(0, f"this row may number the columns: use {yes} if it does, or else {no}")
    return True


def _names_its_first_column(table: Table, names: list[Any]) -> bool:
    """Return whether the first column is an index, or repeats the names of the other columns."""
    if names[0] == "" or bare(names[0]) in ("id", "index", "unnamed0"):
        return True
    if len(table) != len(names) - 1:
        return False
    return sorted(table.texts_of(table.column(0))) == sorted(map(str, names[1:]))


def unpacked(table: Table) -> Table:
    """Return a table in which rows such as "0110" have a cell for each digit.

    Such a row may have a name beside it if the matrix is square, and a size may stand above it.
    """
    if not table.is_text or len(table) < 2 or table.width > 2:
        return table
    if table.width == 2 and len(table) not in map(len, table.texts_of(table.row(0))):
        return table
    rows = [table.texts_of(table.row(row)) for row in range(len(table))]
    cells: list[list[int]] = []
    for index, texts in enumerate(rows):
        is_size = len(texts) == 1 and rows[index + 1 :] and texts[0] == str(len(rows[index + 1][0]))
        is_packed = [not text.strip("01") and len(text) > 1 for text in texts]
        if table.width == 2:
            is_packed = [
                each and len(t) == len(rows) for each, t in zip(is_packed, texts, strict=True)
            ]
        if not is_size and sum(is_packed) != 1:
            return table
        cells.append([])
        for cell, text, packed in zip(table.row(index).tolist(), texts, is_packed, strict=True):
            cells[-1] += map(int, text) if packed and not is_size else [cell]
    if table.width == 2 and all(min(row) >= 0 for row in cells):
        return table  # a number beside the digits is no name, but the other end of an edge
    flat = np.concatenate(cells, dtype=np.int64)
    offsets = np.cumsum([0, *map(len, cells)])
    return replace(table, cells=flat, offsets=offsets, is_quoted=np.zeros(len(flat), np.bool_))
