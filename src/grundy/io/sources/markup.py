"""Read XML as a stream of elements, so that entities and deep nesting can be refused."""

import re
from collections.abc import Callable
from functools import cache
from xml.parsers import expat

from grundy.errors import excerpt
from grundy.io.sources.origin import Origin
from grundy.io.sources.raw_graph import NamedGraph
from grundy.io.sources.text import Text
from grundy.system.limits import MAX_NESTING

# Gets the tags from the root down to an element, and its attributes. Returns a fault, if any.
Visitor = Callable[[list[str], dict[str, str]], str | None]

_PROLOG = re.compile(rb"(?s)\s*(?:<\?.*?\?>|<!--.*?-->|<!(?!--)[^>\[]*(?:\[.*?\]\s*)?>)")


def root_tag(text: Text) -> str | None:
    """Return the outermost tag in lower case, "" if that is damaged, or None if this is no XML."""
    offset = 0
    while prolog := _PROLOG.match(text.data, offset, 2**20):
        offset = prolog.end()
    root = re.compile(rb"\s*<(?:\w+:)?(\w+)[\s/>]").match(text.data, offset)
    tag = root[1].decode().lower() if root else ""
    is_xml = offset > 0 or tag in ("graphml", "gexf", "html", "table", "graph", "gxl")
    return tag if is_xml else None


def walk(origin: Origin, content: str | bytes, visit: Visitor) -> None:
    """Visit each element. Tags come in lower case and without their prefix."""
    parser, path = expat.ParserCreate(), list[str]()
    stripped = content.lstrip()  # XML allows nothing before its declaration
    lines_above = len(content[: len(content) - len(stripped) + 1].splitlines()[:-1])
    tag_of = cache(lambda name: name.rpartition(":")[2].lower())

    def fail(cause: str) -> None:
        raise origin.error(parser.CurrentLineNumber + lines_above, cause)

    def start(name: str, attributes: dict[str, str]) -> None:
        path.append(tag_of(name))
        if len(path) > MAX_NESTING:
            fail(f"nested deeper than the limit of {MAX_NESTING}")
        if cause := visit(path, attributes):
            fail(cause)

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: path.pop()
    parser.EntityDeclHandler = lambda *_: fail("XML entities are not allowed")
    try:
        parser.Parse(stripped, True)
    except expat.ExpatError as error:
        cause = f"not valid XML: {expat.ErrorString(error.code)}"
        raise origin.error(error.lineno + lines_above, cause) from None


def add_element(graph: NamedGraph, tag: str, attributes: dict[str, str]) -> str | None:
    """Add a "node" or an "edge" to a graph, and return its fault if it has one."""
    try:
        if tag == "edge":
            graph.add_edge(attributes["source"], attributes["target"])
        elif attributes["id"] in graph.declared:
            return f"two nodes have the id {excerpt(attributes['id'])}"
        else:
            graph.declare(attributes["id"])
    except KeyError as error:
        return f"this {tag} has no {error.args[0]}"
    return None
