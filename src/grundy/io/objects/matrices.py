"""NumPy arrays and SciPy's sparse matrices."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from grundy.errors import GrundyError
from grundy.io.objects.edges import from_edges, read_rows
from grundy.io.objects.frames import read_columns
from grundy.io.sources.origin import Origin
from grundy.io.sources.raw_graph import RawGraph
from grundy.io.tables.grids import is_binary, is_symmetric, matrix_fit, matrix_pairs
from grundy.io.tables.incidences import TWO_MODE_FORMATS, check_reading_of_entries, two_mode_graph
from grundy.io.tables.table import Fit
from grundy.system.limits import check_graph_size


def read_array(origin: Origin, array: NDArray[Any], expects_edges: bool) -> RawGraph:
    """A square is an adjacency matrix; other shapes are tables of edges."""
    if array.dtype.names and array.ndim == 1:
        return read_columns(origin, array.dtype.names, [array[name] for name in array.dtype.names])
    if array.ndim == 1 and (array.dtype.kind == "O" or not array.size):
        return read_rows(origin, array.tolist())
    if array.ndim != 2 or origin.hints.format == "matrix":
        return read_matrix(origin, array)
    height, width = array.shape
    is_numeric = array.dtype.kind in "biufc"
    if origin.hints.are_given:
        return read_columns(origin, None, list(array.T))
    if height == width and is_numeric:
        return _read_square(origin, array, expects_edges)
    if width == 2:
        return from_edges(origin, array.tolist())
    if height == 2 and width > 3 and not (is_numeric and is_binary(array)):
        raw = from_edges(origin, array.T.tolist())
        return raw.noting("as two rows of ends", format="edge-rows")
    if width == 3 or not is_numeric:
        return read_columns(origin, None, list(array.T))
    return read_matrix(origin, array)


def _read_square(origin: Origin, array: NDArray[Any], expects_edges: bool) -> RawGraph:
    """Two edges, or a few with their weights, make a square too. `Graph` prefers those."""
    size = len(array)
    if size not in (2, 3, 4):
        return read_matrix(origin, array)
    fit = matrix_fit(array)
    as_matrix, as_edges = origin.option("format", "matrix"), origin.option("format", "edgelist")
    may_be_matrix = size != 2 or is_symmetric(array) or is_binary(array)
    if expects_edges and size in (2, 3) and (size == 2 or fit < Fit.SURE):
        if may_be_matrix and array.tolist() != [[0, 1], [1, 0]]:  # one graph either way
            remark = f"read as an edge in each row, as with {as_edges}; solve reads a matrix"
            origin.warn(None, f"{remark}, as with {as_matrix}")
        if size == 2:
            return from_edges(origin, array.tolist())
        as_given = replace(origin, hints=origin.hints._replace(format="edgelist"))
        return read_columns(as_given, None, list(array.T))
    if not may_be_matrix:
        raise GrundyError("a 2 by 2 array could be a matrix or two edges: pass edges as a list")
    ends = array[:, :2].real
    is_finite = np.isfinite(array).all()
    has_ends = is_finite and (ends % 1 == 0).all() and (ends[:, 0] != ends[:, 1]).all()
    if not has_ends or fit >= (Fit.LIKELY if size == 2 else Fit.SURE):
        return read_matrix(origin, array)
    remark = f"read as an adjacency matrix, as with {as_matrix}"
    origin.warn(None, f"{remark}; if each row is an edge, use {as_edges}")
    return read_matrix(origin, array).noting("as an adjacency matrix")


def read_sparse(origin: Origin, matrix: Any) -> RawGraph:
    """Read a SciPy matrix, by default as an adjacency matrix."""
    check_reading_of_entries(origin)
    if origin.hints.format in TWO_MODE_FORMATS and len(matrix.shape) == 2:
        raw = two_mode_graph(origin, matrix.shape, np.column_stack(matrix.nonzero()))
        return raw.noting(format=origin.hints.format)
    return read_matrix(origin, matrix)


def read_matrix(origin: Origin, matrix: Any) -> RawGraph:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        cause = f"an adjacency matrix must be square, not of shape {matrix.shape}"
        if isinstance(matrix, np.ndarray) and matrix.ndim == 2:
            cause += (
                f": use {origin.option('format', 'edgelist')} if each row is an edge, or "
                f"{origin.option('format', 'biadjacency')} for the two sides of a bipartite graph"
            )
        raise GrundyError(cause)
    if matrix.dtype.kind not in "biufc":
        raise GrundyError(f"an adjacency matrix must hold numbers, not {matrix.dtype}")
    check_graph_size(matrix.shape[0])
    values = matrix.tocoo().data if hasattr(matrix, "tocoo") else matrix
    if np.isnan(values).any():
        raise GrundyError("the adjacency matrix holds NaN: use 0 where there is no edge")
    if values is matrix and np.isinf(values).any():
        pairs = matrix_pairs(origin, None, matrix)
    else:
        pairs = np.column_stack(matrix.nonzero())
    return RawGraph(range(matrix.shape[0]), pairs).noting(format="matrix")
