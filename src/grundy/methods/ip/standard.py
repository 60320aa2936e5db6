"""Build the standard formulations. Constraints are numbered as in the paper."""

import itertools
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from grundy.core.adjacency import Adjacency
from grundy.kernels.arrays import Indices
from grundy.methods.ip.model import Formulation, Row, Variables, label, row


class PlainStandard(Formulation):
    """The model of all orders. x[v, k] says that v has color k, and w[k] that k is used."""

    def __init__(self, graph: Adjacency, limits: Indices) -> None:
        super().__init__(graph, limits)
        self.objective = self.w = self.add_variables("w", np.ones(self.most_colors, np.bool_))
        self.x = self._add_assignments(np.arange(self.most_colors) < self.limits[:, None])

    def _add_assignments(self, is_allowed: NDArray[np.bool_]) -> Variables:
        return self.add_variables("x", is_allowed)

    @staticmethod
    def estimate(graph: Adjacency, limits: Indices) -> tuple[float, float]:
        pairs, edge_rows = limits * (limits - 1.0) / 2, (limits / 2) @ graph.degrees()
        return float(pairs.sum() + edge_rows), float(pairs @ (graph.degrees() + 1) + 3 * edge_rows)

    def rows(self) -> Iterator[Row]:
        x, w, limits = self.x, self.w, self.limits
        # (2) Adjacent vertices differ in color.
        for u, v in self.graph.edges().tolist():
            for k in range(min(limits[u], limits[v])):
                yield row(label("proper", u, v, k), x[[u, v], k], w[k])
        # (3) Each vertex has one color.
        for v in range(self.size):
            yield row(label("one_color", v), x[v], equals=1)
        # (4) A color counts only if it is used.
        for k in range(self.most_colors):
            yield row(label("used", k), w[k], x[:, k])
        yield from self._grundy_rows()

    def _grundy_rows(self) -> Iterator[Row]:
        """Yield the constraints (5), by which a vertex sees every lower color."""
        for v, around in enumerate(self.neighbors):
            for k, higher in itertools.combinations(range(self.limits[v]), 2):
                yield row(label("grundy", v, k, higher), self.x[v, higher], self.x[around, k])

    def assign(self, values: NDArray[np.float64], periods: Variables, colors: Variables) -> None:
        values[self.w[colors]] = values[self.x[np.arange(self.size), colors]] = 1

    def sort_keys(self, is_one: NDArray[np.bool_]) -> NDArray[Any]:
        colors: NDArray[Any] = is_one[self.x].argmax(axis=1)
        return colors


class ConnectedStandard(PlainStandard):
    """The model of connected orders. x[v, k, t], the paper's z, gives v color k in period t.

    Constraints (2) to (4) are those above, where x[v, k] now sums over the periods.
    """

    def _add_assignments(self, is_allowed: NDArray[np.bool_]) -> Variables:
        is_in_time = np.arange(self.most_colors)[:, None] <= np.arange(self.size)
        return self.add_variables("z", is_allowed[:, :, None] & is_in_time)

    @staticmethod
    def estimate(graph: Adjacency, limits: Indices) -> tuple[float, float]:
        rows, nonzeros = PlainStandard.estimate(graph, limits)
        connecting = float((limits * 1.0) @ (graph.degrees() + 1))
        return rows * graph.size, (nonzeros + connecting) * graph.size**2 / 3

    def _grundy_rows(self) -> Iterator[Row]:
        z, periods = self.x, range(1, self.size)
        # (5) By the time that a vertex has its color, it has seen every lower one.
        for v, around in enumerate(self.neighbors):
            for k, higher in itertools.combinations(range(self.limits[v]), 2):
                for t in periods:
                    yield row(
                        label("grundy", v, k, higher, t), z[v, higher, : t + 1], z[around, k, :t]
                    )
        # (6) One vertex is colored in each period.
        for t in range(self.size):
            yield row(label("one_vertex", t), z[:, :, t], equals=1)
        # (7) Each vertex but the first has an earlier neighbor.
        for (v, around), t in itertools.product(enumerate(self.neighbors), periods):
            yield row(label("connected", v, t), z[v, :, t], z[around, :, :t])

    def assign(self, values: NDArray[np.float64], periods: Variables, colors: Variables) -> None:
        values[self.w[colors]] = values[self.x[np.arange(self.size), colors, periods]] = 1

    def sort_keys(self, is_one: NDArray[np.bool_]) -> NDArray[Any]:
        periods: NDArray[Any] = is_one[self.x].sum(axis=1).argmax(axis=1)
        return periods
