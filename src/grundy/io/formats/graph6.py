"""Read and write graph6 and sparse6, as nauty's formats.txt defines them.

NetworkX reads them right, but builds a Python object for each edge, and streams are long.
"""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from grundy.errors import GrundyError, excerpt
from grundy.io.labeled import LabeledGraph
from grundy.io.sources.origin import Origin
from grundy.io.sources.raw_graph import RawGraph
from grundy.io.sources.source import STANDARD_INPUT, Source
from grundy.system.limits import EXPANSION_FROM_BYTES, check_graph_size

_HEADER = re.compile(r">>(graph6|sparse6|digraph6)<<")
_LINE = re.compile(r"[:&]?[?-~]+")
_CENSUS_HEADER = re.compile(rb"\A\W*graph[,;]vertices[,;].*")
_CENSUS_LINE = re.compile(r"'?([:&]?[?-~]+)[ \t,;]+([0-9]+)([ \t,;]+[0-9]+(\.\.[0-9]+)?){2,}")
_CENSUS_COLUMNS = re.compile(rb"(?m)^'|[ \t,;]+[0-9].*")
_BIAS = 63
_LONGEST_NAME = 100
_MOST_VERTICES_WRITTEN = 40_000  # a line of graph6 that stays within the limit on a line


def matches(head: bytes) -> bool:
    """Return whether the first lines are codes. One word, such as DIMACS's "c", is not enough."""
    text = head[:4096].decode(errors="replace")
    lines = [line for line in map(_stripped, text.splitlines()) if line]
    if _HEADER.search(text[:20]) or has_census_columns(head):
        return True
    if not lines:
        return False
    if "|" in lines[0] and len(lines[0]) < _LONGEST_NAME:  # it may be a row such as "Ann|Bo"
        return all(map(is_code, lines[:2]))
    return all(map(_LINE.fullmatch, lines[1:2] if is_code(lines[0]) else lines))


def is_code(word: str) -> bool:
    """Return whether a word is a whole line of graph6, sparse6 or digraph6."""
    try:
        _decode(word)
    except GrundyError:
        return False
    return True


def has_census_columns(head: bytes) -> bool:
    """Return whether the lines are those of `census --each`: a code, its vertices, and numbers."""
    data = _CENSUS_HEADER.sub(b"", head[: 2**16]) if b"\0" not in head else b""
    first = _stripped(data.lstrip().partition(b"\n")[0].decode(errors="replace"))
    line = _CENSUS_LINE.fullmatch(first)
    return line is not None and is_code(line[1]) and str(_decode(line[1])[0]) == line[2]


def read(source: Source) -> Iterator[RawGraph]:
    lines = (line for chunk in line_chunks(source) for line in chunk.split(b"\n")[:-1])
    for number, line in enumerate(lines, 1):
        if raw := read_line(line, source.origin, number):
            yield raw


def read_line(data: bytes, origin: Origin, number: int) -> RawGraph | None:
    """Return the graph of a line, or None if it is blank.

    On standard input the line is its name.
    """
    if not (line := _stripped(data.decode(errors="replace"))):
        return None
    try:
        size, pairs = _decode(line)
    except GrundyError as error:
        raise GrundyError(f"{origin.where(number)}: {error}") from None
    name = line if origin.name == STANDARD_INPUT else None
    return RawGraph(range(size), pairs, name, origin.where(number))


def read_code(code: str | bytes) -> RawGraph:
    """Return the graph of one code, which is also its name unless it is long."""
    text = code.decode(errors="replace") if isinstance(code, bytes) else code
    if not isinstance(text, str):
        raise GrundyError(f"a graph6 code is text, not {excerpt(code)}")
    line = _stripped(text)
    size, pairs = _decode(line)
    return RawGraph(range(size), pairs, line if len(line) <= _LONGEST_NAME else None)


def _stripped(line: str) -> str:
    line = line.strip(' \t\r\n\x1a\ufeff\xa0",')
    return _HEADER.sub("", line, 1) if line.startswith(">>") else line


def line_chunks(source: Source) -> Iterator[bytes]:
    """Yield chunks of lines that hold only codes, without the columns that a census has added."""
    if not has_census_columns(source.head):
        return _whole_lines(source)
    return (_CENSUS_COLUMNS.sub(b"", _CENSUS_HEADER.sub(b"", b)) for b in _whole_lines(source))


def _whole_lines(source: Source) -> Iterator[bytes]:
    """Yield whole lines as they arrive, each with one newline at its end."""
    pieces: list[bytes] = []
    length, after_return = 0, False
    for data in source.chunks():
        is_split_return, after_return = after_return, data.endswith(b"\r")
        if is_split_return:
            data = data.removeprefix(b"\n")
        if b"\r" in data:
            data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        if end := data.rfind(b"\n") + 1:
            yield b"".join([*pieces, data[:end]])
            pieces, length = [], 0
        pieces.append(data[end:])
        if (length := length + len(data) - end) > EXPANSION_FROM_BYTES:
            raise source.error(
                f"a line is longer than the limit of {EXPANSION_FROM_BYTES >> 20} MiB"
            )
    if length:
        yield b"".join([*pieces, b"\n"])


