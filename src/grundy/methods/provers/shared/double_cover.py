"""Bound a matching by the fractional one, which is half that of the bipartite double cover."""

from typing import NamedTuple

from grundy.core.matrix import Matrix, around, nobody, only
from grundy.kernels.arrays import Integers, integers
from grundy.kernels.compiler import inline, routine
from grundy.kernels.sets import VertexSet, lowest, store

SINGLE = -1


class Mates(NamedTuple):
    of_left: Integers
    of_right: Integers
    parent: Integers


def make_mates(size: int) -> Mates:
    return Mates(integers(size), integers(size), integers(size))


@inline
def dominating_pairs(matrix: Matrix, rest: VertexSet, above: VertexSet, pairs: Matrix) -> VertexSet:
    """Fill `pairs` with the non-edges in `rest` that dominate `above`, and return their ends."""
    ends = nobody(matrix)
    for vertex in rest:
        partners = rest & ~around(matrix, vertex) & ~only(matrix, vertex)
        for missed in above & ~around(matrix, vertex):
            partners &= around(matrix, missed)
        store(pairs[vertex].around, partners)
        ends |= partners
    return ends


@routine
def double_matching(graph: Matrix, vertices: VertexSet, mates: Mates) -> int:
    """Return the size of a maximum matching between two copies of `vertices`."""
    mates.of_left[:] = SINGLE
    single_rights, unvisited = vertices, vertices
    for start in vertices:
        end, unvisited = _alternating_path(graph, mates, start, single_rights, unvisited)
        if end != SINGLE:
            single_rights &= ~only(graph, end)
            unvisited = vertices  # what a failed search saw stays useless only until now
            while end != SINGLE:
                left = mates.parent[end]
                mates.of_right[end] = left
                end, mates.of_left[left] = mates.of_left[left], end
    return len(vertices) - len(single_rights)


@inline
def _alternating_path(
    graph: Matrix, mates: Mates, start: int, single_rights: VertexSet, unvisited: VertexSet
) -> tuple[int, VertexSet]:
    """Return an unmatched right vertex that `start` reaches, with the way back in `parent`."""
    lefts = only(graph, start)
    while lefts:
        left = lowest(lefts)
        lefts &= ~only(graph, left)
        rights = around(graph, left) & unvisited
        if rights & single_rights:
            end = lowest(rights & single_rights)
            mates.parent[end] = left
            return end, unvisited
        unvisited &= ~rights
        for right in rights:
            mates.parent[right] = left
            lefts |= only(graph, mates.of_right[right])
    return SINGLE, unvisited
