"""Run first-fit on the usual orders, on random ones and on the user's own, and find a clique."""

from typing import NamedTuple

import numpy as np

from grundy.assessment.own_order import Own
from grundy.core.adjacency import Adjacency
from grundy.core.cliques import greedy_clique
from grundy.core.coloring import first_disconnected, first_fit
from grundy.graph import Graph, adjacency_of, known_clique
from grundy.kernels.arrays import Indices
from grundy.methods.usual_orders import SmallestLast, random_order, smallest_last, usual_orders

_MOST_RUNS, _FEWEST_RUNS = 100, 5
# The arcs and vertices over all random orders, for each second of the time limit within this range.
_RANDOM_WORK, _SECONDS = 3 * 10**7, (0.1, 10)


class Tried(NamedTuple):
    """An order with the number of colors that first-fit uses on it."""

    name: str
    order: Indices
    num_colors: int


class Comparison(NamedTuple):
    """All of an assessment but the searches for the best and the worst order."""

    clique: Indices
    by_degree: SmallestLast
    named: dict[str, int]  # the colors of each named order
    not_connected: list[str]  # empty unless connected orders are asked for
    random: list[int]  # the colors of each random order
    best: Tried
    worst: Tried  # among the orders that are allowed


def compare_orders(
    graph: Graph, own: Own | None, connected: bool, seed: int, time_limit: float
) -> Comparison:
    """Return how the orders do on a graph. `own` is the user's order, if there is one."""
    lists = adjacency_of(graph)
    by_degree = smallest_last(lists)
    orders, given = usual_orders(lists, by_degree), {}
    if own is not None and own.given_colors is not None:
        orders["recolored"], given["yours"] = own.order, own.given_colors
    elif own is not None:
        orders["yours"] = own.order
    named = [_tried(lists, name, order) for name, order in orders.items()]
    not_connected = [
        name
        for name, order in orders.items()
        if connected and first_disconnected(lists, order) is not None
    ]
    allowed = [each for each in named if each.name not in not_connected]
    best = min([*allowed, *named], key=_colors)  # on a tie, an allowed order comes first
    worst = max(allowed, key=_colors)  # dsatur is always connected
    counts, random = [], np.random.default_rng(seed)
    for _ in range(_number_of_runs(lists, time_limit)):
        drawn = _tried(lists, "random", random_order(lists, connected, random))
        counts.append(drawn.num_colors)
        best, worst = min(best, drawn, key=_colors), max(worst, drawn, key=_colors)
    known = np.array(known_clique(graph), np.uint32)
    clique = max(known, greedy_clique(lists, by_degree.order, len(known)), key=len)
    colors = {each.name: each.num_colors for each in named} | given
    return Comparison(clique, by_degree, colors, not_connected, counts, best, worst)


def _tried(graph: Adjacency, name: str, order: Indices) -> Tried:
    return Tried(name, order, int(first_fit(graph, order).max(initial=0)))


def _colors(tried: Tried) -> int:
    return tried.num_colors


def _number_of_runs(graph: Adjacency, time_limit: float) -> int:
    affordable = int(_RANDOM_WORK * np.clip(time_limit, *_SECONDS)) // (
        len(graph.targets) + graph.size + 1
    )
    return min(max(affordable, _FEWEST_RUNS), _MOST_RUNS)
