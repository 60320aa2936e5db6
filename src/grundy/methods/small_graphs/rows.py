"""Hold a graph of up to 64 vertices as one word for each vertex."""

from grundy.core.adjacency import Adjacency, neighbors
from grundy.kernels.arrays import Longs, longs
from grundy.kernels.compiler import kernel

GAVE_UP = -1  # in place of a number that took too much work


def rows_of(graph: Adjacency) -> Longs:
    """Return the neighbors of each vertex, as bits."""
    rows = longs(graph.size)
    _fill(graph, rows)
    return rows


@kernel
def _fill(graph: Adjacency, rows: Longs) -> None:
    for vertex in range(len(rows)):
        for neighbor in neighbors(graph, vertex):
            rows[vertex] |= 1 << neighbor
