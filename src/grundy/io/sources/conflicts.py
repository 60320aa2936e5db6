"""Apply the option `conflicts`, which says which pairs of vertices may not share a color."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from grundy.core.adjacency import from_pairs
from grundy.core.patterns import Pattern, closed_neighborhoods, from_entries
from grundy.errors import counted
from grundy.io.sources.origin import Origin
from grundy.io.sources.raw_graph import RawGraph, SharedRows

Labels = Sequence[Hashable]


def from_pattern(origin: Origin, pattern: Pattern, rows: Labels, columns: Labels) -> RawGraph:
    """Return the graph of a matrix's columns or of its rows, whichever the user has asked for."""
    if origin.hints.conflicts == "rows":
        shared = SharedRows(pattern.transposed(), "column", columns)
        return RawGraph(rows, [], shared_rows=shared).noting("rows that share a column")
    shared = SharedRows(pattern, "row", rows)
    return RawGraph(columns, [], shared_rows=shared).noting("columns that share a row")


def from_places(
    origin: Origin, shape: tuple[int, int], places: NDArray[Any], first: int = 0
) -> RawGraph:
    """Return the graph of a matrix's columns or rows, whose labels count from `first`.

    `places` has the row and the column of each entry, counted from 0.
    """
    pattern = from_entries(shape, places[:, 0], places[:, 1])
    return from_pattern(origin, pattern, *(range(first, first + size) for size in shape))


def from_dense(
    origin: Origin,
    values: NDArray[Any],
    rows: Labels | None = None,
    columns: Labels | None = None,
) -> RawGraph:
    """Return the graph of a dense matrix's columns or rows. All that is not zero is an entry."""
    height, width = values.shape
    origin.check_size(None, max(height, width))
    if origin.hints.format != "matrix" and _may_list_entries(values):
        as_matrix, as_list = (origin.option("format", name) for name in ("matrix", "edgelist"))
        origin.warn(
            None,
            f"read as a matrix with {width} columns, as with {as_matrix}; "
            f"if each row gives the row and the column of an entry, use {as_list}",
        )
    pattern = from_entries((height, width), *np.nonzero(values))
    raw = from_pattern(origin, pattern, rows or range(height), columns or range(width))
    return raw.noting(format="matrix")


def _may_list_entries(values: NDArray[Any]) -> bool:
    height, width = values.shape
    if width not in (2, 3) or height <= width or values.dtype.kind not in "iuf":
        return False
    places = values[:, :2]
    return bool(np.isfinite(places).all() and not (places % 1).any() and places.max() > 1)


def from_listed_entries(origin: Origin, listed: RawGraph) -> RawGraph:
    """Return the graph of the columns or rows of a matrix that has an entry for each pair."""
    pairs = np.asarray(listed.pairs, np.int64).reshape(-1, 2)
    rows, in_row = np.unique(pairs[:, 0], return_inverse=True)
    columns, in_column = np.unique(pairs[:, 1], return_inverse=True)
    pattern = from_entries((len(rows), len(columns)), in_row, in_column)
    labels = ([listed.labels[index] for index in used.tolist()] for used in (rows, columns))
    raw = from_pattern(origin, pattern, *labels)
    return raw._replace(reading=listed.reading).noting(raw.reading.summary)


def with_conflicts(origin: Origin, raw: RawGraph) -> RawGraph:
    """Finish what a reader has made of an input, and say in its summary which graph that is."""
    if origin.hints.wants_matrix and raw.shared_rows is None:
        asked = origin.option("conflicts", origin.hints.conflicts)
        raise origin.error(
            None,
            f"{asked} needs a matrix, and this is a graph ({raw.reading.format or 'edgelist'}): "
            f"use {origin.option('conflicts', 'distance-2')} to keep neighbors of a vertex apart",
        )
    if origin.hints.conflicts == "distance-2":
        pattern = closed_neighborhoods(from_pairs(len(raw.labels), np.asarray(raw.pairs)))
        shared = SharedRows(pattern, "the neighborhood of vertex", raw.labels)
        return raw._replace(pairs=[], shared_rows=shared).noting("vertices within distance 2")
    return _without_diagonal(origin, raw) if raw.is_square_matrix else raw


def _without_diagonal(origin: Origin, raw: RawGraph) -> RawGraph:
    pairs = np.asarray(raw.pairs).reshape(-1, 2)
    is_loop = pairs[:, 0] == pairs[:, 1]
    choice = "as an adjacency matrix"
    if is_loop.any():
        diagonal = counted(len(np.unique(pairs[is_loop, 0])), "entry", "entries")
        choice += f", without {diagonal} on its diagonal"
        pairs = pairs[~is_loop]
    option = origin.option("conflicts", "columns")
    return raw._replace(pairs=pairs).noting(f"{choice}; to group columns, use {option}")
