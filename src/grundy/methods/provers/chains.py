"""Prove that few classes can be small, since each must dominate all that come after it.

With s classes of one vertex and p of two, 3 k <= n + 2 s + p. Those classes alone are a Grundy
coloring: a chain of pairs, each among the vertices that the pairs before it dominate, and then a
clique. This bounds its weight 2 s + p.
"""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from grundy.core.adjacency import Adjacency
from grundy.core.decomposition.nodes import Finding, Piece
from grundy.core.matrix import (
    Matrix,
    around,
    first_fit_colors,
    make_frames,
    nobody,
    only,
)
from grundy.kernels.arrays import (
    Bytes,
    Flags,
    Indices,
    Longs,
    Record,
    Records,
    record,
    record_type,
    signed,
    update,
)
from grundy.kernels.compiler import inline, kernel
from grundy.kernels.sets import VertexSet, load, lowest, store
from grundy.methods.activity import Findings
from grundy.methods.protocol import Task, Worker
from grundy.methods.provers.shared.cases import NO_CASE, Cases, next_case
from grundy.methods.provers.shared.cliques import Cliques, asking, find_clique, make_cliques
from grundy.methods.provers.shared.orbits import Symmetry
from grundy.methods.provers.shared.slicing import (
    NO,
    UNKNOWN,
    YES,
    Budget,
    common,
)
from grundy.methods.provers.shared.targets import Step, TargetProver

_STATE = record_type("depth case nodes work weight clique_bound")
_MOST_STABILIZERS = 8


class _Chains(NamedTuple):
    matrix: Matrix
    first_pairs: Indices
    cases: Bytes
    # A frame has the `vertices` that its pair `chosen` and those before it dominate. Its next pair
    # is `vertex` and one of `branches`, or starts among `candidates`, and must dominate `least`.
    frames: Records
    state: Record


def run(piece: Piece, task: Task, worker: Worker) -> Findings:
    return _Prover(piece, task, worker).findings()


class _Prover(TargetProver):
    """Takes turns at lowering the bound on cliques and the bound on the weight."""

    def __init__(self, piece: Piece, task: Task, worker: Worker) -> None:
        super().__init__(piece, worker, piece.bound)
        size, self._cases = piece.graph.size, common(piece, task, Cases)
        self._cliques = make_cliques(piece.graph)
        first_pairs, self._reaches = piece.shared(_first_pairs)
        matrix = self._cliques.matrix
        self._search = _Chains(
            matrix=matrix,
            first_pairs=first_pairs,
            cases=self._cliques.cases,
            frames=make_frames(
                matrix, size // 2 + 2, sets="vertices", integers="vertex least reach"
            ),
            state=record(_STATE),
        )
        self._clique_bounds = _clique_bounds(piece, self._cliques, self._cases, worker)
        self._clique_bound = size
        self._is_tight = False  # the bound on cliques is the size of one
        self._is_stuck = False  # with that bound, some chain may have the weight

    def ask(self) -> None:
        """Begin the search for a chain, on a new target or with a lower bound on cliques."""
        weight, clique_bound = 3 * self.target - self.piece.graph.size, self._clique_bound
        count = int(np.count_nonzero(2 + self._reaches + 3 * clique_bound >= 2 * weight))
        cases = self._cases.of("chains", weight, clique_bound, count=count)
        self._search = self._search._replace(cases=cases)
        update(self._search.state, depth=0, case=NO_CASE, weight=weight, clique_bound=clique_bound)

    def step(self) -> Step:
        state = self._search.state
        if self._is_stuck and self._is_tight:
            yield Finding(bound=self.bound)
            return YES
        if not self._is_tight and (self._is_stuck or self._cliques.state["work"] <= state["work"]):
            self._bound_cliques()
            yield Finding(bound=self.bound)
            return UNKNOWN
        if 2 * self._clique_bound >= state["weight"]:
            verdict = YES
        else:
            verdict = self.budget.call(state, _find_chain, self._search)
        self._is_stuck = verdict == YES
        return UNKNOWN if self._is_stuck else verdict

    def _bound_cliques(self) -> None:
        lower = next(self._clique_bounds, None)
        if lower is None:
            self._is_tight = True
        elif lower != self._clique_bound:
            self._clique_bound, self._is_stuck = lower, False
            self.ask()


