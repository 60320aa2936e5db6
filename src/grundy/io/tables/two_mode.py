"""Read a table whose rows and columns are different things, which is done only on request."""

from collections.abc import Hashable, Iterator, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from grundy.errors import GrundyError
from grundy.io.sources.matrices import dense_entries, two_mode_graph
from grundy.io.sources.origin import Origin
from grundy.io.sources.raw_graph import RawGraph
from grundy.io.tables.adjacency import check_no_totals, no_matrix
from grundy.io.tables.column_names import bare, numbered_columns
from grundy.io.tables.edges import read_edges, with_edge_header
from grundy.io.tables.ends import columns_option
from grundy.io.tables.grids import Grid, grid_of
from grundy.io.tables.lists import only_lists, turned
from grundy.io.tables.table import Table

_WIDEST_ENTRIES = 4  # an index, a row, a column and a value


def read_rectangle(table: Table) -> Iterator[RawGraph]:
    """Yield the graph of a biadjacency or an incidence matrix."""
    if (grid := grid_of(table)) is None:
        raise no_matrix(table)
    yield rectangle_graph(table.origin, grid)


def rectangle_graph(origin: Origin, grid: Grid) -> RawGraph:
    """Return the graph that the options make of a dense matrix. Names count if they differ."""
    check_no_totals(origin, grid)
    rows, columns = (
        names if names and len(set(names)) == size else range(size)
        for names, size in zip((grid.rows, grid.columns), grid.values.shape, strict=True)
    )
    raw = two_mode_graph(origin, rows, columns, dense_entries(origin, grid.values))
    return raw.noting(format=origin.hints.format or "matrix")


def read_conflicts(table: Table) -> RawGraph:
    """Return the graph of the columns or the rows of a matrix, in full or given by its entries."""
    hints = table.hints
    if hints.format == "adjlist":
        return _from_lists(table)
    if hints.format == "edge-rows":
        return _from_entries(turned(table))
    names = table.texts_of(table.row(0)) if table.names is None else table.names
    places = [bare(name) for name in names if name != ""][:2]
    is_headed_so = places in (["row", "col"], ["row", "column"]) and hints.format != "matrix"
    if hints.wants_edges or is_headed_so:
        return _from_entries(table)
    grid = grid_of(table)
    if grid is None:
        raise table.origin.error(None, f"this is no matrix of numbers: use {_other_ways(table)}")
    check_no_totals(table.origin, grid)
    if hints.format != "matrix" and may_hold_ids(grid):
        raise table.origin.error(None, _doubt_of_ids(table, grid))
    return rectangle_graph(table.origin, grid)


def may_hold_ids(grid: Grid) -> bool:
    """Return whether some numbers of a matrix may be ids, and not entries."""
    values = grid.values
    if not values.size or values.dtype.kind == "c":
        return False
    if _may_be_names(values[:, 0]) or (grid.columns is None and _may_be_names(values[0])):
        return True
    if not (_are_whole(values[:, :2]) and values.max() > 1):
        return False
    return bool(values.all(axis=0).any() or values.all(axis=1).any())


def _doubt_of_ids(table: Table, grid: Grid) -> str:
    option = table.origin.option
    if grid.values.shape[1] > 2 and grid.values[:, 1:].max() <= 1:
        cause = "the first column may number the rows"
        way = "make it the index" if table.origin.is_object else "empty its header or delete it"
    elif len(grid.values) > 2 and grid.columns is None and grid.values[1:].max() <= 1:
        cause, way = "the first row may number the columns", f"use {option('header', True)}"
    else:
        cause, way = "these numbers may be ids or totals", f"use {_other_ways(table)}"
    return f"{cause}: {way}, or use {option('format', 'matrix')} if each number is an entry"


def _are_whole(values: NDArray[Any]) -> bool:
    return bool(np.isfinite(values).all() and (values >= 0).all() and (values % 1 == 0).all())


def _may_be_names(line: NDArray[Any]) -> bool:
    """Return whether numbers are whole and distinct, and either rise or are never 0."""
    if len(line) < 2 or not _are_whole(line) or line.max() <= 1:
        return False
    return len(np.unique(line)) == len(line) and bool(line.all() or (line[:-1] < line[1:]).all())


def _other_ways(table: Table) -> str:
    """Return the options that read a table as the places of entries, or as lists of them."""
    option = table.origin.option
    with suppress(GrundyError):
        table = with_edge_header(table)
    top = table.texts_of(table.row(0)) if table.names is None else table.names
    numbered, ways = numbered_columns(top), []
    if len(table) == 2 and table.names is None and table.width > 2:
        ways.append(f"{option('format', 'edge-rows')} if each column is the place of one entry")
    if len(numbered) < 3 and table.width <= _WIDEST_ENTRIES and table.lengths.min(initial=2) > 1:
        start = 1 if top[0] == "" and table.width > 2 else 0
        places = columns_option(table, (start, start + 1))
        ways.append(f"{places} if each row has the row and the column of one entry")
    if table.width > 2 or not ways:
        name = "" if 0 in numbered else "its name and then "
        ways.append(f"{option('format', 'adjlist')} if each row has {name}the columns it uses")
    return ", or ".join(ways)


def _from_entries(table: Table) -> RawGraph:
    """Return the graph of a table that has the row and the column of an entry in each row."""
    listed = read_edges(table)
    pairs = np.asarray(listed.pairs, np.int64).reshape(-1, 2)
    (rows, in_row), (columns, in_column) = (np.unique(end, return_inverse=True) for end in pairs.T)
    row_labels, column_labels = (_labels(table, listed.labels, used) for used in (rows, columns))
    entries = np.column_stack((in_row, in_column))
    raw = two_mode_graph(table.origin, row_labels, column_labels, entries)
    return raw._replace(reading=listed.reading).noting(raw.reading.summary)


def _labels(table: Table, labels: Sequence[Hashable], used: NDArray[Any]) -> Sequence[Hashable]:
    """Return the labels of one side, which may be integers even if the other's are not."""
    own = [labels[index] for index in used.tolist()]
    typed = table.labels_of(own)
    return typed if len(set(typed)) == len(own) else own


def _from_lists(table: Table) -> RawGraph:
    """Return the graph of a table whose rows list the columns of their entries."""
    lists, has_names = only_lists(table)
    rows: Sequence[Hashable] = range(len(lists))
    in_row, cells = np.repeat(np.arange(len(lists)), lists.lengths), lists.flat
    if has_names:
        starts = lists.offsets[:-1] - lists.offsets[0]
        rows, named = lists.vertices(cells[starts])
        in_row, cells = np.delete(named[in_row], starts), np.delete(cells, starts)
    columns, in_column = lists.vertices(cells)
    raw = two_mode_graph(table.origin, rows, columns, np.column_stack((in_row, in_column)))
    return raw.noting(format="adjlist")
