"""Describe an integer program as named variables and a stream of rows, for any solver."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from grundy.core.adjacency import Adjacency
from grundy.kernels.arrays import Indices

ABSENT = -1  # stands for a variable outside its index set, which counts as zero

Variables = NDArray[np.int64]


class Row(NamedTuple):
    """A constraint: `coefficients` times `variables` is at most `bound`, or equals it."""

    name: str
    variables: Variables  # sorted
    coefficients: NDArray[np.float64]
    bound: float
    is_equation: bool


def row(
    name: str,
    plus: ArrayLike,
    minus: ArrayLike = (),
    *,
    at_most: float = 0,
    equals: float | None = None,
    weighted: tuple[float, int] | None = None,
) -> Row:
    """Return a constraint on Σ plus - Σ minus + weight * variable. No variable may occur twice."""
    weight, variable = weighted or (0, ABSENT)
    parts = [np.asarray(part, np.int64).ravel() for part in (plus, minus, variable)]
    variables = np.concatenate(parts)
    coefficients = np.repeat((1.0, -1.0, weight), [len(part) for part in parts])
    kept = np.flatnonzero(variables != ABSENT)
    kept = kept[np.argsort(variables[kept])]
    bound = at_most if equals is None else equals
    return Row(name, variables[kept], coefficients[kept], bound, equals is not None)


def label(family: str, *indices: int) -> str:
    """Return a name in which vertices, colors and periods count from 1, as in the paper."""
    return "_".join([family, *(str(index + 1) for index in indices)])


class Formulation(ABC):
    """A model that maximizes the sum of the variables `objective`. Colors count from 0 here."""

    objective: Variables

    def __init__(self, graph: Adjacency, limits: Indices) -> None:
        self.graph, self.size = graph, graph.size
        self.limits = limits.astype(np.int64)
        self.most_colors = int(limits.max(initial=0))
        self.neighbors = np.split(graph.targets.astype(np.int64), graph.offsets[1:-1])
        self.names: list[str] = []
        self.upper_bounds: list[int] = []
        self.is_integer: list[bool] = []

    def add_variables(
        self, family: str, exists: NDArray[Any], upper: int | None = None
    ) -> Variables:
        """Add a binary variable wherever `exists`, or with `upper` a continuous one up to that."""
        variables = np.full(exists.shape, ABSENT, np.int64)
        places = np.argwhere(exists).tolist()
        variables[exists] = len(self.names) + np.arange(len(places))
        self.names += [label(family, *place) for place in places]
        self.upper_bounds += [1 if upper is None else upper] * len(places)
        self.is_integer += [upper is None] * len(places)
        return variables

    @staticmethod
    @abstractmethod
    def estimate(graph: Adjacency, limits: Indices) -> tuple[float, float]:
        """Return about how many rows and nonzeros the model would have."""

    @abstractmethod
    def rows(self) -> Iterator[Row]:
        """Yield the constraints."""

    @abstractmethod
    def assign(self, values: NDArray[np.float64], periods: Variables, colors: Variables) -> None:
        """Write a solution into `values`, given each vertex's position and first-fit color."""

    @abstractmethod
    def sort_keys(self, is_one: NDArray[np.bool_]) -> NDArray[Any]:
        """Return the keys that sort the vertices into a solution's order.

        `is_one[ABSENT]` is False.
        """

    def needed_rows(self) -> Iterator[Row]:
        """Yield the rows, without the inequalities that hold for any values."""
        return (
            r for r in self.rows() if r.is_equation or r.bound < 0 or (r.coefficients > 0).any()
        )

    def values_for(self, order: Indices, colors: Indices) -> NDArray[np.float64]:
        values = np.zeros(len(self.names))
        self.assign(values, np.argsort(order), colors.astype(np.int64) - 1)
        return values

    def order_for(self, values: NDArray[np.float64]) -> Indices:
        keys = self.sort_keys(np.append(values > 0.5, False))
        return np.argsort(keys, kind="stable").astype(np.uint32)
