"""Split text into rows and cells in one pass of a kernel."""

from typing import NamedTuple

import numpy as np

from grundy.io.sources.scanner import byte_at, digits_at, past_line
from grundy.io.sources.text import Text
from grundy.io.tables.interning import Values, cell_of, is_plain_number, make_values, texts_of
from grundy.io.tables.table import EMPTY, Table
from grundy.kernels.arrays import Bytes, Flags, Indices, Longs, flags, indices, longs, u64
from grundy.kernels.compiler import inline, kernel
from grundy.system.machine import check_memory

BLANKS = " "  # as a separator: any run of blanks and tabs
_TAB, _NEWLINE, _SPACE, _QUOTE, _APOSTROPHE, _HASH, _PERCENT, _SLASH = b"\t\n \"'#%/"
_OPEN, _CLOSE, _OPEN_DATA, _CLOSE_DATA = b"(){}"
_TRIMMED = _SPACE, _TAB, _NEWLINE
_LONGEST_TUPLE = 256  # bytes; without a limit, unclosed brackets would take quadratic time
_BYTES_PER_CELL = 20
_UNCLOSED = -1


class _Rows(NamedTuple):
    cells: Longs
    is_quoted: Flags
    offsets: Longs
    lines: Indices


def split(text: Text, separator: str) -> Table:
    """Return the cells of a text, without blank rows and lines such as "# a comment".

    Cells are trimmed, and may be quoted as in CSV. A tuple such as "(0, 1)" is one cell. Between
    blanks, the attributes that NetworkX writes at the end of a line are left out.
    """
    data = np.frombuffer(text.data, np.uint8)
    most_cells, most_rows = _count_gaps(data, ord(separator))
    check_memory(f"{text.name}: reading it", _BYTES_PER_CELL * most_cells)
    rows = _Rows(longs(most_cells), flags(most_cells), longs(most_rows + 1), indices(most_rows))
    values = make_values(len(data), most_cells)
    height, faulty_line = _split(data, ord(separator), rows, values)
    if faulty_line:
        raise text.error(faulty_line, "a quote is not closed at the end of its cell")
    return Table(
        text,
        cells=rows.cells[: rows.offsets[height]],
        offsets=rows.offsets[: height + 1],
        lines=rows.lines[:height],
        values=texts_of(values),
        kinds=values.kinds[: values.state["last"] + 1],
        is_quoted=rows.is_quoted[: rows.offsets[height]],
        is_spaced=separator == BLANKS,
    )


@kernel
def _count_gaps(data: Bytes, separator: int) -> tuple[int, int]:
    """Return the most cells and the most rows that a text can have."""
    gaps = lines = 1
    for index in range(len(data)):  # added up, so that the loop is vectorized
        gaps += (data[index] == separator) | (data[index] == _TAB) | (data[index] == _NEWLINE)
        lines += data[index] == _NEWLINE
    return gaps, lines


@kernel
def _split(data: Bytes, separator: int, rows: _Rows, values: Values) -> tuple[int, int]:
    """Fill the rows and the values. Return the number of rows, and a faulty line or else 0."""
    offset = height = count = 0
    line = 1
    while offset < len(data):
        first, is_filled = count, False
        rows.lines[height] = line
        offset = _past_blanks(data, offset, separator)
        has_more = not _is_comment(data, offset)
        while has_more:
            cell, stop = digits_at(data, offset)
            is_number = is_plain_number(data, offset, stop)
            if not (is_number and _ends_cell(byte_at(data, stop), separator)):
                stop, is_quoted, breaks = _cell_end(data, offset, separator)
                if stop == _UNCLOSED:
                    return height, line
                cell = _trimmed_cell(data, offset, stop, is_quoted, values)
                rows.is_quoted[count] = is_quoted and cell != EMPTY
                line += breaks
            rows.cells[count] = cell
            count += 1
            is_filled |= cell != EMPTY
            offset = _past_blanks(data, stop, separator)
            if separator == _SPACE:
                has_more = not (_is_comment(data, offset) or _is_data(data, offset))
            else:
                has_more = byte_at(data, offset) == separator
                offset = _past_blanks(data, offset + 1, separator) if has_more else offset
        if is_filled:
            height += 1
            rows.offsets[height] = count
        else:
            count = first
        offset = past_line(data, offset)
        line += 1
    return height, 0


