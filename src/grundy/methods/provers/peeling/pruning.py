"""Test quickly whether a vertex set may reach a number of colors."""

from grundy.core.matrix import Matrix, around, nobody, only
from grundy.kernels.arrays import Indices
from grundy.kernels.compiler import inline
from grundy.kernels.sets import VertexSet, lowest


@inline
def passes_psi(matrix: Matrix, vertices: VertexSet, target: int, limits: Indices) -> bool:
    """Return whether ψ leaves enough vertices for each color up to `target`.

    If it does, `limits` has the lesser of ψ and `target` for each vertex.
    """
    able = vertices  # to hold `color`
    for vertex in vertices:
        limits[vertex] = target
    for color in range(1, target):
        higher = nobody(matrix)
        for vertex in able:
            limits[vertex] = min(limits[vertex], color + len(around(matrix, vertex) & able))
            if limits[vertex] > color:
                higher |= only(matrix, vertex)
        able = higher
        if len(able) < target - color:
            return False
    return True


@inline
def passes_stair(matrix: Matrix, vertices: VertexSet, target: int) -> bool:
    """Return whether the stair factor is at least `target`."""
    for deleted in range(1, target):
        highest, choice = -1, 0
        for vertex in vertices:
            degree = len(around(matrix, vertex) & vertices)
            if degree > highest:
                highest, choice = degree, vertex
        if highest + deleted < target:
            return False
        vertices &= ~only(matrix, choice)
    return True


@inline
def component_of(matrix: Matrix, vertices: VertexSet, in_complement: bool) -> VertexSet:
    """Return the component of the lowest of `vertices`, in their subgraph or in its complement."""
    component = frontier = only(matrix, lowest(vertices))
    while frontier and component != vertices:
        reached = nobody(matrix)
        for vertex in frontier:
            reached |= ~around(matrix, vertex) if in_complement else around(matrix, vertex)
        frontier = reached & vertices & ~component
        component |= frontier
    return component


@inline
def smallest_join_part(matrix: Matrix, vertices: VertexSet) -> VertexSet:
    """Return the smallest component of the complement.

    Each class lies within one such part, and classes of different parts can change places. So the
    first class may be taken from this one.
    """
    smallest = vertices
    while vertices:
        part = component_of(matrix, vertices, in_complement=True)
        if len(part) < len(smallest):
            smallest = part
        vertices &= ~part
    return smallest


@inline
def without_twins(matrix: Matrix, vertices: VertexSet, within: VertexSet) -> VertexSet:
    """Return the vertices without all but the lowest of any true twins in `within`."""
    kept = vertices
    for vertex in vertices:
        if kept & only(matrix, vertex):
            closed = (around(matrix, vertex) | only(matrix, vertex)) & within
            for other in kept & around(matrix, vertex):
                if (around(matrix, other) | only(matrix, other)) & within == closed:
                    kept &= ~only(matrix, other)
    return kept


@inline
def largest_first_class(size: int, clique_bound: int, target: int) -> int:
    """Return the most vertices that class 1 can have, since single vertices form a clique."""
    return size - max(target - 1, 2 * (target - 1) - clique_bound)
