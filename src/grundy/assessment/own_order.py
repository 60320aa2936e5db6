"""Take the user's own order or coloring, from Python or from a file."""

from collections.abc import Mapping
from contextlib import suppress

from grundy.core.coloring import by_color, first_fit
from grundy.errors import GrundyError, InvalidSolutionError, counted, warn
from grundy.graph import Graph, adjacency_of
from grundy.kernels.arrays import Indices
from grundy.solutions.colorings import order_of_coloring, proper_colors
from grundy.solutions.orders import Solution, order_or_coloring
from grundy.solutions.solution_files import read_solutions, solution_of
from grundy.solutions.tables import from_list
from grundy.solutions.verification import checked_order
from grundy.system.files import PathLike


def read_own(path: PathLike, graph: Graph) -> Solution:
    """Return the order or the coloring in a file."""
    first, *others = read_solutions(path)
    if others:
        raise GrundyError(f"{path}: has several solutions: give only one")
    return solution_of(graph, first)


def own_order(graph: Graph, given: Solution, connected: bool) -> Indices:
    """Return the user's order, or one that gives their coloring: a connected one if possible."""
    solution = order_or_coloring(graph, given)
    if not isinstance(solution, Mapping):
        solution = from_list(graph, list(solution))
    if not isinstance(solution, Mapping):
        return checked_order(graph, solution, connected=False)
    for wants_connected in (True, False) if connected else (False,):
        with suppress(InvalidSolutionError):
            return order_of_coloring(graph, solution, wants_connected)
    colors = proper_colors(graph, solution)[1]
    order = by_color(colors)
    used, needed = len(set(colors.tolist())), int(first_fit(adjacency_of(graph), order).max())
    warn(
        f"no order makes first-fit give your coloring, which has {counted(used, 'color')}; "
        f'"yours" is the order that takes its classes in turn, and needs {needed:,}'
    )
    return order