@inline
def _is_blank(byte: int) -> bool:
    return byte in (_SPACE, _TAB)


@inline
def _ends_cell(byte: int, separator: int) -> bool:
    return byte == _NEWLINE or (_is_blank(byte) if separator == _SPACE else byte == separator)


@inline
def _past_blanks(data: Bytes, offset: int, separator: int) -> int:
    while byte_at(data, offset) == _SPACE or byte_at(data, offset) == _TAB != separator:
        offset += 1
    return offset


@inline
def _is_comment(data: Bytes, offset: int) -> bool:
    """Return whether the rest of a line is empty or surely a comment, which "#tag" is not."""
    mark = byte_at(data, offset)
    if mark == _SLASH and byte_at(data, offset + 1) == _SLASH:
        offset += 1
    elif mark not in (_HASH, _PERCENT):
        return mark == _NEWLINE
    return byte_at(data, offset + 1) <= _SPACE or byte_at(data, offset + 1) == mark


@inline
def _is_data(data: Bytes, offset: int) -> bool:
    """Return whether a dictionary starts here."""
    if byte_at(data, offset) != _OPEN_DATA:
        return False
    return byte_at(data, offset + 1) in (_CLOSE_DATA, _APOSTROPHE, _QUOTE)


@inline
def _cell_end(data: Bytes, start: int, separator: int) -> tuple[int, bool, int]:
    """Return where a cell ends or else `_UNCLOSED`, whether it is quoted, and its line breaks."""
    first, stop, breaks = byte_at(data, start), start, 0
    if first == _QUOTE:
        stop, breaks = _past_quote(data, start)
    elif first == _OPEN:
        stop = _past_tuple(data, start)
    if stop > start:
        after = stop if separator == _SPACE else _past_blanks(data, stop, separator)
        if stop <= len(data) and _ends_cell(byte_at(data, after), separator):
            return stop, first == _QUOTE, breaks
        if stop > len(data) or breaks:
            return _UNCLOSED, False, 0
    stop = start
    while not _ends_cell(byte_at(data, stop), separator):
        stop += 1
    return stop, False, 0


@inline
def _past_quote(data: Bytes, start: int) -> tuple[int, int]:
    """Return the offset after the closing quote or one past the end, and the line breaks before."""
    offset, breaks = start + 1, 0
    while offset < len(data):
        if data[u64(offset)] == _QUOTE:
            if byte_at(data, offset + 1) != _QUOTE:
                return offset + 1, breaks
            offset += 1
        elif data[u64(offset)] == _NEWLINE:
            breaks += 1
        offset += 1
    return len(data) + 1, breaks


@inline
def _past_tuple(data: Bytes, start: int) -> int:
    """Return the offset after the bracket that closes the one at `start`, or else `start`."""
    depth = 0
    for offset in range(start, start + _LONGEST_TUPLE):
        byte = byte_at(data, offset)
        if byte == _NEWLINE:
            break
        if byte == _OPEN:
            depth += 1
        elif byte == _CLOSE:
            depth -= 1
            if depth == 0:
                return offset + 1
    return start


@inline
def _trimmed_cell(data: Bytes, start: int, stop: int, is_quoted: bool, values: Values) -> int:
    if is_quoted:
        start, stop = start + 1, stop - 1
    while start < stop and data[start] in _TRIMMED:
        start += 1
    while start < stop and data[stop - 1] in _TRIMMED:
        stop -= 1
    return cell_of(data, start, stop, is_quoted, values)
