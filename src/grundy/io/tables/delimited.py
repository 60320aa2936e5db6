"""Read tables in text, whose cells are separated by a mark or by blanks."""

import csv
import itertools
import re
from collections.abc import Hashable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property

from grundy.errors import GrundyError
from grundy.io.sources.origin import Origin
from grundy.io.sources.raw_graph import RawGraph, from_integers
from grundy.io.sources.scanner import make_syntax, room_for_pairs, scan_pairs
from grundy.io.sources.text import Text
from grundy.io.tables.cells import (
    COMMENT_MARKS,
    LITERAL,
    MISSING,
    Cells,
    from_text_cell,
    is_number,
    quoted_cell,
)
from grundy.io.tables.column_names import named_columns
from grundy.io.tables.table import (
    BLOCK_ROWS,
    HEAD_ROWS,
    SAMPLE_BLOCKS,
    EdgeLayout,
    PendingWarning,
    Row,
    Table,
)

WHITESPACE = " "
_LONG_BYTES = 2**18
# A label as Python prints a tuple, with up to two more inside it.
_TUPLE = r"(?:frozenset)?\((?:[^()]|\((?:[^()]|\([^()]*+\))*+\))*+\)"
_DATA = r"""\{(?:['"].*+|\}\s*+$)"""
_QUOTED = r'"((?:[^"]|"")*)"(?!\S)'  # a quote inside it is doubled, as in CSV
_SPACED_CELL = re.compile(rf"{_QUOTED}|({_TUPLE}(?!\S)|{_DATA}|\{{[^{{}}]*\}}\s*$|\S+)")
_ENDS_IN_DATA = re.compile(rf"[^,;|\t] {_DATA}")
_OPAQUE = re.compile(rf'"[^"]*"|{_DATA}|(?<![^\s,;|]){_TUPLE}(?![^\s,;|])')
_QUOTED_MISSING = re.compile(f'(?<!")"({"|".join(map(re.escape, sorted(MISSING - {""})))})"(?!")')
_DECLARED = re.compile(r'(?i)"?sep=([,;|\t])"?')  # as Excel takes it
_RULE = re.compile(r"[\s|+:=-]*+")  # under the header, in Markdown or from SQL


