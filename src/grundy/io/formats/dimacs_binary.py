"""Read binary DIMACS: the length of a preamble, the preamble, and the lower triangle as bits."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from grundy.io.formats.dimacs import check_is_whole, parse_problem_line
from grundy.io.sources.raw_graph import RawGraph
from grundy.io.sources.source import Source
from grundy.io.sources.text import Text

_LENGTH = re.compile(rb" *([0-9]{1,9}) *\r?\n")


def matches(head: bytes) -> bool:
    length = _LENGTH.match(head)
    preamble = head[length.end() :][: int(length[1])] if length else b""
    return bool(re.search(rb"(?m)\A[cp]\s[\s\S]*^p\s+\w+\s+[0-9]|\Ap\s+\w+\s+[0-9]", preamble))


def read(source: Source) -> Iterator[RawGraph]:
    text = Text(source.origin.name, source.origin.hints, source.read())
    length = _LENGTH.match(text.data)
    start = length.end() + int(length[1]) if length else 0
    header = re.search(rb"(?m)^p\s.*", text.data[:start])
    if header is None:
        raise text.error(1, 'expected the length of a preamble that has a "p" line')
    line = text.line_of(header.start())
    problem = parse_problem_line(text, line, header[0].decode(errors="replace"))
    size = problem.size
    bits = np.frombuffer(text.data[start:], np.uint8)
    if len(bits) < (expected := _row_start(size)):
        raise text.error(None, f"cut off: {len(bits):,} bytes of edges found, {expected:,} needed")
    if bits[expected:].tobytes().strip(b"\r\n\0"):
        raise text.error(None, f"more data than {size:,} vertices take; was it copied as text?")
    text.check_size(line, size, int(np.bitwise_count(bits).sum()))
    filled = np.flatnonzero(bits[:expected])
    which, place = np.unpackbits(bits[filled, None], axis=1).nonzero()
    starts = _row_start(np.arange(size))
    rows = np.searchsorted(starts, filled[which], side="right") - 1
    pairs = np.column_stack((rows, 8 * (filled[which] - starts[rows]) + place))
    raw = RawGraph(range(1, size + 1), pairs[pairs[:, 1] <= rows])
    check_is_whole(text, problem, raw)
    yield raw


def _row_start(row: Any) -> Any:
    """Return the offset of a row of the triangle, in which row i takes i // 8 + 1 bytes."""
    return (row // 8 + 1) * (4 * (row // 8) + row % 8)
