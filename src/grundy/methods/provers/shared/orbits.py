"""Use symmetry in a search: once a vertex has failed at a node, so have all its images.

A kernel returns WANTS_ORBITS at a new node whose parent had some symmetry left, and gets the
orbits in the row of its `orbits` for that depth.
"""

from functools import cached_property
from typing import Protocol

import numpy as np

from grundy.core.adjacency import Adjacency
from grundy.core.matrix import Matrix, members, only
from grundy.core.structure.symmetry import find_orbits
from grundy.core.structure.twins import previous_twins
from grundy.kernels.arrays import Indices, Record, Records, Words, indices
from grundy.kernels.compiler import inline
from grundy.kernels.sets import VertexSet
from grundy.methods.provers.shared.slicing import Budget

_SYMMETRIC_DEPTH = 24
UNASKED = 2  # in the field `is_symmetric` of a frame, until the orbits are there
_CALL_WORK = 100_000
_ALLOWANCE = 30_000_000  # of work on orbits; beyond it, they get a quarter of the time


def make_orbits(size: int) -> Indices:
    """Return a row for each depth, which links each vertex to the next in its orbit."""
    return indices((_SYMMETRIC_DEPTH, size))


@inline
def orbit_of(matrix: Matrix, rows: Indices, depth: int, vertex: int) -> VertexSet:
    orbit, mate = only(matrix, vertex), rows[depth, vertex]
    while mate != vertex:
        orbit, mate = orbit | only(matrix, mate), rows[depth, mate]
    return orbit


@inline
def next_symmetry(state: Record, frame: Record) -> int:
    """Return the field `is_symmetric` for a child of this frame."""
    may_ask = state.depth < _SYMMETRIC_DEPTH and state.work >= state.orbits_from
    return UNASKED if frame.is_symmetric and may_ask else 0


class _Search(Protocol):
    @property
    def state(self) -> Record: ...
    @property
    def frames(self) -> Records: ...
    @property
    def orbits(self) -> Indices: ...


class Symmetry:
    """Finds orbits for one search, and keeps count of the work spent on them.

    With `keeps_maps`, all the automorphisms that were used are gathered in `maps`.
    """

    def __init__(self, graph: Adjacency, keeps_maps: bool = False) -> None:
        self._graph, self._work = graph, 0
        self._most_maps = graph.size if keeps_maps else 0
        self.maps: list[Indices] = []

    @cached_property
    def _ranks(self) -> Words:
        """The rank of each vertex among its true twins, which the searches handle more cheaply."""
        ranks = [0] * self._graph.size
        for vertex, twin in enumerate(previous_twins(self._graph, adjacent=True).tolist()):
            ranks[vertex] = ranks[twin] + 1
        return np.array(ranks, np.uint64)

    def orbits(self, *fixed: Indices) -> Indices:
        """Return the lowest image of each vertex under maps that keep these sets in place."""
        colors = self._ranks << np.uint64(len(fixed))
        for place, vertices in enumerate(fixed):
            colors[vertices] += np.uint64(1 << place)
        orbits = find_orbits(self._graph, colors, self._most_maps)
        self._work += orbits.work + _CALL_WORK
        self.maps.extend(orbits.maps.copy())
        return orbits.lowest

    def supply(self, budget: Budget, search: _Search, fixed: tuple[str, ...]) -> None:
        """Compute the orbits that a kernel has asked for, for the frame on top of its stack.

        The automorphisms must keep the frame's sets in these fields in place.
        """
        state, rows, before = search.state, search.orbits, self._work
        frame = search.frames[state["depth"] - 1]
        orbits = self.orbits(*(members(frame[name]) for name in fixed))
        order = np.argsort(orbits, kind="stable")
        following = np.roll(order, -1)
        is_inside = orbits[following] == orbits[order]
        rows[state["depth"] - 1, order] = np.where(is_inside, following, orbits[order])
        frame["is_symmetric"] = (orbits != np.arange(len(orbits))).any()
        state["orbits_from"] = 3 * (self._work - _ALLOWANCE)
        budget.work_left -= self._work - before
