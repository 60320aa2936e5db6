"""Split text into rows and cells in one pass of a kernel, which stores each distinct text once."""

from typing import NamedTuple

import numpy as np

from grundy.io.sources.scanner import byte_at, digits_at, past_line
from grundy.io.sources.text import Text
from grundy.io.tables.table import EMPTY, Kind, Table
from grundy.kernels.arrays import Bytes, Flags, Indices, Longs, flags, indices, longs, signed, u64
from grundy.kernels.compiler import inline, kernel, routine
from grundy.system.machine import check_memory

BLANKS = " "  # as a separator: any run of blanks and tabs
_TAB, _NEWLINE, _SPACE, _QUOTE, _APOSTROPHE, _HASH, _PERCENT, _SLASH = b"\t\n \"'#%/"
_OPEN, _CLOSE, _OPEN_DATA, _CLOSE_DATA = b"(){}"
_PLUS, _MINUS, _POINT, _COMMA, _ZERO, _SMALL_E, _CAPITAL_E = b"+-.,0eE"
_WHOLE, _FRACTION, _TEXT = int(Kind.WHOLE), int(Kind.FRACTION), int(Kind.TEXT)
_LONGEST_TUPLE = 256  # bytes; without a limit, unclosed brackets would take quadratic time
_BYTES_PER_CELL = 20
_UNCLOSED = -1


class _Rows(NamedTuple):
    cells: Longs
    is_quoted: Flags
    offsets: Longs
    lines: Indices


class _Values(NamedTuple):
    """The distinct texts, each with a zero byte after it, and a hash table that finds them."""

    texts: Bytes
    ends: Longs  # of each text; text 0 is the empty one
    kinds: Bytes
    slots: Indices
    last: Longs  # its one element is the number of the last text


