"""Read and write Pajek networks. NetworkX fails on lists, and on vertices without lines."""

import html
import itertools
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from grundy.errors import GrundyError, excerpt, warn
from grundy.io.labeled import LabeledGraph
from grundy.io.sources.numbered import COUNTED_FROM_ZERO, edge_lines
from grundy.io.sources.raw_graph import RawGraph, distinct_labels, typed
from grundy.io.sources.scanner import make_syntax, room_for_pairs, scan_pairs
from grundy.io.sources.text import Text, normalized
from grundy.kernels.arrays import Longs, longs

_FIELD = re.compile(r'"([^"]*)"|([^\s,;]+)')
# After a number and a blank, commas and inner quotes belong to the label.
_VERTEX_LINE = re.compile(r'\s*([0-9]+)\s+(?:"(.*?)"[,;]*(?!\S)|(\S*[^\s,;]\S*))')
# NetworkX 3.7 escapes quotes and backslashes, and always gives a position. Pajek has no escapes.
_ESCAPED_LINE = re.compile(r'\s*([0-9]+)\s+"((?:[^"\\]|\\["\\])*+)"\s+\S+\s+\S+\s+[a-z]')
_SECTIONS = ("edges", "arcs", "edgeslist", "arcslist", "matrix")
_OTHER_OBJECTS = ("partition", "vector", "permutation", "cluster", "hierarchy")


def matches(text: Text) -> bool:
    return bool(re.search(rb'(?im)^[ \t"]*\*(vertices|network)\b', text.data[:65536]))


class _Section(NamedTuple):
    """A line that starts with "*", and the lines below it."""

    name: str
    fields: list[str]
    line: int
    body: Text

    def lines(self, offset: int = 0) -> Iterator[tuple[int, str]]:
        """Yield the number and the text of each line that is neither blank nor a comment."""
        first = self.line + self.body.line_of(offset)
        for line, content in enumerate(self.body.data[offset:].decode().split("\n"), first):
            if content.lstrip(' \t",;')[:1] not in "%#":
                yield line, content


def _sections(text: Text) -> Iterator[_Section]:
    starts, star = [], text.data.find(b"*")
    while star >= 0:
        start = text.data.rfind(b"\n", 0, star) + 1
        if not text.data[start:star].strip(b' \t"'):
            starts.append(start)
        star = text.data.find(b"*", text.past_line(star))
    line, counted_to = 1, 0
    for start, stop in itertools.pairwise([*starts, len(text.data)]):
        line, counted_to = line + text.data.count(b"\n", counted_to, start), start
        below = text.past_line(start)
        name, *fields = _fields(text.data[start:below].decode())
        yield _Section(name[1:].lower(), fields, line, replace(text, data=text.data[below:stop]))


def _fields(content: str) -> list[str]:
    """Return the fields of a line, without a comment at its end."""
    fields = [quoted or bare for quoted, bare in _FIELD.findall(content)]
    return fields[: fields.index("%", 1)] if "%" in fields[1:] else fields


