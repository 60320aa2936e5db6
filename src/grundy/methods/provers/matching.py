"""Prove Γ(G) <= max |Q| + ν(complement of G - Q), over the maximal cliques Q.

One-vertex classes form a clique, and every other class holds a non-adjacent pair. The matching
number ν is bounded by the fractional one. If the complement is bipartite the bound is exact, and
the matching and the clique are a Grundy coloring.
"""

from typing import NamedTuple

import numpy as np

from grundy.core.decomposition.nodes import Finding, Piece
from grundy.core.matrix import (
    Matrix,
    around,
    complement,
    everybody,
    first_fit_colors,
    make_frames,
    make_matrix,
    members,
    neighborhood,
    nobody,
    only,
    open_frame,
    take_branch,
)
from grundy.kernels.arrays import Indices, Record, Records, record, record_type, without_repeats
from grundy.kernels.compiler import inline, kernel
from grundy.kernels.sets import VertexSet, load, lowest, store
from grundy.methods.activity import Findings
from grundy.methods.protocol import Task, Worker
from grundy.methods.provers.shared.double_cover import SINGLE, Mates, double_matching, make_mates
from grundy.methods.provers.shared.progress import share_done
from grundy.methods.provers.shared.slicing import NO, UNKNOWN, YES, Budget, coloring_found

_STATE = record_type("depth nodes work value")


class CliqueMatching(NamedTuple):
    matrix: Matrix
    non_edges: Matrix
    frames: Records
    sets: Records  # one record: the last `clique` found, and two cliques that cover much
    mates: Mates
    state: Record


def run(piece: Piece, _: Task, worker: Worker) -> Findings:
    """Find the greatest value of a clique by bisection, and yield the bounds on the way."""
    search, budget = make_clique_matching(make_matrix(piece.graph)), Budget(worker)
    highest, bound, target = 0, piece.bound, 0
    while (highest := max(highest, piece.goal)) < (bound := min(bound, piece.bound)):
        if not 0 < target <= bound:
            target = (highest + bound) // 2 + 1
            begin(search)
        target = max(target, highest + 1)
        verdict = budget.call(search.state, find_clique, search, target)
        if verdict == NO:
            bound = target - 1
        if verdict == YES:
            highest = int(search.state["value"])
            yield coloring_found(piece, worker, matching_order(search))
        elif budget.is_over():
            yield Finding(bound=bound, done=share_done(search.frames[: search.state["depth"]]))
    yield Finding(bound=bound)


def make_clique_matching(matrix: Matrix) -> CliqueMatching:
    size = len(matrix)
    frames = make_frames(matrix, size + 1)
    sets = make_frames(matrix, 1, sets="clique side other_side everybody")
    return CliqueMatching(
        matrix, complement(matrix), frames, sets, make_mates(size), record(_STATE)
    )


def matching_order(search: CliqueMatching) -> Indices:
    """Return the order for the clique that was found: the matched pairs, and then the clique."""
    side, clique = members(search.sets["side"]), members(search.sets["clique"])
    mates = search.mates.of_left[side]
    pairs = np.column_stack((side, mates))[mates != SINGLE].ravel()
    return without_repeats(np.concatenate((pairs, clique)).astype(np.uint32))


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
    """Return a clique from every other breadth-first layer of the complement.

    If the complement is bipartite, this is one of its sides.
    """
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
    """Search on for the next clique whose `value` is at least `target`, which must not fall."""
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
            rest = load(sets.everybody) & ~clique
            state.value = len(clique) + double_matching(search.non_edges, rest, search.mates) // 2
            state.work += 20 * len(rest)
            if state.value >= target:
                store(sets.clique, clique)
                return YES
    return NO


@inline
def _may_reach(
    search: CliqueMatching, clique: VertexSet, candidates: VertexSet, target: int
) -> bool:
    """Return whether a clique may grow to the target.

    Each vertex of another clique that stays outside it needs a mate, and so costs a class.
    """
    size, sets, outside = len(search.matrix), search.sets[0], ~(clique | candidates)
    if size - max(len(load(sets.side) & outside), len(load(sets.other_side) & outside)) < target:
        return False
    return size + len(clique) + first_fit_colors(search.matrix, candidates) >= 2 * target
