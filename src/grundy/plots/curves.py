"""Keep edges and labels clear of vertices. An edge through a vertex would seem to end there."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.spatial import KDTree

from grundy.plots.layout import Points

_BENDS = 0, 25, -25, 12, -12, 40, -40  # degrees to the left
_TIKZ_REACH = 0.3915  # the share of an edge's length at which TikZ puts its control points
_ALONG = np.linspace(0, 1, 96)
_COMPASS = np.arange(8) * np.pi / 4


def left_to_right(places: Points, edges: NDArray[Any]) -> NDArray[Any]:
    """Turn each edge so that it runs rightwards or upwards. Parallel edges then bend alike."""
    x, y = (places[edges[:, 1]] - places[edges[:, 0]]).T
    return np.where(((x > 0) | ((x == 0) & (y > 0)))[:, None], edges, edges[:, ::-1])


def best_bends(places: Points, edges: NDArray[Any], radius: float) -> list[int]:
    """Return for each edge the first bend at which it touches no other vertex, or else the best."""
    tree, bends, room = KDTree(places), np.zeros(len(edges), int), np.full(len(edges), -1.0)
    for bend in _BENDS:
        crowded = np.flatnonzero(room <= radius)
        points = curves(places[edges[crowded]], np.full(len(crowded), bend))
        distances, nearest = tree.query(points, k=3, distance_upper_bound=2 * radius)
        is_end = (nearest[..., None] == edges[crowded, None, None]).any(axis=-1)
        least = np.where(is_end, np.inf, distances).min(axis=(1, 2), initial=np.inf)
        is_better = least > room[crowded]
        bends[crowded[is_better]], room[crowded[is_better]] = bend, least[is_better]
    chosen: list[int] = bends.tolist()
    return chosen


def curves(ends: Points, bends: ArrayLike) -> Points:
    """Return for each pair of ends the points on the curve that TikZ draws for its `bend left`."""
    first, last = (ends @ (1, 1j)).T[..., None]
    reach, turn = _TIKZ_REACH * (last - first), np.exp(1j * np.radians(bends))[:, None]
    t = _ALONG
    points = (
        (1 - t) ** 3 * first
        + 3 * t * (1 - t) ** 2 * (first + reach * turn)
        + 3 * t**2 * (1 - t) * (last - reach / turn)
        + t**3 * last
    )
    return np.stack((points.real, points.imag), axis=-1)


def lines(places: Points, edges: NDArray[Any], bends: list[int]) -> list[Points]:
    """Return the points to draw for each edge, which for a straight one are only its ends."""
    drawn, bent = list(places[edges]), np.flatnonzero(bends)
    for place, points in zip(bent, curves(places[edges[bent]], np.take(bends, bent)), strict=True):
        drawn[place] = points
    return drawn


def clearest_angles(places: Points, drawn: Points, distance: float) -> NDArray[Any]:
    """Return for each vertex the direction in which a label at this distance has the most room."""
    taken = np.vstack((places, *drawn)) @ (1, 1j)
    spots = (places @ (1, 1j))[:, None] + distance * np.exp(1j * _COMPASS)
    return _COMPASS[[np.abs(around[:, None] - taken).min(axis=1).argmax() for around in spots]]
