"""Define what is sent to the process of OR-Tools for an integer program, and what comes back."""

import math
from typing import NamedTuple

from grundy.core.adjacency import Adjacency
from grundy.kernels.arrays import Indices

_TOLERANCE, _INFINITE = 1e-4, 1e20


class Request(NamedTuple):
    method: str
    connected: bool
    graph: Adjacency
    limits: Indices
    order: Indices  # to start from
    colors: Indices


class Limits(NamedTuple):
    solver: str
    seconds: float
    nodes: int | None
    threads: int
    seed: int


class Solution(NamedTuple):
    order: Indices | None
    bound: int | None
    nodes: int


def whole_bound(bound: float) -> int | None:
    """Return the most colors that a solver's bound allows, given its rounding errors."""
    return math.floor(bound + _TOLERANCE) if abs(bound) < _INFINITE else None