def _decode(line: str) -> tuple[int, NDArray[Any]]:
    if line.startswith(";"):
        raise GrundyError("incremental sparse6 is not supported; convert it with nauty's copyg")
    if not _LINE.fullmatch(line):
        raise GrundyError(f"not graph6 or sparse6: {excerpt(line)}")
    size, digits = _split_size(np.frombuffer(line.lstrip(":&").encode(), np.uint8) - _BIAS)
    check_graph_size(size)
    if line[0] == ":":
        return size, _sparse_pairs(size, digits)
    bits = size * size if line[0] == "&" else size * (size - 1) // 2
    if len(digits) != (expected := (bits + 5) // 6):
        raise GrundyError(
            f"graph6 on {size:,} vertices has {expected:,} characters after the size, "
            f"not {len(digits):,}" + ("; is it cut off?" if len(digits) < expected else "")
        )
    if bits > 10**6:
        check_graph_size(size, int(np.bitwise_count(digits).sum()))
    places = _bits(digits)[:bits].nonzero()[0]
    if line[0] == "&":
        return size, np.column_stack(np.divmod(places, max(size, 1)))
    return size, _FIRST_PAIRS[places] if bits <= len(_FIRST_PAIRS) else pairs_at(places)


def pairs_at(places: NDArray[Any]) -> NDArray[np.int64]:
    """Return the pairs at these places of the list (0, 1), (0, 2), (1, 2), (0, 3), ..."""
    pairs = np.empty((len(places), 2), np.int64)
    pairs[:, 1] = np.sqrt(2 * places + 0.25) + 0.5
    high = pairs[:, 1]
    high[high * (high - 1) >> 1 > places] -= 1  # rounding, beyond 2**52
    pairs[:, 0] = places - (high * (high - 1) >> 1)
    return pairs


_FIRST_PAIRS = pairs_at(np.arange(2016))  # of 64 vertices: streams have many small graphs


def _split_size(digits: NDArray[np.uint8]) -> tuple[int, NDArray[np.uint8]]:
    first = digits[:8].tolist()
    if first[0] < 63:
        start, stop = 0, 1
    elif first[1:2] != [63]:
        start, stop = 1, 4
    else:
        start, stop = 2, 8
    if len(first) < stop:
        raise GrundyError("the number of vertices is cut off")
    size = 0
    for digit in first[start:stop]:
        size = size << 6 | digit
    return size, digits[stop:]


def _bits(digits: NDArray[np.uint8]) -> NDArray[np.uint8]:
    return np.unpackbits(digits).reshape(-1, 8)[:, 2:].ravel()


def _sparse_pairs(size: int, digits: NDArray[np.uint8]) -> NDArray[Any]:
    """Decode the edges of sparse6.

    An item (b, x) adds b to the vertex v, and then jumps to x if x > v, or else is the edge xv.
    """
    width, bits = max(size - 1, 0).bit_length(), _bits(digits)
    items = bits[: len(bits) - len(bits) % (width + 1)].reshape(-1, width + 1)
    others = np.zeros(len(items), np.int64)
    for column in range(1, width + 1):
        others = others << 1 | items[:, column]
    steps = np.cumsum(items[:, 0], dtype=np.int64)
    jumps = np.maximum.accumulate(np.concatenate(([0], others - steps)))
    current = steps + jumps[:-1]
    return np.column_stack((others, current))[(others <= current) & (current < size)]


def _characters(size: int, bits: NDArray[Any]) -> str:
    if size < 63:
        prefix, length = "", 1
    elif size < 258048:
        prefix, length = "~", 3
    else:
        prefix, length = "~~", 6
    prefix += "".join(chr(_BIAS + (size >> 6 * place & 63)) for place in reversed(range(length)))
    digits = np.packbits(bits.reshape(-1, 6), axis=1) >> 2
    return prefix + (digits + _BIAS).astype(np.uint8).tobytes().decode() + "\n"


def write(graph: LabeledGraph) -> Iterator[str]:
    size = graph.num_vertices
    if size > _MOST_VERTICES_WRITTEN:
        raise GrundyError(f"graph6 is limited to {_MOST_VERTICES_WRITTEN:,} vertices: use sparse6")
    low, high = graph.adjacency.edges().astype(np.int64).T
    bits = np.zeros(-(-size * (size - 1) // 12) * 6, np.uint8)
    bits[high * (high - 1) // 2 + low] = 1
    yield _characters(size, bits)


def write_sparse(graph: LabeledGraph) -> Iterator[str]:
    size, edges = graph.num_vertices, graph.adjacency.edges().astype(np.int64)
    width = max(size - 1, 0).bit_length()
    low, high = edges[np.argsort(edges[:, 1], kind="stable")].T
    rise = np.diff(high, prepend=0)
    jumps = np.flatnonzero(rise > 1)
    items = np.insert((rise == 1) << width | low, jumps, 1 << width | high[jumps])
    bits = np.empty((len(items), width + 1), np.uint8)
    for column in range(width + 1):
        bits[:, column] = items >> (width - column) & 1
    padding = np.ones(-bits.size % 6, np.uint8)
    if size == 1 << width and len(padding) > width and len(high) and high[-1] == size - 2:
        padding[0] = 0  # all ones would read as a loop on the last vertex
    yield ":" + _characters(size, np.concatenate((bits.ravel(), padding)))
