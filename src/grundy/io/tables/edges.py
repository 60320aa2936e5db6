"""Read a table that has an edge in each row."""

import re
from collections.abc import Hashable, Sequence

import numpy as np

from grundy.errors import counted, excerpt
from grundy.io.sources.choices import a_few
from grundy.io.sources.origin import Column
from grundy.io.sources.raw_graph import RawGraph, from_integers
from grundy.io.tables.cells import is_number
from grundy.io.tables.column_names import TOTAL, named_ends
from grundy.io.tables.ends import Pair, chosen_columns, columns_option, end_columns
from grundy.io.tables.headers import has_blank_corner, with_header
from grundy.io.tables.sizes import split_sizes, with_all_vertices
from grundy.io.tables.table import EMPTY, Kind, Table
from grundy.kernels.arrays import Longs

_LIST_MARK = re.compile(r"[,;|]")
_TOTAL_OR_HEADER = re.compile(rf"\0({TOTAL}|[iI][dD])(?=\0)")  # the second starts another table
_LIKE_AN_EDGE = re.compile(r"\([0-9]+, ?[0-9]+\)|[0-9]+-[0-9]+")


def read_edges(table: Table, has_lone_rows: bool = False) -> RawGraph:
    """Return the graph of a table's rows. With `has_lone_rows`, a row may be just a vertex.

    Vertices come in the order of their first appearance. In a text whose labels are all
    integers they rise instead. Stored campaigns and checkpoints depend on both.
    """
    body, sizes = split_sizes(table)
    is_forced = table.hints.wants_edges
    if not is_forced:  # before any doubt about the header, which may be the one shorter row of R
        has_short_top = (
            len(body) > 1 and body.names is None and 1 < body.lengths[0] == body.lengths[1] - 1
        )
        check_even(body.rows(1) if has_short_top else body)
    if sizes is None:
        body = with_edge_header(table)
    if not is_forced:
        check_even(body)
    columns = end_columns(body)
    if not (body.is_even or has_lone_rows) and (is_short := body.lengths <= max(columns)).any():
        raise body.error(is_short.argmax(), "an edge needs two ends; is this row cut off?")
    ends = ends_in(body, columns)
    if ends.min(initial=0) < 0:
        raw = _from_labels(body, columns, ends)
    elif body.is_text:
        raw = from_integers(ends)
    else:
        raw = RawGraph(*body.vertices(ends))
    if sizes is not None and columns == (0, 1):
        start = 0 if 0 in raw.labels else 1
        raw = with_all_vertices(raw, range(start, start + sizes.vertices))
    return noting_columns(body, columns, raw)


def with_edge_header(table: Table) -> Table:
    """Return a table of edges with its first row as its `names`, if that is a header."""
    given = table.hints.columns or ()
    is_counted = given and all(str(column).isdecimal() for column in given)
    return with_header(
        table, chosen_columns(table) if is_counted and table.names is None else (0, 1)
    )


def check_even(table: Table) -> None:
    """Refuse a table whose rows are not equally long."""
    if table.is_even:
        return
    usual = len(table.names) if table.names is not None else np.bincount(table.lengths).argmax()
    row, option = int((table.lengths != usual).argmax()), table.origin.option
    cause = f"this row has {counted(int(table.lengths[row]), 'cell')}, and others have {usual:,}"
    named = named_ends(table.names or table.texts_of(table.row(0)))
    ways = ["start a title with #, put names with blanks in quotes"] if table.is_spaced else []
    if not named and not has_blank_corner(table):
        ways.append(f"use {option('format', 'adjlist')} if each row is a vertex and its neighbors")
    if table.lengths.min() > 1 and (named or not has_blank_corner(table)):
        ways.append(f"use {columns_option(table, named[0] if named else (0, 1))} for the ends")
    if not table.is_spaced:
        ways.insert(0, "fill it up with empty cells")
    raise table.error(row, f"{cause}; is it cut off? Else {', or '.join(ways)}")


def ends_in(table: Table, columns: Pair) -> Longs:
    """Return a row of two cells for each edge."""
    if table.is_even and table.width == 2 and columns == (0, 1):
        return table.flat.reshape(-1, 2)
    return np.column_stack([table.column(column) for column in columns])


def _from_labels(table: Table, columns: Pair, ends: Longs) -> RawGraph:
    """Return the graph of ends that are not all numbers. An empty one leaves a lone vertex."""
    check_not_missing(table, ends)
    is_empty = ends == EMPTY
    if not is_empty.any():
        raw = RawGraph(*table.vertices(ends))
    else:
        labels, positions = table.vertices(ends[~is_empty])
        is_edge = ~is_empty.any(axis=1)
        raw = RawGraph(labels, positions[np.repeat(is_edge, 2 - is_empty.sum(axis=1))])
    if table.hints.format != "edgelist":
        _check_rows_are_edges(table, columns, ends, raw.labels)
    # Only a second end that is empty, with nothing beside it, is how lone vertices are written.
    if is_empty.any() and (not table.is_text or table.width > 2 or is_empty[:, 0].any()):
        rows = counted(int(is_empty.any(axis=1).sum()), "row")
        table.origin.warn(None, f"no edge for {rows} with a missing end")
    if table.is_text and raw.labels and isinstance(raw.labels[0], int):
        rising, places = np.unique(np.array(raw.labels, object), return_inverse=True)
        return RawGraph(rising.tolist(), places[raw.pairs])
    return raw


