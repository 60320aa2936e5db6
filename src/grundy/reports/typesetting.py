"""Tables that fit a terminal or a page. One too wide comes in parts, which repeat its names."""

import itertools
from collections.abc import Callable, Iterator
from typing import NamedTuple

from rich.cells import cell_len

from grundy.errors import excerpt, warn

_TERMINAL_COLUMNS = 100
_PAGE_POINTS, _PAGE_ROWS = 345, 44  # of LaTeX's plain article, the narrowest in common use
# The width of a digit and the gap on each side of a column, in points.
_SIZES = {
    "normalsize": (5.0, 6),
    "small": (4.7, 4),
    "footnotesize": (4.3, 3),
    "scriptsize": (4.0, 2),
}
_LATEX = str.maketrans(
    {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "|": r"\textbar{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "≥": r"$\geq$",
        "[": "{[}",
        "]": "{]}",
        "*": "{*}",
        **{character: f"\\{character}" for character in "&%$#_{}"},
    }
)


class Column(NamedTuple):
    group: str
    label: str  # of one line or two
    cells: list[str]
    is_text: bool
    bold: set[int]


def _groups(columns: list[Column]) -> list[list[Column]]:
    return [list(group) for _, group in itertools.groupby(columns, lambda column: column.group)]


def _parts(columns: list[Column], fits: Callable[[list[Column]], bool]) -> Iterator[list[Column]]:
    """A group stays together if it can."""
    names = list(itertools.takewhile(lambda column: column.is_text, columns))
    part = list[Column]()
    for group in _groups(columns[len(names) :]):
        is_whole = group[0].group and fits(names + group)
        for unit in [group] if is_whole else [[column] for column in group]:
            if part and not fits(names + part + unit):
                yield names + part
                part = []
            part += unit
    yield names + part


def as_text(columns: list[Column], body: int | None) -> str:
    def fits(part: list[Column]) -> bool:
        return sum(_widths(part)) + 2 * len(part) - 2 <= _TERMINAL_COLUMNS

    marked = [
        c._replace(cells=[cell + " *"[i in c.bold] for i, cell in enumerate(c.cells)])
        if c.bold
        else c
        for c in columns
    ]
    legend = "* the best of its row\n" * any(column.bold for column in columns)
    return "\n".join(_text_part(part, body) for part in _parts(marked, fits)) + legend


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
        stack += ["-" * width, *column.cells[body:]] if body and column.cells[body:] else []
        gaps = (" " * (width - cell_len(cell)) for cell in stack)
        stacks.append(
            [c + gap if column.is_text else gap + c for c, gap in zip(stack, gaps, strict=True)]
        )
    for group in _groups(columns):
        room = sum(widths[: len(group)]) + 2 * len(group) - 2 - cell_len(title := group[0].group)
        fill, widths = "_" if title else " ", widths[len(group) :]
        titles.append(fill * (room // 2) + title + fill * (room - room // 2))
    lines = map("  ".join, [titles, *zip(*stacks, strict=True)])
    return "".join(f"{line.rstrip()}\n" for line in lines if line.strip())


def as_latex(columns: list[Column], body: int | None) -> str:
    """It needs no package."""
    _warn_of_scripts(columns)
    fitting = (size for size in _SIZES if _points(columns, size) <= _PAGE_POINTS)
    size, count = next(fitting, "scriptsize"), len(columns[0].cells)
    tables = [
        _tabular(part, range(start, min(start + _PAGE_ROWS, count)), body)
        for part in _parts(columns, lambda part: _points(part, size) <= _PAGE_POINTS)
        for start in range(0, count, _PAGE_ROWS)
    ]
    if size == "normalsize" and len(tables) == 1:
        return tables[0]
    start = f"\\begingroup\\{size}\\setlength{{\\tabcolsep}}{{{_SIZES[size][1]}pt}}\\noindent\n"
    return start + "\\par\\medskip\\noindent\n".join(tables) + "\\par\\endgroup\n"


def _warn_of_scripts(columns: list[Column]) -> None:
    for text in (text for column in columns for text in (column.group, *column.cells)):
        if any(ord(character) > 0x17F for character in text):
            warn(f"{excerpt(text)} needs XeLaTeX or LuaLaTeX, and a font for it", UserWarning)
            return


def _points(columns: list[Column], size: str) -> float:
    digit, gap = _SIZES[size]

    def width(text: str, is_bold: bool = False) -> float:
        shares = (
            0.58 if c in ".,il :" else 1.7 if c.isupper() or c in "mw%#≥<>=" else 1.04 for c in text
        )
        return digit * sum(shares) * (1.16 if is_bold else 1)

    def widest(column: Column) -> float:
        cells = (width(cell, index in column.bold) for index, cell in enumerate(column.cells))
        return max(*cells, *map(width, column.label.split("\n"))) + 2 * gap

    return sum(max(sum(map(widest, g)), width(g[0].group) + 2 * gap) for g in _groups(columns))


def _tabular(columns: list[Column], rows: range, body: int | None) -> str:
    def line(cells: list[str]) -> str:
        return " & ".join(cells) + r" \\"

    def cell(column: Column, row: int) -> str:
        text = column.cells[row].translate(_LATEX)
        text = f"$-${text[1:]}" if text[:1] == "-" and text[1:] and not column.is_text else text
        return rf"\textbf{{{text}}}" if row in column.bold else text

    groups = _groups(columns)
    kinds = "|".join("".join("l" if c.is_text else "r" for c in group) for group in groups)
    names = [group[0].group.translate(_LATEX) for group in groups]
    titles = [
        rf"\multicolumn{{{len(group)}}}{{c{'|' * (group is not groups[-1])}}}{{{name}}}"
        for group, name in zip(groups, names, strict=True)
    ]
    labels = [["", *column.label.translate(_LATEX).split("\n")][-2:] for column in columns]
    heads = [titles] * any(c.group for c in columns) + [
        list(h) for h in zip(*labels, strict=True) if any(h)
    ]
    lines = [rf"\begin{{tabular}}{{{kinds}}}", r"\hline", *map(line, heads), r"\hline"]
    for row in rows:
        lines += [r"\hline"] * (row == body) + [line([cell(column, row) for column in columns])]
    return "".join(f"{each}\n" for each in [*lines, r"\hline", r"\end{tabular}"])
