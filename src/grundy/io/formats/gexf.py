"""Read Gephi's GEXF. NetworkX refuses mixed edge types and many valid attributes, and is slow."""

from collections.abc import Iterator

from grundy.errors import excerpt
from grundy.io.sources.markup import add_element, root_tag, walk
from grundy.io.sources.raw_graph import NamedGraph, RawGraph
from grundy.io.sources.text import Text


def matches(text: Text) -> bool:
    return root_tag(text) == "gexf"


def read(text: Text) -> Iterator[RawGraph]:
    graph, graphs = NamedGraph(), list[dict[str, str]]()

    def visit(path: list[str], attributes: dict[str, str]) -> str | None:
        tag = path[-1]
        if path[0] != "gexf":
            return f"this XML is {excerpt(tag)}, not GEXF"
        if tag == "graph":
            graphs.append(attributes)
            return "GEXF holds only one graph" if graphs[1:] else None
        return add_element(graph, tag, attributes) if tag in ("node", "edge") else None

    walk(text, text.decoded(), visit)
    if not graphs:
        raise text.error(None, "this GEXF has no graph")
    yield graph.declared_first().raw_graph(text)