def check_not_missing(table: Table, cells: Longs) -> None:
    """Refuse a word such as NA in place of a label. `cells` has a row for each of the table."""
    if Kind.MISSING in table.kinds and (is_missing := table.kinds_of(cells) == Kind.MISSING).any():
        row = np.nonzero(is_missing)[0][0]
        raise table.error(
            row,
            f"{excerpt(table.values_of(cells[is_missing])[0])} may be a label or a missing value: "
            "put it in quotes if it is a label, or else leave the cell empty or delete the row",
        )


def _check_rows_are_edges(
    table: Table, columns: Pair, ends: Longs, labels: Sequence[Hashable]
) -> None:
    """Refuse labels that suggest a row of totals, a list in a cell, or no edges at all."""
    way_on = f"use {table.origin.option('format', 'edgelist')}"
    words = [label for label in labels if isinstance(label, str)]
    if (row := _odd_row(table, ends, words)) is not None:
        shown = a_few(table.texts_of(ends[row]))
        raise table.error(row, f"{shown!r} is unlike the other edges: delete it, or else {way_on}")
    if (cell := _listing(words, labels)) is not None:
        cause = f"{excerpt(cell)} may list several vertices: give each edge a row, or else {way_on}"
        raise table.origin.error(None, cause)
    if table.hints.columns or columns in named_ends(table.names or []):
        return
    if table.names is None and not table.is_text:  # Python's edges may join anything
        return
    if words and table.names is None and _is_markup(words[0]):
        raise table.error(
            0, f"{excerpt(words[0])} looks like another format; if it is a label, {way_on}"
        )
    if len(ends) == 1 and len(words) == 2 and all(map(_LIKE_AN_EDGE.fullmatch, words)):
        option = table.origin.option("format", "brackets" if "(" in words[0] else "arrows")
        raise table.error(0, f"these may be two edges: use {option} if they are, or else {way_on}")
    kinds = {table.kind_of(end) for end in ends.T}
    if kinds == {Kind.WHOLE, Kind.TEXT} and not table.hints.wants_matrix:
        cause = "one column has words and the other numbers, so they may be no ends of edges"
        raise table.origin.error(None, f"{cause}: use {columns_option(table, columns)} if they are")


def _odd_row(table: Table, ends: Longs, words: list[str]) -> int | None:
    """Return a row called Total or Id, or the only one with a word among numbers; or else None."""
    if any(table.kind_of(row) == Kind.WHOLE and EMPTY not in row for row in ends[:2]):
        rows = np.flatnonzero((table.kinds_of(ends) > Kind.WHOLE).any(axis=1))
        if len(rows) == 1:
            return int(rows[0])
    for total in _TOTAL_OR_HEADER.findall("\0".join(["", *words, ""])):
        rows, sides = np.nonzero(ends == ~table.values.index(total))
        if len(rows) == 1 and (sides[0] == 0 or ends[rows[0], 0] == EMPTY):
            return int(rows[0])
    return None


def _listing(words: list[str], labels: Sequence[Hashable]) -> str | None:
    """Return a label that lists others, as "a, b" does beside "a", or several numbers; or None."""
    joined = "".join(words)
    has_marks, has_blanks = any(mark in joined for mark in ",;|"), " " in joined
    known = set(map(str, labels)) if has_marks or has_blanks else set()
    for word in words if known else ():
        if has_marks and _LIST_MARK.search(word):
            if not known.isdisjoint(part.strip(" []'\"") for part in _LIST_MARK.split(word)):
                return word
        elif " " in word and all(part in known or is_number(part) for part in word.split()):
            return word
    return None


def _is_markup(label: str) -> bool:
    """Return whether a label leaves a bracket open, as "edge(1" does, or has only marks."""
    if any(label.count(opener) > label.count(closer) for opener, closer in ("()", "[]", "{}")):
        return True
    return not any(map(str.isalnum, label))


def noting_columns(table: Table, columns: Pair, raw: RawGraph) -> RawGraph:
    """Note on a graph which columns were read, and show that if there was a choice."""
    names = [str(name) for name in table.names or ()]
    names += [""] * (max(table.width, max(columns) + 1) - len(names))
    others = [column for column in range(table.width) if column not in columns]
    first, second = (names[column] for column in columns)
    ends: tuple[Column, Column] = first, second
    choice = a_few([first, second])
    if not (first and second and first != second):
        ends, choice = columns, f"columns {columns[0] + 1}, {columns[1] + 1}"
    is_header_found = table.is_text and table.names is not None and table.hints.header is None
    if table.hints.columns or not (others or (is_header_found and not named_ends(names))):
        choice = ""
    return raw.noting(choice, (names[c] or f"column {c + 1}" for c in others), columns=ends)
