"""Read rows of Python's values, whether they come as tuples, lists, an array or a DataFrame."""

import itertools
from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from operator import length_hint
from typing import Any

import numpy as np
from numpy.typing import NDArray

from grundy.errors import GrundyError, counted, excerpt
from grundy.io.sources.matrices import is_two_mode
from grundy.io.sources.origin import Origin
from grundy.io.sources.raw_graph import RawGraph
from grundy.io.tables.adjacency import adjacency_graph, is_adjacency, matrix_or_edges
from grundy.io.tables.column_names import named_ends
from grundy.io.tables.grids import Grid
from grundy.io.tables.lists import neighbors_by_position
from grundy.io.tables.rule import read_table
from grundy.io.tables.table import Table
from grundy.io.tables.two_mode import may_hold_ids, rectangle_graph
from grundy.io.tables.values import is_missing, table_of_columns, table_of_rows


def one_graph(table: Table) -> RawGraph:
    """Return the graph of a table of Python's values, which may have no rows."""
    first, *others = list(read_table(table)) or [RawGraph((), [])]
    if others:
        raise table.origin.error(None, "this table holds several graphs: pass one at a time")
    return first


def from_edges(origin: Origin, edges: Iterable[Any], vertices: Iterable[Hashable] = ()) -> RawGraph:
    """Read pairs of vertices. One with None or NaN at an end leaves a lone vertex."""
    index = defaultdict[Hashable, int](itertools.count().__next__)  # numbers each new label
    listed, ends = len({index[vertex] for vertex in vertices}), list[int]()
    for edge in edges:
        try:
            u, v = edge
            ends += index[u], index[v]
        except (TypeError, ValueError):
            raise origin.error(None, f"{excerpt(edge)} is not a pair of vertices") from None
    labels = tuple(index)
    missing = [
        position
        for position, label in enumerate(labels[listed:], listed)
        if type(label) not in (int, str) and is_missing(label)
    ]
    if not missing:
        return RawGraph(labels, ends)
    is_kept = ~np.isin(np.arange(len(labels)), missing)
    pairs = np.reshape(ends, (-1, 2))
    is_edge = is_kept[pairs].all(axis=1)
    origin.warn(None, f"no edge for {counted(int((~is_edge).sum()), 'pair')} with a missing end")
    kept = [labels[vertex] for vertex in np.flatnonzero(is_kept).tolist()]
    return RawGraph(kept, (np.cumsum(is_kept) - 1)[pairs[is_edge]])


def read_rows(origin: Origin, rows: Sequence[Any]) -> RawGraph:
    """Read edges, or the rows of a table. NetworkX ends an edge with a dictionary of its data."""
    if len(names := getattr(next(iter(rows), None), "_fields", ())) > 2:
        return read_records(origin, [dict(zip(names, row, strict=False)) for row in rows])
    if origin.hints.columns is None and all(map(_has_data, rows)):
        rows = [row[:2] for row in rows]
    if not origin.hints.are_given and _are_plain_pairs(rows):
        return from_edges(origin, rows)
    for row in rows:
        if not (isinstance(row, list | tuple | Set) or getattr(row, "ndim", 0) == 1):
            raise origin.error(None, f"{excerpt(row)} is neither an edge nor a row of a table")
    table = table_of_rows(origin, rows)
    if any(isinstance(row, Set) and len(row) != 2 for row in rows):  # a set has no first item
        return neighbors_by_position(table) or from_edges(origin, rows)
    return one_graph(table)


def _has_data(row: Any) -> bool:
    return isinstance(row, list | tuple) and len(row) > 2 and isinstance(row[-1], Mapping)


