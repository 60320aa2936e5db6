"""Read a table whose rows and columns are different things, which is done only on request."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from grundy.errors import excerpt
from grundy.io.sources.conflicts import from_dense
from grundy.io.sources.origin import ParseError
from grundy.io.sources.raw_graph import RawGraph
from grundy.io.tables.cells import Cells, filled
from grundy.io.tables.column_names import named_columns
from grundy.io.tables.grids import is_binary, is_edge, value_of, values_of
from grundy.io.tables.incidences import incidence_ends
from grundy.io.tables.table import Row, Table


class _Rectangle(NamedTuple):
    rows: Cells  # the names, if there are any
    columns: Cells
    values: NDArray[np.float64]


def _rectangle(table: Table, given: Iterable[Row]) -> _Rectangle:
    rows = list(given)
    if not rows:
        raise table.origin.parse_error(None, "there is no matrix in it")
    top = rows[0][1]
    has_header = table.hints.header
    if has_header is None:
        has_header = len(rows) > 1 and (not top[0] or None in map(value_of, top[1:]))
    body = rows[1:] if has_header else rows
    has_names = (has_header and not top[0]) or any(value_of(c[0]) is None for _, c in body)
    left = 1 if has_names else 0
    width = max((len(cells) - left for _, cells in body), default=0)
    if has_header:  # a separator at the end of each line opens no column
        width -= min(width, *(len(cells) - len(filled(cells)) for _, cells in rows))
    grid = []
    for line, cells in body:
        values = values_of(cells[left:], width)
        if values is None or (table.is_spaced and len(cells) - left != width):
            odd = (f", not {excerpt(cell)}" for cell in cells[left:] if value_of(cell) is None)
            cause = f"expected a row of {width:,} numbers{next(odd, '')}"
            raise table.origin.parse_error(line, cause)
        grid.append(values)
    names = [cells[0] for _, cells in body] if has_names else []
    columns = filled(top)[-width:] if has_header else []
    return _Rectangle(names, columns, np.array(grid).reshape(len(body), width))


def refuse_rectangle(table: Table) -> None:
    """Refuse a table that looks like a matrix that is not square, and not like edges."""
    if table.width < 3:
        return
    _refuse_damaged_matrix(table)
    if any(named_columns(cells) for _, cells in table.head[:1]):
        return
    try:
        rows, columns, values = _rectangle(table, table.head)
    except ParseError:
        return
    height, width = values.shape
    if width < 2 or height < 2 or len(set(rows)) < len(rows):
        return
    if rows and not all(name.isdecimal() for name in rows):
        is_sparse = width > 2 and 4 * np.count_nonzero(is_edge(values)) <= 3 * values.size
        is_matrix = is_binary(values) or (bool(columns) and (is_sparse or not table.head[0][1][0]))
    else:
        loops = np.count_nonzero(values[:, 0] == values[:, 1])
        is_bits = is_binary(np.abs(values)) and (loops or height > 2 or width > 4)
        is_matrix = width > 2 and bool(is_bits or (width > 3 and 3 * loops > height))
    if is_matrix:
        option = table.origin.option
        raise table.origin.parse_error(
            None,
            f"this seems to be a matrix with {width:,} columns, but not a whole adjacency matrix: "
            f"use {option('conflicts', 'columns')} to keep columns apart that share a row, "
            f"{option('format', 'biadjacency')} if rows and columns are the two sides of a "
            f"bipartite graph, or {option('format', 'incidence')} if one of them is the edges",
        )


def _refuse_damaged_matrix(table: Table) -> None:
    """Refuse a table whose names along the top come back down a column, yet is no matrix."""
    rows = [row for row in table.head if len(row[1]) >= table.width - 1]
    names = {cell for cell in rows[0][1] if value_of(cell) is None} if rows else set()
    for column in (0, -1):
        found = [cells[column] for _, cells in rows[1:]]
        if len(found) == len(set(found)) and 2 * len(names & set(found)) > max(len(found), 4):
            odd = (
                f"line {line} has {excerpt(cell)}"
                for line, cells in rows[1:]
                for cell in cells[1:]
                if value_of(cell) is None
            )
            cause = next(odd, "its rows and columns do not match")
            raise table.origin.parse_error(
                None, f"this seems to be an adjacency matrix, but {cause}"
            )


def read_biadjacency(table: Table) -> Iterator[RawGraph]:
    """Read the two sides of a graph. Without names, the columns are numbered after the rows."""
    rows, columns, values = _rectangle(table, table.body())
    names, size = rows + columns, sum(values.shape)
    labels = table.labels(names) if len(set(names)) == len(names) == size else range(size)
    yield RawGraph(labels, np.argwhere(is_edge(values)) + np.array([0, len(values)]))


def read_incidence(table: Table) -> Iterator[RawGraph]:
    """Read a matrix in which each column is an edge with two entries, or else each row is."""
    rows, columns, values = _rectangle(table, table.body())
    axis, ends = incidence_ends(
        table.origin, (len(values), values.shape[1]), np.argwhere(is_edge(values))
    )
    names, size = (rows, columns)[axis], values.shape[axis]
    yield RawGraph(table.labels(names) if len(set(names)) == size else range(size), ends)


def read_conflicts(table: Table) -> RawGraph:
    """Read a dense matrix, and return the graph of its columns or of its rows."""
    try:
        rows, columns, values = _rectangle(table, table.body())
    except ParseError as error:
        option = table.origin.option("format", "edgelist")
        raise ParseError(f"{error}; if each row is the place of an entry, use {option}") from None
    labels = (
        table.labels(names) if len(set(names)) == size else None
        for names, size in zip((rows, columns), values.shape, strict=True)
    )
    return from_dense(table.origin, values, *labels)
