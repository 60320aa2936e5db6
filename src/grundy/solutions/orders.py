"""Find the order that a user's solution stands for."""

from collections.abc import Hashable, Iterable, Mapping

from grundy.errors import GrundyError, excerpt
from grundy.graph import Graph, labels_at
from grundy.result import Result
from grundy.solutions.colorings import order_of_coloring

Solution = Result | Mapping[Hashable, int] | Iterable[Hashable]


def order_of(graph: Graph, solution: Solution, connected: bool) -> Iterable[Hashable]:
    """Return the order of a result, a coloring or an order.

    Only a coloring is checked here. A mapping whose values are all None, as from `dict.fromkeys`,
    counts as an order.
    """
    if isinstance(solution, Result):
        return solution.order
    if isinstance(solution, Mapping) and any(color is not None for color in solution.values()):
        return labels_at(graph, order_of_coloring(graph, solution, connected))
    if not isinstance(solution, Iterable):
        raise GrundyError(f"{excerpt(solution)} is neither a result nor an order of the vertices")
    return solution
