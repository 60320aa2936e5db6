"""Read a table as a vertex and its neighbors in each row."""

from collections.abc import Hashable, Iterable, Iterator, Sequence, Set
from typing import Any

import numpy as np

from grundy.io.sources.origin import ObjectOrigin, Origin
from grundy.io.sources.raw_graph import Fit, NamedGraph, RawGraph
from grundy.io.tables.cells import MISSING, Cells, is_data, whole_number
from grundy.io.tables.column_names import named_columns
from grundy.io.tables.table import Table


def _lists(table: Table) -> Iterator[Cells]:
    rows = table.body()
    if table.hints.header:
        next(rows, None)
    return ([cell for cell in cells if cell] for _, cells in rows)


def fit(table: Table) -> Fit:
    """Return how well the rows fit. It is sure if each vertex has one, and they cannot be edges."""
    head = [[cell for cell in cells if cell] for _, cells in table.head]
    lengths = set(map(len, head))
    if table.hints.header and head and (table.width == 2 or named_columns(head[0])):
        return Fit.NONE  # a short row is an edge with a missing end
    if max(lengths, default=0) < 2 or lengths == {2} or not _are_lists(head):
        return Fit.NONE
    if _has_sizes_above_pairs(head):
        return Fit.LIKELY if is_closed(_lists(table)) else Fit.NONE
    if 1 in lengths or max(lengths) - min(lengths) > 1 or (len(lengths) > 1 and max(lengths) > 3):
        return Fit.SURE if is_closed(_lists(table)) else Fit.NONE
    if _is_symmetric(_lists(table)):
        return Fit.LIKELY
    is_numbered = all(whole_number(cell) is not None for cells in head for cell in cells)
    if table.is_whole:
        is_even_with_weights = is_numbered and lengths == {3}
        return Fit.LIKELY if is_closed(head) and not is_even_with_weights else Fit.NONE
    # Lists of the nearest neighbors: no column rises or repeats as times and weights do.
    columns = [[whole_number(cells[c]) or 0 for cells in head] for c in range(min(lengths))]
    is_mixed = all(c != sorted(c) and 4 * len(set(c)) > len(c) for c in columns[1:])
    is_counted = columns[0] == list(range(columns[0][0], columns[0][0] + len(head)))
    return Fit.LIKELY if is_numbered and min(lengths) > 3 and is_counted and is_mixed else Fit.NONE


def _has_sizes_above_pairs(rows: list[Cells]) -> bool:
    """Return whether the first two rows may be the numbers of vertices and of edges."""
    is_shaped = [len(cells) for cells in rows] == [1, 1] + [2] * (len(rows) - 2)
    return is_shaped and whole_number(rows[1][0]) == len(rows) - 2


def _are_lists(rows: list[Cells]) -> bool:
    return len({cells[0] for cells in rows}) == len(rows) and all(
        len(set(cells)) == len(cells) and not is_data(cells[-1]) and MISSING.isdisjoint(cells[1:])
        for cells in rows
    )


def is_closed(rows: Iterable[Cells]) -> bool:
    """Return whether each vertex has exactly one row."""
    starts, named = set(), set()
    for cells in rows:
        if cells[0] in starts:
            return False
        starts.add(cells[0])
        named.update(cells)
    return starts == named


def _is_symmetric(rows: Iterable[Sequence[Hashable]]) -> bool:
    """Return whether rows of a vertex and its neighbors list each edge once at both its ends.

    Unlike `are_symmetric` it reads a row at a time, so that a long table of edges fails early.
    """
    seen: set[Hashable] = set()
    owed: dict[Hashable, set[Hashable]] = {}
    for vertex, *around in rows:
        if vertex in seen or len({vertex, *around}) <= len(around):
            return False
        if owed.pop(vertex, set()) != seen.intersection(around):
            return False
        for neighbor in set(around) - seen:
            owed.setdefault(neighbor, set()).add(vertex)
        seen.add(vertex)
    return not owed


def read(table: Table) -> Iterator[RawGraph]:
    yield table.raw_graph(collect(_lists(table)))


def collect(rows: Iterable[Cells]) -> NamedGraph:
    graph = NamedGraph()
    for vertex, *around in rows:
        graph.add_vertex(vertex)
        for neighbor in around:
            graph.add_edge(vertex, neighbor)
    return graph


def as_neighbor_lists(origin: Origin, rows: Any) -> RawGraph | None:
    """Return the graph in which row v holds the neighbors of v, if each edge is at both its ends.

    Rows that are all pairs are left to be read as edges, with a warning.
    """
    if origin.hints.are_given or len(rows) < 2 or not _is_symmetric(_numbered(rows)):
        return None
    lengths = set(map(len, rows))
    if lengths == {2} and len(rows) > 3:  # with fewer rows, both readings give the same graph
        remark = "the rows are read as edges, not as the neighbors of 0, 1, 2 and so on"
        remedy = "; dict(enumerate(...)) reads them so" if isinstance(origin, ObjectOrigin) else ""
        origin.warn(None, remark + remedy)
    if lengths in ({0}, {2}):
        return None
    ends = [end for v, row in enumerate(rows) for u in row for end in (v, int(u))]
    raw = RawGraph(range(len(rows)), ends)
    return raw.noting("as the neighbors of 0, 1, 2, ...", format="adjlist")


def _numbered(rows: Any) -> Iterator[Sequence[Hashable]]:
    """Yield each row after its number. One that cannot list neighbors becomes a loop."""
    for vertex, row in enumerate(rows):
        is_row = isinstance(row, list | tuple | Set) or getattr(row, "ndim", 0) == 1
        is_list = is_row and all(
            isinstance(u, int | np.integer) and not isinstance(u, bool) and 0 <= u < len(rows)
            for u in row
        )
        yield [vertex, *row] if is_list else [vertex, vertex]
