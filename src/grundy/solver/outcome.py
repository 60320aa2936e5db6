"""From an incumbent to the result that users see."""

from collections.abc import Callable

from grundy.graph import Graph, labels_of
from grundy.result import Result
from grundy.solver.incumbent import Incumbent
from grundy.solver.settings import Settings


def make_result(
    graph: Graph,
    settings: Settings,
    best: Incumbent,
    *,
    num_components: int,
    iterations: int,
    seconds: float,
    stop_reason: Callable[[bool], str],
) -> Result:
    """Threads may still be at work, so `stop_reason` is told whether this snapshot is optimal."""
    with best.lock:
        value, bound, order, colors = best.value, best.bound, best.order, best.colors
        argument = best.argument
        trace = [(round(time, 6), count) for time, count in best.trace]
    seconds_to_best = trace[-1][0] if trace else 0.0
    return Result(
        graph_name=graph.name,
        num_vertices=graph.num_vertices,
        num_edges=graph.num_edges,
        read_as=str(graph.reading) or None,
        num_components=num_components,
        connected=settings.connected,
        method=settings.method,
        seed=settings.seed,
        threads=settings.threads,
        parameters=dict(vars(settings.parameters)),
        num_colors=value,
        upper_bound=bound,
        bound_by=argument,
        order=list(map(labels_of(graph).__getitem__, order.tolist())),
        colors=colors[order].tolist(),
        iterations=iterations,
        seconds=max(round(seconds, 6), seconds_to_best),
        seconds_to_best=seconds_to_best,
        trace=trace,
        stop_reason=stop_reason(value == bound),
    )
