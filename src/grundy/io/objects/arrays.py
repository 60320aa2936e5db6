"""NumPy arrays and SciPy's sparse matrices."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from grundy.errors import GrundyError
from grundy.io.objects.edges import from_edges, read_rows
from grundy.io.objects.frames import read_columns
from grundy.io.sources.origin import Hints, Origin
from grundy.io.sources.sketch import Sketch
from grundy.io.tables.grids import is_binary, matrix_fit, matrix_pairs
from grundy.io.tables.table import Fit
from grundy.system.limits import check_graph_size


def read_array(origin: Origin, array: NDArray[Any], expects_edges: bool) -> Sketch:
    """A square is an adjacency matrix; other shapes are tables of edges."""
    if array.dtype.names and array.ndim == 1:
        return read_columns(origin, array.dtype.names, [array[name] for name in array.dtype.names])
    if array.ndim == 1 and (array.dtype.kind == "O" or not array.size):
        return read_rows(origin, array.tolist())
    if array.ndim != 2 or origin.hints.format == "matrix":
        return read_matrix(origin, array)
    height, width = array.shape
    is_numeric = array.dtype.kind in "biufc"
    if origin.hints != Hints():
        return read_columns(origin, None, list(array.T))
    if width == 2 and (height != 2 or not is_numeric or expects_edges):
        return from_edges(origin, array.tolist())
    if height == width and is_numeric and not (width == 3 and expects_edges):
        _check_that_it_is_no_table(origin, array)
        return read_matrix(origin, array)
    if height == 2 and width > 3 and not (is_numeric and is_binary(array)):
        return from_edges(origin, array.T.tolist())
    if width == 3 or not is_numeric:
        return read_columns(origin, None, list(array.T))
    return read_matrix(origin, array)


def _check_that_it_is_no_table(origin: Origin, array: NDArray[Any]) -> None:
    """A few edges with their weights make a square too."""
    ends = array[:, :2].real
    if len(array) == 2 and array[0, 1] != array[1, 0] and not np.isin(array, (0, 1)).all():
        raise GrundyError("a 2 by 2 array could be a matrix or two edges: pass edges as a list")
    is_small = len(array) in (3, 4) and np.isfinite(array).all()
    has_ends = is_small and (ends % 1 == 0).all() and (ends[:, 0] != ends[:, 1]).all()
    if has_ends and matrix_fit(array) < Fit.SURE:
        origin.warn(
            None,
            f"read as an adjacency matrix, as with {origin.option('format', 'matrix')}; "
            f"if each row is an edge, use {origin.option('format', 'edgelist')}",
        )


def read_matrix(origin: Origin, matrix: Any) -> Sketch:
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
        return Sketch(range(len(matrix)), matrix_pairs(origin, None, matrix))
    return Sketch(range(matrix.shape[0]), np.column_stack(matrix.nonzero()))
