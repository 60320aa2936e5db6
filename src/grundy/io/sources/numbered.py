"""Read and write edges for the formats that number their vertices from 1 to n."""

import json
import re
from collections.abc import Hashable, Iterator, Sequence

import numpy as np

from grundy.core.adjacency import Adjacency
from grundy.errors import excerpt
from grundy.io.json_text import stored_label
from grundy.io.sources.raw_graph import RawGraph
from grundy.io.sources.scanner import make_syntax, room_for_pairs, scan_pairs
from grundy.io.sources.text import Text, split_fields
from grundy.kernels.arrays import Longs

COUNTED_FROM_ZERO = "vertices are counted from 0, where the format counts from 1"
_ROWS_PER_CHUNK = 2**16
_LABEL_COMMENT = re.compile(rb'(?m)^[c%] vertex ([0-9]{1,9}) is (["\[0-9-].*)')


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


def edge_lines(
    graph: Adjacency, pattern: str, names: list[str] | None = None, is_falling: bool = False
) -> Iterator[str]:
    """Yield `pattern` filled in for each edge, with `names` or else with numbers from 1."""
    edges = graph.edges()[:, :: -1 if is_falling else 1]
    known = None if names is None else np.array(names, object)
    for start in range(0, len(edges), _ROWS_PER_CHUNK):
        ends = edges[start : start + _ROWS_PER_CHUNK].ravel()
        values = ends + 1 if known is None else known[ends]
        yield pattern * (len(ends) // 2) % tuple(values.tolist())


def is_numbered(labels: Sequence[Hashable]) -> bool:
    """Return whether labels only count the vertices, from 0 or from 1."""
    return any(list(labels) == list(range(start, start + len(labels))) for start in (0, 1))


def label_comments(labels: Sequence[Hashable], mark: str) -> Iterator[str]:
    """Yield a comment such as `c vertex 1 is "Ann"` for each label, unless they only count."""
    if not is_numbered(labels):
        for number, label in enumerate(labels, 1):
            yield f"{mark} vertex {number} is {json.dumps(stored_label(label))}\n"


def with_commented_labels(text: Text, raw: RawGraph, start: int, stop: int) -> RawGraph:
    """Return a graph with the labels in the comments of a part of its text, if each has one."""
    comments = _LABEL_COMMENT.findall(text.data, start, stop)
    if not comments or [int(number) for number, _ in comments] != list(raw.labels):
        return raw
    try:
        labels = [
            stored_label(label) for label in json.loads(b"[%s]" % b",".join(c[1] for c in comments))
        ]
    except (ValueError, RecursionError):
        labels = []
    if not len(set(labels)) == len(labels) == len(comments):
        raise text.error(None, "the comments must give each vertex a label of its own, in JSON")
    return raw._replace(labels=labels)


def neighbor_lines(graph: Adjacency) -> Iterator[str]:
    """Yield a line with the neighbors of each vertex, numbered from 1."""
    for vertex in range(graph.size):
        yield " ".join(map(str, (graph.around(vertex) + 1).tolist()))
