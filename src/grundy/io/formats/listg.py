"""Read what nauty's listg and showg print: lists, matrices or edges under a heading."""

import re
from collections.abc import Iterator

import numpy as np

from grundy.errors import excerpt
from grundy.io.sources.raw_graph import RawGraph
from grundy.io.sources.text import Text
from grundy.io.tables.sizes import counted_graphs

# With -q, lists stand under the order alone.
_HEADING = re.compile(
    r"(?m)^[ \t\f]*(?:Graph [0-9]+, order ([0-9]{1,9})\."
    r"|([0-9]{1,9})(?=\s*\n *[01] : [0-9 ]*[;\n]))"
)
_LIST = re.compile(r"\s*([0-9]{1,9}) :((?:\s+[0-9]{1,9})*)\s*")


def matches(text: Text) -> bool:
    return bool(_HEADING.match(text.data[:4096].decode("latin-1").lstrip()))


def read(text: Text) -> Iterator[RawGraph]:
    content = text.decoded()
    headings = list(_HEADING.finditer(content))
    if not headings or content[: headings[0].start()].strip():
        raise text.error(1, 'expected a line such as "Graph 1, order 5."')
    line, offset = 1, 0
    stops = [heading.start() for heading in headings[1:]] + [len(content)]
    for heading, stop in zip(headings, stops, strict=True):
        line, offset = line + content.count("\n", offset, heading.end()), heading.end()
        size, body = int(heading[1] or heading[2]), content[heading.end() : stop]
        text.check_size(line, size)
        if ":" in body:
            yield _from_lists(text, line, size, body)
        elif body.split()[:1] == [str(size)] and len(body.split()) > 1:
            yield _from_edges(text, line, body)
        else:
            yield _from_matrix(text, line, size, body)


def _from_lists(text: Text, line: int, size: int, body: str) -> RawGraph:
    vertices, ends = [], list[int]()
    for piece in body.strip().removesuffix(";").split(";"):
        if (row := _LIST.fullmatch(piece)) is None:
            raise text.error(line, f'expected "VERTEX : NEIGHBORS;", not {excerpt(piece.strip())}')
        vertices.append(int(row[1]))
        for neighbor in row[2].split():
            ends += vertices[-1], int(neighbor)
    labels = range(vertices[0], vertices[0] + size)
    if len(vertices) != size or vertices != list(labels) or not all(v in labels for v in ends):
        raise text.error(line, f"the lists are not those of {size:,} vertices; is it cut off?")
    return RawGraph(labels, [end - labels.start for end in ends])


def _from_edges(text: Text, line: int, body: str) -> RawGraph:
    fields = body.split()
    is_numbers = all(re.fullmatch("[0-9]{1,9}", field) for field in fields)
    graphs = counted_graphs(text, list(map(int, fields))) if is_numbers else None
    if graphs is None or len(graphs) > 1:
        raise text.error(line, "the edges are not those that the graph declares; is it cut off?")
    return graphs[0]


def _from_matrix(text: Text, line: int, size: int, body: str) -> RawGraph:
    """Read a whole matrix, or the triangle above its diagonal that the option -t prints."""
    digits = "".join(body.split())
    if digits.strip("01") or len(digits) not in (size * size, size * (size - 1) // 2):
        raise text.error(line, f"expected a matrix of order {size:,}; is it cut off?")
    is_set = np.frombuffer(digits.encode(), np.uint8) == ord("1")
    if len(digits) == size * size:
        return RawGraph(range(size), np.argwhere(is_set.reshape(size, size)))
    return RawGraph(range(size), np.transpose(np.triu_indices(size, 1))[is_set])
