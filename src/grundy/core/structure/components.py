"""Find the connected components of a graph, and which of them are bipartite."""

from typing import NamedTuple

import numpy as np

from grundy.core.adjacency import Adjacency, look_ahead, neighbors, vertex_count
from grundy.kernels.arrays import Flags, Indices, flags, indices
from grundy.kernels.compiler import kernel


class Components(NamedTuple):
    """The components of a graph, numbered from 0 by their lowest vertex."""

    label: Indices  # of each vertex
    side: Flags  # of each vertex; a 2-coloring wherever there is one
    order: Indices  # the vertices, one component after the other, each breadth-first
    starts: Indices  # where each component starts in `order`, and then n
    is_bipartite: Flags

    @property
    def number(self) -> int:
        return len(self.is_bipartite)

    def members(self, component: int) -> Indices:
        return self.order[self.starts[component] : self.starts[component + 1]]

    def maxima(self, values: Indices) -> Indices:
        """Return the greatest of the vertices' `values` in each component."""
        return np.maximum.reduceat(values[self.order], self.starts[:-1])


def find_components(graph: Adjacency) -> Components:
    size = graph.size
    found = Components(indices(size), flags(size), indices(size), indices(size + 1), flags(size))
    number = _explore(graph, found, flags(size))
    return found._replace(
        starts=found.starts[: number + 1], is_bipartite=found.is_bipartite[:number]
    )


@kernel
def _explore(graph: Adjacency, found: Components, seen: Flags) -> int:
    number = head = tail = 0
    for root in range(vertex_count(graph)):
        if seen[root]:
            continue
        found.order[tail], seen[root] = root, True
        tail += 1
        is_bipartite = True
        while head < tail:
            vertex = found.order[head]
            look_ahead(graph, found.order, head)
            head += 1
            found.label[vertex] = number
            for neighbor in neighbors(graph, vertex):
                if not seen[neighbor]:
                    found.order[tail], seen[neighbor] = neighbor, True
                    found.side[neighbor] = not found.side[vertex]
                    tail += 1
                elif is_bipartite and found.side[neighbor] == found.side[vertex]:
                    is_bipartite = False
        found.is_bipartite[number] = is_bipartite
        number += 1
        found.starts[number] = tail
    return number


def joining_edges(graph: Adjacency) -> Indices:
    """Return the edges by which the paper connects a graph: a path through its components.

    The root of a component is its vertex of greatest degree, the lowest on ties.
    """
    by_degree = np.argsort(-graph.degrees(), kind="stable")
    _, first = np.unique(find_components(graph).label[by_degree], return_index=True)
    roots = np.sort(by_degree[first]).astype(np.uint32)
    return np.column_stack((roots[:-1], roots[1:]))
