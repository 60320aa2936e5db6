"""Pajek networks and projects. NetworkX fails on lists, and on vertices without lines."""

import re
from collections.abc import Iterator

from grundy.errors import GrundyError, excerpt
from grundy.formats.labels import distinct_labels, typed
from grundy.formats.numbered import edge_lines
from grundy.formats.text import Text
from grundy.graph import Graph

_FIELD = re.compile(r'"([^"]*)"|([^\s,;]+)')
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
        self.ends: list[int] = []
        self.cell = 0

    def vertex(self, line: int, field: str) -> int:
        if field in self.by_label and not field.isdigit():
            return self.by_label[field]
        number = self.text.whole_number(line, field.removeprefix("-"), "a vertex")
        if not 1 <= number <= self.size:
            raise self.text.error(line, f"vertex {number} is outside the range 1 to {self.size}")
        return number - 1

    def add(self, line: int, section: str, fields: list[str]) -> None:
        if section == "matrix":
            self._add_cells(line, fields)
            return
        if fields[0].endswith(":") and fields[1:]:  # the number of a relation
            del fields[0]
        first = self.vertex(line, fields[0])
        if section == "vertices":
            if fields[1:]:
                self.labels[first], self.by_label[fields[1]] = fields[1], first
        elif section.endswith("list") or fields[1:]:
            for field in fields[1 : None if section.endswith("list") else 2]:
                self.ends += first, self.vertex(line, field)
        else:
            raise self.text.error(line, "an edge needs two vertices")

    def _add_cells(self, line: int, fields: list[str]) -> None:
        columns = self.size - self.first_mode
        for field in fields:
            if self.cell >= (self.first_mode or self.size) * columns:
                raise self.text.error(line, "the matrix has too many values")
            try:
                if float(field):
                    self.ends += self.cell // columns, self.first_mode + self.cell % columns
            except ValueError:
                raise self.text.error(line, f"expected a number, not {excerpt(field)}") from None
            self.cell += 1

    def build(self, index: int) -> Graph:
        if self.cell:
            cells = (self.first_mode or self.size) * (self.size - self.first_mode)
            self.text.check_count(self.cell, cells, "matrix value")
        names = (self.labels.get(vertex, str(vertex + 1)) for vertex in range(self.size))
        labels = distinct_labels(self.text, names) if self.labels else None
        return self.text.graph(
            typed(labels) if labels else range(1, self.size + 1), self.ends, index
        )


def read(text: Text) -> Iterator[Graph]:
    network, count, section, is_other_object = None, 0, "", False
    for line, content in enumerate(text.decoded().split("\n"), 1):
        fields = [quoted or bare for quoted, bare in _FIELD.findall(content)]
        if not any(fields) or fields[0].startswith(("%", "#")):
            continue
        if not fields[0].startswith("*"):
            if network and section and not is_other_object:
                network.add(line, section, fields)
            continue
        section = fields[0][1:].lower()
        if section == "network" or section in _OTHER_OBJECTS:
            section, is_other_object = "", section != "network"
        elif is_other_object:
            continue
        elif section == "vertices":
            if network:
                yield network.build(count)
                count += 1
            network = _Network(text, line, fields[1:])
        elif section not in _SECTIONS:
            raise text.error(line, f"unknown section {excerpt(fields[0])}")
        elif network is None:
            raise text.error(line, f"{fields[0]} comes before *Vertices")
        elif section == "matrix":
            network.cell = 0
    if network:
        yield network.build(count)


def write(graph: Graph) -> Iterator[str]:
    yield f"*Vertices {graph.num_vertices}\n"
    for number, label in enumerate(map(str, graph.vertices), 1):
        if re.search(r'["\r\n]', label):
            raise GrundyError(f"Pajek cannot hold the label {excerpt(label)}: use GraphML")
        yield f'{number} "{label}"\n'
    yield "*Edges\n"
    yield from edge_lines(graph, "%d %d\n")
