"""Nodes whose value is the greatest, or the sum, of those of their children."""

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
        """A step of any part will do."""
        return min((node.cost_of_step(cost) for node in self._open_parts()), default=math.inf)

    def _open_parts(self) -> list[Node]:
        return [child.node for child in self.children if child.node.is_open]

    def _arguments(self, step: str, *others: str) -> str:
        return combined(step, *others, *(child.node.argument for child in self.children))


class Maximum(Composite):
    """The value is that of the best child, or that of the first order if none beats it.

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
    """Each part is adjacent to all others, so their colors add up. Connected orders lose none."""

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
        """The first vertices of two parts are adjacent, and then every vertex sees one of them."""
        orders = [vertices[node.order] for node, vertices in self.children]
        first_classes = (
            vertices[first_fit(node.graph, node.order) == 1] for node, vertices in self.children[:2]
        )
        beginning = orders[0][:1], orders[1][:1], *first_classes
        return without_repeats(np.concatenate((*beginning, *orders)))
