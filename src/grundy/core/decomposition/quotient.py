"""Replace each module of a graph by a clique that has a vertex for each of its colors."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from grundy.core.adjacency import Adjacency, from_pairs
from grundy.core.closure import connect
from grundy.core.coloring import by_color, first_fit
from grundy.core.decomposition.composites import Child, Composite
from grundy.core.decomposition.nodes import Node, Piece, Problem
from grundy.kernels.arrays import Indices, flags, indices
from grundy.kernels.rng import make_rng

_CLOSURE_ATTEMPTS = 8


def with_cliques(graph: Adjacency, modules: list[tuple[Indices, int]]) -> tuple[Adjacency, Indices]:
    """Return the graph with each module cut down to a clique, and the vertices that are kept.

    Each module comes with the size of its clique, and keeps that many of its first vertices.
    """
    is_kept, pairs = ~flags(graph.size), [graph.edges()]
    for vertices, size in modules:
        is_kept[vertices[size:]] = False
        if size > 1:
            pairs.append(vertices[np.transpose(np.triu_indices(size, 1))])
    edges, kept = np.concatenate(pairs), np.flatnonzero(is_kept).astype(np.uint32)
    renumbered = (np.cumsum(is_kept) - 1)[edges[is_kept[edges].all(axis=1)]]
    return from_pairs(len(kept), renumbered), kept


class _Needs(NamedTuple):
    colors: int  # of all modules
    connected: bool  # whether the quotient may keep to connected orders


class Quotient(Composite):
    """A node whose children are modules. `split(graph, connected)` makes the quotient's node."""

    def __init__(
        self, problem: Problem, modules: list[Child], split: Callable[[Adjacency, bool], Node]
    ) -> None:
        super().__init__(problem, modules)
        self._problem, self._split = problem, split
        self._refreshes = 0
        self._whole: Piece | None = None
        self._build()
        self.refresh()

    def _open_parts(self) -> list[Node]:
        others = (node for node in (self._quotient, self._whole) if node and node.is_open)
        return [*super()._open_parts(), *others]

    def refresh(self) -> None:
        self._refreshes += 1
        is_final = not any(child.node.is_open for child in self.children)
        # A new quotient starts from nothing, so while modules still change it is built ever more
        # rarely.
        if self._needs() != self._built_for and (is_final or self._refreshes.bit_count() == 1):
            self._build()
        quotient = self._quotient
        if quotient.value > max(self.value, self._lifted):
            self._lift()
        # Each color that a module may yet gain adds at most one.
        spare = sum(child.node.bound for child in self.children) - self._built_for.colors
        argument = self._arguments("modules", quotient.argument)
        self.lower(quotient.bound + spare, argument)
        if is_final and not quotient.is_open and self.is_open and self._whole is None:
            # No connected order was found for the quotient's coloring, and there may be none.
            self._whole = Piece(self._problem._replace(bound=self.bound, argument=self.argument))
            self._whole.parent = self
        if self._whole:
            self.lower(self._whole.bound, self._whole.argument)
            if self._whole.value > self.value:
                self.order, self.value = self._whole.order, self._whole.value

    def _needs(self) -> _Needs:
        nodes = [child.node for child in self.children]
        is_final = not any(node.is_open for node in nodes)
        return _Needs(sum(node.value for node in nodes), self.connected and is_final)

    def _build(self) -> None:
        self._built_for, self._lifted = self._needs(), 0
        self._colorings = [first_fit(node.graph, node.order) for node, _ in self.children]
        modules = [(vertices, node.value) for node, vertices in self.children]
        quotient, self._kept = with_cliques(self.graph, modules)
        self._quotient = self._split(quotient, self._built_for.connected)
        self._quotient.parent = self

    def _lift(self) -> None:
        """Turn the quotient's order into one for the whole graph.

        The classes of a module take the colors of its clique, in rising order.
        """
        quotient, coloring = self._quotient, indices(self.graph.size)
        self._lifted = quotient.value
        coloring[self._kept] = first_fit(quotient.graph, quotient.order)
        for (_, vertices), own in zip(self.children, self._colorings, strict=True):
            colors, taken = indices(len(vertices) + 1), np.sort(coloring[vertices])
            colors[1 : 1 + np.count_nonzero(taken)] = taken[taken > 0]
            coloring[vertices] = colors[own]
        order: Indices = by_color(coloring)
        value = quotient.value
        if self.connected:
            order, value, _ = connect(self.graph, coloring, make_rng(value), _CLOSURE_ATTEMPTS)
        if value > self.value:
            self.order, self.value = order, value
