"""Define the graph that users see, which is made from every kind of input by the same rules."""

import copy
import hashlib
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from grundy.core.adjacency import Adjacency, from_pairs
from grundy.core.structure.components import joining_edges
from grundy.errors import counted, warn
from grundy.graph.shared_rows import conflict_graph
from grundy.io.labeled import LabeledGraph
from grundy.io.objects.dispatch import read_object
from grundy.io.sources.choices import Reading
from grundy.io.sources.origin import Columns, make_hints
from grundy.io.sources.raw_graph import RawGraph
from grundy.kernels.arrays import Indices
from grundy.system.limits import check_graph_size
from grundy.system.machine import check_memory

_BYTES_PER_VERTEX, _BYTES_PER_EDGE = 12, 24  # while the lists are sorted
_LONGEST_NAME = 100


class Graph:
    """An immutable simple graph whose vertices carry any hashable labels.

    Arcs count as edges, repeats merge, and loops are dropped with a warning. `vertices` fixes
    the order of the vertices and adds those in no edge. In place of `edges` may stand any other
    object that `solve` takes, such as a NetworkX graph or a DataFrame; `format`, `columns` and
    `header` settle how a table or an array is read, and `conflicts` which graph is made of it, as
    in `read`.

    >>> paw = Graph(["ab", "bc", "bd", "cd"], name="paw")
    >>> paw.num_vertices, paw.num_edges, paw.vertices
    (4, 4, ('a', 'b', 'c', 'd'))
    >>> Graph({"age": [7, 9], "who": ["a", "b"], "whom": ["b", "c"]}, columns="who,whom").edges
    [('a', 'b'), ('b', 'c')]
    >>> Graph([[1, 0, 1, 0], [0, 1, 1, 0]], conflicts="columns").edges
    [(0, 2), (1, 2)]
    """

    _name: str
    _labels: Sequence[Hashable]
    _adjacency: Adjacency
    _reading = Reading()
    _clique: Sequence[int] = ()  # one that the input shows, such as the longest row of a matrix
    _indices: Sequence[int] = ()  # by which rustworkx knows the vertices

    def __init__(
        self,
        edges: Any = (),
        vertices: Iterable[Hashable] = (),
        *,
        name: str | None = None,
        format: str | None = None,
        columns: Columns | None = None,
        header: bool | None = None,
        conflicts: str = "edges",
    ) -> None:
        hints = make_hints(format, columns, header, conflicts=conflicts)
        raw = read_object(edges, hints, vertices)
        if name is None:
            name = raw.name or "graph"
        self._fill_from(raw, name, source=name)

    def _fill_from(self, raw: RawGraph, name: str, source: str) -> None:
        self._reading, self._indices = raw.reading, raw.indices
        if raw.shared_rows is None:
            self._fill(name, raw.labels, raw.pairs, source)
            return
        self._name, self._labels = name, raw.labels
        self._adjacency, clique = conflict_graph(raw.shared_rows, source)
        self._clique = clique.tolist()

    def _fill(self, name: str, labels: Sequence[Hashable], pairs: ArrayLike, source: str) -> None:
        pairs = np.asarray(pairs).reshape(-1, 2)
        check_graph_size(len(labels), len(pairs))
        check_memory(
            f"{source}: the graph", _BYTES_PER_VERTEX * len(labels) + _BYTES_PER_EDGE * len(pairs)
        )
        if loops := int(np.count_nonzero(pairs[:, 0] == pairs[:, 1])):
            warn(f"{source}: dropped {counted(loops, 'loop')}")
        self._name, self._labels = name, labels
        self._adjacency = from_pairs(len(labels), pairs)

    @property
    def name(self) -> str:
        """The name by which results and tables call this graph."""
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
        """The list of edges, each given once as a pair of labels."""
        return list(_labeled_edges(self))

    @property
    def reading(self) -> Reading:
        """The record of how the graph was read.

        It has `format`, `part`, `vertex_part`, `columns` and `left_out`. Printed, it gives the
        choices that were made in a few words, or nothing.

        >>> calls = Graph([{"day": 7, "from": "a", "to": "b"}])
        >>> calls.reading.columns, calls.reading.left_out, str(calls.reading)
        (('from', 'to'), ('day',), 'from, to')
        """
        return self._reading

    def to_networkx(self) -> Any:
        """Return the same graph as a `networkx.Graph`."""
        import networkx as nx

        graph = nx.Graph(name=self.name)
        graph.add_nodes_from(self._labels)
        graph.add_edges_from(_labeled_edges(self))
        return graph

    def __repr__(self) -> str:
        return f"<Graph {self.name!r}: {describe_size(self.num_vertices, self.num_edges)}>"


