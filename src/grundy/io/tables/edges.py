"""Read a table as an edge in each row: SNAP, KONECT or CSV, with numbers or names."""

import itertools
import re
from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from grundy.errors import counted, excerpt
from grundy.io.sources.choices import a_few
from grundy.io.sources.origin import Column
from grundy.io.sources.raw_graph import NamedGraph, RawGraph, from_integers, typed
from grundy.io.tables.cells import (
    LITERAL,
    MISSING,
    PERHAPS_MISSING,
    Cells,
    is_comment,
    is_data,
    is_number,
    styles,
)
from grundy.io.tables.edge_columns import check_columns
from grundy.io.tables.edge_layout import column_names, find_layout
from grundy.io.tables.edge_preamble import account_for_first_rows
from grundy.io.tables.table import EdgeLayout, PendingWarning, Row, Table

_LIST_MARK = re.compile("[,;|]")


class EdgeReading(NamedTuple):
    raw: RawGraph
    layout: EdgeLayout
    pending_warnings: list[PendingWarning]


def read_edges(table: Table) -> EdgeReading:
    """Read the edges of a table, or raise a `ParseError` if its rows are no edges."""
    layout, pending_warnings = check_columns(table, find_layout(table))
    raw = table.quick_graph(layout) or _read_names(table, layout, pending_warnings)
    if raw.labels and isinstance(raw.labels[0], str):
        pending_warnings += itertools.islice(_lists_in_cells(raw.labels), 1)
    raw = _with_columns(table, layout, account_for_first_rows(table, layout, raw, pending_warnings))
    return EdgeReading(
        raw,
        layout,
        pending_warnings if layout.is_named else [*table.pending_warnings(), *pending_warnings],
    )


def _with_columns(table: Table, layout: EdgeLayout, raw: RawGraph) -> RawGraph:
    """Note on the graph which columns were read, and show that if there was a choice."""
    names = [name.removesuffix(LITERAL) for name in column_names(table, layout)]
    names += [""] * (max(table.width, max(layout.columns) + 1) - len(names))
    rows = [cells for line, cells in table.head if line >= layout.first_line]
    used = {c for cells in rows for c, cell in enumerate(cells) if cell and not is_data(cell)}
    others = [c for c in sorted(used) if c not in layout.columns and c < len(names)]
    first, second = layout.columns
    if names[first] and names[second] and names[first] != names[second]:
        ends: tuple[Column, Column] = names[first], names[second]
        choice = a_few([names[first], names[second]])
    else:
        ends, choice = layout.columns, f"columns {first + 1}, {second + 1}"
    is_header_guessed = layout.header and not layout.is_named and table.hints.header is None
    if table.hints.columns or not (others or is_header_guessed):
        choice = ""
    raw = raw.noting(choice, (names[c] or f"column {c + 1}" for c in others), columns=ends)
    return raw if layout.is_named and not table.hints.columns else raw.judged_by_labels()


def _read_names(
    table: Table, layout: EdgeLayout, pending_warnings: list[PendingWarning]
) -> RawGraph:
    graph, comments, repeats = NamedGraph(), list[Row](), list[int]()
    words: list[tuple[int, str]] = []  # the first few lines with a label that is no number
    first, second = layout.columns
    # Under a header, a full row of a table is data, whatever it starts with.
    is_all_data = layout.header is not None and not table.is_spaced
    for line, cells in itertools.dropwhile(lambda row: row[0] < layout.first_line, table.rows()):
        is_full, is_numeric = len(cells) == table.width, bool(graph.ends) and not words
        if (
            table.has_titles
            and not (is_all_data and is_full)
            and is_comment(cells, table.width, is_numeric)
        ):
            if is_full:
                comments.append((line, cells))
            continue
        if cells == layout.header and table.has_titles:
            repeats.append(line)
            continue
        if not is_full or table.width <= max(first, second) or not (cells[first] and cells[second]):
            cells = _padded(table, line, cells, layout, bool(graph.ends))
        ends = cells[first], cells[second]
        if "\n" in ends[0] + ends[1] and table.has_titles:
            table.check_quotes(line)
        if len(words) < 3:
            words += [(line, end) for end in ends if not is_number(end) and end not in MISSING][:1]
        graph.add_edge(*ends)
    if 0 < len(words) < 3 and len(graph.ends) > 4 * len(words) and table.has_titles:
        line, word = words[0]
        if word not in PERHAPS_MISSING:
            remark = f"{excerpt(word)} is not a number like the other labels, but is a vertex"
            pending_warnings.append(PendingWarning(line, remark))
    pending_warnings += itertools.islice(_commented_edges(comments, graph, bool(words)), 1)
    if repeats and words and table.is_spaced:
        option = table.origin.option("header", False)
        pending_warnings.append(
            PendingWarning(repeats[0], f"passed over as the header again; {option} keeps it")
        )
    return _without_missing(table, graph, pending_warnings)


