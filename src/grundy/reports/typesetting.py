"""Fit a table to a terminal or a page. One that is too wide is split, and repeats its names."""

import itertools
from collections.abc import Callable, Iterator
from typing import NamedTuple

from rich.cells import cell_len

from grundy.system.latex import escaped, warn_of_scripts

_TERMINAL_COLUMNS = 100
_PAGE_POINTS, _PAGE_ROWS = 345, 44  # of LaTeX's plain article, the narrowest in common use
# The width of a digit and the gap on each side of a column, in points.
_SIZES = {"normalsize": (5.0, 6), "small": (4.63, 5), "footnotesize": (4.25, 4)}
_BOLD_WIDTH = 1.16
AT_GREEDY = "on some instance of this row, no run beat the greedy order that the method starts from"


class Column(NamedTuple):
    group: str
    label: str  # of one line or two
    cells: list[str]
    is_text: bool
    bold: set[int]
    at_greedy: set[int]


def _groups(columns: list[Column]) -> list[list[Column]]:
    return [list(group) for _, group in itertools.groupby(columns, lambda column: column.group)]


def _parts(columns: list[Column], fits: Callable[[list[Column]], bool]) -> Iterator[list[Column]]:
    """Split the columns into parts that fit, keeping those of one figure or group together."""
    count = len(list(itertools.takewhile(lambda column: column.is_text, columns)))

    def picked(*units: list[int]) -> list[Column]:
        return columns[:count] + [columns[index] for index in sorted(itertools.chain(*units))]

    units = [[index] for index in range(count, len(columns))]
    for field in ("label", "group"):
        alike: dict[str | int, list[int]] = {}
        for index, column in enumerate(columns[count:], count):
            alike.setdefault(getattr(column, field) if column.group else index, []).append(index)
        if all(fits(picked(unit)) for unit in alike.values()):
            units = list(alike.values())
            break
    parts: list[list[list[int]]] = [[]]
    for unit in units:
        if parts[-1] and not fits(picked(*parts[-1], unit)):
            parts.append([])
        parts[-1].append(unit)
    # A last part of one column would look lost.
    while (
        parts[1:]
        and len(parts[-1]) + 1 < len(parts[-2])
        and fits(picked(*parts[-1], parts[-2][-1]))
    ):
        parts[-1].append(parts[-2].pop())
    return (_without_blank_rows(picked(*part)) for part in parts)


def _without_blank_rows(columns: list[Column]) -> list[Column]:
    """Return the columns without any row of means or totals in which they have no figure."""
    figures = [column for column in columns if not column.is_text] or columns
    rows = range(len(columns[0].cells))
    kept = [row for row in rows if any(column.cells[row].strip() for column in figures)]
    return [
        column._replace(
            cells=[column.cells[row] for row in kept],
            bold={place for place, row in enumerate(kept) if row in column.bold},
        )
        for column in columns
    ]


def as_text(columns: list[Column], body: int | None) -> str:
    def fits(part: list[Column]) -> bool:
        return sum(_widths(part)) + 2 * len(part) - 2 <= _TERMINAL_COLUMNS

    marked = list(map(_with_marks, columns))
    text = "\n".join(_text_part(part, body) for part in _parts(marked, fits))
    if any(column.bold for column in columns):
        text += "* the best of its row\n"
    if any(column.at_greedy for column in columns):
        text += f"† {AT_GREEDY}\n"
    return text


def _with_marks(column: Column) -> Column:
    """Return a column with a star on its best cells and a dagger on those at the greedy value."""
    cells = column.cells
    for mark, rows in (("*", column.bold), ("†", column.at_greedy)):
        if rows:
            cells = [cell + (mark if row in rows else " ") for row, cell in enumerate(cells)]
    return column._replace(cells=cells)


def _widths(columns: list[Column]) -> list[int]:
    widths = []
    for group in _groups(columns):
        own = [max(map(cell_len, [*column.label.split("\n"), *column.cells])) for column in group]
        own[0] += max(0, cell_len(group[0].group) - sum(own) - 2 * len(own) + 2)
        widths += own
    return widths


