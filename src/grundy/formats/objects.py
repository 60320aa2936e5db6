"""Graphs from Python objects."""

import os
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from grundy.errors import GrundyError, excerpt
from grundy.graph import Graph, from_indices
from grundy.limits import check_graph_size

# A Graph, a NetworkX graph, a path, an iterable of edges, a mapping from each vertex to its
# neighbors, or a NumPy or SciPy adjacency matrix.
GraphLike = Any


def as_graph(graph: GraphLike) -> Graph:
    if isinstance(graph, Graph):
        return graph
    if isinstance(graph, str | os.PathLike):
        from grundy.formats.reading import read

        return read(graph)
    if hasattr(graph, "is_multigraph"):
        return Graph(graph.edges(), graph.nodes, name=str(graph.name or "graph"))
    if hasattr(graph, "tocoo"):
        return _from_matrix(graph)
    if hasattr(graph, "__array__"):
        return _from_array(np.asarray(graph))
    if isinstance(graph, Mapping):
        if not all(isinstance(around, Iterable) for around in graph.values()):
            raise GrundyError("a mapping must give the neighbors of each vertex")
        return Graph(((u, v) for u, around in graph.items() for v in around), graph)
    if not isinstance(graph, Iterable):
        raise GrundyError(f"{excerpt(graph)} is not a graph, a path, a matrix or a list of edges")
    if (
        isinstance(graph, list)
        and len(graph) > 2
        and all(_is_matrix_row(row, len(graph)) for row in graph)
    ):
        return _from_matrix(np.array(graph))
    return Graph(graph)


def _is_matrix_row(row: object, size: int) -> bool:
    return isinstance(row, list) and len(row) == size and all(cell in (0, 1) for cell in row)


def _from_array(array: Any) -> Graph:
    """A square array is an adjacency matrix; any other with two columns is a list of edges."""
    if array.ndim != 2 or array.shape[1] != 2:
        return _from_matrix(array)
    if len(array) != 2 or array.dtype.kind not in "biufc":
        return Graph(array.tolist())
    if array[0, 1] != array[1, 0] and not np.isin(array, (0, 1)).all():
        raise GrundyError("a 2 by 2 array could be a matrix or two edges: pass edges as a list")
    return _from_matrix(array)


def _from_matrix(matrix: Any) -> Graph:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise GrundyError(f"an adjacency matrix must be square, not of shape {matrix.shape}")
    if matrix.dtype.kind not in "biufc":
        raise GrundyError(f"an adjacency matrix must hold numbers, not {matrix.dtype}")
    check_graph_size(matrix.shape[0])
    if np.isnan(matrix.tocoo().data if hasattr(matrix, "tocoo") else matrix).any():
        raise GrundyError("the adjacency matrix holds NaN: use 0 where there is no edge")
    return from_indices("graph", range(matrix.shape[0]), np.column_stack(matrix.nonzero()))
