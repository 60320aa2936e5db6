"""Make a graph of one of SciPy's sparse matrices. SciPy itself is not imported."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from grundy.core.patterns import from_compressed_rows
from grundy.io.sources.matrices import (
    check_reading_of_entries,
    from_pattern,
    is_two_mode,
    not_square,
    two_mode_graph,
)
from grundy.io.sources.origin import Origin
from grundy.io.sources.raw_graph import RawGraph
from grundy.system.limits import MAX_EDGES


def read_sparse(origin: Origin, matrix: Any) -> RawGraph:
    """Return the graph of a sparse matrix. A stored zero counts only under `conflicts`."""
    if matrix.ndim != 2:
        raise origin.error(None, f"a matrix has two dimensions, not {matrix.ndim}")
    origin.check_size(None, max(matrix.shape))
    if matrix.format not in ("csr", "csc"):
        matrix = matrix.tocoo()
    _check_entries(origin, matrix)
    check_reading_of_entries(origin)
    height, width = matrix.shape
    if origin.hints.wants_matrix and matrix.format != "coo":
        indices = matrix.indices[: matrix.nnz]
        if matrix.format == "csr":
            pattern = from_compressed_rows(matrix.indptr, indices, width)
        else:
            pattern = from_compressed_rows(matrix.indptr, indices, height).transposed()
        return from_pattern(origin, pattern, range(height), range(width))
    matrix = matrix.tocoo()
    places = np.column_stack((matrix.row, matrix.col)).astype(np.int64)
    if not origin.hints.wants_matrix:
        if np.isnan(matrix.data).any():
            raise origin.error(None, "the matrix holds NaN: use 0 where there is no edge")
        places = places[matrix.data != 0]
    if is_two_mode(origin):
        return two_mode_graph(origin, range(height), range(width), places)
    if height != width:
        raise origin.error(None, not_square(origin, matrix.shape))
    return RawGraph(range(height), places, is_square_matrix=True)


def _check_entries(origin: Origin, matrix: Any) -> None:
    """Refuse a matrix whose arrays do not fit its shape, since kernels trust their indices.

    SciPy's `check_format` would change the user's matrix.
    """
    height, width = matrix.shape
    if matrix.nnz > 2 * MAX_EDGES:
        raise origin.error(None, f"has more entries than the limit of {2 * MAX_EDGES:,}")
    if matrix.format == "coo":
        fits = _are_below(matrix.row, height) and _are_below(matrix.col, width)
    else:
        lines, length = (height, width) if matrix.format == "csr" else (width, height)
        offsets = matrix.indptr
        fits = (
            len(offsets) == lines + 1
            and offsets[0] == 0
            and bool((offsets[:-1] <= offsets[1:]).all())
            and offsets[-1] <= len(matrix.indices)
            and _are_below(matrix.indices[: matrix.nnz], length)
        )
    if not fits:
        raise origin.error(None, f"the entries do not fit a {height:,} by {width:,} matrix")


def _are_below(values: NDArray[Any], limit: int) -> bool:
    return not values.size or bool(values.min() >= 0 and values.max() < limit)
