"""Read and write tables in text: edge lists, CSV and TSV, also those of SNAP and KONECT."""

import dataclasses
import re
from collections.abc import Iterator

import numpy as np

from grundy.errors import GrundyError, counted, excerpt, warn
from grundy.io.labeled import LabeledGraph
from grundy.io.sources.raw_graph import Fit, RawGraph, from_integers
from grundy.io.sources.text import Text
from grundy.io.tables import matrix
from grundy.io.tables.cells import MISSING, as_text_cell
from grundy.io.tables.chooser import read_table
from grundy.io.tables.delimited import TextTable

_DECLARED_EDGES = re.compile(
    rb"(?im)^#\s*Nodes:\s*\d+\s+Edges:\s*(\d{1,18})|\A%.*\n%\s*(\d{1,18}) \d+ \d+\s*$"
)
_KONECT = re.compile(rb"\s*%\s*(sym|asym|bip)\b")


def read(text: Text) -> Iterator[RawGraph]:
    konect, declared = _KONECT.match(text.data), _DECLARED_EDGES.search(text.data, 0, 4096)
    if konect or declared:
        text = _as_format(text, "edgelist")
    elif text.suggested == "matrix" and matrix.fit(TextTable(text)) >= Fit.LIKELY:
        text = _as_format(text, "matrix")
    for raw in read_table(TextTable(text)):
        if declared:
            text.check_count(np.size(raw.pairs) // 2, int(declared[1] or declared[2]), "edge")
        is_bipartite = konect and konect[1] == b"bip" and isinstance(raw.labels[0], int)
        yield _with_sides_apart(text, raw) if is_bipartite and len(raw.pairs) else raw


def _as_format(text: Text, format: str) -> Text:
    return dataclasses.replace(text, hints=text.hints._replace(format=text.hints.format or format))


def _with_sides_apart(text: Text, raw: RawGraph) -> RawGraph:
    pairs = np.array(raw.labels)[raw.pairs].reshape(-1, 2)
    shift = int(pairs[:, 0].max()) + (1 if pairs[:, 1].min() == 0 else 0)
    text.warn(None, f"the two sides are numbered apart, so {shift} is added to the second column")
    pairs[:, 1] += shift
    return from_integers(pairs)._replace(reading=raw.reading)


def _named_edges(graph: LabeledGraph, names: list[str], separator: str) -> Iterator[str]:
    if isolated := int(np.count_nonzero(graph.adjacency.degrees() == 0)):
        lost = counted(isolated, "isolated vertex", "isolated vertices")
        warn(f"{graph.name}: an edge list leaves out {lost}")
    for u, v in graph.adjacency.edges().tolist():
        yield f"{names[u]}{separator}{names[v]}\n"


def write_plain(graph: LabeledGraph) -> Iterator[str]:
    names = [str(label) for label in graph.labels]
    for name in names:
        if not re.fullmatch(r'[^\s#%/{",;|][^\s{",;|]*', name):
            raise GrundyError(f"a plain edge list cannot hold the label {excerpt(name)}: use CSV")
    for name in names:
        # NetworkX ends a line at "#", and a bracket that is left open would join two labels.
        if "#" in name or name in MISSING or (name.startswith("(") and not name.endswith(")")):
            remark = f"the label {excerpt(name)} may not survive in an edge list: use CSV"
            warn(f"{graph.name}: {remark}", UserWarning)
            break
    yield from _named_edges(graph, names, " ")


def write_csv(graph: LabeledGraph, separator: str = ",") -> Iterator[str]:
    yield f"source{separator}target\n"
    yield from _named_edges(graph, [_cell(label) for label in graph.labels], separator)


def write_tsv(graph: LabeledGraph) -> Iterator[str]:
    return write_csv(graph, "\t")


def _cell(label: object) -> str:
    if isinstance(label, int):
        return str(label)
    name = str(label)
    if not name or name != name.strip() or re.search(r"[\r\n]", name):
        raise GrundyError(f"a table cannot hold the label {excerpt(name)}: use GraphML")
    name = as_text_cell(name)
    needs_quotes = name in MISSING or re.search(r'[",;|\t{(]|^[-=+: ]+$', name)
    return '"' + name.replace('"', '""') + '"' if needs_quotes else name
