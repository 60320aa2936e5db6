"""Read and write Pajek networks. NetworkX fails on lists, and on vertices without lines."""

import html
import re
from collections.abc import Iterator

from grundy.errors import GrundyError, excerpt, warn
from grundy.io.labeled import LabeledGraph
from grundy.io.sources.numbered import COUNTED_FROM_ZERO, edge_lines
from grundy.io.sources.raw_graph import RawGraph, distinct_labels, typed
from grundy.io.sources.text import Text

_FIELD = re.compile(r'"([^"]*)"|([^\s,;]+)')
# After a number and a blank, commas and inner quotes belong to the label.
_VERTEX_LINE = re.compile(r'\s*([0-9]+)\s+(?:"(.*?)"[,;]*(?!\S)|(\S*[^\s,;]\S*))')
# NetworkX 3.7 escapes quotes and backslashes, and always gives a position. Pajek has no escapes.
_ESCAPED_LINE = re.compile(r'\s*([0-9]+)\s+"((?:[^"\\]|\\["\\])*+)"\s+\S+\s+\S+\s+[a-z]')
_SECTIONS = ("vertices", "edges", "arcs", "edgeslist", "arcslist", "matrix")
_OTHER_OBJECTS = ("partition", "vector", "permutation", "cluster", "hierarchy")


def matches(text: Text) -> bool:
    return bool(re.search(rb'(?im)^[ \t"]*\*(vertices|network)\b', text.data[:65536]))


class _Network:
    def __init__(self, text: Text, line: int, fields: list[str]) -> None:
        self.text = text
        self.size = text.whole_number(line, "".join(fields[:1]), "the number of vertices")
        text.check_size(line, self.size)
        # In a two-mode network, a matrix has the first mode as rows and the second as columns.
        self.first_mode = text.whole_number(line, fields[1], "the first mode") if fields[1:] else 0
        self.labels: dict[int, str] = {}
        self.by_label: dict[str, int] = {}
        self.ends: list[int] = []  # as the file numbers them
        self.entries: list[int] = []  # of a matrix, from 0
        self.cell = 0
        self.zero_line: int | None = None  # where vertex 0 is first named
        self.has_last = False

    def vertex(self, line: int, field: str) -> int:
        if field in self.by_label and not field.isdigit():
            return self.by_label[field]
        number = self.text.whole_number(line, field.removeprefix("-"), "a vertex")
        self.has_last |= number == self.size
        if number == 0:
            self.zero_line = self.zero_line or line
        if number > self.size:
            raise self._outside(line, number)
        if self.zero_line and self.has_last:
            raise self._outside(self.zero_line, number=0)
        return number

    def _outside(self, line: int, number: int) -> GrundyError:
        return self.text.error(line, f"vertex {number} is outside the range 1 to {self.size}")

    def add(self, line: int, section: str, fields: list[str]) -> None:
        if section == "matrix":
            self._add_cells(line, fields)
            return
        if fields[0].endswith(":") and fields[1:]:  # the number of a relation
            del fields[0]
        first = self.vertex(line, fields[0])
        if section == "vertices":
            if first in self.labels and fields[1:2] != [self.labels[first]]:
                raise self.text.error(line, f"vertex {first} has two lines")
            if fields[1:]:
                self.labels[first], self.by_label[fields[1]] = fields[1], first
        elif section.endswith("list"):
            for field in fields[1:]:
                self.ends += first, self.vertex(line, field)
        elif len(fields) > 1:
            self.ends += first, self.vertex(line, fields[1])
        else:
            raise self.text.error(line, "an edge needs two vertices")

    def _add_cells(self, line: int, fields: list[str]) -> None:
        columns = self.size - self.first_mode
        for field in fields:
            if self.cell >= (self.first_mode or self.size) * columns:
                raise self.text.error(line, "the matrix has too many values")
            try:
                if float(field):
                    self.entries += self.cell // columns, self.first_mode + self.cell % columns
            except ValueError:
                raise self.text.error(line, f"expected a number, not {excerpt(field)}") from None
            self.cell += 1

    def raw_graph(self) -> RawGraph:
        if self.cell:
            cells = (self.first_mode or self.size) * (self.size - self.first_mode)
            self.text.check_count(self.cell, cells, "matrix value")
        if self.zero_line:
            self.text.warn(None, COUNTED_FROM_ZERO)
        numbers = range(self.size) if self.zero_line else range(1, self.size + 1)
        names = (_unescaped(self.labels.get(vertex, str(vertex))) for vertex in numbers)
        labels = distinct_labels(self.text, names) if self.labels else None
        return RawGraph(
            typed(labels) if labels else numbers,
            [end - numbers.start for end in self.ends] + self.entries,
        )


def _unescaped(label: str) -> str:
    """Undo entities such as &#34;, which igraph writes since Pajek cannot quote a quote."""
    return re.sub(r"&#[0-9]{1,7};", lambda entity: html.unescape(entity[0]), label)


def read(text: Text) -> Iterator[RawGraph]:
    network, section, is_other_object = None, "", False
    for line, content in enumerate(text.decoded().split("\n"), 1):
        fields = [quoted or bare for quoted, bare in _FIELD.findall(content)]
        if "%" in fields[1:]:  # a comment to the end of the line
            del fields[fields.index("%", 1) :]
        if not any(fields) or fields[0].startswith(("%", "#")):
            continue
        if not fields[0].startswith("*"):
            if section == "vertices" and (parts := _ESCAPED_LINE.match(content)):
                fields = [parts[1], re.sub(r"\\(.)", r"\1", parts[2])]
            elif section == "vertices" and (parts := _VERTEX_LINE.match(content)):
                fields = [parts[1], parts[3] or parts[2]]
            if network and section in _SECTIONS and not is_other_object:
                network.add(line, section, fields)
            elif network and section and not is_other_object:
                text.warn(line, f"passed over, under the unknown section {excerpt('*' + section)}")
                section = ""
            continue
        section = fields[0][1:].lower()
        if section == "network" or section in _OTHER_OBJECTS:
            section, is_other_object = "", section != "network"
        elif is_other_object:
            continue
        elif section == "vertices":
            if network:
                yield network.raw_graph()
            network = _Network(text, line, fields[1:])
        elif section not in _SECTIONS:
            continue
        elif network is None:
            raise text.error(line, f"{fields[0]} comes before *Vertices")
        elif section == "matrix":
            network.cell = 0
    if network:
        yield network.raw_graph()


def write(graph: LabeledGraph) -> Iterator[str]:
    yield f"*Vertices {graph.num_vertices}\n"
    altered = ""
    for number, label in enumerate(map(str, graph.labels), 1):
        if re.search(r'["\r\n]', label):
            raise GrundyError(f"Pajek cannot hold the label {excerpt(label)}: use GraphML")
        if label.endswith("\\") or "\\\\" in label or re.search("&#[0-9]+;", label):
            altered = altered or label
        escaped = re.sub(r"&(?=#[0-9]+;)", "&#38;", label)
        yield f'{number} "{escaped}"\n'
    if altered:
        remark = f"NetworkX will misread the label {excerpt(altered)}: use GraphML"
        warn(f"{graph.name}: {remark}", UserWarning)
    yield "*Edges\n"
    yield from edge_lines(graph.adjacency, "%d %d\n")
