"""Read Graphviz DOT. Vertices go by their ids, and a subgraph stands for all its vertices.

pydot takes time exponential in the nesting, and both it and Graphviz's own parser pass over
whatever follows the last graph that they understand.
"""

import itertools
import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from grundy.errors import GrundyError, excerpt
from grundy.io.sources.raw_graph import NamedGraph, RawGraph
from grundy.io.sources.text import Text
from grundy.system.limits import EXPANSION_FROM_BYTES, MAX_EXPANSION, MAX_NESTING

_GAP = r"(?:\s++|//.*+|#.*+|/\*(?s:.*?)\*/)*+"
_NAME = r"[A-Za-z_\x80-\U0010ffff][0-9A-Za-z_\x80-\U0010ffff]*+"
_QUOTED = r'"(?:[^"\\]++|\\(?s:.))*+"'
_NUMERAL = r"-?(?:\.[0-9]+|[0-9]+(?:\.[0-9]*)?)"
_TOKEN = re.compile(rf"{_GAP}(?:(--|->)|({_NAME})|({_NUMERAL})|({_QUOTED})|(?s:(.))|\Z)")
_START = re.compile(
    rf"(?i){_GAP}(?:strict\b{_GAP})?(?:di)?graph\b{_GAP}(?:[\w.-]+|{_QUOTED})?{_GAP}\{{(?!\}}\n.|')"
)
_KEYWORDS = "strict", "graph", "digraph", "subgraph", "node", "edge"
_ID, _END = "id", "the end"


def matches(text: Text) -> bool:
    return bool(_START.match(text.data[:65536].decode(errors="replace")))


def read(text: Text) -> Iterator[RawGraph]:
    parser = _Parser(text)
    while parser.kind != _END:
        yield parser.graph().raw_graph(text)


class _Scope(NamedTuple):
    vertices: dict[str, None]
    subgraphs: dict[str, "_Scope"]  # one that is named again goes on where it stopped


class _Parser:
    """A recursive descent parser for the grammar at graphviz.org/doc/info/lang.html."""

    def __init__(self, text: Text) -> None:
        self._text, self._content = text, text.decoded()
        self._offset, self._graph = 0, NamedGraph()
        self.kind = self._value = ""
        self._advance()

    def _error(self, cause: str) -> GrundyError:
        return self._text.error(self._content.count("\n", 0, self._offset) + 1, cause)

    def _advance(self) -> None:
        token = _TOKEN.match(self._content, self._offset)
        assert token is not None
        self._offset = token.end()
        operator, name, numeral, quoted, mark = token.groups()
        self._value = operator or name or numeral or mark or ""
        if name and name.lower() in _KEYWORDS:
            self.kind = name.lower()
        elif quoted:
            self.kind, self._value = _ID, re.sub(r"\\(?s:.)", _unescaped, quoted[1:-1])
        elif mark == "<":
            self.kind, self._value = _ID, self._html()
        elif name or numeral:
            self.kind = _ID
        else:
            self.kind = "--" if operator else mark or _END
        self._is_glued = bool(
            numeral and re.match(r"[\w.]", self._content[token.end() : token.end() + 1])
        )

    def _html(self) -> str:
        start, depth = self._offset, 1
        for bracket in re.compile("[<>]").finditer(self._content, start):
            depth += 1 if bracket[0] == "<" else -1
            if depth == 0:
                self._offset = bracket.end()
                return self._content[start : bracket.start()]
        raise self._error('a "<" is never closed')

    def _accept(self, *kinds: str) -> bool:
        if is_there := self.kind in kinds:
            self._advance()
        return is_there

    def _expect(self, kind: str, what: str) -> str:
        value = self._value
        if not self._accept(kind):
            found = "the end; is it cut off?" if self.kind == _END else excerpt(value)
            raise self._error(f"expected {what} in DOT, not {found}")
        return value

    def _id(self) -> str:
        name = self._expect(_ID, "a name")
        while self._accept("+"):
            name += self._expect(_ID, "a string")
        return name

    def graph(self) -> NamedGraph:
        self._graph = NamedGraph()
        self._accept("strict")
        if not self._accept("digraph"):
            self._expect("graph", '"graph" or "digraph"')
        if self.kind == _ID:
            self._id()
        self._block(_Scope({}, {}), depth=1)
        self._accept(";")
        return self._graph

    def _block(self, scope: _Scope, depth: int) -> None:
        if depth > MAX_NESTING:
            raise self._error(f"nested deeper than the limit of {MAX_NESTING}")
        self._expect("{", '"{"')
        while not self._accept("}"):
            if not self._accept("graph", "node", "edge", ";"):
                self._statement(scope, depth)
            self._attributes()

    def _statement(self, scope: _Scope, depth: int) -> None:
        """Parse a statement.

        A subgraph in it counts with all that it holds at the statement's end.
        """
        ends = [self._end(scope, depth)]
        while self._accept("--"):
            ends.append(self._end(scope, depth))
        for tails, heads in itertools.pairwise(ends):
            edges = len(self._graph.ends) // 2 + len(tails) * len(heads)
            if 16 * edges > max(EXPANSION_FROM_BYTES, MAX_EXPANSION * len(self._content)):
                raise self._error(f"expands past the limit of {MAX_EXPANSION} times its size")
            for tail in tails:
                for head in heads:
                    self._graph.add_edge(tail, head)

    def _end(self, scope: _Scope, depth: int) -> Collection[str]:
        """Parse one end of an edge and return its vertices.

        A setting such as "rankdir=LR" has none.
        """
        if self.kind in ("subgraph", "{"):
            inner = _Scope({}, {})
            if self._accept("subgraph") and self.kind == _ID:
                inner = scope.subgraphs.setdefault(self._id(), inner)
            self._block(inner, depth + 1)
            scope.vertices.update(inner.vertices)
            return inner.vertices
        names: list[str] = []
        while not names or self._accept(","):
            if self._is_glued:
                raise self._error(f"a name that starts with {excerpt(self._value)} needs quotes")
            names.append(self._id())
            if len(names) == 1 and self._accept("="):
                self._id()
                return []
            while self._accept(":"):  # a port
                self._id()
            self._graph.add_vertex(names[-1])
            scope.vertices[names[-1]] = None
        return names

    def _attributes(self) -> None:
        while self._accept("["):
            while not self._accept("]"):
                if not self._accept("=", ",", ";"):
                    self._id()


def _unescaped(escape: re.Match[str]) -> str:
    return {'\\"': '"', "\\\n": ""}.get(escape[0], escape[0])
