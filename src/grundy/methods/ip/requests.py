"""Define what is sent to the process of OR-Tools for an integer program, and what comes back."""

from typing import NamedTuple

from grundy.core.adjacency import Adjacency
from grundy.kernels.arrays import Indices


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
