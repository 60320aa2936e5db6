"""Search all cliques Q for one that could be the one-vertex classes among k classes.

Every other class dominates Q. So with a matching of ν non-adjacent pairs that dominate Q, and three
vertices for each further class, 3 k <= n + 2 |Q| + ν.
"""

from typing import NamedTuple

import numpy as np

from grundy.core.adjacency import Adjacency
from grundy.core.matrix import (
    Matrix,
    around,
    everybody,
    make_frames,
    make_matrix,
    members,
    nobody,
    only,
)
from grundy.core.structure.twins import previous_twins
from grundy.kernels.arrays import (
    Bytes,
    Indices,
    Record,
    Records,
    record,
    record_type,
    signed,
    update,
)
from grundy.kernels.compiler import inline, kernel
from grundy.kernels.sets import VertexSet, load, lowest, store
from grundy.methods.provers.shared.cases import NO_CASE, next_case
from grundy.methods.provers.shared.double_cover import (
    Mates,
    dominating_pairs,
    double_matching,
    make_mates,
)
from grundy.methods.provers.shared.orbits import Symmetry
from grundy.methods.provers.shared.slicing import NO, UNKNOWN, YES

_STATE = record_type("depth case nodes work least colors")


class Cliques(NamedTuple):
    matrix: Matrix
    pairs: Matrix  # those that dominate the clique at hand
    # Case i has the cliques with vertex i and no vertex whose `kind` is lower: the lowest of its
    # twins and images. The last case has the empty clique.
    kind: Indices
    cases: Bytes
    next_twin: Indices
    frames: Records
    mates: Mates
    state: Record


def make_cliques(graph: Adjacency) -> Cliques:
    matrix, twins = make_matrix(graph), previous_twins(graph, adjacent=True)
    kind, next_twin = Symmetry(graph).orbits(), np.arange(graph.size, dtype=np.uint32)
    for vertex, twin in enumerate(twins.tolist()):
        kind[vertex], next_twin[twin] = kind[twin], vertex
    return Cliques(
        matrix=matrix,
        pairs=matrix.copy(),
        kind=kind,
        cases=np.zeros(0, np.uint8),
        next_twin=next_twin,
        frames=make_frames(matrix, graph.size + 3),
        mates=make_mates(graph.size),
        state=record(_STATE),
    )


def asking(search: Cliques, cases: Bytes, least: int, colors: int) -> Cliques:
    """Return the search, set to find a clique of `least` vertices with room for `colors`.

    With no colors, any clique of that size will do.
    """
    update(search.state, depth=0, case=NO_CASE, least=least, colors=colors)
    return search._replace(cases=cases)


def clique_found(search: Cliques) -> Indices:
    """Return the clique of the last YES. The search can go on from there."""
    return members(search.frames[-1]["chosen"])


@kernel
def find_clique(search: Cliques, last_work: int, last_node: int) -> int:
    state, matrix, vertices = search.state, search.matrix, everybody(search.matrix)
    while state.work < last_work and state.nodes < last_node:
        clique = candidates = nobody(matrix)
        if state.depth == 0:
            state.case = next_case(search.cases, state.case)
            if state.case == NO_CASE:
                return NO
            if state.case < len(matrix):
                if search.kind[state.case] != state.case:
                    continue
                clique = only(matrix, state.case)
                for neighbor in around(matrix, state.case):
                    if search.kind[neighbor] >= state.case:
                        candidates |= only(matrix, neighbor)
        else:
            frame = search.frames[state.depth - 1]
            if not load(frame.branches):
                state.depth -= 1
                continue
            vertex = lowest(load(frame.branches))
            clique = load(frame.chosen) | only(matrix, vertex)
            candidates = load(frame.candidates) & around(matrix, vertex)
            _drop_with_twins(search, frame, vertex)
        if _visit(search, vertices, clique, candidates):
            return YES
    return UNKNOWN


@inline
def _drop_with_twins(search: Cliques, frame: Record, vertex: int) -> None:
    tried = only(search.matrix, vertex)
    while search.next_twin[vertex] != vertex:
        vertex = signed(search.next_twin[vertex])
        tried |= only(search.matrix, vertex)
    store(frame.branches, load(frame.branches) & ~tried)
    store(frame.candidates, load(frame.candidates) & ~tried)


@inline
def _visit(search: Cliques, vertices: VertexSet, clique: VertexSet, candidates: VertexSet) -> bool:
    """Return whether this clique answers the question, and push a frame if a larger one may."""
    state, matrix, least = search.state, search.matrix, signed(search.state.least)
    state.nodes += 1
    state.work += 20 + (4 + len(matrix) // 100) * len(candidates)
    is_found = False
    if len(clique) >= least:
        if state.colors == 0:
            return True
        ends = dominating_pairs(matrix, vertices & ~clique, clique, search.pairs)
        pairs = double_matching(search.pairs, ends, search.mates) // 2
        state.work += (20 + len(clique)) * len(matrix)
        least = (3 * state.colors - len(matrix) - pairs + 1) // 2
        is_found = len(clique) >= least
        store(search.frames[-1].chosen, clique)
    # A large enough clique has a vertex outside any that many independent sets.
    branches = candidates
    for _ in range(least - len(clique) - 1):
        free = branches
        while free:
            vertex = lowest(free)
            branches &= ~only(matrix, vertex)
            free &= ~(around(matrix, vertex) | only(matrix, vertex))
    if branches:
        frame = search.frames[state.depth]
        store(frame.chosen, clique)
        store(frame.candidates, candidates)
        store(frame.branches, branches)
        frame.width = len(branches)
        state.depth += 1
    return is_found
