"""The graph that users see, and the one policy that makes it from any input."""

import hashlib
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from grundy.adjacency import Adjacency, from_pairs
from grundy.errors import GrundyError, counted, excerpt, warn
from grundy.limits import check_graph_size
from grundy.structure.components import joining_edges


class Graph:
    """An immutable simple graph whose vertices carry any hashable labels.

    Arcs count as edges, repeats merge, and loops are dropped with a warning. `vertices` fixes
    the order of the vertices and adds those in no edge.

    >>> paw = Graph(["ab", "bc", "bd", "cd"], name="paw")
    >>> paw.num_vertices, paw.num_edges, paw.vertices
    (4, 4, ('a', 'b', 'c', 'd'))
    """

    _name: str
    _labels: Sequence[Hashable]
    _adjacency: Adjacency

    def __init__(
        self,
        edges: Iterable[Iterable[Hashable]] = (),
        vertices: Iterable[Hashable] = (),
        *,
        name: str = "graph",
    ) -> None:
        index: dict[Hashable, int] = {}
        ends: list[int] = []
        for vertex in vertices:
            index.setdefault(vertex, len(index))
        for edge in edges:
            try:
                u, v, *extra = edge
                # A third item is a weight or a dictionary of data, as NetworkX gives them.
                if len(extra) > (0 if isinstance(edge, str) else 1):
                    raise ValueError
                ends += index.setdefault(u, len(index)), index.setdefault(v, len(index))
            except (TypeError, ValueError):
                raise GrundyError(f"{excerpt(edge)} is not a pair of vertices") from None
        self._fill(name, tuple(index), np.array(ends, np.uint32), name)

    def _fill(
        self, name: str, labels: Sequence[Hashable], pairs: NDArray[Any], source: str
    ) -> None:
        pairs = pairs.reshape(-1, 2)
        check_graph_size(len(labels), len(pairs))
        if loops := int(np.count_nonzero(pairs[:, 0] == pairs[:, 1])):
            message = f"{source}: dropped {counted(loops, 'loop')}"
            warn(message)
        self._name, self._labels = name, labels
        self._adjacency = from_pairs(len(labels), pairs)

    @property
    def name(self) -> str:
        """What results and tables call this graph."""
        return self._name

    @property
    def num_vertices(self) -> int:
        """The number of vertices."""
        return len(self._labels)

    @property
    def num_edges(self) -> int:
        """The number of edges."""
        return len(self._adjacency.targets) // 2

    @cached_property
    def vertices(self) -> tuple[Hashable, ...]:
        """The labels of the vertices."""
        return tuple(self._labels)

    @property
    def edges(self) -> list[tuple[Hashable, Hashable]]:
        """Each edge once, as a pair of labels."""
        labels = self._labels
        return [(labels[u], labels[v]) for u, v in self._adjacency.edges().tolist()]

    def to_networkx(self) -> Any:
        """The same graph as a `networkx.Graph`."""
        import networkx as nx

        graph = nx.Graph(name=self.name)
        graph.add_nodes_from(self._labels)
        graph.add_edges_from(self.edges)
        return graph

    def __repr__(self) -> str:
        return f"<Graph {self.name!r}: {describe_size(self.num_vertices, self.num_edges)}>"


def from_indices(
    name: str, labels: Sequence[Hashable], pairs: NDArray[Any], source: str | None = None
) -> Graph:
    """The graph whose edges are rows of positions in `labels`; warnings name `source`."""
    graph = Graph.__new__(Graph)
    graph._fill(name, labels, pairs, source or name)
    return graph


def joined(graph: Graph) -> Graph:
    """The graph with its components connected by the paper's rule."""
    pairs = np.concatenate((graph._adjacency.edges(), joining_edges(graph._adjacency)))
    return from_indices(graph.name, graph._labels, pairs)


def describe_size(vertices: int, edges: int) -> str:
    return f"{counted(vertices, 'vertex', 'vertices')}, {counted(edges, 'edge')}"


def graph_hash(graph: Graph) -> str:
    """A digest of the labels and edges, but not of the name. Stored campaigns depend on it."""
    digest = hashlib.sha256("\n".join(map(ascii, graph._labels)).encode())
    for array in graph._adjacency:
        digest.update(array.astype("<u4").tobytes())
    return digest.hexdigest()
