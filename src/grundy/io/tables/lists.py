"""Read tables that have several edges in a row: as neighbors, side by side, or as two rows."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from grundy.io.sources.raw_graph import RawGraph, are_symmetric
from grundy.io.tables.column_names import ends_named_in_words, names_an_attribute, numbered_columns
from grundy.io.tables.edges import check_not_missing, read_edges
from grundy.io.tables.headers import has_blank_corner, under_header, with_header
from grundy.io.tables.sizes import counted_graphs
from grundy.io.tables.table import EMPTY, Kind, Table
from grundy.kernels.arrays import Longs


def filled(table: Table) -> Table:
    """Return a table without its empty cells, and refuse it if one says that it is missing."""
    if Kind.MISSING in table.kinds:
        places = np.flatnonzero(table.kinds_of(table.flat) == Kind.MISSING) + table.offsets[0]
        for row in (np.searchsorted(table.offsets, places[:1], side="right") - 1).tolist():
            check_not_missing(table.rows(row, row + 1), table.row(row)[None])
    return table.only(table.flat != EMPTY) if EMPTY in table.flat else table


def only_lists(table: Table) -> tuple[Table, bool]:
    """Return the rows of lists below their header, and whether each starts with its own name.

    Under a header such as "name,year,Exam 1,Exam 2", the list is in the numbered columns.
    """
    table = with_header(table)
    names = table.names or []
    numbered = numbered_columns(names)
    unlisted = [c for c, name in enumerate(names) if name == "" or names_an_attribute(name)]
    if numbered:
        unlisted = [column for column in range(len(names)) if column not in numbered]
        own = [column for column in unlisted if column < numbered[0] and names[column] != ""]
        unlisted = [column for column in unlisted if column not in own[:1]]
    elif names[:1] != [""]:
        unlisted = [column for column in unlisted if column > 0]
    has_names = not numbered or bool(own)
    table = replace(table, names=None).only(~np.isin(table.cell_columns(), unlisted))
    if has_names and (is_nameless := table.column(0) == EMPTY).any():
        raise table.error(is_nameless.argmax(), "a list must start with the name of its row")
    return filled(table), has_names


def _arcs(table: Table, cells: Longs) -> Longs:
    """Return the first cell of each row with each of its other cells."""
    starts = table.offsets[:-1] - table.offsets[0]
    return np.column_stack((np.repeat(cells[starts], table.lengths - 1), np.delete(cells, starts)))


def read_neighbors(table: Table) -> Iterator[RawGraph]:
    """Yield the graph in which each row is a vertex and its neighbors."""
    lists, _ = only_lists(table)
    labels, positions = lists.vertices(lists.flat)
    yield RawGraph(labels, _arcs(lists, positions))


def has_row_for_each_label(table: Table) -> bool:
    """Return whether each label in a table starts exactly one row."""
    firsts, cells = table.column(0), table.flat
    if np.count_nonzero(firsts == firsts[0]) > 1 or len(np.unique(firsts)) < len(firsts):
        return False
    return EMPTY not in firsts and bool(np.isin(cells[cells != EMPTY], firsts).all())


def lists_each_edge_twice(table: Table) -> bool:
    """Return whether, read as a vertex and its neighbors, each edge stands at both its ends."""
    top = table.row(0)
    # Looking at one edge first spares sorting the rows of a long table.
    back = np.flatnonzero(table.column(0) == top[-1])
    if len(back) != 1 or top[0] not in table.row(back[0])[1:]:
        return False
    return are_symmetric(_arcs(table, table.vertices(table.flat)[1].astype(np.int64)))


def neighbors_by_position(table: Table) -> RawGraph | None:
    """Return the graph in which row v lists the neighbors of v, if each edge is at both ends."""
    cells = table.flat
    if not cells.size or not 0 <= cells[0] < len(table):
        return None
    if int(np.argmax(table.offsets[1:] > table.offsets[0])) not in table.row(cells[0]):
        return None
    arcs = np.column_stack((np.repeat(np.arange(len(table)), table.lengths), cells))
    if cells.min() < 0 or cells.max() >= len(table) or (arcs[:, 0] == arcs[:, 1]).any():
        return None
    if not are_symmetric(arcs) or len(np.unique(arcs, axis=0)) < len(arcs):
        return None
    return RawGraph(range(len(table)), arcs).noting("as the neighbors of 0, 1, 2, ...")


def read_pairs(table: Table) -> Iterator[RawGraph]:
    """Yield the graph whose edges stand side by side, or those that rows "n m" count."""
    if table.hints.header is not False and (graphs := graphs_under_counts(table)):
        yield from graphs
        return
    table = filled(under_header(table) if table.hints.header and table.names is None else table)
    if (is_odd := table.lengths % 2 == 1).any():
        raise table.error(is_odd.argmax(), "an edge needs two ends, and one is left over")
    yield RawGraph(*table.vertices(table.flat))


def graphs_under_counts(table: Table) -> list[RawGraph] | None:
    """Return the graphs that nauty's listg -e prints: a row "n m", and the ends of m edges."""
    if len(table.row(0)) != 2 or (table.lengths % 2).any() or table.flat.min() < 0:
        return None
    return counted_graphs(table.origin, table.flat.tolist())


def has_two_named_rows(table: Table) -> bool:
    """Return whether a table is two rows that start with names such as "source" and "target"."""
    if len(table) != 2 or table.width < 3 or not table.is_even:
        return False
    return bool(ends_named_in_words(table.texts_of(table.column(0))))


def read_two_rows(table: Table) -> Iterator[RawGraph]:
    """Yield the graph that has the first ends in one row, and the second ends in the other."""
    raw = read_edges(turned(table))
    yield RawGraph(raw.labels, raw.pairs)


def turned(table: Table) -> Table:
    """Return a table of two rows as one of two columns, without the names of the rows."""
    has_index = table.index_width > 0 or has_blank_corner(table)
    if table.names is None and (table.hints.header or has_index):
        table = under_header(table)
    if len(table) != 2 or not table.is_even:
        raise table.origin.error(
            None, "expected two rows of equal length, with an end in each cell"
        )
    ends = table.flat.reshape(2, -1)[:, 1 if has_index or has_two_named_rows(table) else 0 :].T
    return replace(
        table.with_hints(format="edgelist", header=False),
        cells=ends.ravel(),
        offsets=np.arange(0, ends.size + 1, 2),
        lines=np.full(len(ends), table.lines[0]),
        names=None,
    )
