"""The outcome of a run on arrays, and the `Result` that users see of it."""

from typing import NamedTuple

from grundy.graph import Graph, labels_at
from grundy.kernels.arrays import Indices
from grundy.result import Result
from grundy.solver.incumbent import Incumbent
from grundy.solver.settings import Settings


class Outcome(NamedTuple):
    """What a run has found, with the vertices as indices. The fields are as in `Result`."""

    num_colors: int
    upper_bound: int
    bound_by: str
    order: Indices
    colors: Indices  # by vertex
    trace: list[tuple[float, int]]
    num_components: int = 1
    iterations: int = 0
    seconds: float = 0.0
    stop_reason: str = "finished"
    next_bound_hours: float | None = None

    @property
    def optimal(self) -> bool:
        return self.num_colors == self.upper_bound


def snapshot(best: Incumbent) -> Outcome:
    """Return the incumbent as it stands, while threads may still be changing it."""
    with best.lock:
        return Outcome(
            best.value, best.bound, best.argument, best.order, best.colors, [*best.trace]
        )


def make_result(graph: Graph, settings: Settings, outcome: Outcome) -> Result:
    """Return the outcome of a run with the graph's labels and the run's settings."""
    trace = [(round(time, 6), count) for time, count in outcome.trace]
    seconds_to_best = trace[-1][0] if trace else 0.0
    return Result(
        graph_name=graph.name,
        num_vertices=graph.num_vertices,
        num_edges=graph.num_edges,
        read_as=str(graph.reading) or None,
        num_components=outcome.num_components,
        connected=settings.connected,
        method=settings.method,
        seed=settings.seed,
        threads=settings.threads,
        parameters=dict(vars(settings.parameters)),
        num_colors=outcome.num_colors,
        upper_bound=outcome.upper_bound,
        bound_by=outcome.bound_by,
        next_bound_hours=outcome.next_bound_hours,
        order=labels_at(graph, outcome.order),
        colors=outcome.colors[outcome.order].tolist(),
        iterations=outcome.iterations,
        seconds=max(round(outcome.seconds, 6), seconds_to_best),
        seconds_to_best=seconds_to_best,
        trace=trace,
        stop_reason=outcome.stop_reason,
        at_most=settings.at_most,
    )
