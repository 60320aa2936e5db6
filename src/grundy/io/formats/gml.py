"""GML. NetworkX refuses repeated edges, nodes without labels and text that is not ASCII."""

import html
import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple

from grundy.errors import excerpt, warn
from grundy.io.labeled import LabeledGraph
from grundy.io.sources.numbered import edge_lines
from grundy.io.sources.sketch import NamedGraph, Sketch
from grundy.io.sources.text import Text
from grundy.system.limits import MAX_NESTING

_TOKEN = re.compile(r'#[^\n]*|"[^"]*"|[\[\]"]|[^\s\[\]"]+')
_ENTITY = re.compile(r"&(#[0-9]{1,7}|#x[0-9a-fA-F]{1,6}|\w+);")
_START = re.compile(r"(?im)^(?:[^#%\n]*?\s)?(graph\s*\[)")


def matches(text: Text) -> bool:
    return bool(_START.search(text.data[:65536].decode("latin-1")))


class _List(NamedTuple):
    offset: int
    items: list[tuple[str, "str | _List"]]  # strings keep their quotes

    def all(self, key: str) -> list["str | _List"]:
        """Keys are case sensitive: "ID" is an attribute, unless there is no "id"."""
        exact = [value for name, value in self.items if name == key]
        return exact or [value for name, value in self.items if name.lower() == key]

    def lists(self, key: str) -> list["_List"]:
        return [value for value in self.all(key) if isinstance(value, _List)]

    def texts(self, key: str) -> list[str]:
        return [_value(value) for value in self.all(key) if isinstance(value, str)]


class _Fault(Exception):
    """Its arguments are an offset and a cause."""


def read(text: Text) -> Iterator[Sketch]:
    content = text.decoded()
    start = _START.search(content)
    if start is None:
        raise text.error(None, 'there is no "graph ["')
    try:
        for graph in _graphs(content, start.start(1)):
            yield _named_graph(graph).sketch(text)
    except _Fault as fault:
        offset, cause = fault.args
        raise text.error(content.count("\n", 0, offset) + 1, cause) from None


def _graphs(content: str, start: int) -> Iterator[_List]:
    path, key = [("", _List(start, []))], None
    for match in _TOKEN.finditer(content, start):
        token, offset = match[0], match.start()
        if token[0] == "#":
            continue
        if token == '"':
            raise _Fault(offset, "a quote is never closed")
        if key is None and token == "]" and len(path) > 1:
            name, closed = path.pop()
            if len(path) == 1 and name.lower() == "graph":
                yield closed
            elif len(path) == 1 and name.lower() in ("node", "edge"):
                raise _Fault(closed.offset, f"this {name} is in no graph")
            elif len(path) == 2:
                path[-1][1].items.append((name, closed))
        elif key is None and (token[0].isalpha() or token[0] == "_"):
            key = token
        elif key is None or token == "]":
            raise _Fault(offset, f"expected a {'value' if key else 'key'}, not {excerpt(token)}")
        elif token == "[":
            path.append((key, _List(offset, [])))
            key = None
            if len(path) > MAX_NESTING + 1:
                raise _Fault(offset, f"nested deeper than the limit of {MAX_NESTING}")
        else:
            if key.lower() in ("id", "label", "source", "target"):
                path[-1][1].items.append((key, token))
            key = None
    if len(path) > 1:
        raise _Fault(path[-1][1].offset, f'"{path[-1][0][:40]} [" is never closed; is it cut off?')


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


def _single(item: _List, kind: str, key: str) -> str:
    values = set(item.texts(key))
    if len(values) != 1:
        raise _Fault(item.offset, f"this {kind} has {'more than one' if values else 'no'} {key}")
    return values.pop()


def _named_graph(whole: _List) -> NamedGraph:
    """A node without an id is in no edge, and gets the lowest number that is free."""
    graph, nodes = NamedGraph(), whole.lists("node")
    edges = [[_single(e, "edge", end) for end in ("source", "target")] for e in whole.lists("edge")]
    names = [_single(node, "node", "id") if node.all("id") else None for node in nodes]
    taken = set(itertools.chain(names, *edges)) if None in names else set()
    free = (name for name in map(str, itertools.count()) if name not in taken)
    for node, name in zip(nodes, names, strict=True):
        if name in graph.declared:
            raise _Fault(node.offset, f"two nodes have the id {excerpt(name)}")
        graph.declare(next(free) if name is None else name, next(iter(node.texts("label")), None))
    for source, target in edges:
        graph.add_edge(source, target)
    return graph


def write(graph: LabeledGraph) -> Iterator[str]:
    yield "graph [\n"
    for number, label in enumerate(map(str, graph.labels), 1):
        if label in ("()", "[]"):
            remark = f"NetworkX will not read the label {label} from GML: use GraphML"
            warn(f"{graph.name}: {remark}", UserWarning)
        escaped = re.sub(r'[^ -~]|[&"]', lambda match: f"&#{ord(match[0])};", label)
        yield f'  node [ id {number} label "{escaped}" ]\n'
    yield from edge_lines(graph.adjacency, "  edge [ source %d target %d ]\n")
    yield "]\n"
