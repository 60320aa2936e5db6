"""Where to put the vertices of a small graph."""

from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.float64]

_ATTEMPTS = 16
_CLEARANCE = 0.06  # between a vertex and an edge that merely passes it


def place_vertices(size: int, edges: NDArray[Any]) -> Points:
    """Of several spring layouts, the one whose edges are short and keep clear of vertices."""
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
    return places


def _clutter(places: Points, edges: NDArray[Any]) -> float:
    starts, spans = places[edges[:, 0]], places[edges[:, 1]] - places[edges[:, 0]]
    offsets, squares = places[:, None] - starts, (spans**2).sum(axis=1) + 1e-9
    along = (offsets * spans).sum(axis=2) / squares
    distances = np.linalg.norm(offsets - along[:, :, None] * spans, axis=2)
    intrusions = np.maximum(1 - distances / _CLEARANCE, 0)[(along > 0.01) & (along < 0.99)]
    return float(intrusions.sum() + squares.sum())
