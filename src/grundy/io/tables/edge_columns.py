"""Settle the columns of the ends, and say so if they may be others or the rows no edges."""

import itertools
import re

from grundy.errors import excerpt
from grundy.io.tables.cells import MISSING, Cells, is_data, is_number, whole_number
from grundy.io.tables.column_names import names_a_key, names_an_attribute
from grundy.io.tables.edge_layout import column_names
from grundy.io.tables.ends import Ends, choose_ends
from grundy.io.tables.evidence import SIGNIFICANT, Columns, Pair
from grundy.io.tables.table import EdgeLayout, PendingWarning, Table

_EDGE_NOTATIONS = {"brackets": r"\([^(),]+,[^(),]+\)", "arrows": r"[0-9]+-[0-9]+"}


def check_columns(table: Table, layout: EdgeLayout) -> tuple[EdgeLayout, list[PendingWarning]]:
    """Return the layout with the columns that the cells speak for, and any warnings."""
    names = column_names(table, layout)
    head = Columns(table, layout, names, table.head)
    if table.hints.columns or len(head) <= max(layout.columns):
        return layout, []
    _refuse_names_with_spaces(table, layout, head)
    if table.hints.format == "edgelist" and layout.header is None:
        return layout, []
    columns, ends = head, Ends(layout.columns, None)
    if table.width > 2:
        is_sample = False
        if not table.is_whole:
            rows, is_sample = table.sample()
            columns = Columns(table, layout, names, rows)
        ends = choose_ends(columns, layout, is_sample)
    if not (layout.is_named or _are_sure(columns, ends.taken, layout)):
        _refuse_vertex_table(table, layout, head)
    if ends.rival:
        return layout._replace(columns=ends.taken), [
            _choice(table, layout, columns, ends.taken, ends.rival)
        ]
    if layout.is_named or ends.taken != layout.columns:
        return layout._replace(columns=ends.taken), []
    remark = _unexplained(table, layout, head)
    return layout, [PendingWarning(None, remark)] if remark else []


def _are_sure(columns: Columns, pair: Pair, layout: EdgeLayout) -> bool:
    """Return whether a pair is surely the ends, and not two numbers in a table of vertices."""
    if pair == layout.columns or not columns.shared(pair):
        return False
    return columns.significance(pair) >= SIGNIFICANT


def _option(table: Table, columns: Columns, pair: Pair) -> str:
    names = [columns.names[column] for column in pair]
    is_usable = all(re.fullmatch(r"[\w.-]{1,30}", name) for name in names)
    spelled = names if is_usable else [str(column + 1) for column in pair]
    return table.origin.option("columns", ",".join(spelled))


def _choice(
    table: Table, layout: EdgeLayout, columns: Columns, taken: Pair, other: Pair
) -> PendingWarning:
    remark = (
        f"it is not clear which columns hold the ends: read as with "
        f"{_option(table, columns, taken)}, but {_option(table, columns, other)} fits too"
    )
    if layout.header is None and taken == layout.columns and not columns[other[1]].is_numeric:
        remark += f"; for lists of neighbors use {table.origin.option('format', 'adjlist')}"
    return PendingWarning(None, remark)


def _refuse_names_with_spaces(table: Table, layout: EdgeLayout, columns: Columns) -> None:
    if not table.is_spaced or (
        layout.header and len(layout.header) + layout.columns[0] >= table.width
    ):
        return
    words = [c for c in range(2, len(columns)) if not columns[c].is_numeric]
    has_data = is_data(columns.rows[0][-1])
    is_inside = table.width > 3 and any(columns.shared((end, c)) for end in (0, 1) for c in words)
    is_beyond_header = layout.header and (words or columns[0].numbers_rows) and table.width > 3
    is_prose = table.width > 4 and len(words) > 1 and not columns[0].is_numeric
    is_suspect = (is_inside or is_prose) and table.hints.format != "edgelist"
    if (has_data and table.width > 3) or is_beyond_header or is_suspect:
        raise table.origin.parse_error(
            table.head[len(layout.titles)][0],
            f"{excerpt(' '.join(columns.rows[0]))} seems to hold names with spaces: quote names "
            f"or part them by tabs, or choose the ends with {_option(table, columns, (0, 1))}",
        )


def _refuse_vertex_table(table: Table, layout: EdgeLayout, columns: Columns) -> None:
    first, second = (columns[column] for column in layout.columns)
    is_described = names_an_attribute(second.name) or second.name.lower() in ("name", "x")
    if layout.header and names_a_key(first.name) and first.is_distinct and is_described:
        raise table.origin.parse_error(
            None,
            f"this seems to be a table of vertices ({excerpt(', '.join(columns.names), 60)}), "
            f"not of edges; {_option(table, columns, layout.columns)} reads it as edges",
        )


def _unexplained(table: Table, layout: EdgeLayout, columns: Columns) -> str | None:
    """Return a warning if no label is at both ends, and the rows may be something else."""
    first, second = layout.columns
    if columns.shared(layout.columns) or is_data(columns.rows[0][-1]):
        return None
    option = _option(table, columns, layout.columns)
    labels = columns[first].labels | columns[second].labels
    is_matching = columns[first].is_distinct and columns[second].is_distinct
    for format, pattern in _EDGE_NOTATIONS.items():
        is_edge = [
            all(re.fullmatch(pattern, cell) for cell in columns[c].labels) for c in layout.columns
        ]
        is_rest_fitting = columns[second].is_numeric or (is_edge[1] and is_matching)
        if table.has_titles and is_edge[0] and columns[first].is_distinct and is_rest_fitting:
            other = table.origin.option("format", format)
            cell = excerpt(columns.rows[0][first])
            return f"{cell} is read as a vertex, as with {option}; if it is an edge, use {other}"
    ends = [columns[column].labels for column in layout.columns if columns[column].labels]
    if any(all(re.search(r"[(\[{][^)\]}]*$", cell) for cell in end) for end in ends):
        return f"the brackets are read as parts of the labels, as with {option}"
    if is_matching and all(is_number(cell) and whole_number(cell) is None for cell in labels):
        return f"fractions are read as labels, as with {option}; are they coordinates or weights?"
    if names_a_key(columns.names[first]) and columns[first].is_distinct and len(columns.rows) > 1:
        return f"this may be a table of vertices; it is read as edges, as with {option}"
    # A third column that varies as much as the second may well hold the vertices.
    has_third = len(columns) > second + 1
    is_varied = has_third and len(columns[second + 1].labels) >= len(columns[second].labels)
    is_bare = layout.header is None and table.has_titles and not columns[second].is_numeric
    if is_bare and is_varied and _has_words(columns.rows[0][second + 1 :]):
        return (
            f"{excerpt(columns.rows[0][second + 1])} is passed over as an attribute, as with "
            f"{option}; choose other columns if it is a vertex, and quote names with spaces"
        )
    return None


def _has_words(cells: Cells) -> bool:
    """Return whether some cell is a word, and not a number, a date or missing."""
    words = itertools.takewhile(lambda cell: not cell.startswith(("#", "%")), cells)
    return any(
        not (cell in MISSING or cell[0].isdigit() or is_number(cell) or is_data(cell))
        for cell in words
    )
