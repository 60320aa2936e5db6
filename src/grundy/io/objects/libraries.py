"""Read the graphs of NetworkX, igraph and rustworkx."""

from collections.abc import Hashable, Sequence
from itertools import chain
from typing import Any

import numpy as np

from grundy.errors import GrundyError
from grundy.io.sources.raw_graph import RawGraph


def read_library_graph(graph: Any) -> RawGraph | None:
    """Return the graph of one of these libraries, or None for any other object."""
    if hasattr(graph, "is_multigraph"):
        return _from_networkx(graph).noting(format="networkx")
    if hasattr(graph, "get_edgelist") and hasattr(graph, "vcount"):
        names = graph.vs["name"] if "name" in graph.vs.attributes() else []
        title = graph["name"] if "name" in graph.attributes() else None
        ends = np.fromiter(chain.from_iterable(graph.get_edgelist()), np.uint32)
        labels = _distinct(names) or range(graph.vcount())
        raw = RawGraph(labels, ends, str(title) if title else None)
        return raw.noting(format="igraph")
    if hasattr(graph, "edge_list") and hasattr(graph, "node_indices"):
        numbers = list(graph.node_indices())  # with gaps where nodes were removed
        position = np.zeros(max(numbers, default=0) + 1, np.uint32)
        position[numbers] = np.arange(len(numbers))
        ends = position[np.asarray(graph.edge_list(), np.int64)]
        raw = RawGraph(_distinct(graph.nodes()) or numbers, ends, indices=numbers)
        return raw.noting(format="rustworkx")
    kind = type(graph)
    if kind.__module__.startswith("networkx.") and kind.__name__.endswith(_NO_EDGES):
        raise GrundyError(f"a {kind.__name__} holds no edges: pass the graph, or its .edges")
    return None


_NO_EDGES = "NodeView", "NodeDataView", "DegreeView"


def is_edge_view(edges: object) -> bool:
    """Return whether an object is one of NetworkX's views of edges, which are mappings too."""
    kind = type(edges)
    return kind.__module__.startswith("networkx.") and "Edge" in kind.__name__


def _from_networkx(graph: Any) -> RawGraph:
    index = {vertex: position for position, vertex in enumerate(graph)}
    ends = np.fromiter(map(index.__getitem__, chain.from_iterable(graph.edges())), np.uint32)
    return RawGraph(tuple(index), ends, str(graph.name) if graph.name else None)


def _distinct(names: Sequence[Any]) -> Sequence[Hashable] | None:
    """Return the names if they can stand for the vertices, or else None."""
    try:
        unique = set(names)
    except TypeError:
        return None
    return list(names) if len(unique) == len(names) and None not in unique else None
