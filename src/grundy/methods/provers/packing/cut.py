"""Count the non-edges between the singles and the other classes, from both sides.

The singles are a clique that each other class dominates. So that class is apart from at most one of
them in each part of any partition into independent sets, and from none with all its vertices. This
inequality serves where the cliques are too many to be fixed one by one.
"""

from grundy.core.adjacency import Adjacency
from grundy.kernels.arrays import Flags, Indices, Integers, indices, integers
from grundy.kernels.compiler import inline, kernel
from grundy.methods.provers.packing.model import Model

_MOST_COLUMNS = 20_000


def add_cut(model: Model, graph: Adjacency) -> None:
    """Give the model a further valid inequality, if it lists all classes and they are few."""
    if model.is_complete and len(model.values) <= _MOST_COLUMNS:
        _fill_cut(model, graph.as_flags(), integers(graph.size), indices(graph.size))


@kernel
def _fill_cut(model: Model, is_edge: Flags, misses: Integers, members: Indices) -> None:
    size = len(is_edge)
    for vertex in range(size):
        for other in range(size):
            if other != vertex and not is_edge[vertex, other]:
                model.cut[vertex] += 1
    for column in range(size, len(model.sizes)):
        width = model.sizes[column]
        misses[:] = 0
        for vertex in model.rows[model.starts[column] : model.starts[column] + width]:
            for other in range(size):
                misses[other] += 0 if is_edge[vertex, other] else 1
        for weight in range(width - 1, 0, -1):
            for first in range(size):
                if misses[first] != weight:
                    continue
                model.cut[column] -= weight
                members[0], misses[first], length = first, 0, 1
                for other in range(size):
                    if 0 < misses[other] <= weight and _misses_all(
                        is_edge, other, members[:length]
                    ):
                        members[length], misses[other] = other, 0
                        length += 1


@inline
def _misses_all(is_edge: Flags, vertex: int, others: Indices) -> bool:
    for other in others:
        if is_edge[other, vertex]:
            return False
    return True
