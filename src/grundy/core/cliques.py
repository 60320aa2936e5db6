"""Find a large clique quickly. It need not be a largest one."""

import numpy as np

from grundy.core.adjacency import Adjacency, degree, look_ahead, neighbors
from grundy.kernels.arrays import Indices, indices
from grundy.kernels.compiler import kernel

_MOST_WORK = 5 * 10**8  # arcs looked at, which is about a second


def greedy_clique(graph: Adjacency, smallest_last: Indices, to_beat: int = 0) -> Indices:
    """Return a clique of more than `to_beat` vertices, or no vertex if none is found.

    Each vertex in turn is tried as the last one of a clique in a smallest-last order. The clique
    grows by the earliest vertex that fits, since early ones lie in the densest part of the graph.
    """
    position, best = indices(graph.size), indices(graph.size)
    position[smallest_last] = np.arange(graph.size)
    scratch = indices((3, graph.size))
    size = _search(graph, smallest_last, position, to_beat, best, *scratch)
    return best[: size if size > to_beat else 0]


@kernel
def _search(
    graph: Adjacency,
    order: Indices,
    position: Indices,
    best_size: int,
    best: Indices,
    clique: Indices,
    candidates: Indices,
    marked_by: Indices,
) -> int:
    work = 0
    for index, last in enumerate(order):
        look_ahead(graph, order, index)
        clique[0], size, count = last, 1, 0
        for neighbor in neighbors(graph, last):
            if position[neighbor] < index:
                candidates[count] = neighbor
                count += 1
        while count and size + count > best_size:
            chosen = candidates[0]
            for candidate in candidates[:count]:
                if position[candidate] < position[chosen]:
                    chosen = candidate
            clique[size] = chosen
            size += 1
            for neighbor in neighbors(graph, chosen):
                marked_by[neighbor] = chosen + 1
            work += degree(graph, chosen)
            kept = 0
            for candidate in candidates[:count]:
                if marked_by[candidate] == chosen + 1:
                    candidates[kept] = candidate
                    kept += 1
            count = kept
        if size > best_size:
            best_size = size
            for member in range(size):
                best[member] = clique[member]
        if work > _MOST_WORK:
            break
    return best_size
