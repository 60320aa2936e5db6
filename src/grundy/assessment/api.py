"""Provide the public function `assess`."""

import math
from dataclasses import replace
from statistics import median_low

import numpy as np

from grundy.assessment.assessment import Assessment
from grundy.assessment.comparison import Comparison, compare_orders
from grundy.assessment.fewest import Fewest
from grundy.assessment.own_order import own_order
from grundy.core.coloring import first_disconnected
from grundy.graph import Graph, adjacency_of, labels_at
from grundy.graph.reading import GraphLike, as_graph
from grundy.io.sources.origin import Columns
from grundy.result import Result
from grundy.solutions.orders import Solution
from grundy.solver.outcome import make_result
from grundy.solver.progress import observed
from grundy.solver.run import Run, check_room_to_solve
from grundy.solver.settings import Settings, make_settings
from grundy.system.clock import clock
from grundy.system.limits import check_choice
from grundy.warmup.ahead import compiling_ahead

_BEST_SHARE, _MOST_BEST_SECONDS = 0.2, 60  # of the time limit, where both ends are sought


def assess(
    graph: GraphLike,
    order: Solution | None = None,
    *,
    only: str | None = None,
    conflicts: str = "edges",
    connected: bool = False,
    method: str = "auto",
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    format: str | None = None,
    columns: Columns | None = None,
    header: bool | None = None,
    part: str | None = None,
    allow_short: bool = False,
    progress: bool = False,
) -> Assessment:
    """Search for the best and the worst order, and place the usual ones and your own between them.

    Parameters
    ----------
    order
        Your own order or coloring. A coloring is a mapping, or a list with a color for each vertex,
        such as SciPy's `group_columns` returns.
    only
        "best" or "worst", to give all the time to that end. Otherwise the best order gets up to a
        fifth of the time limit.
    connected
        Whether the random orders, the worst order and the bound are those of connected orders.
    method, time_limit, iterations, seed, threads, progress
        As in `solve`. With the method "greedy", neither end is searched for.
    conflicts, format, columns, header, part, allow_short
        As in `read`.

    Examples
    --------
    >>> jacobian = [[1, 1, 0, 0], [0, 1, 1, 0], [0, 0, 1, 1]]
    >>> found = assess(jacobian, [0, 1, 2, 0], conflicts="columns")
    >>> found.orders["yours"], found.groups.tolist(), found.is_fewest
    (3, [0, 1, 0, 1], True)
    """
    if only is not None:
        check_choice("end", only, ("best", "worst"))
    settings = make_settings(
        connected=connected,
        method=method,
        time_limit=time_limit,
        iterations=iterations,
        seed=seed,
        threads=threads,
    )
    reading = {"columns": columns, "header": header, "part": part, "allow_short": allow_short}
    graph = as_graph(graph, conflicts, format=format, **reading)
    check_room_to_solve(graph)
    own = None if order is None else own_order(graph, order, settings.connected)
    deadline = clock.now() + settings.time_limit
    compared = compare_orders(graph, own, settings.connected, settings.seed, settings.time_limit)
    fewest = Fewest(adjacency_of(graph), compared.by_degree, compared.best.order, compared.clique)
    if only == "best":
        worst = _worst(graph, compared, replace(settings, time_limit=0), False)
        fewest.run(_until(deadline, settings), progress)
    else:
        is_sought = only is None and method != "greedy"
        seconds = min(_BEST_SHARE * settings.time_limit, _MOST_BEST_SECONDS) if is_sought else 0
        fewest.run(_until(min(deadline, clock.now() + seconds), settings), progress)
        if fewest.stop_reason == "interrupted":
            deadline = -math.inf
        worst = _worst(graph, compared, _until(deadline, settings), progress)
    if fewest.stop_reason == "interrupted":
        worst = replace(worst, stop_reason="interrupted")
    return _assessment(graph, compared, fewest, worst)


def _until(deadline: float, settings: Settings) -> Settings:
    return replace(settings, time_limit=max(deadline - clock.now(), 0))


def _worst(graph: Graph, compared: Comparison, settings: Settings, progress: bool) -> Result:
    run = Run(adjacency_of(graph), settings, compared.worst.order)
    with observed(run, graph, None, progress) as on_tick:
        return make_result(graph, run.settings, run.execute(on_tick, compiling_ahead))


def _assessment(graph: Graph, compared: Comparison, fewest: Fewest, worst: Result) -> Assessment:
    lists, counts = adjacency_of(graph), compared.random
    degree_bound = int(lists.degrees().max(initial=-1)) + 1
    best = replace(
        worst,
        method="search" if fewest.num_colors < compared.best.num_colors else compared.best.name,
        num_colors=fewest.num_colors,
        lower_bound=len(fewest.clique),
        order=labels_at(graph, fewest.order),
        colors=fewest.colors[fewest.order].tolist(),
        iterations=fewest.iterations,
        seconds=round(fewest.seconds, 6),
        seconds_to_best=fewest.trace[-1][0],
        stop_reason=fewest.stop_reason,
        parameters={},
        trace=fewest.trace,
        next_bound_hours=None,
    )
    not_connected = compared.not_connected
    if worst.connected and first_disconnected(lists, fewest.order) is not None:
        # The bound on connected orders does not hold for this one.
        best = replace(best, connected=False, upper_bound=degree_bound, bound_by="degree")
        not_connected = [*not_connected, "search"]
    return Assessment(
        clique_vertices=labels_at(graph, fewest.clique),
        orders=compared.named | {"search": fewest.num_colors},
        not_connected=not_connected,
        random={
            "runs": len(counts),
            "min": min(counts),
            "median": median_low(counts),
            "max": max(counts),
        },
        best=best,
        groups=fewest.colors.astype(np.intp) - 1,
        worst=worst,
        degree_bound=degree_bound,
    )
