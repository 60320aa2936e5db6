"""Read Gephi's GEXF. NetworkX refuses mixed edge types and many valid attributes, and is slow."""

from collections.abc import Iterator

from grundy.errors import excerpt
from grundy.io.sources.markup import missing_attribute, root_tag, walk_text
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
        try:
            if tag == "edge":
                graph.add_edge(attributes["source"], attributes["target"])
            elif tag == "node" and attributes["id"] in graph.declared:
                return f"two nodes have the id {excerpt(attributes['id'])}"
            elif tag == "node":
                graph.declare(attributes["id"])
        except KeyError:
            return missing_attribute(tag, attributes)
        return None

    walk_text(text, visit)
    if not graphs:
        raise text.error(None, "this is GEXF without a graph, and not GraphML")
    yield graph.declared_first().raw_graph(text)
