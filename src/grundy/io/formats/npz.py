"""Read the files of `scipy.sparse.save_npz`, which are zip archives of NumPy arrays."""

import io

from grundy.io.sources.archives import Archive
from grundy.io.sources.raw_graph import RawGraph
from grundy.io.sources.sparse import read_sparse


def holds_matrix(archive: Archive) -> bool:
    return {"format.npy", "shape.npy"} <= {str(member.path) for member in archive.members}


def read(archive: Archive) -> RawGraph:
    import scipy.sparse  # which takes a tenth of a second

    origin = archive.source.origin
    if origin.hints.part is not None:
        raise origin.error(None, "this is a SciPy matrix, which has no parts to pick from")
    for member in archive.members:
        archive.open(member).read()  # SciPy would expand it without our limits on size
    try:
        matrix = scipy.sparse.load_npz(io.BytesIO(archive.data))
        if hasattr(matrix, "check_format"):
            matrix.check_format()
    except Exception:  # NumPy and SciPy raise many kinds on damaged arrays
        raise origin.error(None, "this file of a SciPy matrix is damaged") from None
    return read_sparse(origin, matrix)
