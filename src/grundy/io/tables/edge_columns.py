"""Whether the columns that are taken for the ends hold them, and the others mere attributes.

Ends give themselves away: the same labels come back in both of their columns.
"""

import itertools
import re

from grundy.errors import excerpt
from grundy.io.tables.cells import MISSING, Cells, is_data, is_number, whole_number
from grundy.io.tables.column_names import (
    named_columns,
    names_a_key,
    names_an_attribute,
    rival_columns,
)
from grundy.io.tables.edge_layout import commented_header
from grundy.io.tables.table import Doubt, EdgeLayout, Table

_MOST_COLUMNS = 30  # that are compared with each other
_EDGE_NOTATIONS = {"brackets": r"\([^(),]+,[^(),]+\)", "arrows": r"[0-9]+-[0-9]+"}


class _Columns:
    """The first rows of edges, column by column."""

    def __init__(self, table: Table, layout: EdgeLayout) -> None:
        rows = [c for line, c in table.head if line >= layout.first_line and c != layout.header]
        self.rows = [cells for cells in rows if len(cells) == table.width]
        self.cells = list(itertools.islice(zip(*self.rows, strict=True), _MOST_COLUMNS))
        self.labels = [set(column) - MISSING for column in self.cells]
        self.is_numeric = [all(map(is_number, labels)) for labels in self.labels]
        names = layout.header or []
        self.names = [""] * (table.width - len(names)) + names

    def shared(self, pair: tuple[int, int]) -> int:
        return len(self.labels[pair[0]] & self.labels[pair[1]])

    def is_distinct(self, column: int) -> bool:
        return len(self.labels[column]) == len(self.rows)

    def counts_rows(self, column: int) -> bool:
        numbers = list(map(whole_number, self.cells[column]))
        start = numbers[0]
        return start is not None and numbers == list(range(start, start + len(numbers)))

    def is_simple(self, pair: tuple[int, int]) -> bool:
        """Whether as ends they would give no loop and no repeat."""
        arcs = set(zip(self.cells[pair[0]], self.cells[pair[1]], strict=True))
        return len(arcs) == len(self.rows) and all(u != v for u, v in arcs)


def check_columns(table: Table, layout: EdgeLayout) -> tuple[EdgeLayout, list[Doubt]]:
    """The layout, with other columns if these cannot be the ends; or a `ParseError`."""
    columns = _Columns(table, layout)
    if table.hints.columns or len(columns.cells) <= max(layout.columns):
        return layout, []
    _refuse_names_with_spaces(table, layout, columns)
    if layout.is_named:
        named = named_columns(layout.header or [])
        is_sure = layout.header and (named is None or named.is_sure)
        rival = None if is_sure else rival_columns(columns.names, layout.columns)
        return layout, [_choice(table, columns, layout.columns, rival)] if rival else []
    if table.hints.format == "edgelist" and layout.header is None:
        return layout, []
    _refuse_vertex_table(table, layout, columns)
    if rival := _rival(table, layout, columns):
        doubt = _choice(table, columns, layout.columns, rival)
        if _holds_no_ends(layout, columns, rival):
            doubt = _choice(table, columns, rival, layout.columns)
            return layout._replace(columns=rival), [doubt]
        if layout.header is None and not columns.is_numeric[rival[1]]:
            lists = f"; for lists of neighbors use {table.origin.option('format', 'adjlist')}"
            doubt = doubt._replace(remark=doubt.remark + lists)
        return layout, [doubt]
    remark = _unexplained(table, layout, columns)
    return layout, [Doubt(None, remark)] if remark else []


def _option(table: Table, columns: _Columns, pair: tuple[int, int]) -> str:
    names = [columns.names[column] for column in pair]
    is_usable = all(re.fullmatch(r"[\w.-]{1,30}", name) for name in names)
    spelled = names if is_usable else [str(column + 1) for column in pair]
    return table.origin.option("columns", ",".join(spelled))


def _choice(
    table: Table, columns: _Columns, taken: tuple[int, int], other: tuple[int, int]
) -> Doubt:
    return Doubt(
        None,
        f"it is not clear which columns hold the ends: read as with "
        f"{_option(table, columns, taken)}, but {_option(table, columns, other)} fits too",
    )


def _rival(table: Table, layout: EdgeLayout, columns: _Columns) -> tuple[int, int] | None:
    """Another pair of columns that looks at least as much like ends."""
    first, second = layout.columns
    named = None if layout.header else named_columns(commented_header(table))
    if named and set(named.ends) != {first, second}:
        return named.ends
    usable = [c for c in range(first, len(columns.cells)) if not is_data(columns.cells[c][0])]
    if any(names_an_attribute(columns.names[column]) for column in layout.columns):
        usable = [c for c in usable if not names_an_attribute(columns.names[c])]
        return (usable[0], usable[1]) if len(usable) > 1 else None
    pairs = [pair for pair in itertools.combinations(usable, 2) if pair != layout.columns]
    fitting = [
        pair for pair in pairs if columns.shared(pair) and _may_be_ends(layout, columns, pair)
    ]
    return max(fitting, key=columns.shared, default=None)


