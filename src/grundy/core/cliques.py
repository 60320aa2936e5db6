"""Find a large clique quickly. It need not be a largest one."""

import numpy as np

from grundy.core.adjacency import Adjacency, degree, look_ahead, neighbors
from grundy.kernels.arrays import Indices, indices
from grundy.kernels.compiler import kernel

_MOST_WORK = 5 * 10**8  # arcs looked at, which is about a second


def greedy_clique(
    graph: Adjacency,
    order: Indices,
    to_beat: int = 0,
    lasts: Indices | None = None,
    most_work: int = _MOST_WORK,
) -> Indices:
    """Return a clique of more than `to_beat` vertices of an order, or no vertex if none is found.

    Each of `lasts`, by default each vertex, is tried as the last one of a clique in the order. The
    clique grows by the earliest vertex that fits, which in a smallest-last order lies in the
    densest part of the graph.
    """
    position, best = np.full(graph.size, graph.size, np.uint32), indices(graph.size)
    position[order] = np.arange(len(order))
    scratch, lasts = indices((3, graph.size)), order if lasts is None else lasts
    size = _search(graph, lasts, position, most_work, to_beat, best, *scratch)
    return best[: size if size > to_beat else 0]


@kernel
def _search(
    graph: Adjacency,
    lasts: Indices,
    position: Indices,
    most_work: int,
    best_size: int,
    best: Indices,
    clique: Indices,
    candidates: Indices,
    marked_by: Indices,
) -> int:
    work = 0
    for index, last in enumerate(lasts):
        look_ahead(graph, lasts, index)
        clique[0], size, count = last, 1, 0
        for neighbor in neighbors(graph, last):
            if position[neighbor] < position[last]:
                candidates[count] = neighbor
                count += 1
        work += degree(graph, last)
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
        if work > most_work:
            break
    return best_size