def _text_part(columns: list[Column], body: int | None) -> str:
    widths, stacks, titles = _widths(columns), [], []
    for column, width in zip(columns, widths, strict=True):
        stack = [*["", *column.label.split("\n")][-2:], "-" * width, *column.cells[:body]]
        if body and column.cells[body:]:
            stack += ["-" * width, *column.cells[body:]]
        gaps = (" " * (width - cell_len(cell)) for cell in stack)
        stacks.append(
            [c + gap if column.is_text else gap + c for c, gap in zip(stack, gaps, strict=True)]
        )
    for group in _groups(columns):
        title = group[0].group
        room = sum(widths[: len(group)]) + 2 * len(group) - 2 - cell_len(title)
        fill, widths = "_" if title else " ", widths[len(group) :]
        titles.append(fill * (room // 2) + title + fill * (room - room // 2))
    lines = map("  ".join, [titles, *zip(*stacks, strict=True)])
    return "".join(f"{line.rstrip()}\n" for line in lines if line.strip())


def as_latex(columns: list[Column], body: int | None) -> str:
    """Return a table as LaTeX that needs no package."""
    warn_of_scripts(text for column in columns for text in (column.group, *column.cells))
    fitting = (size for size in _SIZES if _points(columns, size) <= _PAGE_POINTS)
    size = next(fitting, "footnotesize")
    tables = [
        _tabular(part, range(len(part[0].cells))[start : start + _PAGE_ROWS], body)
        for part in _parts(columns, lambda part: _points(part, size) <= _PAGE_POINTS)
        for start in range(0, len(part[0].cells), _PAGE_ROWS)
    ]
    if any(column.at_greedy for column in columns):
        tables[-1] += f"\\par\\noindent{{\\footnotesize $^\\dagger$ {AT_GREEDY}}}\\par\n"
    if size == "normalsize" and len(tables) == 1:
        return tables[0]
    start = f"\\begingroup\\{size}\\setlength{{\\tabcolsep}}{{{_SIZES[size][1]}pt}}"
    start += "\\renewcommand{\\arraystretch}{1.1}\\noindent\n"
    return start + "\\par\\medskip\\noindent\n".join(tables) + "\\par\\endgroup\n"


def _points(columns: list[Column], size: str) -> float:
    digit, gap = _SIZES[size]

    def width(text: str, is_bold: bool = False) -> float:
        return digit * sum(map(_digits_wide, text)) * (_BOLD_WIDTH if is_bold else 1)

    def widest(column: Column) -> float:
        cells = (width(cell, index in column.bold) for index, cell in enumerate(column.cells))
        return max(*cells, *map(width, column.label.split("\n"))) + 2 * gap

    return sum(max(sum(map(widest, g)), width(g[0].group) + 2 * gap) for g in _groups(columns))


def _digits_wide(character: str) -> float:
    if character in ".,il :":
        return 0.58
    if character in "_rtfjs":
        return 0.8
    if character.isupper() or character in "mw%#≥<>=-":
        return 1.7
    return 1.04


def _tabular(columns: list[Column], rows: range, body: int | None) -> str:
    def line(cells: list[str]) -> str:
        return " & ".join(cells) + r" \\"

    def cell(column: Column, row: int) -> str:
        text = escaped(column.cells[row])
        if text.startswith("-") and len(text) > 1 and not column.is_text:
            text = f"$-${text[1:]}"
        if row in column.bold:
            text = rf"\textbf{{{text}}}"
        # The dagger hangs into the gap, so that the digits stay aligned.
        return rf"{text}\rlap{{$^\dagger$}}" if row in column.at_greedy else text

    groups = _groups(columns)
    kinds = "|".join("".join("l" if c.is_text else "r" for c in group) for group in groups)
    labels = [["", *escaped(column.label).split("\n")][-2:] for column in columns]
    lines = [rf"\begin{{tabular}}{{{kinds}}}", r"\hline"]
    if any(column.group for column in columns):
        lines.append(line([_title(group, is_last=group is groups[-1]) for group in groups]))
    lines += [line(list(head)) for head in zip(*labels, strict=True) if any(head)]
    lines.append(r"\hline")
    for row in rows:
        if row == body:
            lines.append(r"\hline")
        lines.append(line([cell(column, row) for column in columns]))
    return "".join(f"{each}\n" for each in [*lines, r"\hline", r"\end{tabular}"])


def _title(group: list[Column], is_last: bool) -> str:
    kind = "c" if is_last else "c|"
    return rf"\multicolumn{{{len(group)}}}{{{kind}}}{{{escaped(group[0].group)}}}"
