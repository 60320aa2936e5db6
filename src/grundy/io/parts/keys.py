"""Find the columns of a table in which no value repeats."""

from typing import NamedTuple

from grundy.io.tables.cells import LITERAL, MISSING
from grundy.io.tables.column_names import names_a_column, names_a_key
from grundy.io.tables.edge_layout import MOST_TITLES, column_names, find_layout
from grundy.io.tables.table import Table

_KEY_COLUMNS = 3  # a table's key is among its first columns


class Keys(NamedTuple):
    column: int
    values: dict[str, None]
    is_named: bool  # its header is one such as "id"
    has_header: bool


def key_columns(table: Table) -> list[Keys]:
    table.hints = table.hints._replace(columns=None)  # they are those of the edges
    layout = find_layout(table)
    names, found = column_names(table, layout), []
    for column in range(min(table.width, _KEY_COLUMNS)):
        name, first_line = "".join(names[column : column + 1]), layout.first_line
        if table.width == 1:  # the layout takes each row for a title
            first_line = 0
        for line, cells in table.head[:MOST_TITLES]:
            if column < len(cells) and names_a_column(cells[column]) and not names_a_key(name):
                name, first_line = cells[column], line + 1
                break
        if values := _distinct_cells(table, column, first_line):
            found.append(Keys(column, values, is_named=names_a_key(name), has_header=bool(name)))
    return found


def _distinct_cells(table: Table, column: int, first_line: int) -> dict[str, None]:
    values: dict[str, None] = {}
    for line, cells in table.body():
        cell = cells[column] if column < len(cells) else ""
        if line >= first_line and cell not in MISSING:
            if (value := cell.removesuffix(LITERAL)) in values:
                return {}
            values[value] = None
    return values
