"""Define a table, and write it as text, CSV, Markdown or LaTeX. Users' names stay text."""

import csv
import io
import logging
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from grundy.io.tables.cells import as_text_cell
from grundy.reports.typesetting import AT_GREEDY, Column, as_latex, as_text
from grundy.system.limits import check_choice
from grundy.system.terminal import printable


class Layout(NamedTuple):
    heads: Mapping[str, tuple[str, str]] = {}  # for a column: what stands over its group, and it
    bold: frozenset[tuple[int, str]] = frozenset()
    body: int | None = None  # the rows before the rule
    at_greedy: frozenset[tuple[int, str]] = frozenset()  # cells that get a dagger


@dataclass(frozen=True)
class Table:
    """A report. `rows` holds a dictionary for each row, which `pandas.DataFrame` accepts.

    >>> print(Table([{"instance": "a_1", "mean": 2.5}]).render("markdown"), end="")
    | instance | mean |
    |:--|--:|
    | a\\_1 | 2.50 |
    """

    rows: list[dict[str, Any]]
    _layout: Layout = field(default=Layout(), repr=False, compare=False)

    def render(self, format: str = "text") -> str:
        """Return the table as "text", "csv", "markdown" or "latex".

        Text that is wider than 100 columns, or LaTeX that would not fit a page, comes in parts.
        """
        check_choice("table format", format, _WRITERS)
        return _WRITERS[format](self) if self.rows else ""

    def __str__(self) -> str:
        return self.render()

    def _repr_markdown_(self) -> str:
        return self.render("markdown")


def _shown(name: str, value: object) -> str:
    if isinstance(value, float) and name.endswith("p_value"):
        return f"{value:.3f}" if value >= 0.001 else "<.001"
    if isinstance(value, float):
        return f"{value:z.2f}"
    return "-" if value is None else printable(value)


def _columns(table: Table) -> list[Column]:
    """Return the columns of a table, with their values rounded for reading."""
    columns, layout = [], table._layout
    for name, first in table.rows[0].items():
        start, _, end = name.rpartition("_")  # two lines keep the columns narrow
        group, label = layout.heads.get(name, ("", f"{start.replace('_', ' ')}\n{end}".strip()))
        cells = [_shown(name, row.get(name)) for row in table.rows]
        bold = {index for index in range(len(cells)) if (index, name) in layout.bold}
        marked = {index for index in range(len(cells)) if (index, name) in layout.at_greedy}
        columns.append(Column(printable(group), label, cells, isinstance(first, str), bold, marked))
    return columns


def _csv(table: Table) -> str:
    if any(name in table.rows[0] for _, name in table._layout.at_greedy):
        logging.getLogger("grundy").warning(
            "some values are only those of the greedy orders that our methods start from; "
            "the column at_greedy counts such runs"
        )
    return csv_lines([table.rows[0], *(row.values() for row in table.rows)])


def csv_lines(rows: Iterable[Iterable[object]], separator: str = ",") -> str:
    """Return rows as lines of CSV. With commas, no cell can pass for a spreadsheet's formula."""
    output = io.StringIO()
    writer = csv.writer(output, delimiter=separator, lineterminator="\n")
    writer.writerows([_stored(value, separator) for value in row] for row in rows)
    return output.getvalue()


def _stored(value: object, separator: str) -> object:
    if isinstance(value, str):
        return as_text_cell(printable(value)) if separator == "," else printable(value)
    if isinstance(value, float) and not 1e-300 < abs(value) < 1e-6:  # a tiny p-value stays whole
        return round(value, 6) + 0.0  # which turns -0.0 into 0.0
    return value


def _markdown(table: Table) -> str:
    def escaped(text: str) -> str:
        return re.sub(r"[\\`*_\[\]<>|$&~]", r"\\\g<0>", text)

    def cell(column: Column, row: int) -> str:
        text = escaped(column.cells[row])
        if row in column.bold:
            text = f"**{text}**"
        return f"{text}†" if row in column.at_greedy else text

    columns = _columns(table)
    body = [[cell(column, row) for row in range(len(column.cells))] for column in columns]
    header = [escaped(printable(name)) for name in table.rows[0]]
    rule = "|".join(":--" if column.is_text else "--:" for column in columns)
    lines = [f"| {' | '.join(row)} |\n" for row in (header, *zip(*body, strict=True))]
    if any(column.at_greedy for column in columns):
        lines.append(f"\n† {AT_GREEDY}\n")
    return "".join([lines[0], f"|{rule}|\n", *lines[1:]])


_WRITERS: dict[str, Callable[[Table], str]] = {
    "text": lambda table: as_text(_columns(table), table._layout.body),
    "csv": _csv,
    "markdown": _markdown,
    "latex": lambda table: as_latex(_columns(table), table._layout.body),
}