def _may_be_ends(layout: EdgeLayout, columns: _Columns, pair: tuple[int, int]) -> bool:
    """Numbers share values with weights by chance, so they need more to speak for them."""
    first, second = layout.columns
    if any(names_an_attribute(columns.names[column]) for column in pair):
        return False
    if not all(columns.is_numeric[column] for column in pair):
        return bool({first, second} & set(pair)) or not columns.shared(layout.columns)
    if pair == (first, second + 1) and not columns.is_numeric[second]:  # "1 knows 2"
        return len(columns.labels[second]) < len(columns.labels[second + 1])
    if pair != (second, second + 1) or not columns.is_simple(pair):
        return False
    if names_a_key(columns.names[first]) and columns.is_distinct(first):
        return True
    # In a path or a cycle with weights, the second column counts along with the first.
    numbers = [whole_number(cell) for cell in columns.cells[second]][:-1]
    is_path = len({n - row for row, n in enumerate(numbers) if n is not None}) <= 1
    has_many = len(columns.labels[second + 1]) > 1 and len(columns.rows) > 2
    return columns.counts_rows(first) and has_many and not is_path


def _holds_no_ends(layout: EdgeLayout, columns: _Columns, rival: tuple[int, int]) -> bool:
    """Whether the column that the rival leaves out numbers the rows or names a relation."""
    first, second = layout.columns
    if any(names_an_attribute(columns.names[column]) for column in layout.columns):
        return True
    if columns.shared(layout.columns):
        return False
    if first not in rival:
        return columns.counts_rows(first) and not columns.is_numeric[second]
    return 2 * len(columns.labels[second]) <= len(columns.rows) and not columns.is_numeric[second]


def _refuse_names_with_spaces(table: Table, layout: EdgeLayout, columns: _Columns) -> None:
    if not table.is_spaced or (
        layout.header and len(layout.header) + layout.columns[0] >= table.width
    ):
        return
    words = [c for c in range(2, len(columns.cells)) if not columns.is_numeric[c]]
    has_data = is_data(columns.rows[0][-1])
    is_inside = table.width > 3 and any(columns.shared((end, c)) for end in (0, 1) for c in words)
    is_beyond_header = layout.header and (words or columns.counts_rows(0)) and table.width > 3
    is_prose = table.width > 4 and len(words) > 1 and not columns.is_numeric[0]
    is_suspect = (is_inside or is_prose) and table.hints.format != "edgelist"
    if (has_data and table.width > 3) or is_beyond_header or is_suspect:
        raise table.origin.parse_error(
            table.head[len(layout.titles)][0],
            f"{excerpt(' '.join(columns.rows[0]))} seems to hold names with spaces: quote names "
            f"or part them by tabs, or choose the ends with {_option(table, columns, (0, 1))}",
        )


def _refuse_vertex_table(table: Table, layout: EdgeLayout, columns: _Columns) -> None:
    first, second = layout.columns
    name = columns.names[second]
    is_described = names_an_attribute(name) or name.lower() in ("name", "x")
    others = range(second + 1, len(columns.cells))
    has_ends = any(not columns.is_numeric[c] and columns.shared((first, c)) for c in others)
    is_keyed = names_a_key(columns.names[first]) and columns.is_distinct(first)
    has_rival = any(
        columns.shared(p) for p in itertools.combinations(others, 2) if not columns.is_numeric[p[0]]
    )
    if is_keyed and is_described and not has_ends and not has_rival:
        raise table.origin.parse_error(
            None,
            f"this seems to be a table of vertices ({excerpt(', '.join(columns.names), 60)}), "
            f"not of edges; {_option(table, columns, layout.columns)} reads it as edges",
        )


def _unexplained(table: Table, layout: EdgeLayout, columns: _Columns) -> str | None:
    """Where no label is at both ends, the rows may be something else than edges."""
    first, second = layout.columns
    if columns.shared(layout.columns) or is_data(columns.rows[0][-1]):
        return None
    option = _option(table, columns, layout.columns)
    labels = columns.labels[first] | columns.labels[second]
    is_matching = columns.is_distinct(first) and columns.is_distinct(second)
    for format, pattern in _EDGE_NOTATIONS.items():
        is_edge = [
            all(re.fullmatch(pattern, cell) for cell in columns.labels[c]) for c in layout.columns
        ]
        is_rest_fitting = columns.is_numeric[second] or (is_edge[1] and is_matching)
        if table.has_titles and is_edge[0] and columns.is_distinct(first) and is_rest_fitting:
            other = table.origin.option("format", format)
            cell = excerpt(columns.rows[0][first])
            return f"{cell} is read as a vertex, as with {option}; if it is an edge, use {other}"
    ends = [columns.labels[column] for column in layout.columns if columns.labels[column]]
    if any(all(cell[0] in "([{" and cell[-1] not in ")]}" for cell in end) for end in ends):
        return f"the brackets are read as parts of the labels, as with {option}"
    if is_matching and all(is_number(cell) and whole_number(cell) is None for cell in labels):
        return f"fractions are read as labels, as with {option}; are they coordinates or weights?"
    if names_a_key(columns.names[first]) and columns.is_distinct(first) and len(columns.rows) > 1:
        return f"this may be a table of vertices; it is read as edges, as with {option}"
    # A third column that varies as much as the second may well hold the vertices.
    is_varied = any(
        len(labels) >= len(columns.labels[second]) for labels in columns.labels[second + 1 :][:1]
    )
    is_bare = layout.header is None and table.has_titles and not columns.is_numeric[second]
    if is_bare and is_varied and _has_words(columns.rows[0][second + 1 :]):
        return (
            f"{excerpt(columns.rows[0][second + 1])} is passed over as an attribute, as with "
            f"{option}; choose other columns if it is a vertex, and quote names with spaces"
        )
    return None


def _has_words(cells: Cells) -> bool:
    """Numbers, dates and the like begin with a digit."""
    words = itertools.takewhile(lambda cell: not cell.startswith(("#", "%")), cells)
    return any(
        not (cell in MISSING or cell[0].isdigit() or is_number(cell) or is_data(cell))
        for cell in words
    )
