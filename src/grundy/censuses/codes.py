"""Convert between lines of graph6 or sparse6 and small graphs as rows of bits."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from grundy.core.adjacency import Adjacency, neighbors, vertex_count
from grundy.kernels.arrays import Bytes, Flags, Integers, Longs, integers, longs, signed, u64
from grundy.kernels.bits import count_bits
from grundy.kernels.compiler import inline, kernel

MAX_VERTICES = 16
OTHER = -1  # in place of the size: a line that is left to the ordinary reader
Rows = NDArray[np.uint16]

_BIAS, _NEWLINE, _COLON, _ZERO = b"?\n:0"
_LONGEST_CODE, _LONGEST_NUMBER = 22, 4  # with the newline, and with the separator


class Batch(NamedTuple):
    """Many small graphs and their numbers, with an entry for each line."""

    starts: Longs  # and the end of the last
    rows: Rows  # [line, vertex]: its neighbors
    vertices: Integers
    edges: Integers
    min_degree: Integers
    max_degree: Integers
    plain: Integers
    connected: Integers


def _make_batch(count: int) -> Batch:
    return Batch(
        longs(count + 1), np.zeros((count, MAX_VERTICES), np.uint16), *integers((6, count))
    )


def batch_of(graph: Adjacency) -> Batch:
    """Return a batch of one graph, which is good for its numbers but has no line."""
    batch = _make_batch(1)
    _copy_rows(graph, batch)
    return batch


@kernel
def _copy_rows(graph: Adjacency, batch: Batch) -> None:
    batch.vertices[0] = vertex_count(graph)
    for vertex in range(vertex_count(graph)):
        for neighbor in neighbors(graph, vertex):
            batch.rows[0, vertex] |= 1 << neighbor


def decode_lines(data: bytes) -> Batch:
    """Return the graphs of these lines, of which the last must end with a newline."""
    batch = _make_batch(data.count(b"\n"))
    _decode(np.frombuffer(data, np.uint8), batch)
    return batch


def encode_lines(batch: Batch, is_wanted: Flags, numbers: Integers, separator: str = " ") -> str:
    """Return the wanted graphs as lines of graph6, each with its row of `numbers` after it."""
    length = _LONGEST_CODE + _LONGEST_NUMBER * numbers.shape[1]
    text = np.empty(length * len(is_wanted), np.uint8)
    return text[: _encode(batch, is_wanted, numbers, ord(separator), text)].tobytes().decode()


@kernel
def _decode(data: Bytes, batch: Batch) -> None:
    start = 0
    for line in range(len(batch.rows)):
        end, is_code = start, True
        while data[u64(end)] != _NEWLINE:
            end += 1
        batch.starts[line + 1] = end + 1
        is_sparse = data[u64(start)] == _COLON
        digits, row = data[start + 1 if is_sparse else start : end], batch.rows[line]
        for digit in digits:
            is_code &= _BIAS <= digit < _BIAS + 64
        size = signed(digits[0]) - _BIAS if is_code and len(digits) else MAX_VERTICES + 1
        is_small = size <= MAX_VERTICES and (
            _from_sparse6(digits, size, row) if is_sparse else _from_graph6(digits, size, row)
        )
        batch.vertices[line] = size if is_small else OTHER
        arcs, highest, least = 0, 0, MAX_VERTICES
        for vertex in range(MAX_VERTICES):
            degree = count_bits(u64(row[vertex]))
            arcs, highest = arcs + degree, max(highest, degree)
            least = min(least, degree if vertex < size else MAX_VERTICES)
        batch.edges[line], batch.max_degree[line] = arcs >> 1, highest
        batch.min_degree[line] = min(least, highest)
        start = batch.starts[line + 1]


@inline
def _from_graph6(digits: Bytes, size: int, row: Rows) -> bool:
    if len(digits) != 1 + (size * (size - 1) // 2 + 5) // 6:
        return False
    place, held, bits = 1, 0, 0
    for high in range(1, size):
        while held < high:
            bits, held, place = bits << 6 | (digits[u64(place)] - _BIAS), held + 6, place + 1
        lower = 0
        for low in range(high):
            is_edge = bits >> (held - 1 - low) & 1
            row[u64(low)] |= is_edge << high
            lower |= is_edge << low
        row[u64(high)], held = lower, held - high
    return True


@inline
def _from_sparse6(digits: Bytes, size: int, row: Rows) -> bool:
    """Decode a line of sparse6. Return False for a loop, which the ordinary reader warns of."""
    width = vertex = held = bits = 0
    while 1 << width < size:
        width += 1
    for digit in digits[1:]:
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
        length = _put(text, length, _BIAS + batch.vertices[line])
        digit = 1  # with a leading bit that tells when it is full
        for high in range(1, batch.vertices[line]):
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
            if number >= 100:
                length = _put(text, length, _ZERO + number // 100)
            if number >= 10:
                length = _put(text, length, _ZERO + number // 10 % 10)
            length = _put(text, length, _ZERO + number % 10)
        length = _put(text, length, _NEWLINE)
    return length


@inline
def _put(text: Bytes, length: int, character: int) -> int:
    text[u64(length)] = character
    return length + 1
