"""Read NumPy's and SciPy's matrices."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from grundy.errors import GrundyError
from grundy.io.objects.edges import from_edges
from grundy.io.objects.frames import read_columns
from grundy.io.sources.origin import Origin
from grundy.io.sources.raw_graph import Fit, RawGraph
from grundy.io.sources.sparse import SparseMatrix, check_sparse, from_sparse, ways_to_read
from grundy.io.tables.grids import is_binary, is_symmetric, matrix_fit, matrix_pairs
from grundy.io.tables.incidences import TWO_MODE_FORMATS, check_reading_of_entries, two_mode_graph
from grundy.system.limits import check_graph_size


def read_square(origin: Origin, array: NDArray[Any], prefers_edges: bool) -> RawGraph:
    """Read a square of numbers. A small one may also be a few edges, with or without weights."""
    size = len(array)
    if size not in (2, 3, 4):
        return read_matrix(origin, array)
    if size == 2 and not (is_symmetric(array) or is_binary(array)):
        if not prefers_edges:
            raise GrundyError("a 2 by 2 array could be a matrix or two edges: pass edges as a list")
        return from_edges(origin, array.tolist())
    if not _may_be_edges(array, prefers_edges):
        return read_matrix(origin, array)
    as_matrix, as_edges = origin.option("format", "matrix"), origin.option("format", "edgelist")
    if not prefers_edges:
        remark = f"read as an adjacency matrix, as with {as_matrix}"
        origin.warn(None, f"{remark}; if each row is an edge, use {as_edges}")
        return read_matrix(origin, array)
    if array.tolist() != [[0, 1], [1, 0]]:  # which is one edge either way
        remark = f"read as an edge in each row, as with {as_edges}"
        origin.warn(None, f"{remark}; for an adjacency matrix, use {as_matrix}")
    if size == 2:
        return from_edges(origin, array.tolist())
    as_given = replace(origin, hints=origin.hints._replace(format="edgelist"))
    return read_columns(as_given, None, list(array.T))


def _may_be_edges(square: NDArray[Any], prefers_edges: bool) -> bool:
    """Return whether a square of two to four rows is not surely a matrix, and may be edges."""
    size, fit = len(square), matrix_fit(square)
    if prefers_edges and (size == 2 or (size == 3 and fit < Fit.SURE)):
        return True
    ends = square[:, :2].real
    if not np.isfinite(square).all() or (ends % 1).any() or (ends[:, 0] == ends[:, 1]).any():
        return False
    return fit < (Fit.LIKELY if size == 2 else Fit.SURE)


def read_sparse(origin: Origin, matrix: Any) -> RawGraph:
    """Read a SciPy matrix, by default as an adjacency matrix."""
    check_reading_of_entries(origin)
    if origin.hints.wants_matrix:
        stored = _stored_entries(matrix)
        check_sparse(origin, stored)
        return from_sparse(origin, stored).noting(format="matrix")
    if origin.hints.format in TWO_MODE_FORMATS and len(matrix.shape) == 2:
        raw = two_mode_graph(origin, matrix.shape, np.column_stack(matrix.nonzero()))
        return raw.noting(format=origin.hints.format)
    return read_matrix(origin, matrix)


def _stored_entries(matrix: Any) -> SparseMatrix:
    if matrix.format in ("csr", "csc"):
        return SparseMatrix(
            matrix.format, matrix.shape, matrix.indptr, matrix.indices[: matrix.nnz]
        )
    entries = matrix.tocoo()
    return SparseMatrix("coo", entries.shape, entries.row, entries.col)


def read_matrix(origin: Origin, matrix: Any) -> RawGraph:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        cause = f"an adjacency matrix must be square, not of shape {matrix.shape}"
        if len(matrix.shape) == 2:
            cause += f": {ways_to_read(origin)}"
        if isinstance(matrix, np.ndarray) and matrix.ndim == 2:
            cause += f"; if each row is an edge, use {origin.option('format', 'edgelist')}"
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
    return RawGraph(range(matrix.shape[0]), pairs, is_square_matrix=True).noting(format="matrix")
