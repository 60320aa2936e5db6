"""Read and write adjacency lists as in the House of Graphs: "1: 2 3"."""

import itertools
import re
from collections.abc import Iterator

from grundy.errors import excerpt
from grundy.io.labeled import LabeledGraph
from grundy.io.sources.numbered import neighbor_lines
from grundy.io.sources.raw_graph import NamedGraph, RawGraph
from grundy.io.sources.text import Text, split_fields

_ENCLOSED = re.compile(r"^\s*[\[{](.*)[\]}][\s,]*$")
_ROW = re.compile(r'[\s"]*([^\s:#"{\[]+)\s*:(\s.*|[0-9\s,;"]*)')


def matches(text: Text) -> bool:
    lines = (content for _, _, content in text.lines() if split_fields(content))
    first = list(itertools.islice((line for line in lines if line.lstrip()[0] not in "#%"), 5))
    rows = first[1:] if len(first) > 2 else first  # the very first may be a title
    return bool(rows) and all(map(_ROW.fullmatch, rows))


def read(text: Text) -> Iterator[RawGraph]:
    """Yield each graph of a file. The next one starts where the first vertex gets a list again."""
    graph, has_title = NamedGraph(), False
    for line, content in _content_lines(text):
        row = _ROW.fullmatch(content)
        if row is None and not (has_title or graph.declared):
            has_title = True
            continue
        if row is None:
            raise text.error(line, f'expected "VERTEX: NEIGHBORS", not {excerpt(content)}')
        if row[1] == next(iter(graph.declared), None):
            yield _finished(text, graph)
            graph = NamedGraph()
        elif row[1] in graph.declared:
            cause = f"vertex {excerpt(row[1])} has a second list"
            raise text.error(line, f"{cause}: join the two, or give each graph a file of its own")
        graph.declare(row[1])
        for neighbor in split_fields(_ENCLOSED.sub(r"\1", row[2])):
            graph.add_edge(row[1], neighbor)
    if graph.declared:
        yield _finished(text, graph)


def _finished(text: Text, graph: NamedGraph) -> RawGraph:
    if unlisted := [name for name in graph.index if name not in graph.declared]:
        text.refuse_short(f"the neighbor {excerpt(unlisted[0])} has no list of its own")
    for name in unlisted:
        graph.declare(name)
    return graph.declared_first().raw_graph(text)


def _content_lines(text: Text) -> Iterator[tuple[int, str]]:
    for line, content in enumerate(text.decoded().split("\n"), 1):
        if (fields := split_fields(content)) and fields[0][0] not in "#%":
            yield line, content


def write(graph: LabeledGraph) -> Iterator[str]:
    for vertex, line in enumerate(neighbor_lines(graph.adjacency), 1):
        yield f"{vertex}: {line}".rstrip() + "\n"
    yield "\n"
