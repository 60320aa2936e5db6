"""Decode the connected order of an individual on a small graph, with all sets in registers."""

from grundy.core.adjacency import Adjacency
from grundy.core.matrix import Matrix, around, make_matrix, nobody, only
from grundy.core.structure.components import find_components
from grundy.kernels.arrays import Indices, indices, signed, u64
from grundy.kernels.compiler import inline
from grundy.kernels.sets import lowest

_MOST_VERTICES = 128


def small_matrix(graph: Adjacency) -> Matrix:
    """Return the graph as bit sets, or with no rows if it is too large or not connected."""
    suits = 1 < graph.size <= _MOST_VERTICES and find_components(graph).number == 1
    return make_matrix(graph if suits else Adjacency(indices(1), indices(0)), _MOST_VERTICES)


@inline
def connect_small(matrix: Matrix, by_key: Indices, rank: Indices, order: Indices) -> None:
    """Turn `by_key` into a connected order.

    `ready` has the ranks of the vertices that were reached after their turn.
    """
    size, vertex = len(order), by_key[0]
    waiting = ready = nobody(matrix)
    reached, turn = only(matrix, vertex), 1
    for position in range(size):
        order[u64(position)] = vertex
        reached |= around(matrix, vertex)
        for woken in waiting & reached:
            ready |= only(matrix, signed(rank[u64(woken)]))
        waiting &= ~reached
        if ready:
            first = lowest(ready)
            vertex, ready = by_key[u64(first)], ready ^ only(matrix, first)
        elif len(reached) == size:
            break
        else:
            while not reached & only(matrix, by_key[u64(turn)]):
                waiting |= only(matrix, by_key[u64(turn)])
                rank[by_key[u64(turn)]] = turn
                turn += 1
            vertex, turn = by_key[u64(turn)], turn + 1
    for rest in range(turn, size):
        order[u64(rest)] = by_key[u64(rest)]
