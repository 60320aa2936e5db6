"""Choose among the readings of a table.

Where one fits, it is taken. Where several do, an edge in each row is preferred, with a warning
that names the others. Where none does, the table is refused.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from grundy.io.sources.conflicts import from_listed_entries
from grundy.io.sources.origin import ParseError
from grundy.io.sources.raw_graph import Fit, RawGraph
from grundy.io.tables import matrix, neighbor_lists, pairs, two_mode
from grundy.io.tables.edges import EdgeReading, read_edges
from grundy.io.tables.incidences import check_one_use
from grundy.io.tables.table import Table


class Rival(NamedTuple):
    """A reading of a table other than an edge in each row."""

    what: str
    read: Callable[[Table], Iterator[RawGraph]]
    fit: Callable[[Table], Fit] = lambda _: Fit.NONE  # then only if it is asked for


# The rivals of an edge in each row, by the names of their formats.
READINGS = {
    "matrix": Rival("an adjacency matrix", matrix.read, matrix.fit),
    "edge-rows": Rival("two rows of ends", pairs.read_two_rows, pairs.fit_two_rows),
    "pairs": Rival("several edges in a row", pairs.read_side_by_side, pairs.fit_side_by_side),
    "adjlist": Rival("lists of neighbors", neighbor_lists.read, neighbor_lists.fit),
    "biadjacency": Rival("a bipartite graph", two_mode.read_biadjacency),
    "incidence": Rival("an incidence matrix", two_mode.read_incidence),
}
_WIDEST_PLAIN_EDGES = 4  # two ends, a weight and a time


def read_table(table: Table) -> Iterator[RawGraph]:
    hints, origin = table.hints, table.origin
    if hints.wants_matrix:
        yield _read_matrix(table)
        return
    if hints.format in READINGS:
        if hints.columns:
            raise origin.error(None, f"{READINGS[hints.format].what} cannot have chosen columns")
        yield from _read_as(hints.format, table)
        return
    is_open = hints.format != "edgelist" and hints.columns is None
    fits = {name: reading.fit(table) for name, reading in READINGS.items() if is_open}
    best = max(fits.values(), default=Fit.NONE)
    rivals = [name for name, fit in fits.items() if fit == best > Fit.NONE]
    if best == Fit.SURE:
        yield from _read_as(rivals[0], table)
        return
    try:
        edges = _read_edges(table, is_open, bool(rivals))
    except ParseError as error:
        if len(rivals) != 1:
            raise ParseError(f"{error}{_alternatives(table, rivals)}") from None
        option = origin.option("format", rivals[0])
        origin.warn(
            None, f"not an edge in each row, so read as {READINGS[rivals[0]].what} ({option})"
        )
        yield from (raw.judged_by_labels() for raw in _read_as(rivals[0], table))
        return
    for warning in edges.pending_warnings:
        origin.warn(*warning)
    if best == Fit.LIKELY and not _is_settled(table, edges):
        option = origin.option("format", "edgelist")
        origin.warn(None, f"read as an edge in each row ({option}){_alternatives(table, rivals)}")
    if edges.raw.labels:
        yield edges.raw


def _read_matrix(table: Table) -> RawGraph:
    """Return the graph of the columns or the rows of a matrix, given in full or by its entries."""
    check_one_use(table.origin)
    if not table.hints.lists_entries:
        return two_mode.read_conflicts(table)
    edges = read_edges(table)
    for warning in edges.pending_warnings:
        table.origin.warn(*warning)
    return from_listed_entries(table.origin, edges.raw)


def _read_as(format: str, table: Table) -> Iterator[RawGraph]:
    is_said = format in (table.hints.format, "matrix")  # every matrix gets its summary later
    choice = "" if is_said else f"as {READINGS[format].what}"
    return (raw.noting(choice, format=format) for raw in READINGS[format].read(table))


def _read_edges(table: Table, is_open: bool, has_rivals: bool) -> EdgeReading:
    if is_open:
        two_mode.refuse_rectangle(table)
    edges = read_edges(table)
    if has_rivals and edges.layout.header is None and table.width > _WIDEST_PLAIN_EDGES:
        raise table.origin.parse_error(None, f"{table.width:,} columns are too many for edges")
    return edges


def _is_settled(table: Table, edges: EdgeReading) -> bool:
    """Return whether a header settles the reading, or it is one edge in any reading."""
    return edges.layout.is_named or (
        table.width == len(table.head) == 2 and not edges.layout.header
    )


def _alternatives(table: Table, rivals: list[str]) -> str:
    option = table.origin.option
    return "".join(f"; for {READINGS[name].what} use {option('format', name)}" for name in rivals)
