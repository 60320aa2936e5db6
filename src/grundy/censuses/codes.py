"""Convert between lines of graph6 or sparse6 and small graphs as rows of bits."""

from typing import NamedTuple

import numpy as np

from grundy.core.adjacency import Adjacency
from grundy.kernels.arrays import Bytes, Flags, Integers, Longs, integers, longs, signed, u64
from grundy.kernels.bits import count_bits
from grundy.kernels.compiler import inline, kernel
from grundy.methods.protocol import ONE_WORD
from grundy.methods.small_graphs.rows import rows_of

OTHER = -1  # in place of the size: a line that is left to the ordinary reader and solver
MOST_STEPS = 2**22  # of backtracking on one graph, some milliseconds

_BIAS, _NEWLINE, _COLON, _ZERO, _TILDE = b"?\n:0~"
_LONG_SIZE = 63  # from which the size takes four characters
_LONGEST_NUMBER = 5  # characters, with the separator


class Batch(NamedTuple):
    """Many graphs of up to 64 vertices and their numbers, with an entry for each line."""

    starts: Longs  # and the end of the last
    rows: Longs  # [line, vertex]: its neighbors, as bits
    vertices: Integers
    edges: Integers
    min_degree: Integers
    max_degree: Integers
    plain: Integers
    connected: Integers


def batch_of(graph: Adjacency) -> Batch:
    """Return a batch of one graph, which is good for its numbers but has no line."""
    batch = Batch(longs(2), rows_of(graph)[None], *integers((6, 1)))
    batch.vertices[0] = graph.size
    return batch


@inline
def all_of(size: int) -> int:
    """Return the vertices of a graph as bits. A shift by 64 would be undefined."""
    return (1 << size) - 1 if size < ONE_WORD else -1


def decode_lines(data: bytes) -> Batch:
    """Return the graphs of these lines, of which the last must end with a newline."""
    count, text = data.count(b"\n"), np.frombuffer(data, np.uint8)
    starts, columns = longs(count + 1), integers((6, count))
    batch = Batch(starts, longs((count, _find_sizes(text, starts, columns[0]))), *columns)
    _decode(text, batch)
    return batch


def encode_lines(batch: Batch, is_wanted: Flags, numbers: Integers, separator: str = " ") -> str:
    """Return the wanted graphs as lines of graph6, each with its row of `numbers` after it."""
    length = 6 + batch.rows.shape[1] ** 2 // 12 + _LONGEST_NUMBER * numbers.shape[1]
    text = np.empty(length * len(is_wanted), np.uint8)
    return text[: _encode(batch, is_wanted, numbers, ord(separator), text)].tobytes().decode()


@kernel
def _find_sizes(data: Bytes, starts: Longs, sizes: Integers) -> int:
    """Fill in where each line starts and the size that it states, and return the greatest."""
    greatest = 0
    for line in range(len(sizes)):
        start = end = starts[line] + (data[u64(starts[line])] == _COLON)
        is_code = True
        while data[u64(end)] != _NEWLINE:
            is_code &= _BIAS <= data[u64(end)] <= _TILDE
            end += 1
        starts[line + 1] = end + 1
        sizes[line] = _stated_size(data[start:end]) if is_code else OTHER
        greatest = max(greatest, sizes[line])
    return greatest


@inline
def _stated_size(digits: Bytes) -> int:
    if len(digits) and digits[0] != _TILDE:
        return signed(digits[0]) - _BIAS
    if len(digits) < 4 or digits[1] != _BIAS:
        return OTHER
    size = (signed(digits[2]) - _BIAS) * 64 + signed(digits[3]) - _BIAS
    return size if _LONG_SIZE <= size <= ONE_WORD else OTHER


@kernel
def _decode(data: Bytes, batch: Batch) -> None:
    for line in range(len(batch.rows)):
        start, size, row = batch.starts[line], signed(batch.vertices[line]), batch.rows[line]
        if size == OTHER:
            continue
        is_sparse = data[u64(start)] == _COLON
        start += is_sparse + (1 if size < _LONG_SIZE else 4)
        digits = data[start : batch.starts[line + 1] - 1]
        if not (_from_sparse6(digits, size, row) if is_sparse else _from_graph6(digits, size, row)):
            batch.vertices[line] = OTHER
        arcs, highest, least = 0, 0, size
        for vertex in range(size):
            degree = count_bits(u64(row[vertex]))
            arcs, highest, least = arcs + degree, max(highest, degree), min(least, degree)
        batch.edges[line], batch.max_degree[line] = arcs >> 1, highest
        batch.min_degree[line] = least


@inline
def _from_graph6(digits: Bytes, size: int, row: Longs) -> bool:
    """Decode the pairs of a line of graph6. Return False if it has the wrong length."""
    if len(digits) != (size * (size - 1) // 2 + 5) // 6:
        return False
    place = held = bits = 0
    for high in range(1, size):
        lower = 0
        for first in range(0, high, 32):  # so that the bits in hand fit a word
            stop = min(first + 32, high)
            while held < stop - first:
                bits, held, place = bits << 6 | (digits[u64(place)] - _BIAS), held + 6, place + 1
            for low in range(first, stop):
                held -= 1
                row[u64(low)] |= (bits >> held & 1) << high
                lower |= (bits >> held & 1) << low
        row[u64(high)] = lower
    return True


@inline
def _from_sparse6(digits: Bytes, size: int, row: Longs) -> bool:
    """Decode the edges of sparse6. Return False for a loop, which the ordinary reader warns of."""
    width = vertex = held = bits = 0
    while 1 << width < size:
        width += 1
    for digit in digits:
        bits, held = bits << 6 | (digit - _BIAS), held + 6
        while held > width:
            held -= width + 1
            other = bits >> held & ((1 << width) - 1)
            vertex += bits >> (held + width) & 1
            if other > vertex:
                vertex = other
            elif vertex < size:
                if other == vertex:
                    return False
                row[vertex] |= 1 << other
                row[other] |= 1 << vertex
    return True


@kernel
def _encode(batch: Batch, is_wanted: Flags, numbers: Integers, separator: int, text: Bytes) -> int:
    length = 0
    for line in range(len(is_wanted)):
        if not is_wanted[line]:
            continue
        size = signed(batch.vertices[line])
        if size >= _LONG_SIZE:
            for character in (_TILDE, _BIAS, _BIAS + size // 64):
                length = _put(text, length, character)
        length = _put(text, length, _BIAS + size % 64)
        digit = 1  # with a leading bit that tells when it is full
        for high in range(1, size):
            for low in range(high):
                digit = digit << 1 | (batch.rows[line, high] >> low & 1)
                if digit >= 64:
                    length, digit = _put(text, length, _BIAS + digit - 64), 1
        if digit > 1:
            while digit < 64:
                digit <<= 1
            length = _put(text, length, _BIAS + digit - 64)
        for column in range(numbers.shape[1]):
            number = u64(numbers[line, column])
            length = _put(text, length, separator)
            if number >= 1000:
                length = _put(text, length, _ZERO + number // 1000)
            if number >= 100:
                length = _put(text, length, _ZERO + number // 100 % 10)
            if number >= 10:
                length = _put(text, length, _ZERO + number // 10 % 10)
            length = _put(text, length, _ZERO + number % 10)
        length = _put(text, length, _NEWLINE)
    return length


@inline
def _put(text: Bytes, length: int, character: int) -> int:
    text[u64(length)] = character
    return length + 1