def split(text: Text, separator: str) -> Table:
    """Return the cells of a text, without blank rows and lines such as "# a comment".

    Cells are trimmed, and may be quoted as in CSV. A tuple such as "(0, 1)" is one cell. Between
    blanks, the attributes that NetworkX writes at the end of a line are left out.
    """
    data = np.frombuffer(text.data, np.uint8)
    most_cells, most_rows = _count_gaps(data, ord(separator))
    check_memory(f"{text.name}: reading it", _BYTES_PER_CELL * most_cells)
    # These arrays fit the worst case, but memory that stays unwritten costs nothing.
    rows = _Rows(longs(most_cells), flags(most_cells), longs(most_rows + 1), indices(most_rows))
    values = _Values(
        texts=np.zeros(len(data) + 2, np.uint8),
        ends=longs(most_cells + 2),
        kinds=np.zeros(most_cells + 1, np.uint8),
        slots=indices(2 << most_cells.bit_length()),
        last=longs(1),
    )
    height, faulty_line = _split(data, ord(separator), rows, values)
    if faulty_line:
        raise text.error(faulty_line, "a quote is not closed at the end of its cell")
    last = int(values.last[0])
    return Table(
        text,
        cells=rows.cells[: rows.offsets[height]],
        offsets=rows.offsets[: height + 1],
        lines=rows.lines[:height],
        values=values.texts[: values.ends[last]].tobytes().decode().split("\0"),
        kinds=values.kinds[: last + 1],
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
def _split(data: Bytes, separator: int, rows: _Rows, values: _Values) -> tuple[int, int]:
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
            is_quoted = False
            if _is_padded(data, offset, stop) or not _ends_cell(byte_at(data, stop), separator):
                stop, is_quoted = _cell_end(data, offset, separator)
                if stop == _UNCLOSED:
                    return height, line
                cell = _stored(data, offset, stop, is_quoted, values)
                line += _count_lines(data, offset, stop) if is_quoted else 0
            rows.cells[count] = cell
            if is_quoted:
                rows.is_quoted[count] = True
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
            rows.is_quoted[first:count] = False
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
def _is_padded(data: Bytes, start: int, stop: int) -> bool:
    """Return whether digits are not how a number is written: there are none, or as in "007"."""
    return stop == start or (stop > start + 1 and byte_at(data, start) == _ZERO)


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


@routine
def _count_lines(data: Bytes, start: int, stop: int) -> int:
    count = 0
    for offset in range(start, stop):
        if data[offset] == _NEWLINE:
            count += 1
    return count


@routine
def _cell_end(data: Bytes, start: int, separator: int) -> tuple[int, bool]:
    """Return where the cell at `start` ends, or `_UNCLOSED`; and whether it is in quotes."""
    first, stop = byte_at(data, start), start
    if first == _QUOTE:
        stop = _past_quote(data, start)
    elif first == _OPEN:
        stop = _past_tuple(data, start)
    if stop > start:
        after = stop if separator == _SPACE else _past_blanks(data, stop, separator)
        is_whole_cell = _ends_cell(byte_at(data, after), separator)
        if is_whole_cell and stop <= len(data):
            return stop, first == _QUOTE
        if first == _QUOTE and (stop > len(data) or _count_lines(data, start, stop) > 0):
            return _UNCLOSED, False
    stop = start
    while not _ends_cell(byte_at(data, stop), separator):
        stop += 1
    return stop, False


@inline
def _past_quote(data: Bytes, start: int) -> int:
    """Return the offset after the quote that closes the one at `start`, or one past the end."""
    offset = start + 1
    while offset < len(data):
        if data[offset] == _QUOTE:
            if byte_at(data, offset + 1) != _QUOTE:
                return offset + 1
            offset += 1
        offset += 1
    return len(data) + 1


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


@routine
def _stored(data: Bytes, start: int, stop: int, is_quoted: bool, values: _Values) -> int:
    """Return the cell for a piece of the text, and add its value if that is new."""
    if is_quoted:
        start, stop = start + 1, stop - 1
    while start < stop and data[start] <= _SPACE:
        start += 1
    while start < stop and data[stop - 1] <= _SPACE:
        stop -= 1
    if start == stop:
        return EMPTY
    number, after = digits_at(data, start)
    if after == stop and not _is_padded(data, start, stop):
        return number
    texts, last = values.texts, values.last[0]
    begin = end = values.ends[last] + 1
    digest = u64(0)
    while start < stop:
        texts[u64(end)] = data[u64(start)]
        digest = (digest ^ u64(data[u64(start)])) * u64(0x9E3779B97F4A7C15)
        start += 2 if is_quoted and data[u64(start)] == _QUOTE else 1
        end += 1
    mask = len(values.slots) - 1
    slot = signed(digest >> u64(32)) & mask
    while values.slots[slot]:
        if _is_value(values, signed(values.slots[slot]), begin, end):
            return ~signed(values.slots[slot])
        slot = (slot + 1) & mask
    last += 1
    texts[end] = 0
    values.slots[slot], values.ends[last], values.last[0] = last, end, last
    values.kinds[last] = _kind(texts, begin, end)
    return ~signed(last)


@inline
def _is_value(values: _Values, number: int, begin: int, end: int) -> bool:
    """Return whether a stored text equals the one from `begin` to `end`."""
    start = values.ends[number - 1] + 1
    if values.ends[number] - start != end - begin:
        return False
    for index in range(end - begin):
        if values.texts[u64(start + index)] != values.texts[u64(begin + index)]:
            return False
    return True


@routine
def _kind(texts: Bytes, offset: int, end: int) -> int:
    """Return the kind of a text such as "-7", "7.0", "0,5" or "1.5e+01", which ends in a zero."""
    offset = _past_sign(texts, offset)
    digits = decimals = places = 0  # `places` goes up to the last decimal that is not 0
    has_point = False
    while _is_digit(texts[offset]) or (texts[offset] in (_POINT, _COMMA) and not has_point):
        if _is_digit(texts[offset]):
            digits += 1
            decimals += 1 if has_point else 0
            places = decimals if texts[offset] != _ZERO else places
        else:
            has_point = True
        offset += 1
    if texts[offset] in (_SMALL_E, _CAPITAL_E):
        start = _past_sign(texts, offset + 1)
        exponent, stop = digits_at(texts, start)
        places += exponent if texts[offset + 1] == _MINUS else -exponent
        offset = stop if stop > start else offset
    if offset < end or not digits:
        return _TEXT
    return _WHOLE if places <= 0 else _FRACTION


@inline
def _past_sign(texts: Bytes, offset: int) -> int:
    return offset + 1 if texts[offset] in (_PLUS, _MINUS) else offset


@inline
def _is_digit(byte: int) -> bool:
    return _ZERO <= byte <= _ZERO + 9
