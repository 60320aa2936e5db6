"""Work out from the first rows of an edge list where its edges start, and in which columns."""

import itertools
import re
from collections import Counter
from typing import NamedTuple

from grundy.formats.cells import WHITESPACE, guess_delimiter, split_rows
from grundy.formats.column_names import named_columns
from grundy.formats.text import Text

_SAMPLE = 200
_MOST_TITLES = 8
_COMMENT_MARKS = "#", "%", "//"
_NUMBER = re.compile(r"[-+]?([0-9]+([.,][0-9]*)?|[.,][0-9]+)([eE][-+]?[0-9]+)?")
_BITS = {"0", "1", "0.0", "1.0"}

Cells = list[str]


class Layout(NamedTuple):
    delimiter: str
    first_line: int  # of the edges
    columns: tuple[int, int]
    width: int  # the cells in most rows
    header: Cells | None


class _Start(NamedTuple):
    skipped: int  # rows of titles and header
    columns: tuple[int, int]
    header: Cells | None


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell))


def is_comment(cells: Cells, width: int, is_numeric: bool) -> bool:
    """A label such as "#tag" starts with a comment mark too, but its row looks like any other."""
    if not cells[0].startswith(_COMMENT_MARKS):
        return False
    return is_numeric or len(cells) != width or not re.match(r"[#%]\w\S*$", cells[0])


def find_layout(text: Text) -> Layout:
    lines = {number: line for number, _, line in itertools.islice(text.lines(), 50 * _SAMPLE)}
    plain = [line for line in lines.values() if not line.lstrip(' "').startswith(_COMMENT_MARKS)]
    delimiter = guess_delimiter((plain or list(lines.values()))[:_SAMPLE])
    split = (row for n, line in lines.items() for row in split_rows(text, [line], delimiter, n))
    uncommented = (row for row in split if not is_comment(row[1], len(row[1]), False))
    sample = dict(itertools.islice(uncommented, _SAMPLE))
    unmarked = [cells for cells in sample.values() if not cells[0].startswith(_COMMENT_MARKS)]
    widths = Counter(map(len, reversed(unmarked or sample.values())))
    width = max(widths, key=widths.__getitem__, default=2)
    is_numeric = bool(unmarked) and all(map(is_number, unmarked[-1][:2]))
    numbers = [number for number in sample if not is_comment(sample[number], width, is_numeric)]
    rows = [sample[number] for number in numbers]
    if _is_matrix(rows):
        cause = "this looks like an adjacency matrix; load it with NumPy, or list its edges"
        raise text.error(numbers[0], cause)
    start = _below_known_header(rows, width) or _below_titles(rows, width, delimiter)
    first_line = [*numbers, max(lines, default=0) + 1][start.skipped]
    return Layout(delimiter, first_line, start.columns, width, start.header)


def _below_known_header(rows: list[Cells], width: int) -> _Start | None:
    """A header such as "source,target", perhaps below a title."""
    for index, cells in enumerate(rows[:_MOST_TITLES]):
        if (named := named_columns(cells)) is None:
            continue
        source, target, is_sure = named
        below = [row for row in rows[index + 1 :] if row != cells]
        words_below = {cell for row in below for cell in row[:2] if not is_number(cell)}
        follows_edges = any(sum(map(bool, row)) >= len(cells) for row in rows[:index])
        # "u v" or "node1 node2" may just as well be vertices, and "from to" too among other words.
        is_like_labels = not below or _shapes(cells[:2]) & _shapes(words_below)
        if (follows_edges and words_below) or (is_like_labels and not is_sure):
            continue
        # R leaves its column of row numbers without a name.
        is_counted = all(row[0] == str(number) for number, row in enumerate(below, 1))
        shift = int(width == len(cells) + 1 and is_counted)
        return _Start(index + 1, (source + shift, target + shift), cells)
    return None


def _shapes(labels: Cells | set[str]) -> set[str]:
    """Labels without what tells them apart: "node1" and "node2" have one shape, as "u" and "v"."""
    return {re.sub(r"[0-9]+|^[a-z]$", "0", label) for label in labels}


def _below_titles(rows: list[Cells], width: int, delimiter: str) -> _Start:
    """Pass over titles, and over a header that has words where the rows below have numbers."""
    full = [cells for cells in rows if len(cells) == width]
    first = next((column for column in range(width) if any(cells[column] for cells in full)), 0)
    body = full[len(full) // 2 :]
    numeric = [c for c in range(first, width) if body and all(is_number(row[c]) for row in body)]
    skipped, header = 0, None
    for cells in rows[: min(_MOST_TITLES, len(rows) - 1)]:
        if len(cells) == width and _is_unknown_header(cells, full, first, numeric):
            header = cells
        elif not _is_title(cells, width, delimiter, first in numeric):
            break
        skipped += 1
    if header and not header[first] and width > first + 2:  # pandas' column of row numbers
        first += 1
    return _Start(skipped, (first, first + 1), header)


def _is_title(cells: Cells, width: int, delimiter: str, has_numeric_labels: bool) -> bool:
    words = [cell for cell in cells if cell]
    if len(words) < 2:
        return True
    if len(cells) == width or any(map(is_number, words[:2])):
        return has_numeric_labels and len(cells) != width and not is_number(words[0])
    return has_numeric_labels or (delimiter == WHITESPACE and not is_number(words[-1]))


def _is_unknown_header(cells: Cells, rows: list[Cells], first: int, numeric: list[int]) -> bool:
    names = [cells[column] for column in numeric]
    if sum(map(bool, cells)) < 2 or not any(names) or any(map(is_number, names)):
        return False
    if numeric in ([first], [first + 1]):  # with names at the other end, it may be an edge
        others = {cell for row in rows if row is not cells for cell in row}
        return len(rows) > 2 and others.isdisjoint(cells[first : first + 2])
    return True


def _is_matrix(rows: list[Cells]) -> bool:
    """Square and of zeros and ones, but for names in the first row and column."""
    width = len(rows[-1]) if rows else 0
    is_square = width >= 3 and len(rows) == min(width, _SAMPLE)
    named = int(width > 3)
    return is_square and all(len(row) == width and set(row[named:]) <= _BITS for row in rows[1:])
