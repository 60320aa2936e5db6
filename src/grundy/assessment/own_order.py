"""Take the user's own order or coloring, from Python or from a file."""

import json
import numbers
from collections.abc import Hashable, Iterable, Mapping
from contextlib import suppress
from typing import Any

from grundy.core.coloring import by_color, first_fit
from grundy.errors import InvalidSolutionError, counted, warn
from grundy.graph import Graph, adjacency_of, labels_of
from grundy.io.sources.text import load_text
from grundy.io.tables.cells import Cells, filled, whole_number
from grundy.io.tables.delimited import table_rows
from grundy.kernels.arrays import Indices
from grundy.solutions.colorings import order_of_coloring, proper_colors
from grundy.solutions.orders import Solution, order_of
from grundy.solutions.solution_files import solutions_in
from grundy.solutions.verification import checked_order
from grundy.system.files import PathLike

_COLOR_NAMES = "color", "colour", "group", "register", "channel"
_VERTEX_NAMES = "vertex", "node", "column", "id"


def read_own(path: PathLike, graph: Graph) -> Solution:
    """Return the order or the coloring in a file.

    Besides all that `verify` reads, it may map vertices to colors, in two columns or in JSON.
    """
    text = load_text(path)
    content = text.decoded()
    if content.lstrip().startswith("{"):
        with suppress(ValueError, RecursionError):  # then `solutions_in` says what is wrong
            document = json.loads(content)
            if all(isinstance(color, int) for color in document.values()):
                return dict(document)
    elif not content.lstrip().startswith("["):
        rows = [filled(cells) for _, cells in table_rows(text, content) if any(cells)]
        if pairs := _vertices_and_colors(rows, graph.num_vertices):
            if len(dict(pairs)) < len(pairs):
                raise text.error(None, "a vertex is given two colors")
            are_numbers = all(isinstance(label, int) for label in labels_of(graph))
            return {_number(v) if are_numbers else v: _number(color) for v, color in pairs}
    first, *others = solutions_in(text)
    if others:
        raise text.error(None, "has several solutions: give only one")
    order: list[Hashable] = first.get("order", [])
    return order


def _vertices_and_colors(rows: list[Cells], size: int) -> list[tuple[str, str]]:
    """Return each vertex with its color, or nothing if the rows are no table of colors.

    A header may name the two columns. Otherwise there are two, and the vertex comes first.
    """
    for index, header in enumerate(rows[: max(len(rows) - size, 1)]):
        names = [name.lower() for name in header]
        colors = [place for place, name in enumerate(names) if name in _COLOR_NAMES]
        others = [place for place in range(len(names)) if place not in colors]
        if colors and others:
            vertex = next((place for place in others if names[place] in _VERTEX_NAMES), others[0])
            padded = (cells + [""] * len(names) for cells in rows[index + 1 :])
            return [(cells[vertex], cells[colors[0]]) for cells in padded]
    if not (len(rows) >= size > 1 and all(len(cells) == 2 for cells in rows)):
        return []
    has_header = len(rows) > size and whole_number(rows[0][1]) is None
    return [(vertex, color) for vertex, color in (rows[1:] if has_header else rows)]


def own_order(graph: Graph, solution: Solution, connected: bool) -> Indices:
    """Return the user's order, or one that gives their coloring: a connected one if possible."""
    if isinstance(solution, Iterable) and not isinstance(solution, Mapping):
        solution = _order_or_coloring(graph, list(solution))
    if not isinstance(solution, Mapping) or all(color is None for color in solution.values()):
        return checked_order(graph, order_of(graph, solution, connected=False), connected=False)
    for wants_connected in (True, False) if connected else (False,):
        with suppress(InvalidSolutionError):
            return order_of_coloring(graph, solution, wants_connected)
    colors = proper_colors(graph, solution)[1]
    order = by_color(colors)
    given, needed = len(set(colors.tolist())), int(first_fit(adjacency_of(graph), order).max())
    warn(
        f"no order makes first-fit give your coloring, which has {counted(given, 'color')}; "
        f'"yours" is the order that takes its classes in turn, and needs {needed:,}'
    )
    return order


def _order_or_coloring(graph: Graph, items: list[Any]) -> Solution:
    """Return a list as a coloring if it has a color for each vertex, as SciPy's groups do.

    An order repeats no vertex, so the two cannot be confused.
    """
    colors = [_number(item) for item in items]
    if len(items) != graph.num_vertices or not all(isinstance(c, numbers.Real) for c in colors):
        return items
    most_colors = int(adjacency_of(graph).degrees().max(initial=0)) + 1
    if len(set(colors)) == len(items) or len(set(colors)) > 2 * most_colors:
        return items  # the second is an order with a fault, and is refused as such
    return dict(zip(labels_of(graph), colors, strict=True))


def _number(item: Any) -> Any:
    """Return the number that a text spells, as in "3" or NumPy's "3.0e+00"; or else the item."""
    if isinstance(item, str):
        with suppress(ValueError):
            number = float(item)
            return int(number) if number.is_integer() else number
    return item
