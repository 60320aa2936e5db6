"""Read and write tables in text: edge lists, CSV and TSV, also those of SNAP and KONECT."""

import itertools
import re
from collections.abc import Iterator

import numpy as np

from grundy.errors import GrundyError, excerpt
from grundy.io.labeled import LabeledGraph
from grundy.io.sources.numbered import edge_lines
from grundy.io.sources.raw_graph import RawGraph, from_integers
from grundy.io.sources.text import Text
from grundy.io.tables.cells import written_cell
from grundy.io.tables.delimited import text_table
from grundy.io.tables.edges import read_edges
from grundy.io.tables.rule import read_table, trimmed
from grundy.io.tables.table import Table

_SNAP = re.compile(rb"(?im)^#\s*Nodes:\s*(\d{1,18})\s+Edges:\s*(\d{1,18})")
_KONECT = re.compile(rb"\s*%\s*(sym|asym|bip)\b.*(?:\n%\s*(\d{1,18}) \d+ \d+[ \t]*\n)?")


def read(text: Text) -> Iterator[RawGraph]:
    table = text_table(text)
    snap, konect = _SNAP.search(text.data, 0, 4096), _KONECT.match(text.data)
    if text.hints.format not in (None, "edgelist", "csv", "tsv") or text.hints.wants_matrix:
        yield from read_table(table)
    elif snap:
        raw = _declared_edges(table, int(snap[2]))
        text.check_count(len(raw.labels), int(snap[1]), "vertex", "vertices")
        yield raw
    elif konect:
        raw = _declared_edges(table, int(konect[2] or 0))
        is_bipartite = konect[1] == b"bip" and len(raw.pairs) and isinstance(raw.labels[0], int)
        yield _with_sides_apart(text, raw) if is_bipartite else raw
    else:
        is_matrix = text.suggested == "matrix" and not text.hints.are_given
        yield from read_table(table.with_hints(format="matrix") if is_matrix else table)


def _declared_edges(table: Table, declared: int) -> RawGraph:
    """Read the rows under a comment that says that they are edges, and perhaps how many."""
    rows = int(np.count_nonzero(table.lengths > 1))
    table.origin.check_count(rows, declared, "edge")
    if rows > declared:  # some may be a title or a header
        return read_edges(trimmed(table.with_hints(format="edgelist")))
    return read_edges(table.with_hints(format="edgelist", header=False), has_lone_rows=True)


def _with_sides_apart(text: Text, raw: RawGraph) -> RawGraph:
    pairs = np.array(raw.labels)[raw.pairs].reshape(-1, 2)
    shift = int(pairs[:, 0].max()) + (1 if pairs[:, 1].min() == 0 else 0)
    text.warn(None, f"the two sides are numbered apart, so {shift} is added to the second column")
    pairs[:, 1] += shift
    return from_integers(pairs)._replace(reading=raw.reading)


def _lines(graph: LabeledGraph, names: list[str], separator: str) -> Iterator[str]:
    """Yield a line for each edge, and then one for each vertex that is in none."""
    yield from edge_lines(graph.adjacency, f"%s{separator}%s\n", names)
    for vertex in np.flatnonzero(graph.adjacency.degrees() == 0).tolist():
        yield f"{names[vertex]}{separator.strip(' ')}\n"


def write_plain(graph: LabeledGraph) -> Iterator[str]:
    names = [str(label) for label in graph.labels]
    for name in itertools.filterfalse(str.isalnum, names):
        if not re.fullmatch(r'[^\s#%/{",;|][^\s#{",;|]*', name):  # NetworkX ends a line at "#"
            raise GrundyError(f"a plain edge list cannot hold the label {excerpt(name)}: use CSV")
    yield from _lines(graph, names, " ")


def declaration(graph: LabeledGraph) -> str:
    """Return SNAP's comment, under which each row is an edge or a lone vertex."""
    return f"# Nodes: {graph.num_vertices} Edges: {graph.num_edges}\n"


def write_csv(graph: LabeledGraph, separator: str = ",") -> Iterator[str]:
    names, header = list(map(written_cell, graph.labels)), ["source", "target"]
    while header[0] in names or header[1] in names:  # else it might be an edge
        header = [f"{name}_" for name in header]
    yield f"{separator.join(header)}\n"
    yield from _lines(graph, names, separator)


def write_tsv(graph: LabeledGraph) -> Iterator[str]:
    return write_csv(graph, "\t")
