"""Find orbits of automorphisms, quickly enough to be called inside a search.

Two vertices are matched by singling them out and refining the colors, again and again, with no
backtracking. That may miss an automorphism, but each one that it finds is checked.
"""

from typing import NamedTuple

import numpy as np

from grundy.core.adjacency import Adjacency, degree, find_arc, neighbors
from grundy.kernels.arrays import (
    Indices,
    Integers,
    Record,
    Words,
    indices,
    integers,
    record,
    record_type,
    signed,
    u64,
    words,
)
from grundy.kernels.compiler import inline, kernel, routine
from grundy.kernels.rng import scramble

_STATE = record_type("work found")
_MOST_WORK = 60_000_000
_TRIES = 3  # the earlier orbits that each vertex is compared with


class _Matching(NamedTuple):
    graph: Adjacency
    colors: Words
    labels: Words  # rows: the refined colors, their two copies, and scratch space
    table: Integers  # from a label to a vertex that has it, plus 1
    orbit: Indices  # a forest whose roots are the lowest vertices
    image: Indices
    maps: Indices  # rows for the first automorphisms that are found
    state: Record


class Orbits(NamedTuple):
    lowest: Indices  # the lowest known image of each vertex
    maps: Indices  # automorphisms that give these orbits, one in each row
    work: int


def find_orbits(graph: Adjacency, colors: Words, most_maps: int = 0) -> Orbits:
    """Return the orbits of the automorphisms that keep `colors`, as far as they can be found."""
    size = graph.size
    table, orbit = integers(2 ** (size.bit_length() + 1)), np.arange(size, dtype=np.uint32)
    maps, state = indices((most_maps, size)), record(_STATE)
    _join_orbits(
        _Matching(graph, colors, words((4, size)), table, orbit, indices(size), maps, state)
    )
    return Orbits(orbit, maps[: state["found"]], int(state["work"]))


@kernel
def _join_orbits(matching: _Matching) -> None:
    base, orbit = matching.labels[0], matching.orbit
    for vertex in range(len(orbit)):
        base[vertex] = scramble(matching.colors[vertex] + u64(1))
    if _refine(matching, base) < 0:
        return
    for vertex in range(len(orbit)):
        tries = 0
        for other in range(vertex):
            if orbit[vertex] != vertex or tries == _TRIES or matching.state.work > _MOST_WORK:
                break
            if orbit[other] == other and base[other] == base[vertex]:
                tries += 1
                if _match(matching, other, vertex) and _is_automorphism(matching):
                    _unite(orbit, matching.image)
                    _keep_image(matching)


@inline
def _keep_image(matching: _Matching) -> None:
    if matching.state.found < len(matching.maps):
        for vertex in range(len(matching.image)):
            matching.maps[matching.state.found, vertex] = matching.image[vertex]
        matching.state.found += 1


@inline
def _unite(orbit: Indices, image: Indices) -> None:
    for vertex in range(len(orbit)):
        one, other = orbit[vertex], orbit[image[vertex]]
        while orbit[one] != one or orbit[other] != other:
            one, other = orbit[one], orbit[other]
        orbit[max(one, other)] = min(one, other)
    for vertex in range(len(orbit)):
        orbit[vertex] = orbit[orbit[vertex]]


@inline
def _cell(matching: _Matching, labels: Words, label: int) -> int:
    cell = signed(label >> u64(1)) & (len(matching.table) - 1)
    while matching.table[cell] and labels[matching.table[cell] - 1] != label:
        cell = (cell + 1) & (len(matching.table) - 1)
    return cell


@routine
def _refine(matching: _Matching, labels: Words) -> int:
    """Mix the neighbors' labels into each label until that tells no more vertices apart.

    Returns a vertex that shares its label, or -1, and leaves the labels in the table.
    """
    mixed, distinct = matching.labels[3], -1
    while True:
        matching.table[:] = 0
        count, shared = 0, -1
        for vertex in range(len(labels)):
            cell = _cell(matching, labels, labels[vertex])
            if matching.table[cell]:
                shared = vertex
            else:
                matching.table[cell], count = vertex + 1, count + 1
        if count <= distinct or shared < 0:
            return shared
        distinct = count
        for vertex in range(len(labels)):
            total = scramble(labels[vertex])
            for neighbor in neighbors(matching.graph, vertex):
                total += labels[neighbor]
            mixed[vertex] = total
        for vertex in range(len(labels)):
            labels[vertex] = scramble(mixed[vertex])
        matching.state.work += len(matching.graph.targets) // 2 + 15 * len(labels)


@inline
def _match(matching: _Matching, one: int, other: int) -> bool:
    """Try to fill `image` with a permutation that maps `one` to `other`; say if it worked."""
    left, right, size = matching.labels[1], matching.labels[2], len(matching.image)
    for vertex in range(size):
        left[vertex] = right[vertex] = matching.labels[0, vertex]
    for _ in range(size):
        left[one] = right[other] = scramble(left[one] + u64(1))
        one = _refine(matching, left)
        _refine(matching, right)
        if one < 0:
            break
        # A partner from anywhere gives a map that moves much, and so joins many orbits at once.
        shift, other = signed(scramble(u64(matching.state.work)) >> u64(33)), -1
        for step in range(size):
            if right[(shift + step) % size] == left[one]:
                other = (shift + step) % size
        if other < 0:
            return False
    for vertex in range(size):
        partner = matching.table[_cell(matching, right, left[vertex])]
        if partner == 0:
            return False
        matching.image[vertex] = partner - 1
    return bool(one < 0)


@inline
def _is_automorphism(matching: _Matching) -> bool:
    """Return whether `image`, which is a permutation, keeps the colors and the edges."""
    graph, image = matching.graph, matching.image
    matching.state.work += 4 * len(graph.targets)
    for vertex in range(len(image)):
        target = signed(image[vertex])
        if matching.colors[vertex] != matching.colors[target]:
            return False
        if degree(graph, vertex) != degree(graph, target):
            return False
        for neighbor in neighbors(graph, vertex):
            if graph.targets[find_arc(graph, target, image[neighbor])] != image[neighbor]:
                return False
    return True
