"""Read and write edges for the formats that number their vertices from 1 to n."""

import re
from collections.abc import Iterator

from grundy.core.adjacency import Adjacency
from grundy.errors import excerpt
from grundy.io.sources.raw_graph import RawGraph
from grundy.io.sources.scanner import make_syntax, room_for_pairs, scan_pairs
from grundy.io.sources.text import Text, split_fields
from grundy.kernels.arrays import Longs

COUNTED_FROM_ZERO = "vertices are counted from 0, where the format counts from 1"
_ROWS_PER_CHUNK = 2**16


def scan_numbered(
    text: Text, offset: int, size: int, comments: bytes, tags: bytes = b"", until: str = ""
) -> tuple[Longs, int]:
    """Return the edges from `offset` to the end or to a line `until`, and where they stop.

    A file may count from 0 instead, if it then keeps below `size`.
    """
    pairs = room_for_pairs(text)
    count, stop = scan_pairs(text, offset, make_syntax(comments, tags, highest=size), pairs)
    pairs = pairs[:count]
    if count and pairs.min() == 0 and pairs.max() == size:
        stop = scan_pairs(text, offset, make_syntax(comments, tags, lowest=1), pairs)[1]
    for line, _, content in text.lines(stop):
        fields = split_fields(content.lower())
        if fields[:1] == [until]:
            break
        has_tag = bool(fields) and fields[0].encode() in tags
        ends = fields[1:3] if has_tag else fields[:2]
        if has_tag and fields[3:4] == fields[:1]:
            raise text.error(line, "several edges on one line; were the line ends lost?")
        if len(ends) == 2 and all(re.fullmatch("-?[0-9]+", end) for end in ends):
            stray = next((end for end in ends if len(end) > 18 or not 0 < int(end) <= size), "?")
            raise text.error(line, f"vertex {stray[:30]} is outside the range 1 to {size}")
        raise text.error(line, f"expected an edge as two vertex numbers, not {excerpt(content)}")
    return pairs, stop


def numbered_graph(text: Text, size: int | None, pairs: Longs) -> RawGraph:
    """Return the graph of numbered pairs. Without a `size`, the highest vertex is the last."""
    if size is None:
        size = int(pairs.max()) + (1 if pairs.min() == 0 else 0)
    if pairs.min(initial=1) > 0:
        pairs -= 1
        return RawGraph(range(1, size + 1), pairs)
    text.warn(None, COUNTED_FROM_ZERO)
    return RawGraph(range(size), pairs)


def edge_lines(graph: Adjacency, pattern: str, is_falling: bool = False) -> Iterator[str]:
    """Yield `pattern` filled in for each edge, with vertices numbered from 1."""
    edges = graph.edges()[:, :: -1 if is_falling else 1] + 1
    for start in range(0, len(edges), _ROWS_PER_CHUNK):
        chunk = edges[start : start + _ROWS_PER_CHUNK]
        yield pattern * len(chunk) % tuple(chunk.ravel().tolist())


def neighbor_lines(graph: Adjacency) -> Iterator[str]:
    """Yield a line with the neighbors of each vertex, numbered from 1."""
    for vertex in range(graph.size):
        yield " ".join(map(str, (graph.around(vertex) + 1).tolist()))