class _Network:
    """Collects the sections of one network, starting with that of its vertices."""

    def __init__(self, text: Text, vertices: _Section) -> None:
        line, fields = vertices.line, vertices.fields
        self._text = text
        self._size = text.whole_number(line, "".join(fields[:1]), "the number of vertices")
        text.check_size(line, self._size)
        # In a two-mode network, a matrix has the first mode as rows and the second as columns.
        self._rows = text.whole_number(line, fields[1], "the first mode") if fields[1:] else 0
        self._labels: dict[int, str] = {}
        self._by_label: dict[str, int] = {}
        self._edges = [longs((0, 2))]  # as the file numbers the vertices
        self._entries: list[Longs] = []  # of matrices, from 0
        for line, content in vertices.lines():
            self._add_vertex(line, content)

    def _vertex(self, line: int, field: str) -> int:
        if field in self._by_label and not field.isdigit():
            return self._by_label[field]
        number = self._text.whole_number(line, field.removeprefix("-"), "a vertex")
        if number > self._size:
            raise self._text.error(line, f"vertex {number} is outside the range 1 to {self._size}")
        return number

    def _add_vertex(self, line: int, content: str) -> None:
        if parts := _ESCAPED_LINE.match(content):
            fields = [parts[1], re.sub(r"\\(.)", r"\1", parts[2])]
        elif (parts := _VERTEX_LINE.match(content)) and parts[3] != "%":
            fields = [parts[1], parts[3] or parts[2]]
        else:
            fields = _fields(content)
        vertex = self._vertex(line, fields[0])
        if vertex in self._labels and fields[1:2] != [self._labels[vertex]]:
            raise self._text.error(line, f"vertex {vertex} has two lines")
        if fields[1:]:
            self._labels[vertex], self._by_label[fields[1]] = fields[1], vertex

    def add_edges(self, section: _Section) -> None:
        """Add a section of edges or arcs, or of their lists."""
        is_list, offset, ends = section.name.endswith("list"), 0, list[int]()
        if not is_list:
            pairs, syntax = room_for_pairs(section.body), make_syntax(b"%#", highest=self._size)
            count, offset = scan_pairs(section.body, 0, syntax, pairs)
            self._edges.append(pairs[:count])
        for line, content in section.lines(offset):
            first, *others = _fields(content)
            if first.endswith(":") and others:  # the number of a relation
                first, *others = others
            if not (is_list or others):
                raise self._text.error(line, "an edge needs two vertices")
            for other in others if is_list else others[:1]:
                ends += self._vertex(line, first), self._vertex(line, other)
        self._edges.append(np.array(ends, np.int64).reshape(-1, 2))

    def add_matrix(self, section: _Section) -> None:
        values: list[float] = []
        for line, content in section.lines():
            try:
                values += map(float, _fields(content))
            except ValueError:
                raise self._text.error(line, f"expected numbers, not {excerpt(content)}") from None
        width = self._size - self._rows
        expected = (self._rows or self._size) * width
        if len(values) > expected:
            raise self._text.error(section.line, "the matrix has too many values")
        self._text.check_count(len(values), expected, "value of the matrix", "values of the matrix")
        rows, columns = np.divmod(np.flatnonzero(values), max(width, 1))
        self._entries.append(np.column_stack((rows, self._rows + columns)))

    def raw_graph(self) -> RawGraph:
        edges, numbers = np.concatenate(self._edges), range(1, self._size + 1)
        if 0 in self._labels or edges.min(initial=1) == 0:
            if self._size in self._labels or edges.max(initial=0) == self._size:
                raise self._text.error(None, f"vertex 0 is outside the range 1 to {self._size}")
            self._text.warn(None, COUNTED_FROM_ZERO)
            numbers = range(self._size)
        names = (_unescaped(self._labels.get(vertex, str(vertex))) for vertex in numbers)
        labels = distinct_labels(self._text, names) if self._labels else None
        pairs = np.concatenate((edges - numbers.start, *self._entries))
        return RawGraph(typed(labels) if labels else numbers, pairs)


def _unescaped(label: str) -> str:
    """Undo entities such as &#34;, which igraph writes since Pajek cannot quote a quote."""
    if "&#" not in label:
        return label
    return re.sub(r"&#[0-9]{1,7};", lambda entity: html.unescape(entity[0]), label)


def read(text: Text) -> Iterator[RawGraph]:
    network, is_other_object = None, False
    for section in _sections(text):
        name = section.name
        if name == "network" or name in _OTHER_OBJECTS:
            is_other_object = name != "network"
        elif is_other_object:
            continue
        elif name == "vertices":
            if network:
                yield network.raw_graph()
            network = _Network(text, section)
        elif name not in _SECTIONS:
            if network and any(section.lines()):
                cause = f"the section {excerpt('*' + name)} is unknown, and may hold edges"
                raise text.error(section.line, f"{cause}: call it *Edges, or delete it")
        elif network is None:
            raise text.error(section.line, f"*{name.capitalize()} comes before *Vertices")
        elif name == "matrix":
            network.add_matrix(section)
        else:
            network.add_edges(section)
    if network:
        yield network.raw_graph()


def write(graph: LabeledGraph) -> Iterator[str]:
    yield f"*Vertices {graph.num_vertices}\n"
    altered = ""
    for number, label in enumerate(map(str, graph.labels), 1):
        if re.search(r'["\0\r\n]', label) or label != normalized(label):
            raise GrundyError(f"Pajek cannot hold the label {excerpt(label)}: use GraphML")
        if label.endswith("\\") or "\\\\" in label or re.search("&#[0-9]+;", label):
            altered = altered or label
        escaped = re.sub(r"&(?=#[0-9]+;)", "&#38;", label)
        yield f'{number} "{escaped}"\n'
    if altered:
        remark = f"NetworkX will misread the label {excerpt(altered)}: use GraphML"
        warn(f"{graph.name}: {remark}")
    yield "*Edges\n"
    yield from edge_lines(graph.adjacency, "%d %d\n")
