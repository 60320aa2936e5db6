"""Decide what a table is: a matrix, lists of neighbors or edges. What is not settled is refused.

docs/reference/formats.md states the rule. It is closed: a table that it gets wrong calls for a
refusal, and never for a score.
"""

from collections.abc import Callable, Iterator

import numpy as np

from grundy.io.sources.matrices import check_one_use
from grundy.io.sources.raw_graph import RawGraph
from grundy.io.tables import lists
from grundy.io.tables.adjacency import adjacency_graph, find_matrices, read_matrices
from grundy.io.tables.edges import read_edges
from grundy.io.tables.grids import unpacked
from grundy.io.tables.headers import names_ends
from grundy.io.tables.sizes import split_sizes
from grundy.io.tables.table import EMPTY, Kind, Table
from grundy.io.tables.titles import without_margins, without_titles
from grundy.io.tables.two_mode import read_conflicts, read_rectangle

# The readings other than an edge in each row, by the names of their formats.
READINGS: dict[str, Callable[[Table], Iterator[RawGraph]]] = {
    "matrix": read_matrices,
    "adjlist": lists.read_neighbors,
    "pairs": lists.read_pairs,
    "edge-rows": lists.read_two_rows,
    "biadjacency": read_rectangle,
    "incidence": read_rectangle,
}


def read_table(whole: Table) -> Iterator[RawGraph]:
    """Yield the graph of a table, or one for each of its matrices. Options always win."""
    hints, origin = whole.hints, whole.origin
    check_one_use(origin)
    if hints.columns and hints.format in READINGS:
        option = origin.option("format", hints.format)
        raise origin.error(None, f"{option} reads all columns, so none can be chosen")
    table = trimmed(whole)
    if not len(table):
        return
    if not table.is_text and not table.lengths.all():
        yield _with_empty_rows(table)
        return
    if not hints.wants_edges and hints.format not in ("adjlist", "pairs", "edge-rows"):
        table = unpacked(table)
    if hints.wants_matrix:
        yield read_conflicts(table)
    elif hints.format in READINGS:
        yield from (raw.noting(format=hints.format) for raw in READINGS[hints.format](table))
    elif not hints.wants_edges and (found := _other_than_edges(table, whole)):
        yield from found
    elif (raw := read_edges(table)).labels:
        yield raw


def _with_empty_rows(table: Table) -> RawGraph:
    """Return the graph of Python's rows of which some are empty, as only lists of neighbors are."""
    raw = lists.neighbors_by_position(table) if table.flat.size else RawGraph(range(len(table)), [])
    if raw is None or table.hints.are_given:
        raise table.error(table.lengths.argmin(), "this row is empty, so the rows are no table")
    return raw.noting(format="adjlist")


def trimmed(table: Table) -> Table:
    """Return a table of text without its titles and margins, and any other table as it is."""
    if not table.is_text or not len(table):
        return table
    if table.hints.format == "adjlist":  # a word alone is then a vertex
        while len(table) > 1 and _is_a_phrase(table):
            table = table.rows(1)
    elif table.width > 1 or table.kind_of(table.row(len(table) - 1)) != Kind.TEXT:
        table = without_titles(table)
    return without_margins(table)


def _is_a_phrase(table: Table) -> bool:
    top = table.row(0)
    words = table.texts_of(top[top != EMPTY])
    return len(words) == 1 and " " in words[0] and len(without_titles(table)) < len(table)


def _other_than_edges(table: Table, whole: Table) -> list[RawGraph] | None:
    """Return the graphs of a table that has no edge in each row, or None if it may have."""
    if grids := find_matrices(table):
        return [adjacency_graph(table.origin, grid) for grid in grids]
    if lists.has_two_named_rows(table):
        return _read_as("edge-rows", table, "as two rows of ends")
    if table.names is not None or table.hints.header or names_ends(table):
        return None
    if raw := lists.neighbors_by_position(table):
        return _by_position(table, raw)
    if table.width < 2 or (table.width == 2 and table.is_even):
        return None
    if table.is_even and EMPTY not in table.column(table.width - 1):
        return _even_rows(table)
    if graphs := lists.graphs_under_counts(table):
        return [raw.noting(format="pairs") for raw in graphs]
    if split_sizes(table)[1] is not None:
        return None
    if table.is_text and lists.has_row_for_each_label(table):
        _check_no_vertex_is_cut(table, whole)
        (raw,) = _read_as("adjlist", table, "as lists of neighbors")
        return [raw] if np.diff(raw.pairs).all() else None  # nobody lists a loop
    return None


def _read_as(format: str, table: Table, choice: str) -> list[RawGraph]:
    return [raw.noting(choice, format=format) for raw in READINGS[format](table)]


def _by_position(table: Table, raw: RawGraph) -> list[RawGraph] | None:
    """Return the graph in which row v lists the neighbors of v, unless all rows are pairs."""
    if table.width != 2 or not table.is_even:
        return [raw.noting(format="adjlist")]
    if len(table) <= 3:  # both readings give a triangle
        return None
    option = table.origin.option
    raise table.origin.error(
        None,
        "the rows may be edges, or the neighbors of 0, 1, 2 and so on: "
        f"use {option('format', 'edgelist')} for edges, "
        f"or start each row with its vertex and use {option('format', 'adjlist')}",
    )


def _even_rows(table: Table) -> list[RawGraph] | None:
    """Return the graph of two long rows of ends, and refuse other rows that may be no edges."""
    option = table.origin.option
    edges = f"use {option('columns', '1,2')} if each row starts with the ends of one edge"
    if 0 <= table.row(0).min() <= table.flat.max() <= 1:  # a matrix, which is refused as such
        return None
    if lists.lists_each_edge_twice(table):
        way = option("format", "adjlist")
        raise table.origin.error(None, f"the rows may be lists of neighbors: use {way}, or {edges}")
    if len(table) > 2:
        return None
    block = table.flat.reshape(len(table), -1)
    kinds = set(table.kinds_of(table.flat).tolist())
    if kinds not in ({Kind.WHOLE}, {Kind.TEXT}):
        return None
    has_two_ends = len(table) == 2 and (block[0] != block[1]).all()
    if has_two_ends and table.width > 4 and (kinds == {Kind.WHOLE} or np.isin(*block).any()):
        return _read_as("edge-rows", table, "as two rows of ends")
    others = [f"{option('format', 'edge-rows')} for two rows of ends"] if has_two_ends else []
    if table.width % 2 == 0:
        others.append(f"{option('format', 'pairs')} for several edges in a row")
    if others and np.isin(block[:, 2:], block[:, :2]).any():
        cause = "the cells after the second may be vertices too"
        raise table.origin.error(None, f"{cause}: {edges}, or {', or '.join(others)}")
    return None


def _check_no_vertex_is_cut(table: Table, whole: Table) -> None:
    """Refuse lists of neighbors under one word, which may be a title or a lone vertex."""
    height = len(whole) - len(table)
    if height and table.kind_of(table.flat) == Kind.TEXT:
        top = whole.row(height - 1)
        if " " not in " ".join(whole.texts_of(top[top != EMPTY])):
            way = table.origin.option("format", "adjlist")
            cause = f"this may be a title or a vertex: start a title with #, or else use {way}"
            raise whole.error(height - 1, cause)
