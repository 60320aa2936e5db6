"""Read the files of `scipy.sparse.save_npz`, which are zip archives of NumPy arrays."""

import io
import math
import operator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from grundy.errors import GrundyError
from grundy.io.sources.archives import Archive
from grundy.io.sources.origin import Origin
from grundy.io.sources.raw_graph import RawGraph
from grundy.io.sources.sparse import SparseMatrix, check_sparse, places_of, sparse_graph

Arrays = dict[str, NDArray[Any]]


def holds_matrix(archive: Archive) -> bool:
    return {"format.npy", "shape.npy"} <= {str(member.path) for member in archive.members}


def read(archive: Archive) -> RawGraph:
    origin = archive.source.origin
    if origin.hints.part is not None:
        raise origin.error(None, "this is a SciPy matrix, which has no parts to pick from")
    try:
        arrays = {each.path.stem: _array(archive.open(each).read()) for each in archive.members}
        matrix, values = _matrix(origin, arrays)
        check_sparse(origin, matrix)
        values = values.astype(np.bool_).reshape(len(matrix.second))
    except GrundyError:
        raise
    except (ValueError, KeyError, TypeError, IndexError, ArithmeticError, SyntaxError):
        raise origin.error(None, "this file of a SciPy matrix is damaged") from None
    return sparse_graph(origin, matrix, values)


def _array(data: bytes) -> NDArray[Any]:
    """Return the array of a .npy file. `np.load` would first allocate what the header claims."""
    stream, npy = io.BytesIO(data), np.lib.format
    is_short = npy.read_magic(stream) == (1, 0)
    read_header = npy.read_array_header_1_0 if is_short else npy.read_array_header_2_0
    shape, is_fortran, dtype = read_header(stream)
    flat = np.frombuffer(data, dtype, math.prod(shape), stream.tell())
    return flat.reshape(shape, order="F" if is_fortran else "C")


def _matrix(origin: Origin, arrays: Arrays) -> tuple[SparseMatrix, NDArray[Any]]:
    """Return the places of the stored entries, and their values."""
    layout, values = arrays["format"].astype(str).item(), arrays["data"]
    if len(arrays["shape"]) != 2:
        raise origin.error(None, f"a matrix has two dimensions, not {len(arrays['shape'])}")
    height, width = shape = operator.index(arrays["shape"][0]), operator.index(arrays["shape"][1])
    if layout in ("csr", "csc"):
        return SparseMatrix(layout, shape, arrays["indptr"], arrays["indices"]), values
    if layout == "coo":
        rows, columns = arrays["coords"] if "coords" in arrays else (arrays["row"], arrays["col"])
    elif layout == "dia":  # its zeros are padding, which SciPy's conversions drop too
        diagonals, columns = np.nonzero(values)
        rows = columns - arrays["offsets"][diagonals]
        is_inside = (rows >= 0) & (rows < height) & (columns < width)
        rows, columns = rows[is_inside], columns[is_inside]
        values = np.ones(len(rows))
    elif layout == "bsr":
        _, tall, wide = values.shape
        outer = height // tall, width // wide
        blocks = SparseMatrix("csr", outer, arrays["indptr"], arrays["indices"])
        check_sparse(origin, blocks)
        block, down, across = np.indices(values.shape).reshape(3, -1)
        corners = places_of(blocks)[block]
        rows, columns = corners[:, 0] * tall + down, corners[:, 1] * wide + across
    else:
        raise ValueError(layout)
    return SparseMatrix("coo", shape, rows, columns), values
