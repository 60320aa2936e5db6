"""Read the Trivial Graph Format: "id label" lines, a line "#", and "id id label" lines."""

import re
from collections.abc import Iterator

from grundy.errors import excerpt
from grundy.io.sources.raw_graph import NamedGraph, RawGraph
from grundy.io.sources.text import Text

_DIVIDER = re.compile(rb"\n#[ \t]*(?:\n|\Z)")


def matches(text: Text) -> bool:
    """Return whether a line "#" parts vertices from their edges, and is not just a comment."""
    divider = _DIVIDER.search(text.data) if b"#" in text.data else None
    if divider is None:
        return False
    ids, labels = set[str](), set[str]()
    for _, offset, content in text.lines():
        first, *rest = content.split(None, 1) or [""]
        if offset > divider.end() - 1:
            if not {first, *"".join(rest).split()[:1]} <= ids:
                return False
        elif offset <= divider.start():
            labels.update(label.strip() for label in rest if label.strip() != first)
            if first in ids or first in labels or first.startswith(("#", "%")):
                return False
            ids.add(first)
    return bool(ids) and ids.isdisjoint(labels)


def read(text: Text) -> Iterator[RawGraph]:
    graph, is_below = NamedGraph(), False
    for line, content in enumerate(text.decoded().split("\n"), 1):
        fields = content.split(None, 2 if is_below else 1)
        if [field.strip() for field in fields] in ([], ["#"]):
            is_below |= bool(fields)
        elif not is_below:
            if fields[0] in graph.declared:
                raise text.error(
                    line, f'two nodes have the id {excerpt(fields[0])}; is "#" missing?'
                )
            graph.declare(fields[0], fields[1].strip() if fields[1:] else None)
        elif len(fields) > 1:
            graph.add_edge(fields[0], fields[1])
        else:
            raise text.error(line, f"an edge needs two vertices, not {excerpt(content)}")
    if graph.index and not is_below:
        text.refuse_short('there is no line "#" below the vertices')
    if graph.index:
        yield graph.raw_graph(text)
