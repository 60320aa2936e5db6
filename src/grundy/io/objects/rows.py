"""Choose the reading of rows of Python values, whether they come as tuples, lists or an array."""

import itertools
import numbers
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from grundy.io.objects.edges import from_edges
from grundy.io.objects.frames import read_columns
from grundy.io.objects.matrices import read_matrix, read_square
from grundy.io.sources.conflicts import from_dense
from grundy.io.sources.origin import Origin
from grundy.io.sources.raw_graph import RawGraph
from grundy.io.tables.grids import is_binary
from grundy.io.tables.incidences import check_one_use
from grundy.io.tables.neighbor_lists import as_neighbor_lists

Rows = Sequence[Any] | NDArray[Any]


def read_array(origin: Origin, array: NDArray[Any], prefers_edges: bool) -> RawGraph:
    """Read a NumPy array. With `prefers_edges`, a small square is read like a list of its rows."""
    if array.dtype.names and array.ndim == 1:
        return read_columns(origin, array.dtype.names, [array[name] for name in array.dtype.names])
    if array.ndim == 1 and (array.dtype.kind == "O" or not array.size):
        return read_rows(origin, array.tolist())
    is_numeric = array.ndim == 2 and array.dtype.kind in "biufc"
    if is_numeric and origin.hints.wants_matrix and not origin.hints.lists_entries:
        check_one_use(origin)
        return from_dense(origin, array)
    if array.ndim != 2 or origin.hints.format == "matrix":
        return read_matrix(origin, array)
    if is_numeric and not origin.hints.are_given:
        if array.shape[0] == array.shape[1]:
            return read_square(origin, array, prefers_edges)
        if _is_rectangular_matrix(array):
            return read_matrix(origin, array)  # which refuses it, and names the ways on
    return _read_even_rows(origin, array) if len(array) else from_edges(origin, ())


def read_rows(origin: Origin, items: Iterable[Any]) -> RawGraph:
    """Read an iterable of edges, of records, of lists of neighbors, or of the rows of a table."""
    rows, hints = list(items), origin.hints
    if rows and all(isinstance(row, Mapping) for row in rows):
        return _read_records(origin, rows)
    are_rows = bool(rows) and all(map(_is_row, rows))
    if are_rows and len(set(map(len, rows))) == 1:
        return _read_even_rows(origin, rows)
    if hints.format == "adjlist" and are_rows and all(map(len, rows)):
        arcs = ((u, v) for u, *around in rows for v in around)
        return from_edges(origin, arcs, [row[0] for row in rows]).noting(format="adjlist")
    if (hints.describe_a_table or hints.wants_matrix) and rows:
        raise origin.error(None, "the rows of a table must be equally long")
    return as_neighbor_lists(origin, rows) or from_edges(origin, rows)


def _read_even_rows(origin: Origin, rows: Rows) -> RawGraph:
    """Read rows of one length. The first rule that applies decides, whatever the container is."""
    first = rows[0]
    names = None if origin.hints.header else getattr(first, "_fields", None)
    if origin.hints.are_given or (names and len(first) > 2):
        return read_columns(origin, names, _columns(rows))
    if neighbors := as_neighbor_lists(origin, rows):
        return neighbors
    if len(first) < 3 or isinstance(first[-1], Mapping):  # NetworkX puts an edge's data last
        return from_edges(origin, rows.tolist() if isinstance(rows, np.ndarray) else rows)
    if len(rows) == len(first) > 3 and (square := _as_numbers(rows)) is not None:
        return read_square(origin, square, prefers_edges=True)
    if len(rows) == 2 and len(first) > 3 and _are_labels(rows):
        return _read_two_rows(origin, rows)
    return read_columns(origin, None, _columns(rows))


def _read_records(origin: Origin, rows: list[Mapping[Any, Any]]) -> RawGraph:
    names = list(dict.fromkeys(name for row in rows for name in row))
    share_fields = all(len(row) > 1 for row in rows) and 2 * len(rows[0]) > len(names)
    if not (share_fields and all(isinstance(name, str) for name in names)):
        raise origin.error(None, "a list of mappings must name the ends, as source and target")
    return read_columns(origin, names, [[row.get(name) for row in rows] for name in names])


def _read_two_rows(origin: Origin, rows: Rows) -> RawGraph:
    """Read the first ends from one row and the second from the other, as in PyTorch Geometric."""
    edges = list(
        zip(*(row.tolist() if hasattr(row, "tolist") else row for row in rows), strict=True)
    )
    times_named = Counter(itertools.chain.from_iterable(edges))
    if len(edges) == 4 and any(times_named[u] == times_named[v] == 1 for u, v in edges):
        # A pair that no other edge touches is more likely two weights or two dates.
        as_rows, as_edges = (origin.option("format", name) for name in ("edge-rows", "edgelist"))
        remark = f"read as an edge in each row, as with {as_edges}"
        origin.warn(None, f"{remark}; for two rows of ends, use {as_rows}")
        return from_edges(origin, zip(*edges[:2], strict=True))
    return from_edges(origin, edges).noting("as two rows of ends", format="edge-rows")


def _is_row(row: Any) -> bool:
    return isinstance(row, list | tuple) or getattr(row, "ndim", 0) == 1


def _columns(rows: Rows) -> list[Any]:
    if isinstance(rows, np.ndarray):
        return list(rows.T)
    return [[row[column] for row in rows] for column in range(len(rows[0]))]


def _as_numbers(rows: Rows) -> NDArray[Any] | None:
    """Return the rows as an array, if they hold only finite numbers."""
    if not all(isinstance(cell, numbers.Real | np.bool_) for row in rows for cell in row):
        return None
    array = np.array(rows)
    return array if array.dtype.kind in "biuf" and np.isfinite(array).all() else None


def _are_labels(rows: Rows) -> bool:
    """Return whether all cells are text, or all are whole numbers and not only 0 and 1."""
    if (array := _as_numbers(rows)) is None:
        return all(isinstance(cell, str) for row in rows for cell in row)
    return not is_binary(array) and not (array % 1).any()


def _is_rectangular_matrix(array: NDArray[Any]) -> bool:
    """Return whether an array of numbers is too wide, or too unlike labels, to hold edges."""
    height, width = array.shape
    if width in (2, 3):
        return False
    if width < 2 or array.dtype.kind == "c" or is_binary(array):
        return True
    whole_columns = np.count_nonzero((np.nan_to_num(array) % 1 == 0).all(axis=0))
    return bool(whole_columns < 2 or (height != 2 and width > max(height, 4)))
