"""Read and write GraphML. NetworkX leaves out nested graphs, and does not limit entities."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from grundy.errors import GrundyError, excerpt
from grundy.io.labeled import LabeledGraph
from grundy.io.sources.markup import add_element, root_tag, walk
from grundy.io.sources.numbered import edge_lines
from grundy.io.sources.raw_graph import NamedGraph, RawGraph
from grundy.io.sources.text import Text, normalized
from grundy.io.tables.interning import numbered_names

_USUAL_EDGE = ["graphml", "graph", "edge"]
_ENDS_PER_PACK = 2**13
_UNSUPPORTED = {
    "hyperedge": "hyperedges are not supported",
    "locator": "a GraphML locator says that the graph is in another file: give that one",
}


def matches(text: Text) -> bool:
    """Return True for any XML, so that other kinds of it are refused by name."""
    return root_tag(text) is not None


class _Graph(NamedTuple):
    """A graph whose usual edges wait as text, to be numbered all at once."""

    named: NamedGraph
    ends: list[str]
    packed: list[bytes]

    def pack(self) -> None:
        self.packed.append("\0".join([*self.ends, ""]).encode())
        self.ends.clear()

    def raw_graph(self, text: Text) -> RawGraph:
        if not self.packed:  # so that a small file needs no further kernel
            for first, second in zip(self.ends[::2], self.ends[1::2], strict=True):
                self.named.add_edge(first, second)
            return self.named.raw_graph(text)
        self.pack()
        names, positions = numbered_names(b"".join(self.packed))
        vertices = np.array([self.named.add_vertex(name) for name in names], np.uint32)
        raw = self.named.raw_graph(text)
        return raw._replace(pairs=np.append(np.array(raw.pairs, np.uint32), vertices[positions]))


def read(text: Text) -> Iterator[RawGraph]:
    """Yield each graph of a file. The nodes of nested graphs belong to the outermost one."""
    graphs: list[_Graph] = []

    def visit(path: list[str], attributes: dict[str, str]) -> str | None:
        if path == _USUAL_EDGE and "source" in attributes and "target" in attributes:
            graph = graphs[-1]
            graph.ends.extend((attributes["source"], attributes["target"]))
            if len(graph.ends) >= _ENDS_PER_PACK:
                graph.pack()
            return None
        tag = path[-1]
        if path[0] != "graphml":
            return f"this XML is {excerpt(tag)}, not GraphML or GEXF"
        if "data" in path or "key" in path:
            return None
        if path == ["graphml", "graph"]:
            graphs.append(_Graph(NamedGraph(), [], []))
        if tag not in ("node", "edge"):
            return _UNSUPPORTED.get(tag)
        if not path[1] == path[-2] == "graph":
            return f"this {tag} is in no graph"
        return add_element(graphs[-1].named, tag, attributes)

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
