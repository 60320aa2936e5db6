"""Cut a window out of a large graph that is small enough for swaps."""

from typing import NamedTuple

import numpy as np

from grundy.core.adjacency import Adjacency
from grundy.core.closure import core_of
from grundy.kernels.arrays import Indices
from grundy.kernels.rng import Rng

_CORE_SHARE = 0.6  # of the window; lower classes are frozen until the core fits


class Window(NamedTuple):
    colors: Indices  # to start from
    frozen: int
    vertices: Indices


def window_on(graph: Adjacency, colors: Indices, size: int, rng: Rng) -> Window:
    """Return the core of a whole coloring, and the vertices with most neighbors high in it."""
    core, room = core_of(graph, colors, rng), int(_CORE_SHARE * size)
    frozen = int(min(np.partition(core, -room)[-room], core.max() - 1))
    inside = np.flatnonzero(core > frozen)
    ties = np.zeros(graph.size)
    for vertex in inside.tolist():
        ties[graph.around(vertex)] += core[vertex] - frozen
    ties *= 1 + np.random.default_rng(rng).random(graph.size)
    ties[colors <= frozen] = 0
    ties[inside] = np.inf
    nearest = np.argpartition(ties, -size)[-size:]
    vertices = np.sort(nearest[ties[nearest] > 0]).astype(np.uint32)
    return Window(np.where(colors > frozen, core, colors), frozen, vertices)
