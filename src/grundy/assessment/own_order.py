"""Take the user's own order or coloring, from Python or from a file."""

from collections.abc import Mapping
from contextlib import suppress
from typing import NamedTuple

from grundy.core.coloring import by_color
from grundy.errors import GrundyError, InvalidSolutionError
from grundy.graph import Graph
from grundy.kernels.arrays import Indices
from grundy.solutions.colorings import order_of_coloring, proper_colors
from grundy.solutions.orders import Solution, order_or_coloring
from grundy.solutions.solution_files import checked_solution, read_solutions
from grundy.solutions.tables import from_list
from grundy.solutions.verification import checked_order
from grundy.system.files import PathLike


class Own(NamedTuple):
    """The user's order. If first-fit cannot give their coloring, it takes its classes in turn."""

    order: Indices
    given_colors: int | None = None  # of such a coloring


def read_own(path: PathLike, graph: Graph) -> Solution:
    """Return the order or the coloring in a file."""
    first, *others = read_solutions(path)
    if others:
        raise GrundyError(f"{path}: has several solutions: give only one")
    return checked_solution(graph, first)


def own_order(graph: Graph, given: Solution, connected: bool) -> Own:
    """Return the user's order, or one that gives their coloring: a connected one if possible."""
    solution = order_or_coloring(graph, given)
    if not isinstance(solution, Mapping):
        solution = from_list(graph, list(solution))
    if not isinstance(solution, Mapping):
        return Own(checked_order(graph, solution, connected=False))
    for wants_connected in (True, False) if connected else (False,):
        with suppress(InvalidSolutionError):
            return Own(order_of_coloring(graph, solution, wants_connected))
    colors = proper_colors(graph, solution)[1]
    return Own(by_color(colors), len(set(colors.tolist())))
