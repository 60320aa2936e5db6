"""Make a graph of a sparse matrix, whether it comes from SciPy or from one of its files."""

from typing import Any, NamedTuple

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


class SparseMatrix(NamedTuple):
    """The places of a matrix's stored entries, in one of SciPy's layouts.

    For "coo", `first` and `second` are the rows and the columns. For "csr" and "csc" they are the
    offsets and the indices.
    """

    layout: str
    shape: tuple[int, int]
    first: NDArray[Any]
    second: NDArray[Any]


def check_sparse(origin: Origin, matrix: SparseMatrix) -> None:
    """Refuse a matrix whose arrays do not fit its shape, since kernels trust their indices."""
    layout, shape, first, second = matrix
    if len(shape) != 2:
        raise origin.error(None, f"a matrix has two dimensions, not {len(shape)}")
    origin.check_size(None, max(shape))
    if second.size > 2 * MAX_EDGES:
        raise origin.error(None, f"has more entries than the limit of {2 * MAX_EDGES:,}")
    lines, width = shape[::-1] if layout == "csc" else shape
    if layout == "coo":
        fits = _are_below(first, lines) and first.shape == second.shape
    else:
        fits = _are_below(first, second.size + 1) and len(first) == lines + 1
        fits = fits and first[0] == 0 and first[-1] == second.size
        fits = fits and bool((first[:-1] <= first[1:]).all())
    if not (fits and min(shape) >= 0 and _are_below(second, width)):
        raise origin.error(None, f"the entries do not fit a {shape[0]:,} by {shape[1]:,} matrix")


def _are_below(values: NDArray[Any], limit: int) -> bool:
    if values.ndim != 1 or values.dtype.kind not in "iu":
        return False
    return not values.size or bool(values.min() >= 0 and values.max() < limit)


def places_of(matrix: SparseMatrix) -> NDArray[np.int64]:
    """Return the row and the column of each stored entry of a checked matrix."""
    layout, _, first, second = matrix
    if layout != "coo":
        first = np.repeat(np.arange(len(first) - 1), np.diff(first).astype(np.int64))
    ends = (second, first) if layout == "csc" else (first, second)
    return np.column_stack(ends).astype(np.int64)


def sparse_graph(origin: Origin, matrix: SparseMatrix, values: NDArray[Any]) -> RawGraph:
    """Return the graph of a checked matrix. A stored zero counts only under `conflicts`."""
    check_reading_of_entries(origin)
    layout, (height, width), first, second = matrix
    if origin.hints.wants_matrix and layout != "coo":
        pattern = from_compressed_rows(first, second, width if layout == "csr" else height)
        pattern = pattern if layout == "csr" else pattern.transposed()
        return from_pattern(origin, pattern, range(height), range(width))
    places = places_of(matrix)
    if not origin.hints.wants_matrix:
        if np.isnan(values).any():
            raise origin.error(None, "the matrix holds NaN: use 0 where there is no edge")
        places = places[values != 0]
    if is_two_mode(origin):
        return two_mode_graph(origin, range(height), range(width), places)
    if height != width:
        raise origin.error(None, not_square(origin, matrix.shape))
    return RawGraph(range(height), places, is_square_matrix=True)