def _lists_in_cells(labels: Sequence[Hashable]) -> Iterator[PendingWarning]:
    """Yield a warning for each label such as "a, b", whose parts are all labels too."""
    lists = list(filter(_LIST_MARK.search, map(str, labels)))
    known = set(labels if lists else ())
    for name in lists:
        parts = [part.strip() for part in _LIST_MARK.split(name)]
        if all(part and part in known for part in parts):
            remark = f"{excerpt(name)} is read as one vertex; if it lists several, give each a row"
            yield PendingWarning(None, remark)


def _padded(table: Table, line: int, cells: Cells, layout: EdgeLayout, is_later: bool) -> Cells:
    """Return a row that is unlike the others, if it can still be an edge or a lone vertex."""
    row = excerpt((" " if table.is_spaced else ",").join(cells))
    is_short = len(cells) <= max(layout.columns)
    padded = cells + [""] * (max(layout.columns) + 1 - len(cells))
    ends = [padded[column] for column in layout.columns]
    has_more = sum(map(bool, cells)) > sum(map(bool, ends))
    is_described = layout.header is not None or layout.is_named
    if not all(ends) and (
        (is_short and (table.is_spaced or not is_described)) or (has_more and not is_described)
    ):
        raise table.origin.parse_error(line, f"an edge needs two vertices, not {row}")
    may_hold_sizes = not is_later and len(cells) <= 3 and all(map(is_number, cells))
    if len(cells) != table.width and not may_hold_sizes:
        _check_extra_cells(table, line, cells, layout)
    return padded


def _check_extra_cells(table: Table, line: int, cells: Cells, layout: EdgeLayout) -> None:
    """Refuse a row with other cells than a weight, which suggest spaces in names or lists."""
    if not table.is_spaced:
        known = max(len(layout.header), table.width) if layout.header else min(table.width, 3)
        if not any(cells[known:]) and (layout.header or all(map(_is_value, cells[2:]))):
            return
    extra = list(itertools.takewhile(lambda cell: not cell.startswith(("#", "%", "{")), cells[2:]))
    is_weight = max(len(extra) + 2, table.width) <= 3 and all(map(is_number, extra))
    if table.hints.columns is not None and len(cells) < table.width:
        return
    if not is_weight or layout.columns != (0, 1) or (extra and is_data(cells[-1])):
        raise table.origin.parse_error(
            line,
            f"{counted(len(cells), 'column')} where other rows have {table.width}; quote names "
            f"that hold the separator, or use {table.origin.option('format', 'adjlist')} "
            "for lists of neighbors",
        )


def _is_value(cell: str) -> bool:
    return cell in MISSING or is_number(cell)


def _commented_edges(
    comments: list[Row], graph: NamedGraph, has_words: bool
) -> Iterator[PendingWarning]:
    """Yield a warning for each comment that may be an edge whose first label has the mark."""
    for line, cells in comments:
        is_like_edge = (
            len(cells) > 1
            and cells[1] in graph.index
            and (has_words or not is_number(cells[0].lstrip("#%/") or "0"))
        )
        if is_like_edge or (is_data(cells[-1]) and (has_words or not is_number(cells[0][1:]))):
            remark = f"read as a comment; if {excerpt(cells[0])} is a vertex, put it second"
            yield PendingWarning(line, remark)


def _without_missing(
    table: Table, graph: NamedGraph, pending_warnings: list[PendingWarning]
) -> RawGraph:
    """Return the graph without edges that lack an end. Their other end stays as a vertex."""
    names, pairs = list(graph.index), np.array(graph.ends, np.int64).reshape(-1, 2)
    if missing := _missing_ends(table, graph, pending_warnings):
        is_kept = np.array([name not in missing for name in names])
        is_edge = is_kept[pairs].all(axis=1)
        names = [name for name in names if name not in missing]
        pairs = (np.cumsum(is_kept) - 1)[pairs[is_edge]]
        rows = counted(int((~is_edge).sum()), "row")
        marker = max(missing, key=len)
        remedy = (
            f' ({marker}; write "{marker}" in quotes for a vertex of that name)' if marker else ""
        )
        pending_warnings.append(
            PendingWarning(None, f"no edge for {rows} with a missing end{remedy}")
        )
    numbers = typed(names, may_merge=True)
    if table.has_titles and all(isinstance(n, int) and abs(n) < 2**62 for n in numbers):
        labels = np.array(numbers, np.int64)
        return from_integers(labels[pairs], labels)
    return RawGraph(table.labels(names), pairs)


def _missing_ends(
    table: Table, graph: NamedGraph, pending_warnings: list[PendingWarning]
) -> set[str]:
    """Return the names that stand for no vertex. Not all do: Namibia is NA, and None is a word."""
    suspects = graph.index.keys() & (MISSING | PERHAPS_MISSING)
    if not suspects or any(is_data(cells[-1]) for _, cells in table.head[-1:]):
        return suspects & {""}
    others = [name for name in itertools.islice(graph.index, 1000) if name not in suspects]
    if all(map(is_number, others)):
        return suspects
    kept = {name for name in suspects if name not in MISSING or styles(others) == styles([name])}
    starts = set(graph.ends[::2])
    for name in sorted(kept):
        if name in MISSING or graph.index[name] not in starts:
            remark = f"{name} is read as a vertex; if it marks a missing end, leave that cell empty"
            pending_warnings.append(PendingWarning(None, remark))
    return suspects - kept