def _clique_bounds(
    piece: Piece, search: Cliques, cases: Cases, worker: Worker
) -> Generator[int, None, None]:
    """Yield the bound on the size of a clique after each slice, until it is tight."""
    bound, budget, verdict = piece.bound, Budget(worker), NO
    while verdict != YES and bound > 1:
        if verdict == NO:
            least = bound - bound // 8  # far from the truth, a step of one would be a waste
            own_cases = cases.of("cliques", least, count=piece.graph.size + 1)
            search = asking(search, own_cases, least, colors=0)
        verdict = budget.call(search.state, find_clique, search)
        if verdict == NO:
            bound = least - 1
        if budget.is_over():
            yield bound
    yield bound


def _first_pairs(piece: Piece) -> tuple[Indices, Longs]:
    """Return the non-edges up to symmetry, and how many vertices each dominates, most first."""
    is_edge = piece.graph.as_flags()
    pairs = np.argwhere(_is_first_pair(piece.graph) & ~is_edge)
    apart = (~is_edge).astype(np.float32)
    reaches = piece.graph.size - (apart @ apart)[tuple(pairs.T)].astype(np.int64)
    order = np.argsort(-reaches, kind="stable")
    return pairs[order].astype(np.uint32), reaches[order]


def _is_first_pair(graph: Adjacency) -> Flags:
    symmetry, vertices = Symmetry(graph), np.arange(graph.size, dtype=np.uint32)
    orbits = symmetry.orbits()
    is_lowest = orbits == vertices
    is_first: Flags = (
        is_lowest[:, None] & (orbits >= vertices[:, None]) & (vertices != vertices[:, None])
    )
    if np.count_nonzero(is_lowest) <= _MOST_STABILIZERS:
        for vertex in vertices[is_lowest]:
            is_first[vertex] &= symmetry.orbits(vertices[[vertex]]) == vertices
    return is_first


@kernel
def _find_chain(search: _Chains, last_work: int, last_node: int) -> int:
    """Search for a chain of the weight `state.weight`. Return NO if there is none, or else YES.

    A YES says only that such a chain may exist.
    """
    state, matrix = search.state, search.matrix
    while state.work < last_work and state.nodes < last_node:
        if state.depth == 0:
            state.case = next_case(search.cases, state.case)
            if state.case == NO_CASE:
                return NO
            one = signed(search.first_pairs[state.case, 0])
            other = signed(search.first_pairs[state.case, 1])
            vertices = ~nobody(matrix)
        else:
            frame = search.frames[state.depth - 1]
            other = _next_partner(search, frame)
            if other < 0:
                state.depth -= 1
                continue
            one, vertices = signed(frame.vertex), load(frame.vertices)
        if _push(search, one, other, vertices):
            return YES
    return UNKNOWN


@inline
def _next_partner(search: _Chains, frame: Record) -> int:
    """Return the second vertex of the frame's next pair, or -1.

    Of two pairs that dominate each other, the one that reaches fewer vertices comes first.
    """
    matrix, vertices, least = search.matrix, load(frame.vertices), frame.least
    while load(frame.branches) or load(frame.candidates):
        if not load(frame.branches):
            frame.vertex = lowest(load(frame.candidates))
            store(frame.candidates, load(frame.candidates) & ~only(matrix, frame.vertex))
            store(frame.branches, load(frame.candidates) & ~around(matrix, frame.vertex))
            search.state.work += 10 + (1 + len(matrix) // 200) * len(load(frame.branches))
        near, partners = around(matrix, frame.vertex), load(frame.branches)
        for partner in load(frame.branches):
            partners &= ~only(matrix, partner)
            reached = near | around(matrix, partner)
            if len(reached & vertices) >= least and (
                len(reached) >= frame.reach or load(frame.chosen) & ~reached
            ):
                store(frame.branches, partners)
                return partner
        store(frame.branches, partners)
    return -1


@inline
def _push(search: _Chains, one: int, other: int, vertices: VertexSet) -> bool:
    """Add a pair to the chain, and return whether a clique may now complete it.

    The pair is left out if it dominates too few vertices.
    """
    state, matrix = search.state, search.matrix
    reached = around(matrix, one) | around(matrix, other)
    vertices &= reached
    state.nodes += 1
    state.work += 30 + (4 + len(matrix) // 100) * len(vertices)
    clique = min(signed(state.clique_bound), first_fit_colors(matrix, vertices))
    wanted = state.weight - state.depth - 1
    if 2 * clique >= wanted:
        return True
    if len(vertices) + 3 * clique >= 2 * wanted:
        frame = search.frames[state.depth]
        store(frame.chosen, only(matrix, one) | only(matrix, other))
        store(frame.vertices, vertices)
        store(frame.candidates, vertices)
        store(frame.branches, nobody(matrix))
        frame.least, frame.reach = 2 * (wanted - 1) - 3 * clique, len(reached)
        state.depth += 1
    return False
