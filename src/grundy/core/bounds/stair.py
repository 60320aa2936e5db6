"""Compute the stair factor ζ, an upper bound on the Grundy number."""

from grundy.core.adjacency import Adjacency, neighbors
from grundy.kernels.arrays import Integers, Longs, longs
from grundy.kernels.compiler import kernel
from grundy.kernels.heap import entry, pop, push, vertex_of


def stair_factor(graph: Adjacency) -> int:
    """Return min(d_i + i), where the i-th vertex deleted has the greatest degree d_i left."""
    return _stair_factor(graph, graph.degrees(), longs(graph.size))


@kernel
def _stair_factor(graph: Adjacency, remaining_degree: Integers, heap: Longs) -> int:
    size = 0
    for vertex in range(len(heap)):
        size = push(heap, size, entry(-remaining_degree[vertex], vertex))
    bound, deleted = size, 0
    while deleted < bound:
        top = heap[0]
        vertex = vertex_of(top)
        size = pop(heap, size)
        current = entry(-remaining_degree[vertex], vertex)
        if top != current:
            size = push(heap, size, current)
            continue
        deleted += 1
        bound = min(bound, remaining_degree[vertex] + deleted)
        for neighbor in neighbors(graph, vertex):
            remaining_degree[neighbor] -= 1
    return bound
