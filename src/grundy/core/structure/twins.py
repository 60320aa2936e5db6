"""Find twins. False twins have the same neighbors; true twins also are adjacent."""

from grundy.core.adjacency import Adjacency, degree, neighbors, vertex_count
from grundy.kernels.arrays import Flags, Indices, Words, flags, indices, signed, u64, words
from grundy.kernels.compiler import inline, kernel
from grundy.kernels.rng import scramble


def previous_twins(graph: Adjacency, adjacent: bool) -> Indices:
    """Return for each vertex its nearest lower twin, or itself if it has none.

    `adjacent` asks for true twins, and otherwise false ones are found.
    """
    previous, table = indices(graph.size), indices(2 ** (graph.size.bit_length() + 1))
    _match(graph, adjacent, previous, words(graph.size), table, flags(graph.size))
    return previous


@kernel
def _match(
    graph: Adjacency, adjacent: bool, previous: Indices, digests: Words, table: Indices, mark: Flags
) -> None:
    """Fill `previous` through a hash table of neighborhoods, which holds each vertex plus 1."""
    for vertex in range(vertex_count(graph)):
        digest = scramble(u64(vertex + 1)) if adjacent else u64(0)
        for neighbor in neighbors(graph, vertex):
            digest += scramble(u64(neighbor + 1))
        digests[vertex], previous[vertex] = digest, vertex
        cell = signed(digest >> u64(1)) & (len(table) - 1)
        while table[cell]:
            other = signed(table[cell]) - 1
            if digests[other] == digest and _are_twins(graph, adjacent, vertex, other, mark):
                previous[vertex] = other
                break
            cell = (cell + 1) & (len(table) - 1)
        table[cell] = vertex + 1


@inline
def _are_twins(graph: Adjacency, adjacent: bool, vertex: int, other: int, mark: Flags) -> bool:
    mark[vertex] = adjacent
    for neighbor in neighbors(graph, vertex):
        mark[neighbor] = True
    are_twins = degree(graph, vertex) == degree(graph, other) and mark[other] == adjacent
    for neighbor in neighbors(graph, other):
        are_twins &= mark[neighbor]
    mark[vertex] = False
    for neighbor in neighbors(graph, vertex):
        mark[neighbor] = False
    return bool(are_twins)
