"""Build the formulations by representatives. Constraints are numbered as in the paper.

As printed, the connected one allows too much. The rows marked (A) and (B) repair it.
"""

import itertools
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from grundy.core.adjacency import Adjacency
from grundy.kernels.arrays import Indices
from grundy.methods.ip.model import Formulation, Row, Variables, label, row


class _Representatives(Formulation):
    """The variables and constraints that both formulations by representatives share.

    x[u, v] says that u, the lowest vertex of its class, represents v. y[p, u] says that the class
    of p precedes that of u.
    """

    x: Variables

    def __init__(self, graph: Adjacency, limits: Indices) -> None:
        super().__init__(graph, limits)
        self.may_represent = np.triu(np.ones((self.size, self.size), np.bool_))
        self.may_represent[graph.sources(), graph.targets] = False
        self.pairs = np.argwhere(self.may_represent).tolist()
        self.y = self.add_variables("y", ~np.eye(self.size, dtype=np.bool_))

    @staticmethod
    def estimate(graph: Adjacency, limits: Indices) -> tuple[float, float]:
        size, edges = float(graph.size), len(graph.targets) / 2
        pairs = size * (size + 1) / 2 - edges
        share = pairs / max(size * size, 1)  # of the vertices, that one vertex may represent
        grundy_rows, edge_rows = size * pairs, size * edges * share**2 * 4 / 3
        per_grundy_row = 2 + 2 * edges / max(size, 1) * share
        return grundy_rows + edge_rows, grundy_rows * per_grundy_row + 3 * edge_rows

    def _class_rows(self) -> Iterator[Row]:
        x, y, edges = self.x, self.y, self.graph.edges()
        # (11) Adjacent vertices have different representatives.
        for u in range(self.size):
            for v, w in edges[self.may_represent[u, edges].all(axis=1)].tolist():
                yield row(label("proper", u, v, w), x[u, [v, w]], x[u, u])
        # (B), for (12): only a representative represents, whatever the neighbors of v.
        for u, v in self.pairs:
            if u < v:
                yield row(label("represents", u, v), x[u, v], x[u, u])
        # (13) Each vertex has one representative.
        for v in range(self.size):
            yield row(label("one_class", v), x[:, v], equals=1)
        # (16), (17) Two vertices are ordered exactly if both are representatives.
        for u, v in itertools.permutations(range(self.size), 2):
            if u < v:
                yield row(label("ordered", u, v), x[[u, v], [u, v]], y[[u, v], [v, u]], at_most=1)
            yield row(label("orders", u, v), y[[u, v], [v, u]], x[u, u])
        # (18) The bound on the colors, and beyond the paper, on the color of each representative.
        yield row("colors", self.objective, at_most=self.most_colors)
        for u in range(self.size):
            yield row(label("limit", u), y[:, u], at_most=self.limits[u] - 1)

    def _assign_precedence(self, values: NDArray[np.float64], colors: Variables) -> Variables:
        """Set y, and return the representative of each vertex."""
        leaders = np.unique(colors, return_index=True)[1]
        earlier, later = np.triu_indices(len(leaders), 1)
        values[self.y[leaders[earlier], leaders[later]]] = 1
        return leaders[colors]


class PlainRepresentatives(_Representatives):
    """The model of all orders. A potential phi[u] rises along y, and so rules out cycles."""

    def __init__(self, graph: Adjacency, limits: Indices) -> None:
        super().__init__(graph, limits)
        self.x = self.add_variables("X", self.may_represent)
        self.phi = self.add_variables("phi", np.ones(self.size, np.bool_), upper=self.most_colors)
        self.objective = self.x.diagonal()

    def rows(self) -> Iterator[Row]:
        x, y, phi, big = self.x, self.y, self.phi, self.most_colors
        yield from self._class_rows()
        # (14) A vertex sees every earlier class.
        for (u, v), p in itertools.product(self.pairs, range(self.size)):
            if p != u:
                yield row(
                    label("grundy", u, v, p), [x[u, v], y[p, u]], x[p, self.neighbors[v]], at_most=1
                )
        for p, u in itertools.permutations(range(self.size), 2):
            yield row(
                label("acyclic", p, u), phi[p], phi[u], weighted=(big, y[p, u]), at_most=big - 1
            )

    def assign(self, values: NDArray[np.float64], periods: Variables, colors: Variables) -> None:
        values[self.x[self._assign_precedence(values, colors), np.arange(self.size)]] = 1
        values[self.phi] = colors

    def sort_keys(self, is_one: NDArray[np.bool_]) -> NDArray[Any]:
        colors: NDArray[Any] = is_one[self.y].sum(axis=0)[is_one[self.x].argmax(axis=0)]
        return colors


class ConnectedRepresentatives(_Representatives):
    """The formulation by representatives for connected orders.

    x[u, v, t], the paper's Z, says that u represents v, and that v is colored in period t.
    """

    def __init__(self, graph: Adjacency, limits: Indices) -> None:
        super().__init__(graph, limits)
        self.x = self.add_variables(
            "Z", np.repeat(self.may_represent[:, :, None], self.size, axis=2)
        )
        self.objective = self.x.diagonal().ravel()

    @staticmethod
    def estimate(graph: Adjacency, limits: Indices) -> tuple[float, float]:
        rows, nonzeros = _Representatives.estimate(graph, limits)
        return rows * graph.size, nonzeros * graph.size**2 / 2

    def rows(self) -> Iterator[Row]:
        z, y, periods = self.x, self.y, range(1, self.size)
        yield from self._class_rows()
        # (A) One vertex is colored in each period.
        for t in range(self.size):
            yield row(label("one_vertex", t), z[:, :, t], equals=1)
        # (14) By the time that a vertex is colored, it has seen every earlier class.
        for (u, v), p, t in itertools.product(self.pairs, range(self.size), periods):
            if p != u:
                now, before = z[u, v, : t + 1], z[p, self.neighbors[v], :t]
                yield row(
                    label("grundy", u, v, p, t), now, before, weighted=(1, y[p, u]), at_most=1
                )
        # (15) Each vertex but the first has an earlier neighbor.
        for (v, around), t in itertools.product(enumerate(self.neighbors), periods):
            yield row(label("connected", v, t), z[:, v, t], z[:, around, :t])

    def assign(self, values: NDArray[np.float64], periods: Variables, colors: Variables) -> None:
        values[self.x[self._assign_precedence(values, colors), np.arange(self.size), periods]] = 1

    def sort_keys(self, is_one: NDArray[np.bool_]) -> NDArray[Any]:
        periods: NDArray[Any] = is_one[self.x].sum(axis=0).argmax(axis=1)
        return periods
