"""Read and write GraphML. NetworkX leaves out nested graphs, and does not limit entities."""

import re
from collections.abc import Iterator

from grundy.errors import GrundyError, excerpt
from grundy.io.labeled import LabeledGraph
from grundy.io.sources.markup import add_element, root_tag, walk
from grundy.io.sources.numbered import edge_lines
from grundy.io.sources.raw_graph import NamedGraph, RawGraph
from grundy.io.sources.text import Text, normalized

_USUAL_EDGE = ["graphml", "graph", "edge"]
_UNSUPPORTED = {
    "hyperedge": "hyperedges are not supported",
    "locator": "a GraphML locator says that the graph is in another file: give that one",
}


def matches(text: Text) -> bool:
    """Return True for any XML, so that other kinds of it are refused by name."""
    return root_tag(text) is not None


def read(text: Text) -> Iterator[RawGraph]:
    """Yield each graph of a file. The nodes of nested graphs belong to the outermost one."""
    graphs: list[NamedGraph] = []

    def visit(path: list[str], attributes: dict[str, str]) -> str | None:
        tag = path[-1]
        if path != _USUAL_EDGE:  # nearly all of a large file, which needs none of these checks
            if path[0] != "graphml":
                return f"this XML is {excerpt(tag)}, not GraphML or GEXF"
            if "data" in path or "key" in path:
                return None
            if path == ["graphml", "graph"]:
                graphs.append(NamedGraph())
            if tag not in ("node", "edge"):
                return _UNSUPPORTED.get(tag)
            if not path[1] == path[-2] == "graph":
                return f"this {tag} is in no graph"
        return add_element(graphs[-1], tag, attributes)

    walk(text, text.decoded(), visit)
    yield from (graph.raw_graph(text) for graph in graphs)


def write(graph: LabeledGraph) -> Iterator[str]:
    from xml.sax.saxutils import quoteattr  # slow to import, and detection loads this module

    names = [str(label) for label in graph.labels]
    for name in names:
        if re.search("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]", name):
            raise GrundyError(f"XML cannot hold the label {excerpt(name)}: use GML")
    names = [quoteattr(name) for name in names]
    # Reading makes accents and blanks uniform, but leaves references such as &#160; as they are.
    names = [
        n if n == normalized(n) else n.encode("ascii", "xmlcharrefreplace").decode() for n in names
    ]
    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    yield '  <graph edgedefault="undirected">\n'
    yield from (f"    <node id={name}/>\n" for name in names)
    yield from edge_lines(graph.adjacency, "    <edge source=%s target=%s/>\n", names)
    yield "  </graph>\n</graphml>\n"
