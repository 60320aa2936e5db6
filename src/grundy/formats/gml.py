"""GML. NetworkX refuses repeated edges, nodes without labels and text that is not ASCII."""

import html
import re
from collections.abc import Iterator

from grundy.errors import excerpt
from grundy.formats.labels import NamedGraph
from grundy.formats.numbered import edge_lines
from grundy.formats.text import Text
from grundy.graph import Graph
from grundy.limits import MAX_NESTING

_TOKEN = re.compile(r'#[^\n]*|"[^"]*"|[\[\]"]|[^\s\[\]"]+')
_ENTITY = re.compile(r"&(#[0-9]{1,7}|#x[0-9a-fA-F]{1,6}|\w+);")
_START = re.compile(r"(?im)^(?:[^#%\n]*?\s)?(graph\s*\[)")


def matches(text: Text) -> bool:
    return bool(_START.search(text.data[:65536].decode("latin-1")))


def read(text: Text) -> Iterator[Graph]:
    content = text.decoded()
    start = _START.search(content)
    if start is None:
        raise text.error(None, 'there is no "graph ["')
    graph, count, key = NamedGraph(), 0, None
    path: list[str] = []
    item: dict[str, str] = {}
    for match in _TOKEN.finditer(content, start.start(1)):
        token, cause = match[0], None
        if token[0] == "#":
            continue
        if token == '"':
            cause = "a quote is never closed"
        elif key is None and token == "]" and path:
            if path in (["graph", "node"], ["graph", "edge"]):
                cause, item = _add_item(graph, path[1], item), {}
            elif path == ["graph"]:
                yield graph.build(text, count)
                graph, count = NamedGraph(), count + 1
            path.pop()
        elif key is None and (token[0].isalpha() or token[0] == "_"):
            key = token.lower()
        elif key is None or token == "]":
            cause = f"expected a {'value' if key else 'key'}, not {excerpt(token)}"
        elif token == "[":
            path.append(key)
            key = None
            if len(path) > MAX_NESTING:
                cause = f"nested deeper than the limit of {MAX_NESTING}"
        else:
            if len(path) == 2 and path[1] in ("node", "edge"):
                item[key] = _ENTITY.sub(_character, token[1:-1]) if token[0] == '"' else token
            key = None
        if cause:
            raise text.error(content.count("\n", 0, match.start()) + 1, cause)
    if path:
        raise text.error(None, f'"{path[-1][:40]} [" is never closed; is it cut off?')


def _character(entity: re.Match[str]) -> str:
    code = int(entity[1][1:]) if entity[1][1:].isdigit() and entity[1][0] == "#" else None
    return chr(code) if code is not None and code < 0xD800 else html.unescape(entity[0])


def _add_item(graph: NamedGraph, kind: str, item: dict[str, str]) -> str | None:
    """Add a node or an edge, or say what is wrong with it."""
    for key in ("id",) if kind == "node" else ("source", "target"):
        if key not in item:
            return f"this {kind} has no {key}"
    if kind == "edge":
        graph.add_edge(item["source"], item["target"])
    elif item["id"] in graph.declared:
        return f"two nodes have the id {excerpt(item['id'])}"
    else:
        graph.declare(item["id"], item.get("label"))
    return None


def write(graph: Graph) -> Iterator[str]:
    yield "graph [\n"
    for number, label in enumerate(map(str, graph.vertices), 1):
        escaped = re.sub(r'[^ -~]|[&"]', lambda match: f"&#{ord(match[0])};", label)
        yield f'  node [ id {number} label "{escaped}" ]\n'
    yield from edge_lines(graph, "  edge [ source %d target %d ]\n")
    yield "]\n"
