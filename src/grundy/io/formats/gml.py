"""Read and write GML. NetworkX refuses repeated edges, unlabelled nodes and non-ASCII text."""

import html
import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple

from grundy.errors import excerpt, warn
from grundy.io.labeled import LabeledGraph
from grundy.io.sources.numbered import edge_lines
from grundy.io.sources.raw_graph import NamedGraph, RawGraph
from grundy.io.sources.text import Text
from grundy.system.limits import MAX_NESTING

_TOKEN = re.compile(r'(?:\s++|#[^\n]*+)*+("[^"]*"|[\[\]"]|[^\s\[\]"]+)?')
_ENTITY = re.compile(r"&(#[0-9]{1,7}|#x[0-9a-fA-F]{1,6}|\w+);")
_START = re.compile(r'(?i)"[^"]*"|^[ \t]*%.*|#.*|(?<!\S)(graph(?:\s++|#.*+)*+\[)', re.MULTILINE)
# Nearly all of a large file is edges of this one shape, and a match takes a whole one.
_SCALAR = r'(?:"[^"]*+"|[^\s\[\]"#]++)'
_LIST = rf"\[(?:\s*+{_SCALAR})*+\s*+\]"
_OTHERS = rf"(?:\s*+(?!(?:source|target)\b)[A-Za-z]\w*+\s++(?:{_SCALAR}|{_LIST}))*+"
_WHOLE = r"(0|[1-9][0-9]{0,17}+)(?![^\s\]])"
_EDGE = re.compile(
    rf"\s*+edge\s*+\[{_OTHERS}\s*+source\s++{_WHOLE}{_OTHERS}\s*+target\s++{_WHOLE}{_OTHERS}\s*+\]"
)


def matches(text: Text) -> bool:
    return _start(text.data[:65536].decode("latin-1")) is not None


def _start(content: str) -> int | None:
    """Return the offset of the first graph, past any title and any string."""
    return next((found.start() for found in _START.finditer(content) if found[1]), None)


class _List(NamedTuple):
    key: str
    offset: int
    items: list[tuple[str, str]]  # those that matter; strings keep their quotes

    def texts(self, key: str) -> list[str]:
        """Return the values under a key. "ID" is another key than "id", unless there is no "id"."""
        exact = [value for name, value in self.items if name == key]
        return list(map(_value, exact or (v for name, v in self.items if name.lower() == key)))

    def single(self, key: str) -> str:
        values = set(self.texts(key))
        if len(values) != 1:
            amount = "more than one" if values else "no"
            raise _Fault(self.offset, f"this {self.key} has {amount} {key}")
        return values.pop()


class _Fault(Exception):
    """An error in the syntax. Its arguments are an offset and a cause."""


class _Graph:
    """Collects the lists of one graph as they are closed."""

    def __init__(self) -> None:
        self.named = NamedGraph()
        self._nodes, self._odd = list[_List](), list[_List]()

    def add(self, item: _List) -> None:
        if item.key == "edge":
            self.named.add_edge(item.single("source"), item.single("target"))
        elif item.key == "node":
            self._nodes.append(item)
        elif item.key.lower() in ("node", "edge"):
            self._odd.append(item)

    def finish(self) -> NamedGraph:
        """Return the graph. A node without an id is in no edge, and gets the lowest free number."""
        graph = self.named
        lacking = {key for key, found in (("node", self._nodes), ("edge", graph.ends)) if not found}
        for item in self._odd:
            if item.key.lower() in lacking:
                self.add(item._replace(key=item.key.lower()))
        names = [node.single("id") if node.texts("id") else None for node in self._nodes]
        taken = {*names, *graph.index} if None in names else set()
        free = (name for name in map(str, itertools.count()) if name not in taken)
        for node, name in zip(self._nodes, names, strict=True):
            if name in graph.declared:
                raise _Fault(node.offset, f"two nodes have the id {excerpt(name)}")
            label = next(iter(node.texts("label")), None)
            graph.declare(next(free) if name is None else name, label)
        return graph.declared_first()


def read(text: Text) -> Iterator[RawGraph]:
    content = text.decoded()
    if (start := _start(content)) is None:
        raise text.error(None, 'there is no "graph ["')
    try:
        for graph in _graphs(content, start):
            yield graph.raw_graph(text)
    except _Fault as fault:
        offset, cause = fault.args
        raise text.error(content.count("\n", 0, offset) + 1, cause) from None


def _graphs(content: str, offset: int) -> Iterator[NamedGraph]:
    path, key, graph = list[_List](), None, _Graph()
    while True:
        if key is None and len(path) == 1 and path[0].key.lower() == "graph":
            while edge := _EDGE.match(content, offset):
                graph.named.add_edge(edge[1], edge[2])
                offset = edge.end()
        match = _TOKEN.match(content, offset)
        if match is None or (token := match[1]) is None:
            break
        start, offset = match.span(1)
        if token == '"':
            raise _Fault(start, "a quote is never closed")
        if key is None and token == "]" and path:
            closed = path.pop()
            kind, outer = closed.key.lower(), path[-1].key.lower() if path else None
            if outer is None and kind == "graph":
                yield graph.finish()
                graph = _Graph()
            elif outer is None and kind in ("node", "edge"):
                raise _Fault(closed.offset, f"this {closed.key} is in no graph")
            elif outer == "graph" and len(path) == 1:
                graph.add(closed)
            elif outer == "graph" and kind in ("node", "edge"):
                cause = "is in a graph inside another list, which GML does not define"
                raise _Fault(closed.offset, f"this {closed.key} {cause}: save it as GraphML")
        elif key is None and (token[0].isalpha() or token[0] == "_"):
            key = token
        elif key is None or token == "]":
            raise _Fault(start, f"expected a {'value' if key else 'key'}, not {excerpt(token)}")
        elif token == "[":
            path.append(_List(key, start, []))
            key = None
            if len(path) > MAX_NESTING:
                raise _Fault(start, f"nested deeper than the limit of {MAX_NESTING}")
        else:
            if len(path) == 2 and key.lower() in ("id", "label", "source", "target"):
                path[-1].items.append((key, token))
            key = None
    if path:
        raise _Fault(path[-1].offset, f'"{path[-1].key[:40]} [" is never closed; is it cut off?')


def _value(token: str) -> str:
    if token[0] == '"':
        return _ENTITY.sub(_character, token[1:-1])
    return str(int(token)) if re.fullmatch(r"[-+]?[0-9]{1,40}", token) else token


def _character(entity: re.Match[str]) -> str:
    name = entity[1]
    if name.startswith("#"):
        code = int(name[2:], 16) if name.startswith("#x") else int(name[1:])
        if code < 0xD800 or 0xDFFF < code <= 0x10FFFF:
            return chr(code)
    return html.unescape(entity[0])


def write(graph: LabeledGraph) -> Iterator[str]:
    yield "graph [\n"
    for number, label in enumerate(map(str, graph.labels), 1):
        if label in ("()", "[]"):
            remark = f"NetworkX will not read the label {label} from GML: use GraphML"
            warn(f"{graph.name}: {remark}")
        escaped = re.sub(r'[^ -~]|[&"]', lambda match: f"&#{ord(match[0])};", label)
        yield f'  node [ id {number} label "{escaped}" ]\n'
    yield from edge_lines(graph.adjacency, "  edge [ source %d target %d ]\n")
    yield "]\n"
