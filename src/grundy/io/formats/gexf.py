"""Gephi's GEXF, read by NetworkX.

It is shown only nodes and edges, since it refuses mixed edge types and many valid attributes.
"""

import io
from collections.abc import Iterator
from xml.etree import ElementTree

from grundy.errors import excerpt
from grundy.io.sources.markup import NAMING, missing_attribute, root_tag, walk_text
from grundy.io.sources.sketch import Sketch, typed, warn_of_undeclared
from grundy.io.sources.text import Text


def matches(text: Text) -> bool:
    return root_tag(text) == "gexf"


def read(text: Text) -> Iterator[Sketch]:
    import networkx as nx

    graph = nx.read_gexf(io.BytesIO(_skeleton(text)))
    index = {name: position for position, name in enumerate(graph)}
    warn_of_undeclared(text, (name for name, data in graph.nodes.items() if not data))
    yield Sketch(typed(list(index)), [index[end] for edge in graph.edges() for end in edge])


def _skeleton(text: Text) -> bytes:
    root = ElementTree.Element("gexf", xmlns="http://www.gexf.net/1.2draft")
    graph = ElementTree.SubElement(root, "graph")
    groups = {tag: ElementTree.SubElement(graph, f"{tag}s") for tag in ("node", "edge")}
    graphs, ids = [], set()

    def visit(path: list[str], attributes: dict[str, str]) -> str | None:
        tag = path[-1]
        if path[0] != "gexf":
            return f"this XML is {excerpt(tag)}, not GEXF"
        if tag == "graph":
            graphs.append(attributes)
            return "GEXF holds only one graph" if graphs[1:] else None
        if tag not in groups:
            return None
        if fault := missing_attribute(tag, attributes):
            return fault
        if tag == "node" and attributes["id"] in ids:
            return f"two nodes have the id {excerpt(attributes['id'])}"
        if tag == "node":
            ids.add(attributes["id"])
        ElementTree.SubElement(groups[tag], tag, {key: attributes[key] for key in NAMING[tag]})
        return None

    walk_text(text, visit)
    if not graphs:
        raise text.error(None, "this is GEXF without a graph, and not GraphML")
    skeleton: bytes = ElementTree.tostring(root)
    return skeleton
