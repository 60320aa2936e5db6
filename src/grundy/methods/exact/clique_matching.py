"""Γ(G) <= max |Q| + ν(complement of G - Q) over the maximal cliques Q.

One-vertex classes form a clique, and every other class holds a non-adjacent pair. The matching
number ν is bounded by the fractional one, which is half that of the bipartite double cover. If the
complement is bipartite the bound is exact, and the matching and the clique are a witness.
"""

from typing import NamedTuple

import numpy as np

from grundy.kernels.arrays import Indices, Integers, Record, Records, integers, record, record_type
from grundy.kernels.jit import inline, kernel, routine
from grundy.kernels.sets import VertexSet, load, lowest, store
from grundy.methods.exact.matrix import (
    Matrix,
    around,
    complement,
    everybody,
    first_fit_colors,
    make_frames,
    members,
    neighborhood,
    nobody,
    only,
    open_frame,
    take_branch,
)
from grundy.methods.exact.peeling import NO, UNKNOWN, YES

_STATE = record_type("depth nodes work value")
_SINGLE = -1


class CliqueMatching(NamedTuple):
    matrix: Matrix
    non_edges: Matrix
    frames: Records
    sets: Records  # one record: the last `clique` found, and two cliques that cover much
    mate_of_left: Integers
    mate_of_right: Integers
    parent: Integers
    state: Record


def make_clique_matching(matrix: Matrix) -> CliqueMatching:
    size = len(matrix)
    frames = make_frames(matrix, size + 1, "", "")
    sets = make_frames(matrix, 1, "clique side other_side everybody", "")
    mates = integers(size), integers(size), integers(size)
    return CliqueMatching(matrix, complement(matrix), frames, sets, *mates, record(_STATE))


def matching_order(search: CliqueMatching) -> Indices:
    """After a YES: the matched pairs, then the clique."""
    side, clique = members(search.sets["side"]), members(search.sets["clique"])
    mates = search.mate_of_left[side]
    pairs = np.column_stack((side, mates))[mates != _SINGLE].ravel()
    order = np.concatenate((pairs, clique))
    return order[np.sort(np.unique(order, return_index=True)[1])].astype(np.uint32)


@kernel
def begin(search: CliqueMatching) -> None:
    """Start the enumeration, or start it again."""
    graph, sets = search.non_edges, search.sets[0]
    vertices = everybody(graph)
    side = _wide_clique(graph, vertices)
    store(sets.everybody, vertices)
    store(sets.side, side)
    store(sets.other_side, _wide_clique(graph, vertices & ~side))
    open_frame(graph, search.frames[0], nobody(graph), vertices, nobody(graph))
    search.state.depth = 1


@inline
def _wide_clique(non_edges: Matrix, vertices: VertexSet) -> VertexSet:
    """A clique from every other breadth-first layer of the complement: a side, if it has two."""
    clique = nobody(non_edges)
    while vertices:
        layer, is_even = only(non_edges, lowest(vertices)), True
        while layer:
            vertices &= ~layer
            for vertex in layer:
                if is_even and not around(non_edges, vertex) & clique:
                    clique |= only(non_edges, vertex)
            layer, is_even = neighborhood(non_edges, layer) & vertices, not is_even
    return clique


@kernel
def find_clique(search: CliqueMatching, target: int, last_work: int, last_node: int) -> int:
    """Go on to the next clique with a `value` of at least `target`, which must not fall."""
    state, sets = search.state, search.sets[0]
    while state.depth:
        if state.work >= last_work or state.nodes >= last_node:
            return UNKNOWN
        frame = search.frames[state.depth - 1]
        if not load(frame.branches):
            state.depth -= 1
            continue
        state.nodes += 1
        clique, candidates, excluded = take_branch(search.non_edges, frame)
        state.work += 30 + 6 * len(candidates)
        if not _may_reach(search, clique, candidates, target):
            continue
        if candidates:
            open_frame(search.non_edges, search.frames[state.depth], clique, candidates, excluded)
            state.depth += 1
        elif not excluded:
            state.value = (
                len(clique) + _double_matching(search, load(sets.everybody) & ~clique) // 2
            )
            if state.value >= target:
                store(sets.clique, clique)
                return YES
    return NO


@inline
def _may_reach(
    search: CliqueMatching, clique: VertexSet, candidates: VertexSet, target: int
) -> bool:
    """Each vertex of another clique that stays outside Q costs a class, since it needs a mate."""
    size, sets, outside = len(search.matrix), search.sets[0], ~(clique | candidates)
    if size - max(len(load(sets.side) & outside), len(load(sets.other_side) & outside)) < target:
        return False
    return size + len(clique) + first_fit_colors(search.matrix, candidates) >= 2 * target


@routine
def _double_matching(search: CliqueMatching, vertices: VertexSet) -> int:
    """The size of a maximum matching between two copies of `vertices`, along non-edges."""
    search.mate_of_left[:] = _SINGLE
    single_rights, unvisited = vertices, vertices
    for start in vertices:
        end, unvisited = _alternating_path(search, start, single_rights, unvisited)
        if end != _SINGLE:
            single_rights &= ~only(search.matrix, end)
            unvisited = vertices  # what a failed search saw stays useless only until now
            while end != _SINGLE:
                left = search.parent[end]
                search.mate_of_right[end] = left
                end, search.mate_of_left[left] = search.mate_of_left[left], end
    search.state.work += 20 * len(vertices)
    return len(vertices) - len(single_rights)


@inline
def _alternating_path(
    search: CliqueMatching, start: int, single_rights: VertexSet, unvisited: VertexSet
) -> tuple[int, VertexSet]:
    """A single right vertex that `start` reaches, with the way back in `parent`."""
    lefts = only(search.matrix, start)
    while lefts:
        left = lowest(lefts)
        lefts &= ~only(search.matrix, left)
        rights = around(search.non_edges, left) & unvisited
        if rights & single_rights:
            end = lowest(rights & single_rights)
            search.parent[end] = left
            return end, unvisited
        unvisited &= ~rights
        for right in rights:
            search.parent[right] = left
            lefts |= only(search.matrix, search.mate_of_right[right])
    return _SINGLE, unvisited
