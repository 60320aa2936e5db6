"""Compute the upper bounds on the Grundy number that take about linear time."""

from typing import NamedTuple

import numpy as np

from grundy.core.adjacency import Adjacency
from grundy.core.bounds.delta2 import delta2_bound
from grundy.core.bounds.psi import psi
from grundy.core.bounds.stair import stair_factor
from grundy.core.structure.components import Components
from grundy.kernels.arrays import Indices


class Bounds(NamedTuple):
    """The quick bounds of a graph."""

    by_name: dict[str, int]
    limits: Indices  # the highest color that each vertex can get

    @property
    def best(self) -> int:
        return min(self.by_name.values())

    @property
    def name(self) -> str:
        """The name of the lowest bound."""
        return min(self.by_name, key=self.by_name.__getitem__)


def quick_bounds(graph: Adjacency, components: Components, connected: bool) -> Bounds:
    """Return the paper's three bounds, and for connected orders also the bipartite one."""
    limits = psi(graph)
    by_name = {
        "stair": stair_factor(graph),
        "delta2": delta2_bound(graph),
        "psi": int(limits.max(initial=0)),
    }
    if connected and components.is_bipartite.any():
        np.minimum(limits, 2, out=limits, where=components.is_bipartite[components.label])
        by_name["bipartite"] = int(limits.max())
    return Bounds(by_name, np.minimum(limits, min(by_name.values())))
