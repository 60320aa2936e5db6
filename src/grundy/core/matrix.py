"""Hold a small graph as rows of bit sets, and enumerate its maximal independent sets."""

from functools import cache

import numpy as np

from grundy.core.adjacency import Adjacency, neighbors
from grundy.kernels.arrays import Indices, Record, Records, Words
from grundy.kernels.bits import bit
from grundy.kernels.compiler import inline, kernel
from grundy.kernels.sets import VertexSet, load, lowest, set_field, store, words_for

SET_VERTICES = 512  # the most vertices of a graph that is held as bit sets
Matrix = Records  # a row for each vertex: its neighbors, and itself as a set


@cache
def record_with_sets(words: int, sets: str, integers: str = "") -> np.dtype[np.void]:
    fields = [set_field(name, words) for name in sets.split()]
    return np.dtype([*fields, *((name, np.int32) for name in integers.split())], align=True)


def make_matrix(graph: Adjacency, room: int = 0) -> Matrix:
    """Return the graph as bit sets that are wide enough for at least `room` vertices.

    A subgraph with the room of its whole graph needs no kernels of another width.
    """
    words = words_for(max(graph.size, room))
    rows = np.zeros((graph.size, 2 * words), np.uint64)
    _fill(graph, rows)
    return rows.reshape(-1).view(record_with_sets(words, "around itself"))


def complement(matrix: Matrix) -> Matrix:
    result = matrix.copy()
    everyone = np.bitwise_or.reduce(matrix["itself"])
    result["around"] = everyone & ~matrix["around"] & ~matrix["itself"]
    return result


def make_frames(matrix: Matrix, count: int, sets: str = "", integers: str = "") -> Records:
    """Return a stack for `open_frame` and `take_branch`, with further fields of the caller's."""
    words = words_for(len(matrix))
    names = f"chosen candidates excluded branches {sets}"
    return np.zeros(count, record_with_sets(words, names, f"width {integers}"))


def members(sets: Words) -> Indices:
    """Return the vertices of stored sets, one set after the other."""
    flags = np.unpackbits(np.ascontiguousarray(sets).view(np.uint8), axis=-1, bitorder="little")
    return flags.nonzero()[-1].astype(np.uint32)


@kernel
def _fill(graph: Adjacency, rows: Words) -> None:
    for vertex in range(len(rows)):
        rows[vertex, rows.shape[1] // 2 + (vertex >> 6)] = bit(vertex)
        for neighbor in neighbors(graph, vertex):
            rows[vertex, neighbor >> 6] |= bit(neighbor)


@inline
def around(matrix: Matrix, vertex: int) -> VertexSet:
    return load(matrix[vertex].around)


@inline
def only(matrix: Matrix, vertex: int) -> VertexSet:
    return load(matrix[vertex].itself)


@inline
def nobody(matrix: Matrix) -> VertexSet:
    return only(matrix, 0) & ~only(matrix, 0)


@inline
def everybody(matrix: Matrix) -> VertexSet:
    vertices = nobody(matrix)
    for vertex in range(len(matrix)):
        vertices |= only(matrix, vertex)
    return vertices


@inline
def neighborhood(matrix: Matrix, vertices: VertexSet) -> VertexSet:
    reached = nobody(matrix)
    for vertex in vertices:
        reached |= around(matrix, vertex)
    return reached


@inline
def first_fit_colors(matrix: Matrix, vertices: VertexSet) -> int:
    """Return the colors of first-fit on a set in rising order: at least ω, and at most Γ."""
    colors = 0
    while vertices:
        colors += 1
        free = vertices
        while free:
            vertex = lowest(free)
            vertices &= ~only(matrix, vertex)
            free &= ~(around(matrix, vertex) | only(matrix, vertex))
    return colors


@inline
def open_frame(
    matrix: Matrix, frame: Record, chosen: VertexSet, candidates: VertexSet, excluded: VertexSet
) -> None:
    """Fill a frame with a node of Bron and Kerbosch's enumeration, using Tomita's pivot.

    Its maximal independent sets hold `chosen`, some `candidates`, and a neighbor of each excluded
    vertex. `width` is the number of its branches at first.
    """
    branches, fewest = candidates, len(candidates)
    for pivot in candidates | excluded:
        options = candidates & (around(matrix, pivot) | only(matrix, pivot))
        if len(options) < fewest:
            branches, fewest = options, len(options)
            if fewest <= 1:
                break
    store(frame.chosen, chosen)
    store(frame.candidates, candidates)
    store(frame.excluded, excluded)
    store(frame.branches, branches)
    frame.width = fewest


@inline
def take_branch(matrix: Matrix, frame: Record) -> tuple[VertexSet, VertexSet, VertexSet]:
    """Take the frame's next branch, and return its chosen, candidate and excluded sets.

    The chosen set is maximal if the other two are empty.
    """
    vertex = lowest(load(frame.branches))
    itself, apart = only(matrix, vertex), ~around(matrix, vertex)
    candidates, excluded = load(frame.candidates) & ~itself, load(frame.excluded)
    store(frame.branches, load(frame.branches) & ~itself)
    store(frame.candidates, candidates)
    store(frame.excluded, excluded | itself)
    return load(frame.chosen) | itself, candidates & apart, excluded & apart
