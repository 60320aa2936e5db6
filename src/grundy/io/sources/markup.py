"""Read XML as a stream of elements, so that entities and deep nesting can be refused."""

import re
from collections.abc import Callable
from xml.parsers import expat

from grundy.io.sources.origin import Origin
from grundy.io.sources.text import Text
from grundy.system.limits import MAX_NESTING

# Gets the tags from the root down to an element, and its attributes. Returns a fault, if any.
Visitor = Callable[[list[str], dict[str, str]], str | None]

_NAMING = {"node": ("id",), "edge": ("source", "target")}  # the attributes that say which it is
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


def walk_text(text: Text, visit: Visitor) -> None:
    content = _decoded(text)
    stripped = content.lstrip()
    walk(text, stripped, visit, content.count("\n", 0, len(content) - len(stripped)))


def walk(origin: Origin, content: str | bytes, visit: Visitor, lines_above: int = 0) -> None:
    """Visit each element. Tags come in lower case and without their prefix."""
    parser, path = expat.ParserCreate(), list[str]()

    def fail(cause: str) -> None:
        raise origin.error(parser.CurrentLineNumber + lines_above, cause)

    def start(name: str, attributes: dict[str, str]) -> None:
        path.append(name.rpartition(":")[2].lower())
        if len(path) > MAX_NESTING:
            fail(f"nested deeper than the limit of {MAX_NESTING}")
        if cause := visit(path, attributes):
            fail(cause)

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: path.pop()
    parser.EntityDeclHandler = lambda *_: fail("XML entities are not allowed")
    try:
        parser.Parse(content, True)
    except expat.ExpatError as error:
        cause = f"not valid XML: {expat.ErrorString(error.code)}"
        raise origin.error(error.lineno + lines_above, cause) from None


def missing_attribute(tag: str, attributes: dict[str, str]) -> str | None:
    """Return what a "node" or an "edge" lacks to say which it is, or None."""
    return next((f"this {tag} has no {key}" for key in _NAMING[tag] if key not in attributes), None)


def _decoded(text: Text) -> str:
    """Decode XML. Its declared encoding is tried after UTF-8, since editors leave it unchanged."""
    declared = re.match(rb"""\s*<\?xml[^>]*encoding=["']([\w.-]+)""", text.data)
    for encoding in ("utf-8", declared[1].decode() if declared else "utf-8"):
        try:
            return text.data.decode(encoding).encode().decode()
        except (UnicodeError, LookupError):
            continue
    return text.decoded()
