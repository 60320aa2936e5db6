"""Place the vertices of a small graph in the plane."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from grundy.errors import GrundyError, excerpt

Points = NDArray[np.float64]

_ATTEMPTS = 16
_CLEARANCE = 0.06  # between a vertex and an edge that merely passes it


def place_vertices(size: int, edges: NDArray[Any]) -> Points:
    """Return the best of several spring layouts: its edges are short and avoid vertices."""
    network = nx.empty_graph(size)
    network.add_edges_from(edges.tolist())
    # Weak ties to a hidden vertex keep the components from flying apart.
    network.add_edges_from(((size, vertex) for vertex in range(size)), weight=0.03)
    layouts = (nx.spring_layout(network, seed=seed, iterations=150) for seed in range(_ATTEMPTS))
    candidates = (_spread(np.array([layout[v] for v in range(size)])) for layout in layouts)
    return min(candidates, key=lambda places: _clutter(places, edges))


def _spread(points: Points) -> Points:
    """Fit the points into the unit square and push apart those that would overlap."""
    places: Points = (points - points.min(axis=0)) / np.maximum(np.ptp(points, axis=0), 1e-9)
    wanted = min(0.3, 0.9 / len(places) ** 0.5)
    for _ in range(100):
        offsets = places[:, None] - places
        distances = np.linalg.norm(offsets, axis=2, keepdims=True) + 1e-9
        pushes = offsets / distances * np.maximum(wanted - distances, 0)
        places = np.clip(places + 0.3 * pushes.sum(axis=1), 0, 1)
    for _ in range(200):
        offsets, depths = _overlaps(places)
        if not depths.any():
            break
        is_easier = depths == depths.min(axis=2, keepdims=True)
        signs = np.where(offsets, np.sign(offsets), _order_signs(len(places)))
        pushes = np.where(is_easier, signs, 0)
        lengths = np.where(depths > 0, depths + 0.02, 0)
        steps = 0.6 * pushes * lengths * _box(len(places))
        places = np.clip(places + steps.sum(axis=1), 0, 1)
    return places


def _box(size: int) -> Points:
    """Return the width and the height that a vertex takes with its caption."""
    return np.array([0.2, 0.2] if size <= 20 else [0.14, 0.135])


def _order_signs(size: int) -> Points:
    return np.sign(np.subtract.outer(np.arange(size), np.arange(size)))[:, :, None]


def _overlaps(places: Points) -> tuple[Points, Points]:
    """Return the offset of each pair of vertices, and how deep their boxes overlap on each axis."""
    offsets = places[:, None] - places
    depths = 1 - np.abs(offsets) / _box(len(places))
    is_overlap = (depths > 0).all(axis=2) & ~np.eye(len(places), dtype=bool)
    return offsets, np.where(is_overlap[:, :, None], depths, 0)


def given_places(vertices: Sequence[Any], positions: Any) -> Points:
    """Return the user's positions, from a mapping or from rows in the order of the vertices."""
    if isinstance(positions, Mapping):
        if missing := [vertex for vertex in vertices if vertex not in positions]:
            raise GrundyError(f"vertex {excerpt(missing[0])} has no position")
        positions = [positions[vertex] for vertex in vertices]
    with suppress(TypeError, ValueError):
        places = np.array(positions, float) if len(vertices) else np.zeros((0, 2))
        if places.shape == (len(vertices), 2) and np.isfinite(places).all():
            return places
    raise GrundyError("the positions must give two finite numbers for each vertex")


def _clutter(places: Points, edges: NDArray[Any]) -> float:
    starts, directions = places[edges[:, 0]], places[edges[:, 1]] - places[edges[:, 0]]
    offsets, squares = places[:, None] - starts, (directions**2).sum(axis=1) + 1e-9
    along = (offsets * directions).sum(axis=2) / squares
    distances = np.linalg.norm(offsets - along[:, :, None] * directions, axis=2)
    intrusions = np.maximum(1 - distances / _CLEARANCE, 0)[(along > 0.01) & (along < 0.99)]
    return float(intrusions.sum() + squares.sum() + 20 * _overlaps(places)[1].min(axis=2).sum())
