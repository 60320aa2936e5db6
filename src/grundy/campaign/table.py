"""A table and its four written forms. Users' names stay text in each."""

import csv
import io
import re
from dataclasses import dataclass
from typing import Any

from grundy.limits import check_choice
from grundy.tables.cells import as_text_cell
from grundy.terminal import printable

_LATEX = {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "|": r"\textbar{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
    **{character: f"\\{character}" for character in "&%$#_{}"},
}


@dataclass(frozen=True)
class Table:
    """A report. `rows` holds a dictionary for each row, which `pandas.DataFrame` accepts.

    >>> print(Table([{"instance": "a_1", "mean": 2.5}]).render("markdown"), end="")
    | instance | mean |
    |:--|--:|
    | a\\_1 | 2.50 |
    """

    rows: list[dict[str, Any]]

    def render(self, format: str = "text") -> str:
        """The table as "text", "csv", "markdown" or "latex"."""
        check_choice("table format", format, _WRITERS)
        return _WRITERS[format](self) if self.rows else ""

    def __str__(self) -> str:
        return self.render()

    def _repr_markdown_(self) -> str:
        return self.render("markdown")


def _cells(table: Table) -> list[list[str]]:
    """The header, and the rows rounded for reading."""

    def shown(value: object) -> str:
        return (
            "-"
            if value is None
            else f"{value:z.2f}"
            if isinstance(value, float)
            else printable(value)
        )

    return [list(table.rows[0]), *([shown(value) for value in row.values()] for row in table.rows)]


def _are_text(table: Table) -> list[bool]:
    return [isinstance(value, str) for value in table.rows[0].values()]


def _text(table: Table) -> str:
    from rich.cells import cell_len

    header, *body = _cells(table)
    parts = [name.rpartition("_") for name in header]  # two lines keep the columns narrow
    rows = [[part[0].replace("_", " ") for part in parts], [part[2] for part in parts], *body]
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    rows.insert(2, ["-" * width for width in widths])
    lines = []
    for row in rows:
        gaps = (" " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=True))
        padded = zip(row, gaps, _are_text(table), strict=True)
        lines.append(
            "  ".join(cell + gap if is_text else gap + cell for cell, gap, is_text in padded)
        )
    return "".join(f"{line.rstrip()}\n" for line in lines if line.strip())


def _csv(table: Table) -> str:
    def stored(value: object) -> object:
        if isinstance(value, str):
            return as_text_cell(printable(value))
        return round(value, 6) + 0.0 if isinstance(value, float) else value

    output = io.StringIO()
    writer = csv.writer(output, lineterminator="\n")
    writer.writerows([list(table.rows[0]), *(map(stored, row.values()) for row in table.rows)])
    return output.getvalue()


def _markdown(table: Table) -> str:
    header, *body = (
        [re.sub(r"[\\`*_\[\]<>|$&~]", r"\\\g<0>", cell) for cell in row] for row in _cells(table)
    )
    rule = "|".join(":--" if is_text else "--:" for is_text in _are_text(table))
    lines = [f"| {' | '.join(row)} |\n" for row in (header, *body)]
    return "".join([lines[0], f"|{rule}|\n", *lines[1:]])


def _latex(table: Table) -> str:
    escapes = str.maketrans(_LATEX)
    header, *body = (
        " & ".join(cell.translate(escapes) for cell in row) + r" \\" for row in _cells(table)
    )
    columns = "".join("l" if is_text else "r" for is_text in _are_text(table))
    lines = [
        rf"\begin{{tabular}}{{{columns}}}",
        r"\hline",
        header,
        r"\hline",
        *body,
        r"\hline",
        r"\end{tabular}",
    ]
    return "".join(f"{line}\n" for line in lines)


_WRITERS = {"text": _text, "csv": _csv, "markdown": _markdown, "latex": _latex}
