"""Read millions of lines of numbers in kernels, which stop at a line that they do not expect."""

from typing import NamedTuple

import numpy as np

from grundy.io.sources.text import Text
from grundy.kernels.arrays import Bytes, Longs, longs, signed, u64
from grundy.kernels.compiler import inline, kernel

_OTHER, _GAP, _COMMENT, _TAG = range(4)
_NEWLINE, _ZERO = b"\n0"
_GAPS = b' \t\f\v,;"'
_MOST_DIGITS = 18


class Syntax(NamedTuple):
    """What the bytes mean, and which numbers may stand in a pair."""

    kinds: Bytes
    lowest: int
    highest: int


def make_syntax(
    comments: bytes, tags: bytes = b"", *, lowest: int = 0, highest: int = 10**_MOST_DIGITS
) -> Syntax:
    kinds = np.zeros(256, np.uint8)
    kinds[list(_GAPS)], kinds[list(comments)], kinds[list(tags)] = _GAP, _COMMENT, _TAG
    return Syntax(kinds, lowest, highest)


def room_for_pairs(text: Text) -> Longs:
    """Return an array with a row for each line. Memory that stays unwritten costs nothing."""
    return longs((min(text.count_lines(), len(text.data) // 4 + 1), 2))


def scan_pairs(text: Text, offset: int, syntax: Syntax, pairs: Longs) -> tuple[int, int]:
    """Read the first two numbers of each line, after an optional tag, and pass over comments.

    Returns how many pairs were read, and the offset of the first other line or of the end.
    """
    return _scan_pairs(np.frombuffer(text.data, np.uint8), offset, syntax, pairs)


def scan_rows(text: Text, offset: int, syntax: Syntax) -> tuple[Longs, Longs, int]:
    """Read all numbers of each line, blank or not, and pass over comments.

    Returns the numbers, how many each line has, and the offset of the first other line or the end.
    """
    data = np.frombuffer(text.data, np.uint8)
    numbers, lengths = longs(len(data) // 2 + 1), longs(text.count_lines())
    count, rows, stop = _scan_rows(data, offset, syntax, numbers, lengths)
    return numbers[:count], lengths[:rows], stop


@inline
def byte_at(data: Bytes, offset: int) -> int:
    """Return a byte of a text, or a line feed past its end."""
    return signed(data[u64(offset)]) if offset < len(data) else _NEWLINE


@inline
def _past_gaps(data: Bytes, offset: int, syntax: Syntax) -> int:
    while syntax.kinds[byte_at(data, offset)] == _GAP:
        offset += 1
    return offset


@inline
def past_line(data: Bytes, offset: int) -> int:
    while byte_at(data, offset) != _NEWLINE:
        offset += 1
    return min(offset + 1, len(data))


@inline
def digits_at(data: Bytes, start: int) -> tuple[int, int]:
    """Return the value of up to 18 digits at `start`, and the offset after them."""
    value, offset = 0, start
    while 0 <= byte_at(data, offset) - _ZERO <= 9 and offset - start < _MOST_DIGITS:
        value = 10 * value + byte_at(data, offset) - _ZERO
        offset += 1
    return value, offset


@inline
def _number(data: Bytes, start: int, syntax: Syntax) -> tuple[int, int]:
    """Return the field at `start` as a number, or -1, and the offset after it."""
    value, offset = digits_at(data, start)
    ends = byte_at(data, offset) == _NEWLINE or syntax.kinds[byte_at(data, offset)] == _GAP
    is_valid = ends and offset > start and syntax.lowest <= value <= syntax.highest
    return value if is_valid else -1, offset


@inline
def _has_second_tag(data: Bytes, offset: int, syntax: Syntax) -> bool:
    offset = _past_gaps(data, offset, syntax)
    is_tag: bool = syntax.kinds[byte_at(data, offset)] == _TAG
    return is_tag and syntax.kinds[byte_at(data, offset + 1)] == _GAP


@kernel
def _scan_pairs(data: Bytes, line: int, syntax: Syntax, pairs: Longs) -> tuple[int, int]:
    count = 0
    while line < len(data):
        offset = _past_gaps(data, line, syntax)
        kind = syntax.kinds[byte_at(data, offset)]
        if kind != _COMMENT and byte_at(data, offset) != _NEWLINE:
            if kind == _TAG:
                offset = _past_gaps(data, offset + 1, syntax)
            first, offset = _number(data, offset, syntax)
            second, offset = _number(data, _past_gaps(data, offset, syntax), syntax)
            if first < 0 or second < 0:
                break
            if kind == _TAG and _has_second_tag(data, offset, syntax):
                break
            pairs[count, 0], pairs[count, 1] = first, second
            count += 1
        line = past_line(data, offset)
    return count, line


@kernel
def _scan_rows(
    data: Bytes, line: int, syntax: Syntax, numbers: Longs, lengths: Longs
) -> tuple[int, int, int]:
    count = rows = 0
    while line < len(data):
        offset = _past_gaps(data, line, syntax)
        if syntax.kinds[byte_at(data, offset)] != _COMMENT:
            while byte_at(data, offset) != _NEWLINE:
                numbers[count], offset = _number(data, offset, syntax)
                if numbers[count] < 0:
                    return count, rows, line
                offset = _past_gaps(data, offset, syntax)
                count += 1
                lengths[rows] += 1
            rows += 1
        line = past_line(data, offset)
    return count, rows, line
