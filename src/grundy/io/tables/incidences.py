"""Make the graph of a matrix whose rows and columns are different things."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from grundy.io.sources.origin import Origin
from grundy.io.sources.raw_graph import RawGraph

TWO_MODE_FORMATS = "biadjacency", "incidence"


def check_reading_of_entries(origin: Origin) -> None:
    """Refuse a format hint that makes no sense for a matrix that is stored as its entries."""
    check_one_use(origin)
    if (hint := origin.hints.format) in ("pairs", "edge-rows", "adjlist"):
        option = origin.option("format", str(hint))
        raise origin.error(None, f"this is a matrix and not a table of ends, so leave out {option}")


def check_one_use(origin: Origin) -> None:
    """Refuse a format that makes one graph of a matrix, if `conflicts` asks for another."""
    hints = origin.hints
    if hints.wants_matrix and hints.format in (*TWO_MODE_FORMATS, "pairs", "edge-rows", "adjlist"):
        first = origin.option("format", str(hints.format))
        second = origin.option("conflicts", hints.conflicts)
        raise origin.error(None, f"{first} and {second} ask for different graphs: give only one")


def two_mode_graph(origin: Origin, shape: tuple[int, int], entries: NDArray[Any]) -> RawGraph:
    """Return the graph that the format hint makes of a matrix, with vertices that count from 0.

    `entries` has the row and the column of each entry, counted from 0.
    """
    if origin.hints.format == "biadjacency":
        origin.check_size(None, sum(shape))
        return RawGraph(range(sum(shape)), entries + np.array([0, shape[0]]))
    axis, ends = incidence_ends(origin, shape, entries)
    origin.check_size(None, shape[axis])
    return RawGraph(range(shape[axis]), ends)


def incidence_ends(
    origin: Origin, shape: tuple[int, int], entries: NDArray[Any]
) -> tuple[int, NDArray[Any]]:
    """Return the axis of an incidence matrix that has the vertices, and the ends of each edge."""
    entries = np.unique(entries, axis=0)
    for axis in (0, 1):
        edges = entries[:, 1 - axis]
        if len(edges) == 2 * shape[1 - axis] and (np.bincount(edges) == 2).all():
            return axis, entries[np.argsort(edges, kind="stable"), axis]
    raise origin.error(None, "an incidence matrix has two entries in each column or each row")
