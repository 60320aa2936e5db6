"""Compute the bound Δ2 + 1."""

from grundy.core.adjacency import Adjacency, degree, neighbors, vertex_count
from grundy.kernels.compiler import kernel


@kernel
def delta2_bound(graph: Adjacency) -> int:
    """Return 1 + the greatest min(d(u), d(v)) of an edge uv; 1 without edges, 0 if empty."""
    delta2 = 0
    for vertex in range(vertex_count(graph)):
        if degree(graph, vertex) > delta2:
            for neighbor in neighbors(graph, vertex):
                delta2 = max(delta2, min(degree(graph, vertex), degree(graph, neighbor)))
    return min(delta2 + 1, vertex_count(graph))
