"""Read plantri's planar_code: the number of vertices, then the neighbors of each and a 0.

Entries are bytes, or after a leading 0 pairs of bytes. It is read as a stream.
"""

import itertools
import re
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from grundy.io.sources.raw_graph import RawGraph
from grundy.io.sources.source import Source

_HEADER = re.compile(rb">>planar_code(?: (le|be))?<<")
_LONGEST_CODE = 2**24  # bytes; a simple plane graph needs less than a megabyte


def matches(head: bytes) -> bool:
    return bool(_HEADER.match(head))


def read(source: Source) -> Iterator[RawGraph]:
    chunks, data, offset, orders = source.chunks(), b"", 0, "<>"
    for count in itertools.count(1):
        while True:
            if header := _HEADER.match(data, offset):  # also between files that were joined
                offset, orders = header.end(), {b"le": "<", b"be": ">"}.get(header[1], "<>")
            may_be_header = b">>planar_code".startswith(data[offset : offset + 13])
            if not may_be_header and (code := _code(data, offset, orders)) is not None:
                break
            if not (chunk := next(chunks, b"")) or len(data) - offset > _LONGEST_CODE:
                if offset == len(data):
                    return
                raise source.error(f"the planar code of graph {count:,} is damaged or cut off")
            data, offset = data[offset:] + chunk, 0
        offset += code.nbytes
        if code.itemsize == 2:  # after a leading 0
            offset += 1
        size, entries = int(code[0]), code[1:].astype(np.int64)
        arcs = np.column_stack((np.cumsum(entries == 0), entries - 1))[entries > 0]
        forward, backward = (np.sort(arcs @ weights) for weights in ((size, 1), (1, size)))
        if entries.max() > size or not np.array_equal(forward, backward):
            raise source.error(f"the planar code of graph {count:,} is damaged")
        yield RawGraph(range(1, size + 1), arcs)


def _code(data: bytes, offset: int, orders: str) -> NDArray[Any] | None:
    """Return the entries of the graph at `offset`, if they are all there."""
    if data[offset]:
        entries = np.frombuffer(data, np.uint8, offset=offset)
    elif (length := (len(data) - offset - 1) // 2) > 0:
        # Where the header names no byte order, the right one gives the smaller numbers.
        options = [np.frombuffer(data, f"{order}u2", length, offset + 1) for order in orders]
        window = min(256, *(int(option[0]) + 1 for option in options))
        entries = min(options, key=lambda option: int(option[:window].sum()))
    else:
        return None
    size = int(entries[0])
    for window in (8 * size, len(entries)):
        zeros = np.flatnonzero(entries[:window] == 0)
        if len(zeros) >= size > 0:
            return entries[: zeros[size - 1] + 1]
    return None