class Witness(Graph):
    """A subgraph on whose `vertices`, in their order, first-fit uses `num_colors`.

    `is_minimal` says that it is proved: without any one vertex, no order does so. If `connected`,
    this holds of connected orders.

    >>> import grundy
    >>> found = grundy.witness(["ab", "bc", "cd", "de"], list("adbce"), time_limit=5)
    >>> found.num_vertices, found.num_colors, found.is_minimal
    (4, 3, True)
    """

    num_colors: int
    connected: bool
    is_minimal: bool


def from_indices(
    name: str, labels: Sequence[Hashable], pairs: ArrayLike, source: str | None = None
) -> Graph:
    """Return the graph whose edges are rows of positions in `labels`; warnings name `source`."""
    graph = Graph.__new__(Graph)
    graph._fill(name, labels, pairs, source or name)
    return graph


def as_witness(graph: Graph, num_colors: int, connected: bool, is_minimal: bool) -> Witness:
    witness = Witness.__new__(Witness)
    vars(witness).update(vars(graph))
    witness.num_colors, witness.connected, witness.is_minimal = num_colors, connected, is_minimal
    return witness


def from_raw(raw: RawGraph) -> Graph:
    graph = Graph.__new__(Graph)
    name = raw.name or "graph"
    graph._fill_from(raw, name, source=raw.where or name)
    return graph


def renamed(graph: Graph, name: str) -> Graph:
    other = copy.copy(graph)
    other._name = name
    return other


def adjacency_of(graph: Graph) -> Adjacency:
    """Return a graph's adjacency lists. With `labels_of`, this is our own way into a `Graph`."""
    return graph._adjacency


def labels_of(graph: Graph) -> Sequence[Hashable]:
    """Return a graph's labels, without the copy that `Graph.vertices` makes."""
    return graph._labels


def labels_at(graph: Graph, vertices: Indices) -> list[Hashable]:
    """Return the labels of the vertices that have these indices."""
    return list(map(graph._labels.__getitem__, vertices.tolist()))


def _labeled_edges(graph: Graph) -> Iterator[tuple[Hashable, Hashable]]:
    labels = np.fromiter(graph._labels, object, len(graph._labels))
    first, second = labels[graph._adjacency.edges().T].tolist()
    return zip(first, second, strict=True)


def known_clique(graph: Graph) -> Sequence[int]:
    """Return the indices of a clique that the graph's input has shown, which may be empty."""
    return graph._clique


def library_indices(graph: Graph) -> Sequence[int]:
    """Return the index by which the graph's library knows each vertex, or nothing."""
    return graph._indices


def labeled(graph: Graph) -> LabeledGraph:
    """Return a graph in the form that the writers of files take."""
    return LabeledGraph(graph.name, graph._labels, graph._adjacency)


def check_room(graph: Graph, purpose: str, per_vertex: int, per_edge: int) -> None:
    """Refuse work on a graph that takes more bytes than are free."""
    needed = per_vertex * graph.num_vertices + per_edge * graph.num_edges
    check_memory(f"{graph.name}: {purpose} {graph.num_vertices:,} vertices", needed)


def joined(graph: Graph) -> Graph:
    """Return the graph with its components connected by the paper's rule."""
    pairs = np.concatenate((graph._adjacency.edges(), joining_edges(graph._adjacency)))
    return from_indices(graph.name, graph._labels, pairs)


def describe_size(vertices: int, edges: int) -> str:
    return f"{counted(vertices, 'vertex', 'vertices')}, {counted(edges, 'edge')}"


def headline(name: str, vertices: int, edges: int, read_as: str | None) -> str:
    """Return a line such as "buses: 40 vertices, 90 edges (from_bus, to_bus)"."""
    shown = name if len(name) <= _LONGEST_NAME else f"{name[:_LONGEST_NAME]}..."
    line = f"{shown}: {describe_size(vertices, edges)}"
    return f"{line} ({read_as})" if read_as else line


def summary_of(graph: Graph) -> str:
    return headline(graph.name, graph.num_vertices, graph.num_edges, graph.reading.summary)


def graph_hash(graph: Graph) -> str:
    """Return a digest of the labels and edges, but not the name. Stored campaigns depend on it."""
    digest = hashlib.sha256("\n".join(map(ascii, graph._labels)).encode())
    for array in graph._adjacency:
        digest.update(array.astype("<u4").tobytes())
    return digest.hexdigest()
