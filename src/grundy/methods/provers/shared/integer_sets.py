"""Hold vertex sets as Python's integers, for short enumerations that are not worth compiling."""

from collections.abc import Iterable, Iterator

import numpy as np

from grundy.kernels.arrays import Flags


def as_set(vertices: Iterable[int]) -> int:
    return sum(1 << vertex for vertex in vertices)


def members(vertices: int) -> Iterator[int]:
    while vertices:
        yield (vertices & -vertices).bit_length() - 1
        vertices &= vertices - 1


def maximal_cliques(is_edge: Flags) -> Iterator[list[int]]:
    """Yield the maximal cliques, by Bron and Kerbosch. NetworkX would take too long to import."""
    around = [int.from_bytes(row, "little") for row in np.packbits(is_edge, 1, "little")]
    stack = [(list[int](), (1 << len(around)) - 1, 0)]
    while stack:
        clique, candidates, excluded = stack.pop()
        if candidates:
            pivot = max(
                members(candidates | excluded), key=lambda v: (around[v] & candidates).bit_count()
            )
            for vertex in members(candidates & ~around[pivot]):
                stack.append(
                    ([*clique, vertex], candidates & around[vertex], excluded & around[vertex])
                )
                candidates, excluded = candidates ^ 1 << vertex, excluded | 1 << vertex
        elif not excluded:
            yield clique
