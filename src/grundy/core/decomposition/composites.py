"""Combine the values of subproblems, by their maximum or by their sum."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from grundy.core.coloring import first_fit
from grundy.core.decomposition.nodes import Node, Piece, Problem, combined
from grundy.kernels.arrays import Indices, without_repeats


class Child(NamedTuple):
    node: Node
    vertices: Indices  # what its vertices are called in the parent


class Composite(Node):
    """A node of the decomposition that has children."""

    def __init__(self, problem: Problem, children: list[Child]) -> None:
        super().__init__(problem)
        self.children = children
        for child in children:
            child.node.parent = self

    def pieces(self) -> Iterator[Piece]:
        if self.is_open:
            for node in self._open_parts():
                yield from node.pieces()

    def cost_of_step(self, cost: Callable[[Piece], float]) -> float:
        """Return the cost of the cheapest part, since a step of any part lowers the bound."""
        return min((node.cost_of_step(cost) for node in self._open_parts()), default=math.inf)

    def _open_parts(self) -> list[Node]:
        return [child.node for child in self.children if child.node.is_open]

    def _arguments(self, step: str, *others: str) -> str:
        return combined(step, *others, *(child.node.argument for child in self.children))


class Maximum(Composite):
    """A node whose value is that of its best child, or of its first order if none beats that.

    `reduction` names what left the rest of the graph out.
    """

    def __init__(self, problem: Problem, children: list[Child], reduction: str) -> None:
        super().__init__(problem, children)
        self._reduction, self._first_value = reduction, self.value
        self.refresh()

    def floor(self) -> int:
        return self.goal

    def cost_of_step(self, cost: Callable[[Piece], float]) -> float:
        highest = (node for node in self._open_parts() if node.bound >= self.bound)
        return sum(node.cost_of_step(cost) for node in highest)

    def refresh(self) -> None:
        for node, vertices in self.children:
            if node.value > self.value:
                self.order, self.value = vertices[node.order], node.value
        top = max((child.node for child in self.children), key=lambda n: n.bound, default=None)
        bound, argument = self._first_value, self._reduction
        if top:
            bound, argument = max(bound, top.bound), combined(argument, top.argument)
        self.lower(bound, argument or self.argument)


class Join(Composite):
    """A node whose parts are all adjacent to each other, so that their colors add up.

    That holds for connected orders too.
    """

    def __init__(self, problem: Problem, children: list[Child]) -> None:
        super().__init__(problem, children)
        self.refresh()

    def refresh(self) -> None:
        if (value := sum(child.node.value for child in self.children)) > self.value:
            self.order, self.value = self._stacked(), value
        bound = sum(child.node.bound for child in self.children)
        if bound < self.bound:
            self.lower(bound, self._arguments("join"))

    def _stacked(self) -> Indices:
        """Return one connected order that gives the parts their colors, one part after another.

        The first vertices of two parts are adjacent, and every other vertex is next to one of them.
        """
        orders = [vertices[node.order] for node, vertices in self.children]
        first_classes = (
            vertices[first_fit(node.graph, node.order) == 1] for node, vertices in self.children[:2]
        )
        beginning = orders[0][:1], orders[1][:1], *first_classes
        return without_repeats(np.concatenate((*beginning, *orders)))
