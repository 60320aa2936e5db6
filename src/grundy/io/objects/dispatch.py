"""Choose the reading of a Python object."""

import io
import os
from collections.abc import Hashable, Iterable, Mapping, Sized
from typing import Any

import numpy as np

from grundy.errors import GrundyError, excerpt
from grundy.io.objects.documents import names_parts, read_document
from grundy.io.objects.edges import from_edges, from_mapping
from grundy.io.objects.frames import is_frame, read_frame
from grundy.io.objects.libraries import is_edge_view, read_library_graph
from grundy.io.objects.matrices import read_sparse
from grundy.io.objects.rows import read_array, read_rows
from grundy.io.sources.conflicts import with_conflicts
from grundy.io.sources.origin import Hints, ObjectOrigin, Origin
from grundy.io.sources.raw_graph import RawGraph
from grundy.io.tables.chooser import READINGS
from grundy.system.limits import check_choice


def read_object(
    graph: Any, hints: Hints, vertices: Iterable[Hashable] = (), prefers_edges: bool = False
) -> RawGraph:
    """Read any object that holds a graph.

    `vertices` come first, and with `prefers_edges` a small square array is taken for edges.
    """
    if hints.format is not None:
        check_choice("format of an object", hints.format, ["edgelist", *READINGS])
    origin = ObjectOrigin(f"the {type(graph).__name__}", hints)
    try:
        index = {vertex: position for position, vertex in enumerate(dict.fromkeys(vertices))}
    except TypeError:
        raise GrundyError(
            f"the vertices must be hashable labels, not {excerpt(vertices)}"
        ) from None
    if None in index and isinstance(graph, list | tuple):  # then None marks no missing end
        return with_conflicts(origin, from_edges(origin, graph, index))
    if index and hints.wants_matrix:
        raise GrundyError(f"the vertices are the {hints.conflicts} of the matrix: leave them out")
    raw = _read(origin, graph, prefers_edges)
    raw = raw.noting(format=raw.reading.format or "edgelist")
    if index:
        moved = np.array([index.setdefault(label, len(index)) for label in raw.labels], np.int64)
        raw = raw._replace(labels=tuple(index), pairs=moved[np.asarray(raw.pairs, np.int64)])
    return with_conflicts(origin, raw)


def is_one_graph(item: object) -> bool:
    """Return whether an object is one graph or table of a library, and not a collection."""
    marks = "is_multigraph", "get_edgelist", "node_indices", "tocoo"
    return is_frame(item) or is_edge_view(item) or any(hasattr(item, mark) for mark in marks)


def _is_given_as_table(origin: Origin, graph: Any) -> bool:
    """Return whether the options say that it is a table.

    `columns` alone may also name the fields of the edges in a document.
    """
    hints = origin.hints
    if hints.format is not None or hints.header is not None or hints.wants_matrix:
        return True
    if hints.columns is None or not isinstance(graph, Mapping):
        return False
    return len({len(value) if isinstance(value, Sized) else None for value in graph.values()}) == 1


def _read(origin: Origin, graph: Any, prefers_edges: bool) -> RawGraph:
    if is_frame(graph):  # first, since its columns may be named like any attribute
        return read_frame(origin, graph)
    if (raw := read_library_graph(graph)) is not None:
        return raw
    if is_edge_view(graph):
        return from_edges(origin, (edge[:2] for edge in graph))
    if hasattr(graph, "to_networkx") and hasattr(graph, "num_edges"):  # one of our own
        raw = from_edges(origin, graph.edges, graph.vertices)
        return raw._replace(name=graph.name, reading=graph.reading)
    if hasattr(graph, "tocoo"):
        return read_sparse(origin, graph)
    if hasattr(graph, "iloc"):  # a Series: of edges, or of neighbors by vertex
        is_edges = graph.index.dtype.kind == "i" and all(isinstance(e, tuple) for e in graph)
        if is_edges or not graph.index.is_unique or graph.index.nlevels > 1:
            return read_rows(origin, graph)
        return from_mapping(origin, graph.to_dict())
    if hasattr(graph, "__array__"):
        array = graph.filled(0) if isinstance(graph, np.ma.MaskedArray) else graph
        return read_array(origin, np.asarray(array), prefers_edges)
    if not _is_given_as_table(origin, graph) and (found := read_document(origin, graph)):
        if found[1:]:
            raise origin.error(None, f"this holds {len(found):,} graphs: pass one at a time")
        return found[0]
    if isinstance(graph, Mapping):
        if not origin.hints.are_given and names_parts(graph):
            option = origin.option("format", "adjlist")
            remark = f"no list of edges is found, so the keys are vertices, as with {option}"
            origin.warn(None, remark)
        return from_mapping(origin, graph)
    if isinstance(graph, str | bytes | os.PathLike | io.IOBase):
        raise GrundyError(f"{excerpt(graph)} holds no edges: give grundy.read the path of a file")
    if not isinstance(graph, Iterable):
        raise GrundyError(f"{excerpt(graph)} is not a graph, a path, a matrix or a list of edges")
    return read_rows(origin, graph)
