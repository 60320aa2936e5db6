"""Write edge lists: plain, CSV and TSV."""

import re
from collections.abc import Iterator

import numpy as np

from grundy.errors import GrundyError, counted, excerpt, warn
from grundy.formats.cells import as_text_cell
from grundy.graph import Graph


def _named_edges(graph: Graph, names: list[str], separator: str) -> Iterator[str]:
    if isolated := int(np.count_nonzero(graph._adjacency.degrees() == 0)):
        lost = counted(isolated, "isolated vertex", "isolated vertices")
        warn(f"{graph.name}: an edge list leaves out {lost}")
    for u, v in graph._adjacency.edges().tolist():
        yield f"{names[u]}{separator}{names[v]}\n"


def write_plain(graph: Graph) -> Iterator[str]:
    names = [str(label) for label in graph.vertices]
    for name in names:
        if not re.fullmatch(r'[^\s#%/{",;|][^\s{",;|]*', name):
            raise GrundyError(f"a plain edge list cannot hold the label {excerpt(name)}: use CSV")
    yield from _named_edges(graph, names, " ")


def write_csv(graph: Graph, separator: str = ",") -> Iterator[str]:
    yield f"source{separator}target\n"
    yield from _named_edges(graph, [_cell(label) for label in graph.vertices], separator)


def write_tsv(graph: Graph) -> Iterator[str]:
    return write_csv(graph, "\t")


def _cell(label: object) -> str:
    if isinstance(label, int):
        return str(label)
    name = str(label)
    if not name or name != name.strip() or re.search(r"[\r\n]", name):
        raise GrundyError(f"a table cannot hold the label {excerpt(name)}: use GraphML")
    name = as_text_cell(name)
    return '"' + name.replace('"', '""') + '"' if re.search(r'[",;|\t{]', name) else name
