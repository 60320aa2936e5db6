"""GraphML, read with Expat as a stream, so that entities and nesting can be refused."""

import re
from collections.abc import Iterator
from xml.parsers import expat
from xml.sax.saxutils import quoteattr

from grundy.errors import GrundyError, excerpt
from grundy.formats.labels import NamedGraph
from grundy.formats.text import Text
from grundy.graph import Graph
from grundy.limits import MAX_NESTING


def matches(text: Text) -> bool:
    return bool(re.match(rb"(?i)\s*<(\?xml|!--|!doctype|html|(\w+:)?graphml|gexf)", text.data))


class _Reader:
    """The nodes of nested graphs belong to the outermost one."""

    def __init__(self, text: Text) -> None:
        self.text = text
        self.path: list[str] = []
        self.graphs: list[NamedGraph] = []
        self.parser = expat.ParserCreate()
        self.parser.StartElementHandler = self.start
        self.parser.EndElementHandler = lambda _: self.path.pop()
        self.parser.EntityDeclHandler = lambda *_: self.fail("XML entities are not allowed")

    def fail(self, cause: str) -> None:
        raise self.text.error(self.parser.CurrentLineNumber, cause)

    def start(self, name: str, attributes: dict[str, str]) -> None:
        tag = name.rpartition(":")[2].lower()
        is_in_graph = self.path[1:2] == self.path[-1:] == ["graph"] and "data" not in self.path
        self.path.append(tag)
        if len(self.path) > MAX_NESTING:
            self.fail(f"nested deeper than the limit of {MAX_NESTING}")
        if self.path[0] != "graphml":
            self.fail(f"this XML is {excerpt(tag)}, not GraphML")
        if self.path == ["graphml", "graph"]:
            self.graphs.append(NamedGraph())
        elif is_in_graph and tag in ("node", "edge"):
            for key in ("id",) if tag == "node" else ("source", "target"):
                if key not in attributes:
                    self.fail(f"this {tag} has no {key}")
            if tag == "node":
                self.graphs[-1].declare(attributes["id"])
            else:
                self.graphs[-1].add_edge(attributes["source"], attributes["target"])
        elif is_in_graph and tag == "hyperedge":
            self.fail("hyperedges are not supported")


def read(text: Text) -> Iterator[Graph]:
    reader, content = _Reader(text), _decoded(text)
    stripped = content.lstrip()
    try:
        reader.parser.Parse(stripped, True)
    except expat.ExpatError as error:
        line = error.lineno + content.count("\n", 0, len(content) - len(stripped))
        raise text.error(line, f"not valid XML: {expat.ErrorString(error.code)}") from None
    for index, graph in enumerate(reader.graphs):
        yield graph.build(text, index)


def _decoded(text: Text) -> str:
    """Editors change an encoding and leave its declaration, so that counts only after UTF-8."""
    declared = re.match(rb"""\s*<\?xml[^>]*encoding=["']([\w.-]+)""", text.data)
    for encoding in ("utf-8", declared[1].decode() if declared else "utf-8"):
        try:
            return text.data.decode(encoding).encode().decode()
        except (UnicodeError, LookupError):
            continue
    return text.decoded()


def write(graph: Graph) -> Iterator[str]:
    names = [str(label) for label in graph.vertices]
    for name in names:
        if re.search("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]", name):
            raise GrundyError(f"XML cannot hold the label {excerpt(name)}: use GML")
    names = [quoteattr(name) for name in names]
    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    yield '  <graph edgedefault="undirected">\n'
    yield from (f"    <node id={name}/>\n" for name in names)
    for u, v in graph._adjacency.edges().tolist():
        yield f"    <edge source={names[u]} target={names[v]}/>\n"
    yield "  </graph>\n</graphml>\n"
