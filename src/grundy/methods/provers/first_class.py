"""Prove Γc(G) <= 1 + max Γ(G - I), over the sets I that can be class 1 of a connected order.

Each later vertex of color 1 has an earlier neighbor, which has an earlier one of color 1. So I is a
maximal independent set that hangs together by steps of length two, and there may be few of those.
"""

import functools
import math
import operator
from collections.abc import Generator

import numpy as np

from grundy.core.adjacency import Adjacency
from grundy.core.decomposition.nodes import Finding, Piece
from grundy.core.structure.twins import previous_twins
from grundy.methods.activity import NO_FINDING, Findings
from grundy.methods.protocol import Task, Worker
from grundy.methods.provers.shared.integer_sets import as_set, members
from grundy.methods.provers.shared.slicing import NO, YES, Budget
from grundy.methods.provers.shared.subgraphs import SubgraphDescent
from grundy.methods.provers.shared.targets import Step, TargetProver

_MOST_CLASSES = 2000
_NODE_WORK = 1500


def run(piece: Piece, _: Task, worker: Worker) -> Findings:
    prover = _Prover(piece, worker, piece.bound)
    prover.classes = yield from _first_classes(piece.graph, prover.budget)
    if prover.classes:
        yield from prover.findings()


class _Prover(TargetProver):
    classes: list[int]

    def highest_open(self) -> int:
        return self.piece.bound

    def ask(self) -> None:
        """Do nothing, since no state is kept from one target to the next."""

    def step(self) -> Step:
        graph = self.piece.graph
        for first_class in self.classes:
            rest = np.array([v for v in range(graph.size) if not first_class >> v & 1], np.uint32)
            descent = SubgraphDescent(graph, rest, self.budget)
            answer = yield from descent.reaches(self.target - 1, most_work=math.inf)
            if answer.verdict != NO:
                return YES
            if self.budget.is_over():
                yield NO_FINDING
        yield Finding(bound=self.target - 1)  # at once, since the next step may take long
        return NO


def _first_classes(graph: Adjacency, budget: Budget) -> Generator[Finding, None, list[int]]:
    """Return all possible first classes as bit sets, or none if there are too many.

    Of true twins, only the lowest is used.
    """
    is_lowest = previous_twins(graph, adjacent=True) == np.arange(graph.size)
    lists = [row[is_lowest[row]].tolist() for row in np.split(graph.targets, graph.offsets[1:-1])]
    closed = [as_set([*row, v]) for v, row in enumerate(lists)]
    nearby = [functools.reduce(operator.or_, (closed[u] for u in row), 0) for row in lists]
    everybody = as_set(np.flatnonzero(is_lowest).tolist())
    # Every class has a vertex at the one of least degree. The fields: chosen, free, barred, near.
    roots = closed[min(members(everybody), key=lambda v: len(lists[v]))]
    stack, classes = [(0, everybody, 0, roots)], list[int]()
    while stack and len(classes) <= _MOST_CLASSES:
        chosen, free, barred, near = stack.pop()
        if not free:
            classes.append(chosen)
        elif options := free & near & ~barred:
            vertex = next(members(options))
            if closed[vertex] & free & ~barred != 1 << vertex:  # else nothing could dominate it
                stack.append((chosen, free, barred | 1 << vertex, near))
            near = (near if chosen else 0) | nearby[vertex]
            stack.append((chosen | 1 << vertex, free & ~closed[vertex], barred, near))
        budget.work_left -= _NODE_WORK
        if budget.is_over():
            yield NO_FINDING
    return [] if stack else classes
