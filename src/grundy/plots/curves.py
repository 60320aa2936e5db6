"""Keep the edges and the labels of a witness clear of vertices that the user has placed."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from grundy.plots.layout import Points

_BENDS = 0, 25, -25, 12, -12, 40, -40  # degrees to the left
_TIKZ_REACH = 0.3915  # the share of an edge's length at which TikZ puts its control points
_ALONG = np.linspace(0, 1, 96)
_COMPASS = np.arange(8) * np.pi / 4


def left_to_right(places: Points, edges: NDArray[Any]) -> NDArray[Any]:
    """Turn each edge so that it runs rightwards or upwards. Parallel edges then bend alike."""
    x, y = (places[edges[:, 1]] - places[edges[:, 0]]).T
    return np.where(((x > 0) | ((x == 0) & (y > 0)))[:, None], edges, edges[:, ::-1])


def best_bend(places: Points, edge: NDArray[Any], radius: float) -> int:
    """Return the first bend at which an edge touches no other vertex, or else the best one."""
    others, room = np.delete(places, edge, axis=0) @ (1, 1j), {}
    for bend in _BENDS:
        points = curve(places[edge], bend) @ (1, 1j)
        room[bend] = np.abs(points[:, None] - others).min(initial=np.inf)
        if room[bend] > radius:
            return bend
    return max(room, key=room.__getitem__)


def curve(ends: Points, bend: int) -> Points:
    """Return points on the curve that TikZ draws for `bend left` by so many degrees."""
    first, last = ends @ (1, 1j)
    reach, turn = _TIKZ_REACH * (last - first), np.exp(1j * np.radians(bend))
    t = _ALONG
    points = (
        (1 - t) ** 3 * first
        + 3 * t * (1 - t) ** 2 * (first + reach * turn)
        + 3 * t**2 * (1 - t) * (last - reach / turn)
        + t**3 * last
    )
    return np.column_stack((points.real, points.imag))


def clearest_angles(places: Points, curves: list[Points], distance: float) -> NDArray[Any]:
    """Return for each vertex the direction in which a label at this distance has the most room."""
    taken = np.vstack((places, *curves)) @ (1, 1j)
    spots = (places @ (1, 1j))[:, None] + distance * np.exp(1j * _COMPASS)
    return _COMPASS[[np.abs(around[:, None] - taken).min(axis=1).argmax() for around in spots]]
