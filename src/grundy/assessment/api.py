"""Provide the public function `assess`."""

from dataclasses import replace
from statistics import median_low
from typing import Any

from grundy.api import solve
from grundy.assessment.assessment import Assessment
from grundy.assessment.comparison import Comparison, compare_orders
from grundy.assessment.own_order import own_order
from grundy.core.coloring import first_fit
from grundy.graph import Graph, adjacency_of, labels_at
from grundy.graph.reading import GraphLike, as_graph
from grundy.result import Result
from grundy.solutions.orders import Solution
from grundy.solver.run import check_room_to_solve
from grundy.solver.settings import make_settings


def assess(
    graph: GraphLike,
    order: Solution | None = None,
    *,
    conflicts: str = "edges",
    connected: bool = False,
    method: str = "auto",
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: bool = False,
) -> Assessment:
    """Compare the usual orders, random orders and your own with the best and the worst case.

    `order` is your own order or coloring. A coloring is a mapping, or a list with a color for each
    vertex, such as SciPy's `group_columns` returns. With `connected`, the random orders, the worst
    order and the bound are those of connected orders. The other arguments are as in `solve`, and
    its limits apply to the search for the worst order.

    >>> jacobian = [[1, 1, 0, 0], [0, 1, 1, 0], [0, 0, 1, 1]]
    >>> found = assess(jacobian, [0, 1, 2, 0], conflicts="columns")
    >>> found.orders["yours"], found.best.coloring
    (3, {0: 1, 1: 2, 2: 1, 3: 2})
    """
    options: dict[str, Any] = {
        "connected": connected,
        "method": method,
        "time_limit": time_limit,
        "iterations": iterations,
        "seed": seed,
        "threads": threads,
    }
    settings = make_settings(**options)  # so that a bad option is refused before any work
    graph = as_graph(graph, conflicts)
    check_room_to_solve(graph)
    own = None if order is None else own_order(graph, order, settings.connected)
    compared = compare_orders(graph, own, settings.connected, settings.seed)
    worst = solve(graph, start=labels_at(graph, compared.worst.order), progress=progress, **options)
    degree_bound = int(adjacency_of(graph).degrees().max(initial=-1)) + 1
    counts = compared.random
    return Assessment(
        clique_vertices=labels_at(graph, compared.clique),
        orders=compared.named,
        not_connected=compared.not_connected,
        random={
            "runs": len(counts),
            "min": min(counts),
            "median": median_low(counts),
            "max": max(counts),
        },
        best=_best_as_result(graph, compared, worst, degree_bound),
        worst=worst,
        degree_bound=degree_bound,
    )


def _best_as_result(graph: Graph, compared: Comparison, worst: Result, degree_bound: int) -> Result:
    name, order, num_colors = compared.best
    best = replace(
        worst,
        method=name,
        num_colors=num_colors,
        order=labels_at(graph, order),
        colors=first_fit(adjacency_of(graph), order)[order].tolist(),
        iterations=0,
        seconds=0.0,
        seconds_to_best=0.0,
        stop_reason="finished",
        parameters={},
        trace=[],
    )
    if name not in compared.not_connected:
        return best
    # The bound on connected orders does not hold for this one.
    return replace(
        best, connected=False, upper_bound=degree_bound, bound_by="degree", next_bound_hours=None
    )