def _are_plain_pairs(rows: Sequence[Any]) -> bool:
    """Return whether rows are pairs that need no rule: no header, and no neighbors by position."""
    if not rows or not isinstance(rows[0], list | tuple | Set | np.ndarray):
        return True  # `from_edges` takes "ab", and names an item that is no pair
    if isinstance(rows[0], np.ndarray) or set(map(length_hint, rows)) != {2}:
        return False
    first, second = rows[0]
    if isinstance(first, str) and isinstance(second, str):
        return not named_ends([first, second])
    return not (type(first) is int and 0 < first < len(rows) > 3 and 0 in tuple(rows[first]))


def read_records(origin: Origin, records: Sequence[Mapping[Any, Any]]) -> RawGraph:
    names = list(dict.fromkeys(name for record in records for name in record))
    if len(names) > 2 * max(map(len, records)):
        raise origin.error(None, "a list of mappings must name the ends, as source and target")
    columns = [[record.get(name) for record in records] for name in names]
    return one_graph(table_of_columns(origin, names, columns))


def read_array(origin: Origin, array: NDArray[Any]) -> RawGraph:
    """Read a NumPy array. One that is surely a matrix need not become a table first."""
    if array.dtype.names and array.ndim == 1:
        columns = [array[name] for name in array.dtype.names]
        return one_graph(table_of_columns(origin, array.dtype.names, columns))
    if array.ndim == 1 and (array.dtype.kind == "O" or not array.size):
        return read_rows(origin, array.tolist())
    if array.ndim != 2:
        raise GrundyError(f"an array of edges or a matrix has two dimensions, not {array.ndim}")
    hints, grid = origin.hints, Grid(array)
    if array.dtype.kind in "biufc" and not hints.describe_a_table:
        is_square = len(array) == array.shape[1]
        if is_two_mode(origin) and hints.format in (None, "matrix", "biadjacency", "incidence"):
            if hints.format is not None or not may_hold_ids(grid):
                return rectangle_graph(origin, grid)
        elif is_square and hints.format in (None, "matrix"):
            if hints.format or len(array) < 2 or is_adjacency(origin, grid):
                return adjacency_graph(origin, grid)
            if len(array) > 2:  # unlike rows, a square array is more often meant as a matrix
                raise matrix_or_edges(origin)
    return one_graph(table_of_rows(origin, array))


def is_frame(table: object) -> bool:
    """Return whether an object is a table of pandas, Polars or Arrow."""
    if _is_lazy(table) or hasattr(table, "column_names"):
        return True
    return hasattr(table, "columns") and hasattr(table, "dtypes")


def _is_lazy(table: object) -> bool:
    kind = type(table)  # a lazy frame would start to work if it were asked itself
    return hasattr(kind, "collect") and hasattr(kind, "collect_schema")


def read_frame(origin: Origin, frame: Any) -> RawGraph:
    """Read a DataFrame. A large square of numbers without names need not become a table first."""
    if hasattr(frame, "iloc") and not origin.hints.are_given and len(frame) >= 5:
        counting = np.arange(len(frame))
        has_no_names = all(np.array_equal(axis, counting) for axis in frame.axes)
        if has_no_names and (array := frame.to_numpy()).dtype.kind in "biuf":
            return read_array(origin, array)
    return one_graph(frame_table(origin, frame))


def frame_table(origin: Origin, frame: Any) -> Table:
    """Return the table of a DataFrame, with the index at its left unless that counts the rows."""
    if _is_lazy(frame):
        frame = frame.collect()
    names = list(getattr(frame, "column_names", None) or frame.columns)
    if not hasattr(frame, "iloc"):
        return table_of_columns(origin, names, [np.asarray(frame[name]) for name in names])
    index, columns = frame.index, [column for _, column in frame.items()]
    is_counting = index.names == [None] and np.array_equal(index, np.arange(len(index)))
    if is_counting and (len(index) != len(names) or set(names) != set(index)):
        return table_of_columns(origin, names, columns)
    levels = [index.get_level_values(level) for level in range(index.nlevels)]
    titles = ["" if name is None else name for name in index.names]
    return table_of_columns(origin, [*titles, *names], [*levels, *columns], len(levels))
