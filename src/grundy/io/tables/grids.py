"""Read the numbers in the cells of a matrix, and judge by them whether it is one."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from grundy.io.sources.origin import Origin
from grundy.io.sources.raw_graph import Fit
from grundy.io.tables.cells import MISSING, Cells, is_number

_WORDS = {"": 0.0, ".": 0.0, "-": 0.0, "false": 0.0, "true": 1.0, "x": 1.0}
_WORDS |= {word.lower(): np.nan for word in MISSING if word} | {"inf": np.inf, "∞": np.inf}


def value_of(cell: str) -> float | None:
    if is_number(cell):
        return float(cell.replace(",", "."))
    return _WORDS.get(cell.lower())


def values_of(cells: Cells, length: int) -> NDArray[np.float64] | None:
    """Return the cells as numbers, padded with zeros, or None if one is no number."""
    known = {cell: value_of(cell) for cell in set(cells)}
    if None in known.values() or any(cells[length:]):
        return None
    values = np.zeros(length)
    values[: len(cells)] = [known[cell] for cell in cells[:length]]
    return values


def is_edge(values: NDArray[Any]) -> NDArray[np.bool_]:
    return np.asarray((values != 0) & np.isfinite(values))


def is_binary(values: NDArray[Any]) -> bool:
    return bool(((values == 0) | (values == 1)).all())


def is_symmetric(values: NDArray[Any]) -> bool:
    return np.array_equal(values, values.T, equal_nan=values.dtype.kind == "f")


def matrix_fit(values: NDArray[Any]) -> Fit:
    """Return how surely a square of numbers is a matrix, and not edges with their weights."""
    size, is_hollow = len(values), not is_edge(values.diagonal()).any()
    if size <= 2:
        if not (is_hollow and is_symmetric(values)):
            return Fit.SHAPE
        is_fraction = (values[is_edge(values)] % 1 != 0).any()
        return Fit.SURE if is_fraction else Fit.LIKELY
    signs = is_hollow, is_symmetric(values)
    has_signs = all(signs) if size == 3 else any(signs)
    lacks_ends = not np.isfinite(values[:, :2]).all()
    if is_binary(values) or has_signs or (lacks_ends and is_hollow):
        return Fit.SURE
    is_sparse = size > 3 and not values[:, :2].all() and not values[:, 2:].all()
    return Fit.LIKELY if is_hollow or is_sparse or size > 4 else Fit.SHAPE


def matrix_pairs(
    origin: Origin, line: int | None, values: NDArray[Any], is_named: bool = False
) -> NDArray[np.int64]:
    """Return the edges of an adjacency matrix, and warn of what may mean something else.

    If it `is_named` alike on both axes, its rows and columns are the same vertices.
    """
    is_odd = ~np.isfinite(values) & ~np.eye(len(values), dtype=bool)
    if is_odd.any():
        origin.warn(line, "missing and infinite entries of the matrix are read as no edge")
    edges = is_edge(values)
    is_open = not is_named and origin.hints.format != "matrix"
    if is_open and edges.diagonal().any() and not is_symmetric(edges):
        origin.warn(
            line,
            f"read as an adjacency matrix, as with {origin.option('format', 'matrix')}; if rows "
            f"and columns are different vertices, use {origin.option('format', 'biadjacency')}",
        )
    return np.argwhere(edges)
