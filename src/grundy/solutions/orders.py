"""Find the order that a user's solution stands for."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from grundy.errors import GrundyError, excerpt
from grundy.graph import Graph, labels_at
from grundy.io.objects.rows import frame_table, is_frame
from grundy.io.sources.origin import Hints, ObjectOrigin
from grundy.result import Result
from grundy.solutions.colorings import by_labels, order_of_coloring
from grundy.solutions.tables import OrderOrColoring, from_columns, from_series
from grundy.solutions.verification import replay_result

Solution = Result | Mapping[Hashable, int] | Iterable[Hashable]


def order_of(graph: Graph, solution: Solution, connected: bool) -> Iterable[Hashable]:
    """Return the order of a result, a coloring or an order. A plain order is not checked here."""
    given = order_or_coloring(graph, solution)
    if isinstance(given, Mapping):
        return labels_at(graph, order_of_coloring(graph, given, connected))
    return given


def order_or_coloring(graph: Graph, solution: Any) -> OrderOrColoring:
    """Return a solution as a list, or as a mapping from labels to colors.

    A mapping whose values are all None, as from `dict.fromkeys`, counts as an order.
    """
    if isinstance(solution, Result):
        replay_result(graph, solution, connected=False)
        return solution.order
    if is_frame(solution):
        table = frame_table(ObjectOrigin("the solution", Hints()), solution)
        columns = [table.values_of(table.column(column)) for column in range(table.width)]
        return from_columns(graph, table.names or [], [*columns])
    if hasattr(solution, "iloc"):
        return from_series(graph, solution)
    if isinstance(solution, Mapping) and any(color is not None for color in solution.values()):
        return by_labels(graph, solution)
    if not isinstance(solution, Iterable):
        raise GrundyError(f"{excerpt(solution)} is neither a result nor an order of the vertices")
    return list(solution)
