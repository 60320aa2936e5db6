"""Rows of delimited text, and users' text in spreadsheet cells."""

import csv
import re
from collections.abc import Iterable, Iterator

from grundy.formats.text import Text

WHITESPACE = " "
_FORMULA = re.compile(r"'*[=+\-@\t\r]")
_BARE_OR_QUOTED = re.compile(r'"([^"]*)"(?!\S)|(\{.*\}\s*$|\S+)')


def as_text_cell(value: str) -> str:
    """With an apostrophe in front if a spreadsheet would take it for a formula."""
    return f"'{value}" if _FORMULA.match(value) else value


def from_text_cell(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def guess_delimiter(lines: list[str]) -> str:
    """The separator in most of these lines. Commas come late: they are in names and decimals."""
    if lines and (
        declared := re.fullmatch(r'"?sep=([,;|\t])"?', lines[0].strip(" "), re.IGNORECASE)
    ):
        return declared[1]
    bare = [re.sub(r'"[^"]*"|\{.*\}\s*$', "x", line).strip(" ") for line in lines]
    return next((mark for mark in "\t;,|" if _separates_vertices(mark, bare)), WHITESPACE)


def _separates_vertices(mark: str, lines: list[str]) -> bool:
    """Whether most lines have the mark, other than as in "1 2 0,5" or "1 2<tab>7"."""
    starts = [line.partition(mark)[0] for line in lines if mark in line]
    after_pairs = sum(bool(re.match(r"\d+ +\d+( |$)", start)) for start in starts)
    is_mixed = mark == "\t" and any(re.fullmatch(r"\d+ +\d+", line) for line in lines)
    is_inside = any(mark in line.strip() for line in lines)
    return is_inside and not is_mixed and 2 * after_pairs <= len(starts) >= len(lines) / 2


def table_rows(text: Text, content: str) -> Iterator[tuple[int, list[str]]]:
    """The rows of a small table with any delimiter, less lines that start with "# "."""
    lines = ["" if re.match(r"\s*#(\s|$)", line) else line for line in content.split("\n")]
    return split_rows(text, lines, guess_delimiter([line for line in lines[:200] if line.strip()]))


def split_rows(
    text: Text, lines: Iterable[str], delimiter: str, first_line: int = 1
) -> Iterator[tuple[int, list[str]]]:
    """The line number and trimmed cells of each row that has any."""
    if delimiter == WHITESPACE:
        for number, line in enumerate(lines, first_line):
            is_plain = '"' not in line and "{" not in line
            cells = line.split() if is_plain else [a or b for a, b in _BARE_OR_QUOTED.findall(line)]
            if cells:
                yield number, cells
        return
    reader = csv.reader((f"{line}\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    number = first_line
    try:
        for row in reader:
            if any(cells := [from_text_cell(cell.strip()) for cell in row]):
                yield number, cells
            number = first_line + reader.line_num
    except csv.Error as error:
        raise text.error(number, f"{error}; is a quote not closed?") from None
