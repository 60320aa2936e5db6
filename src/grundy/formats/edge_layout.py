"""Work out from the first rows of an edge list where its edges start, and in which columns."""

import itertools
import re
from collections import Counter
from typing import NamedTuple

from grundy.formats.cells import WHITESPACE, guess_delimiter, split_rows
from grundy.formats.text import Text

_SAMPLE = 200
_MOST_TITLES = 8
_NOUN = "(node|vertex|id|name|label|index|character|user|protein|gene|airport)*"
_COLUMN_NAMES = (
    [
        (re.compile(f"{_NOUN}({first}){_NOUN}"), re.compile(f"{_NOUN}({second}){_NOUN}"))
        for first, second in [
            (
                "source|src|from|origin|sender",
                "target|tgt|dst|dest|destination|to|receiver|recipient",
            ),
            ("start|head|tail|parent|left|first", "end|head|tail|child|right|second"),
        ]
    ]
    + [
        (re.compile(f"({_NOUN[:-1]}+|[vn]){first}"), re.compile(f"({_NOUN[:-1]}+|[vn]){second}"))
        for first, second in ("12", "01", "ab", "uv", "ij")
    ]
    + [(re.compile(first), re.compile(second)) for first, second in ("uv", "ij")]
)
_NUMBER = re.compile(r"[-+]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][-+]?[0-9]+)?")

Row = tuple[int, list[str]]


class Layout(NamedTuple):
    delimiter: str
    first_line: int  # of the edges
    columns: tuple[int, int]
    width: int  # the cells in most rows
    header: list[str] | None


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell))


def is_comment(cells: list[str], width: int, is_numeric: bool) -> bool:
    """Labels may start with a comment mark too, as "#tag" does; then the row looks like any other."""
    if not cells[0].startswith(("#", "%", "//")):
        return False
    return is_numeric or len(cells) != width or not re.match(r"[#%]\w\S*$", cells[0])


def find_layout(text: Text) -> Layout:
    lines = [(number, line) for number, _, line in itertools.islice(text.lines(), 50 * _SAMPLE)]
    plain = [line for _, line in lines if not line.lstrip(' "').startswith(("#", "%", "//"))]
    delimiter = guess_delimiter((plain or [line for _, line in lines])[:_SAMPLE])
    split = (row for number, line in lines for row in split_rows(text, [line], delimiter, number))
    rows = list(
        itertools.islice((r for r in split if not is_comment(r[1], len(r[1]), False)), _SAMPLE)
    )
    unmarked = [cells for _, cells in rows if not cells[0].startswith(("#", "%"))]
    widths = Counter(len(cells) for cells in reversed(unmarked or [cells for _, cells in rows]))
    width = max(widths, key=widths.__getitem__, default=2)
    is_numeric = bool(unmarked) and all(map(is_number, unmarked[-1][:2]))
    rows = [row for row in rows if not is_comment(row[1], width, is_numeric)]
    skipped, columns, header = _named_columns(rows, width) or _unnamed_columns(
        rows, width, delimiter
    )
    _refuse_matrix(text, rows)
    after_skipped = rows[skipped - 1][0] + 1 if skipped else 1
    return Layout(
        delimiter, rows[skipped][0] if rows[skipped:] else after_skipped, columns, width, header
    )


def _named_columns(rows: list[Row], width: int) -> tuple[int, tuple[int, int], list[str]] | None:
    """A header such as "source,target", perhaps below a title."""
    for index, (_, cells) in enumerate(rows[:_MOST_TITLES]):
        names = [re.sub(r"[\W_]", "", cell.lower()) for cell in cells]
        for first, second in _COLUMN_NAMES:
            source = next((i for i, name in enumerate(names) if first.fullmatch(name)), None)
            target = next(
                (i for i, n in enumerate(names) if second.fullmatch(n) and i != source), None
            )
            if source is None or target is None:
                continue
            below = [row for _, row in rows[index + 1 :] if row != cells]
            if (first, second) != _COLUMN_NAMES[0] and not _could_be_header(rows, index, below):
                continue
            # R leaves its column of row numbers without a name.
            has_row_numbers = width == len(cells) + 1 and all(
                row[0] == str(number) for number, row in enumerate(below, 1)
            )
            return index + 1, (source + has_row_numbers, target + has_row_numbers), cells
    return None


def _could_be_header(rows: list[Row], index: int, below: list[list[str]]) -> bool:
    """Names such as "u v" or "node1 node2" may just as well be vertices."""
    cells = rows[index][1]
    shapes = {
        re.sub(r"[0-9]+|^[a-z]$", "0", cell)
        for row in below
        for cell in row[:2]
        if not is_number(cell)
    }
    looks_like_labels = any(re.sub(r"[0-9]+|^[a-z]$", "0", cell) in shapes for cell in cells[:2])
    is_below_edges = any(sum(map(bool, above)) >= len(cells) for _, above in rows[:index])
    return bool(below) and not looks_like_labels and not is_below_edges


def _unnamed_columns(
    rows: list[Row], width: int, delimiter: str
) -> tuple[int, tuple[int, int], list[str] | None]:
    """Pass over titles, and over a header that has words where the rows below have numbers."""
    full = [cells for _, cells in rows if len(cells) == width]
    start = next((column for column in range(width) if any(cells[column] for cells in full)), 0)
    body = full[len(full) // 2 :]
    numeric = [
        c for c in range(start, width) if body and all(is_number(cells[c]) for cells in body)
    ]
    skipped, header = 0, None
    for _, cells in rows[: min(_MOST_TITLES, len(rows) - 1)]:
        words = [cell for cell in cells if cell]
        is_title = len(words) < 2 or (
            len(cells) != width
            and not any(map(is_number, words[:2]))
            and (delimiter == WHITESPACE and not is_number(words[-1]) or start in numeric)
        )
        is_header = (
            bool(numeric)
            and len(cells) == width
            and not any(is_number(cells[c]) for c in numeric)
            and any(cells[c] for c in numeric)
        )
        if is_header and set(numeric) <= {start, start + 1} and len(numeric) == 1:
            is_header = (
                not any(
                    cells[1 - numeric[0] + 2 * start] in row for row in full if row is not cells
                )
                and len(full) > 2
            )
        if not (is_title or is_header):
            break
        skipped += 1
        header = cells if is_header else None
    if header and not header[start] and width > start + 2:  # pandas' column of row numbers
        start += 1
    return skipped, (start, start + 1), header


def _refuse_matrix(text: Text, rows: list[Row]) -> None:
    body = [cells for _, cells in rows[1:]]
    width = len(body[0]) if body else 0
    is_square = width >= 3 and (len(rows) == _SAMPLE <= width or len(rows) == width)
    if is_square and all(
        len(cells) == width and set(cells[1:]) <= {"0", "1", "0.0", "1.0"} for cells in body
    ):
        first = {cells[0] for cells in body}
        if width > 3 or first <= {"0", "1", "0.0", "1.0"}:
            cause = "this looks like an adjacency matrix; load it with NumPy, or list its edges"
            raise text.error(rows[0][0], cause)
