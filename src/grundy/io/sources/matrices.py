"""Make of a matrix's entries the graph that the options `conflicts` and `format` ask for."""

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
TWO_MODE_FORMATS = "biadjacency", "incidence"


def is_two_mode(origin: Origin) -> bool:
    """Return whether the user has said that the rows and the columns are different things."""
    return origin.hints.format in TWO_MODE_FORMATS or origin.hints.wants_matrix


def check_one_use(origin: Origin) -> None:
    """Refuse a format that makes one graph of a matrix, if `conflicts` asks for another."""
    hints = origin.hints
    if hints.wants_matrix and hints.format in (*TWO_MODE_FORMATS, "pairs"):
        first = origin.option("format", str(hints.format))
        second = origin.option("conflicts", hints.conflicts)
        raise origin.error(None, f"{first} and {second} ask for different graphs: give only one")


def check_reading_of_entries(origin: Origin) -> None:
    """Refuse a format that makes no sense for a matrix that is stored as its entries."""
    check_one_use(origin)
    if (hint := origin.hints.format) in ("pairs", "edge-rows", "adjlist"):
        option = origin.option("format", str(hint))
        raise origin.error(None, f"this is a matrix and not a table of ends, so leave out {option}")


def not_square(origin: Origin, shape: tuple[int, ...]) -> str:
    """Return why a rectangular matrix is refused."""
    cause = f"a {shape[0]:,} by {shape[1]:,} matrix is not square, so it is no adjacency matrix"
    return f"{cause}: {ways_to_read(origin)}"


def ways_to_read(origin: Origin) -> str:
    """Return the advice that names the options for a rectangular matrix."""
    return (
        f"use {origin.option('conflicts', 'columns')} to keep columns apart that share a row, "
        f"{origin.option('format', 'biadjacency')} for the two sides of a bipartite graph, "
        f"or {origin.option('format', 'incidence')} if one side is the edges"
    )


def dense_entries(origin: Origin, values: NDArray[Any], has_diagonal: bool = True) -> NDArray[Any]:
    """Return the row and the column of each number that is not 0, and refuse a missing one.

    Without `has_diagonal`, what stands on the diagonal does not matter.
    """
    entries = np.argwhere(values)
    odd = entries[~np.isfinite(values[tuple(entries.T)])]
    for row, column in odd[has_diagonal | (odd[:, 0] != odd[:, 1])][:1].tolist():
        cause = f"the matrix has no finite number in row {row + 1:,}, column {column + 1:,}"
        raise origin.error(None, f"{cause}: write 0 where there is no entry, and 1 where there is")
    return entries


def two_mode_graph(
    origin: Origin, rows: Labels, columns: Labels, entries: NDArray[Any]
) -> RawGraph:
    """Return the graph of a matrix whose rows and columns are different things.

    `entries` has the row and the column of each entry, counted from 0. Rows or columns without
    names are a range.
    """
    shape = len(rows), len(columns)
    origin.check_size(None, max(shape))
    if origin.hints.wants_matrix:
        return from_pattern(origin, from_entries(shape, *entries.T), rows, columns)
    if origin.hints.format == "biadjacency":
        origin.check_size(None, sum(shape))
        is_named = not (isinstance(rows, range) or isinstance(columns, range))
        labels = [*rows, *columns] if is_named and set(rows).isdisjoint(columns) else None
        return RawGraph(labels or range(sum(shape)), entries + np.array([0, shape[0]]))
    entries = np.unique(entries, axis=0)
    for axis, vertices in enumerate((rows, columns)):
        edges = entries[:, 1 - axis]
        if len(edges) == 2 * shape[1 - axis] and (np.bincount(edges) == 2).all():
            names = range(len(vertices)) if isinstance(vertices, range) else vertices
            return RawGraph(names, entries[np.argsort(edges, kind="stable"), axis])
    raise origin.error(None, "an incidence matrix has two entries in each column or each row")


def from_pattern(origin: Origin, pattern: Pattern, rows: Labels, columns: Labels) -> RawGraph:
    """Return the graph of a matrix's columns or of its rows, whichever the user has asked for."""
    if origin.hints.conflicts == "rows":
        shared = SharedRows(pattern.transposed(), "column", columns)
        return RawGraph(rows, [], shared_rows=shared).noting("rows that share a column")
    shared = SharedRows(pattern, "row", rows)
    return RawGraph(columns, [], shared_rows=shared).noting("columns that share a row")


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
