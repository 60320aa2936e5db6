"""Choose the reading of a Python object."""

import io
import os
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from grundy.errors import GrundyError, excerpt
from grundy.io.objects.documents import read_one
from grundy.io.objects.libraries import is_edge_view, read_library_graph
from grundy.io.objects.rows import from_edges, is_frame, read_array, read_frame
from grundy.io.sources.matrices import with_conflicts
from grundy.io.sources.origin import Hints, ObjectOrigin, Origin
from grundy.io.sources.raw_graph import RawGraph
from grundy.io.sources.sparse import read_sparse
from grundy.io.tables.rule import READINGS
from grundy.system.limits import check_choice


def read_object(graph: Any, hints: Hints, vertices: Iterable[Hashable] = ()) -> RawGraph:
    """Read any object that holds a graph. `vertices` come first, and may be in no edge."""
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
        return with_conflicts(
            origin, from_edges(origin, (tuple(edge)[:2] for edge in graph), index)
        )
    if index and hints.wants_matrix:
        raise GrundyError(f"the vertices are the {hints.conflicts} of the matrix: leave them out")
    raw = _read(origin, graph)
    raw = raw.noting(format=raw.reading.format or "edgelist")
    if index:
        moved = np.array([index.setdefault(label, len(index)) for label in raw.labels], np.int64)
        raw = raw._replace(
            labels=tuple(index), indices=(), pairs=moved[np.asarray(raw.pairs, np.int64)]
        )
    return with_conflicts(origin, raw)


def is_one_graph(item: object) -> bool:
    """Return whether an object is one graph or table of a library, and not a collection."""
    marks = "is_multigraph", "get_edgelist", "node_indices", "tocoo"
    return is_frame(item) or is_edge_view(item) or any(hasattr(item, mark) for mark in marks)


def _read(origin: Origin, graph: Any) -> RawGraph:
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
        return read_sparse(origin, graph).noting(format=origin.hints.format or "matrix")
    if hasattr(graph, "iloc"):  # a Series: of edges, or of neighbors by vertex
        is_edges = graph.index.dtype.kind == "i" and all(isinstance(e, tuple) for e in graph)
        is_keyed = graph.index.is_unique and graph.index.nlevels == 1
        return read_one(origin, graph.to_dict() if is_keyed and not is_edges else graph.tolist())
    if hasattr(graph, "__array__"):
        array = graph.filled(0) if isinstance(graph, np.ma.MaskedArray) else graph
        return read_array(origin, np.asarray(array))
    if isinstance(graph, str | bytes | os.PathLike | io.IOBase):
        raise GrundyError(f"{excerpt(graph)} holds no edges: give grundy.read the path of a file")
    if not isinstance(graph, Iterable):
        raise GrundyError(f"{excerpt(graph)} is not a graph, a path, a matrix or a list of edges")
    return read_one(origin, graph if isinstance(graph, Mapping) else list(graph))
