"""Hold a graph as sorted adjacency lists on the vertices 0 to n - 1, as kernels need it."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from grundy.kernels.arrays import Flags, Indices, Integers, indices, signed
from grundy.kernels.bits import prefetch
from grundy.kernels.compiler import inline, kernel
from grundy.kernels.compiler.lists import list_at


class Adjacency(NamedTuple):
    """A graph in which the neighbors of v are `targets[offsets[v]:offsets[v + 1]]`.

    An index into `targets` is called an arc.
    """

    offsets: Indices
    targets: Indices

    @property
    def size(self) -> int:
        return len(self.offsets) - 1

    def degrees(self) -> Integers:
        return (self.offsets[1:] - self.offsets[:-1]).view(np.int32)

    def around(self, vertex: int) -> Indices:
        """Return the neighbors of a vertex. Kernels call `neighbors` instead."""
        return self.targets[self.offsets[vertex] : self.offsets[vertex + 1]]

    def sources(self) -> Indices:
        """Return the vertex that each arc leaves."""
        return np.repeat(np.arange(self.size, dtype=np.uint32), self.degrees())

    def as_flags(self) -> Flags:
        """Return the adjacency matrix, with a byte for each pair of vertices."""
        is_edge = np.zeros((self.size, self.size), np.bool_)
        is_edge[self.sources(), self.targets] = True
        return is_edge

    def edges(self) -> Indices:
        """Return each edge once, as sorted rows (u, v) with u < v."""
        sources = self.sources()
        forward = sources < self.targets
        return np.column_stack((sources[forward], self.targets[forward]))


@inline
def vertex_count(graph: Adjacency) -> int:
    return len(graph.offsets) - 1


@inline
def degree(graph: Adjacency, vertex: int) -> int:
    return signed(graph.offsets[vertex + 1]) - signed(graph.offsets[vertex])


neighbors: Callable[[Adjacency, int], Indices] = list_at


@inline
def arcs(graph: Adjacency, vertex: int) -> range:
    return range(graph.offsets[vertex], graph.offsets[vertex + 1])


@inline
def look_ahead(graph: Adjacency, order: Indices, position: int) -> None:
    """Prefetch the lists of the vertices that come a little later in an order.

    On a large graph, waiting for memory is the main cost.
    """
    if position + 16 < len(order):
        prefetch(graph.offsets, order[position + 16])
        start = graph.offsets[order[position + 8]]
        prefetch(graph.targets, start)
        prefetch(graph.targets, start + 16)


@inline
def find_arc(graph: Adjacency, source: int, target: int) -> int:
    """Return the arc from `source` to its neighbor `target`."""
    arc, length = signed(graph.offsets[source]), degree(graph, source)
    while length > 1:
        half = length >> 1
        arc += half * (graph.targets[arc + half] <= target)  # a branch here would be mispredicted
        length -= half
    return arc


def from_pairs(size: int, pairs: NDArray[Any]) -> Adjacency:
    """Return the simple graph with an edge for each row (u, v), without loops and repeats."""
    pairs = np.ascontiguousarray(pairs, np.uint32).reshape(-1, 2)
    unsorted = Adjacency(indices(size + 1), indices(2 * len(pairs)))
    graph = Adjacency(indices(size + 1), indices(2 * len(pairs)))
    arc_count = _fill_sorted(pairs, unsorted, graph, indices(size))
    if arc_count < len(graph.targets):
        return Adjacency(graph.offsets, graph.targets[:arc_count].copy())
    return graph


def induced(graph: Adjacency, vertices: Indices) -> Adjacency:
    """Return the subgraph on `vertices`, in which `vertices[i]` is called i."""
    lengths = graph.offsets[vertices + 1] - graph.offsets[vertices]
    pairs = indices((int(lengths.sum()) // 2, 2))
    count = _collect_edges(graph, vertices, indices(graph.size), pairs)
    return from_pairs(len(vertices), pairs[:count])


@kernel
def _collect_edges(graph: Adjacency, vertices: Indices, rank: Indices, pairs: Indices) -> int:
    count = 0
    for index, vertex in enumerate(vertices):
        look_ahead(graph, vertices, index)
        for neighbor in neighbors(graph, vertex):
            if rank[neighbor]:
                pairs[count, 0], pairs[count, 1] = rank[neighbor] - 1, index
                count += 1
        rank[vertex] = index + 1
    return count


@kernel
def _fill_sorted(pairs: Indices, unsorted: Adjacency, graph: Adjacency, end: Indices) -> int:
    """Fill `graph` with the pairs, and return its number of arcs.

    Bucketing the arcs by source and then by target sorts them in linear time.
    """
    size, starts = len(end), unsorted.offsets
    for index in range(len(pairs)):
        end[pairs[index, 0]] += 1
        end[pairs[index, 1]] += 1
    for vertex in range(size):
        starts[vertex + 1] = starts[vertex] + end[vertex]
        end[vertex] = starts[vertex]
    for index in range(len(pairs)):
        _append(unsorted, end, pairs[index, 0], pairs[index, 1])
        _append(unsorted, end, pairs[index, 1], pairs[index, 0])
    for vertex in range(size):
        end[vertex] = starts[vertex]
    for vertex in range(size):
        for neighbor in neighbors(unsorted, vertex):
            _append(graph, end, neighbor, vertex)
    count = 0
    for vertex in range(size):
        previous = -1
        for neighbor in graph.targets[starts[vertex] : starts[vertex + 1]]:
            if neighbor != previous and neighbor != vertex:
                graph.targets[count] = neighbor
                count += 1
            previous = neighbor
        graph.offsets[vertex + 1] = count
    return count


@inline
def _append(graph: Adjacency, end: Indices, source: int, target: int) -> None:
    graph.targets[end[source]] = target
    end[source] += 1