class TextTable(Table):
    """A table in delimited text."""

    def __init__(self, text: Text, delimiter: str | None = None) -> None:
        lines = [line for _, _, line in itertools.islice(text.lines(), 50 * HEAD_ROWS)]
        plain = [line for line in lines if not line.lstrip(' "').startswith(COMMENT_MARKS)]
        self._text, self._lines = text, (plain or lines)[:HEAD_ROWS]
        self.delimiter = mark = delimiter or guess_delimiter(self._lines)
        self.is_spaced = mark == WHITESPACE
        super().__init__(text, lambda: split_rows(text, text.decoded_lines(), mark))

    def sample(self) -> tuple[list[Row], bool]:
        """Return rows from all over a long file without splitting all of it.

        Past the head, the line numbers are not exact, but they rise.
        """
        data, rows = self._text.data, list(self.head)
        if len(data) < _LONG_BYTES:
            return super().sample()
        for block in range(1, SAMPLE_BLOCKS):
            start = self._text.past_line(block * len(data) // SAMPLE_BLOCKS)
            lines = data[start : start + len(data) // SAMPLE_BLOCKS].split(b"\n", BLOCK_ROWS)[:-1]
            decoded = (line.decode(errors="replace") for line in lines)
            with suppress(GrundyError):  # the block may start within quotes
                found = split_rows(self.origin, decoded, self.delimiter)
                rows += ((start + n, cells) for n, cells in found if not self.is_comment(cells))
        return rows, True

    def labels(self, names: Sequence[str]) -> Sequence[Hashable]:
        if not all(map(str.isascii, names)):
            self._text.warn_of_encoding()
        return super().labels(names)

    def quick_graph(self, layout: EdgeLayout) -> RawGraph | None:
        text = self._text
        if layout.columns != (0, 1) or self.width < 2 or self._has_empty_cells():
            return None
        starts = (start for line, start, _ in text.lines() if line >= layout.first_line)
        gaps = b' \t"' + self.delimiter.encode()
        syntax, pairs = make_syntax(b"#%", gaps=gaps, columns=self.width), room_for_pairs(text)
        count, stop = scan_pairs(text, next(starts, len(text.data)), syntax, pairs)
        if stop < len(text.data):
            return None
        text.check_size(None, 0, count)
        return from_integers(pairs[:count])

    def _has_empty_cells(self) -> bool:
        """Return whether a row has an empty cell, which the quick scanner would pass over."""
        return any("" in cells or " " in "".join(cells[:2]) for _, cells in self.head[1:])

    def check_quotes(self, line: int) -> None:
        if not self._has_sound_quotes:
            raise self.origin.error(line, "a label runs over several lines; is a quote not closed?")

    @cached_property
    def _has_sound_quotes(self) -> bool:
        """Whether each quote is closed, right before a separator or the end of a line."""
        lines = (_prepared(line.rstrip(), self.delimiter) for line in self._text.decoded_lines())
        rows = csv.reader(lines, delimiter=self.delimiter, skipinitialspace=True, strict=True)
        try:
            for _ in rows:
                pass
        except csv.Error:
            return False
        return True

    def pending_warnings(self) -> Iterator[PendingWarning]:
        """Yield a warning if the separator may be part of the names, as the comma in "a,1 b"."""
        is_csv = "csv" in (self.hints.format, self._text.suggested)
        if is_csv or self.delimiter in (WHITESPACE, "\t"):
            return
        spaced = [_OPAQUE.sub("x", line).split() for line in self._lines]
        if all(len(row) > 1 and all(map(is_number, row[2:])) for row in spaced) and not any(
            cell.endswith(self.delimiter) or cell == self.delimiter for cell in spaced[0]
        ):
            by_blanks = {cell for row in spaced for cell in row[:2]}
            by_marks = {cell for _, cells in self.head for cell in cells[:2]}
            if self.width > 2 or len(by_blanks) <= len(by_marks) or len(self.head) < 3:
                option = self.origin.option("format", "csv")
                yield PendingWarning(
                    None,
                    f"split at each {self.delimiter!r}, as {option} does; "
                    "if blanks part the names instead, put the names in quotes",
                )


def guess_delimiter(lines: list[str]) -> str:
    """Return the separator in most lines. Commas come late, since names and decimals have them."""
    if lines and (declared := _DECLARED.fullmatch(lines[0].strip(" "))):
        return declared[1]
    with_data = [line for line in lines if _ENDS_IN_DATA.search(line) and "\t" not in line]
    if 2 * len(with_data) > len(lines) and not re.search(r"[,;|] " + _DATA, with_data[0]):
        return WHITESPACE
    bare = [_OPAQUE.sub("x", line).strip(" ") for line in lines]
    marks = [mark for mark in "\t;,|" if _separates_vertices(mark, bare)]
    steady = [mark for mark in marks if all(mark in line for line in bare)]
    if steady and marks[0] not in steady and _is_in_names(marks[0], steady[0], bare):
        return steady[0]
    return next(iter(marks), WHITESPACE)


def _is_in_names(mark: str, other: str, lines: list[str]) -> bool:
    """Return whether a mark is missing from more lines than a title, and so is in names."""
    below = itertools.dropwhile(lambda line: mark not in line, lines)
    return not all(mark in line for line in below) or bool(named_columns(lines[0].split(other)))


def _separates_vertices(mark: str, lines: list[str]) -> bool:
    """Return whether most lines have the mark, other than as in "1 2 0,5" or "1 2<tab>7"."""
    starts = [line.partition(mark)[0] for line in lines if mark in line]
    after_pairs = sum(bool(re.match(r"\d+ +\d+( |$)", start)) for start in starts)
    is_mixed = mark == "\t" and any(re.fullmatch(r"\d+ +\d+", line) for line in lines)
    is_inside = any(mark in line.strip() for line in lines)
    return is_inside and not is_mixed and 2 * after_pairs <= len(starts) >= len(lines) / 2


def table_rows(text: Text, content: str) -> Iterator[Row]:
    """Yield the rows of a small table with any delimiter, without lines that start with "# "."""
    lines = ["" if re.match(r"\s*#(\s|$)", line) else line for line in content.split("\n")]
    delimiter = guess_delimiter([line for line in lines[:HEAD_ROWS] if line.strip()])
    for line, cells in split_rows(text, lines, delimiter):
        yield line, [cell.removesuffix(LITERAL) for cell in cells]


def split_spaced(line: str) -> Cells:
    if '"' not in line and "{" not in line and "(" not in line:
        return line.split()
    cells = _SPACED_CELL.findall(line)
    return [quoted_cell(quoted.replace('""', '"')) or bare.rstrip() for quoted, bare in cells]


def split_rows(origin: Origin, lines: Iterable[str], delimiter: str) -> Iterator[Row]:
    """Yield the line number and trimmed cells of each row that has any."""
    if delimiter == WHITESPACE:
        yield from (row for row in enumerate(map(split_spaced, lines), 1) if any(row[1]))
        return
    prepared = (_prepared(line, delimiter) for line in lines)
    reader, number = csv.reader(prepared, delimiter=delimiter, skipinitialspace=True), 1
    try:
        for row in reader:
            if any(cells := [from_text_cell(cell.strip()) for cell in row]):
                yield number, cells
            number = reader.line_num + 1
    except csv.Error as error:
        raise origin.error(number, f"{error}; is a quote not closed?") from None


def _prepared(line: str, delimiter: str) -> str:
    """Return a line such that the csv module will split it as a person would."""
    if '"' in line:
        is_open_comment = line.lstrip().startswith(COMMENT_MARKS) and line.count('"') % 2
        line = line.replace('"', "") if is_open_comment else _QUOTED_MISSING.sub(_literal, line)
    elif "(" in line and delimiter in _OPAQUE.sub("x", line):
        mark = re.escape(delimiter)
        line = re.sub(rf"(?<![^{mark}]) *({_TUPLE}) *(?![^{mark}])", r'"\1"', line)
    elif ("---" in line or "===" in line) and _RULE.fullmatch(line):
        line = ""
    return f"{line}\n"


def _literal(quoted: re.Match[str]) -> str:
    return quoted[1] + LITERAL
