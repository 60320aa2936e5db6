"""Make a graph of a sparse matrix, whether it comes from SciPy or from one of its files."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from grundy.core.patterns import from_compressed_rows, from_entries
from grundy.io.sources.conflicts import from_pattern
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


def from_sparse(origin: Origin, matrix: SparseMatrix) -> RawGraph:
    """Return the graph of a checked matrix's columns or rows. A stored zero is an entry."""
    layout, (height, width), first, second = matrix
    if layout == "coo":
        pattern = from_entries((height, width), first, second)
    elif layout == "csr":
        pattern = from_compressed_rows(first, second, width)
    else:
        pattern = from_compressed_rows(first, second, height).transposed()
    return from_pattern(origin, pattern, range(height), range(width))


def not_square(origin: Origin, shape: tuple[int, int]) -> str:
    """Return why a rectangular matrix in a file is refused."""
    cause = f"a {shape[0]:,} by {shape[1]:,} matrix is not square, so it is no adjacency matrix"
    return f"{cause}: {ways_to_read(origin)}"


def ways_to_read(origin: Origin) -> str:
    """Return the advice that names the options for a rectangular matrix."""
    return (
        f"use {origin.option('conflicts', 'columns')} to keep columns apart that share a row, or "
        f"{origin.option('format', 'biadjacency')} for the two sides of a bipartite graph"
    )
