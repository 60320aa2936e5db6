"""Give each piece of a text its cell in kernels, which store each distinct piece only once."""

from typing import NamedTuple

import numpy as np

from grundy.io.sources.raw_graph import renumbered
from grundy.io.sources.scanner import byte_at, digits_at
from grundy.io.tables.table import EMPTY, Kind
from grundy.kernels.arrays import (
    Bytes,
    Indices,
    Longs,
    Record,
    indices,
    longs,
    record,
    record_type,
    signed,
    u64,
)
from grundy.kernels.compiler import inline, kernel, routine

_QUOTE, _PLUS, _MINUS, _POINT, _COMMA, _ZERO, _SMALL_E, _CAPITAL_E = b'"+-.,0eE'
_WHOLE, _FRACTION, _TEXT = int(Kind.WHOLE), int(Kind.FRACTION), int(Kind.TEXT)
_STATE = record_type("last hashed room")  # the last text, and how many are in how many slots


class Values(NamedTuple):
    """The distinct texts, each with a zero byte after it, and a hash table that finds them."""

    texts: Bytes
    ends: Longs  # of each text; text 0 is the empty one
    kinds: Bytes
    digests: Indices
    slots: Indices  # only the first `state.room` are in use, so that they stay in the cache
    state: Record


def make_values(length: int, most_cells: int) -> Values:
    """Return room for the worst case in a text. Memory that stays unwritten costs nothing."""
    return Values(
        texts=np.zeros(length + 2, np.uint8),
        ends=longs(most_cells + 2),
        kinds=np.zeros(most_cells + 1, np.uint8),
        digests=indices(most_cells + 1),
        slots=indices(4 << most_cells.bit_length()),
        state=record(_STATE, room=2),
    )


def texts_of(values: Values) -> list[str]:
    return values.texts[: values.ends[values.state["last"]]].tobytes().decode().split("\0")


def numbered_names(names: bytes) -> tuple[list[str], Indices]:
    """Return the distinct ones of names that each end in a zero byte, and each name's position.

    A name may come back twice if it is a fraction. This is three times as fast as a dictionary.
    """
    cells = longs(names.count(0))
    values = make_values(len(names), len(cells))
    _fill_cells(np.frombuffer(names, np.uint8), values, cells)
    texts, (distinct, positions) = texts_of(values), renumbered(cells)
    return [str(cell) if cell >= 0 else texts[~cell] for cell in distinct.tolist()], positions


@kernel
def _fill_cells(data: Bytes, values: Values, cells: Longs) -> None:
    start = 0
    for index in range(len(cells)):
        stop = start
        while data[stop]:
            stop += 1
        cells[index] = cell_of(data, start, stop, False, values)
        start = stop + 1


@inline
def is_plain_number(data: Bytes, start: int, stop: int) -> bool:
    """Return whether the digits from `start` to `stop` are written as a number is, unlike "007"."""
    return stop == start + 1 or (stop > start and byte_at(data, start) != _ZERO)


@inline
def cell_of(data: Bytes, start: int, stop: int, is_quoted: bool, values: Values) -> int:
    """Return the cell for a piece of a text, and add its value if that is new."""
    if start == stop:
        return EMPTY
    number, after = digits_at(data, start)
    if after == stop and is_plain_number(data, start, stop):
        return number
    texts, last = values.texts, values.state.last
    begin = end = values.ends[last] + 1
    digest = u64(0)
    while start < stop:
        texts[u64(end)] = data[u64(start)]
        digest = (digest ^ u64(data[u64(start)])) * u64(0x9E3779B97F4A7C15)
        start += 2 if is_quoted and data[u64(start)] == _QUOTE else 1
        end += 1
    texts[end] = 0
    kind = _kind(texts, begin, end)
    is_hashed = kind != _FRACTION  # those are mostly weights, and finding them would take long
    slot = _slot(values, digest >> u64(32))
    while is_hashed and values.slots[slot]:
        if _is_value(values, signed(values.slots[slot]), begin, end):
            return ~signed(values.slots[slot])
        slot = _slot(values, slot + 1)
    last += 1
    values.ends[last], values.kinds[last], values.state.last = end, kind, last
    if is_hashed:
        values.slots[slot], values.digests[last] = last, digest >> u64(32)
        values.state.hashed += 1
        if 2 * values.state.hashed >= values.state.room:
            _double_room(values)
    return ~signed(last)


@inline
def _slot(values: Values, digest: int) -> int:
    return signed(digest) & signed(values.state.room - 1)


@routine
def _double_room(values: Values) -> None:
    for slot in range(values.state.room):
        values.slots[slot] = 0
    values.state.room *= 2
    for number in range(1, values.state.last + 1):
        if values.kinds[number] != _FRACTION:
            slot = _slot(values, values.digests[number])
            while values.slots[slot]:
                slot = _slot(values, slot + 1)
            values.slots[slot] = number


@inline
def _is_value(values: Values, number: int, begin: int, end: int) -> bool:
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
