"""Tell an order from a coloring in a table or a list, and refuse one that may be both."""

import itertools
import numbers
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

from grundy.errors import GrundyError, InvalidSolutionError, excerpt
from grundy.graph import Graph, labels_of
from grundy.io.sources.raw_graph import typed
from grundy.io.tables.cells import is_number
from grundy.io.tables.column_names import bare, names_a_vertex
from grundy.solutions.colorings import order_of_coloring
from grundy.solutions.verification import checked_order

OrderOrColoring = Sequence[Hashable] | Mapping[Hashable, Any]

_COLORS = {"color", "colour", "group", "register", "channel"}
_STEPS = {"step", "order", "position", "rank", "turn", "index"}
_VERTICES = {"vertex", "node", "column"}
_HOW_TO_SAY = "give the table the header vertex,color or step,vertex"
_UNCLEAR = f"it is not clear which columns to read: {_HOW_TO_SAY}"


def from_rows(graph: Graph, rows: list[list[str]]) -> OrderOrColoring:
    """Return what the rows of a text hold: a list, or a table with a row for each vertex."""
    size, known = graph.num_vertices, set(map(str, labels_of(graph)))
    cells_left = sum(len(row) - row.count("") for row in rows)
    while len(rows) > 1 and not known.issuperset(filter(None, rows[0])):
        top, below = rows[0], rows[1:]
        if any(map(_names_a_column, top)) and len(below) <= size and len(below[0]) == len(top):
            columns = map(list, itertools.zip_longest(*below, fillvalue=""))
            return from_columns(graph, top, [_spelled(column, known) for column in columns])
        cells_left -= len(top) - top.count("")
        if top[0] in known or is_number(top[0]) or cells_left < size:
            break  # it is no title, but has a vertex that the graph lacks
        rows = below
    rows = [list(filter(None, row)) for row in rows]
    if len(rows) > (size + 1) // 2 and len(set(map(len, rows))) == 1 and len(rows[0]) > 1:
        columns = map(list, zip(*rows, strict=True))
        return _from_pairs(graph, [_spelled(column, known) for column in columns])
    return _spelled([cell for row in rows for cell in row], known)


def _names_a_column(name: str) -> bool:
    return bare(name) in _COLORS | _STEPS or names_a_vertex(name)


def _spelled(cells: list[str], known: set[str]) -> Sequence[Any]:
    """Return cells as they are if all are labels, or else as integers if all are, such as 3.0."""
    return cells if known.issuperset(cells) else typed(cells, may_merge=True)


def from_columns(
    graph: Graph, names: Sequence[Any], columns: list[Sequence[Any]]
) -> OrderOrColoring:
    """Return what a table holds, by the names of its columns. pandas' index has no name."""
    used = [column for column in range(len(names)) if any(map(str, columns[column]))]
    colors = [columns[column] for column in used if bare(names[column]) in _COLORS]
    steps = [columns[column] for column in used if bare(names[column]) in _STEPS]
    others = [column for column in used if bare(names[column]) not in _COLORS | _STEPS]
    if len(used) == 1:
        return _coloring(labels_of(graph), colors[0]) if colors else columns[used[0]]
    named = [column for column in others if names[column] != ""]
    vertices = [column for column in named if names_a_vertex(names[column])]
    vertices = [c for c in vertices if bare(names[c]) in _VERTICES] or vertices or named
    if colors and not vertices:
        vertices = others
    if len(vertices) != 1 or len(colors) > 1 or len(steps) > 1:
        raise GrundyError(_UNCLEAR)
    rows = _by_step(steps[0]) if steps else range(len(columns[0]))
    order = [columns[vertices[0]][row] for row in rows]
    if colors:
        return _coloring(order, [colors[0][row] for row in rows])
    further = [columns[column] for column in named if column not in vertices]
    return order if steps or not further else _from_pairs(graph, [order, *further])


def _by_step(steps: Sequence[Any]) -> list[int]:
    """Return the rows of a table in the order of their steps."""
    values = list(map(as_number, steps))
    are_numbers = all(isinstance(value, numbers.Real) for value in values)
    if not are_numbers or len(set(values)) < len(values):
        raise GrundyError("the steps of an order must be numbers that all differ")
    return sorted(range(len(values)), key=values.__getitem__)


def _from_pairs(graph: Graph, columns: list[Sequence[Any]]) -> Mapping[Hashable, Any]:
    """Return the coloring in two columns, unless the second may be steps or vertices."""
    if len(columns) != 2:
        raise GrundyError(_UNCLEAR)
    coloring = _coloring(*columns)
    if may_be_order(graph, columns[1]) and not is_first_fit(graph, coloring):
        raise GrundyError(f"the second column may be colors, steps or vertices: {_HOW_TO_SAY}")
    return coloring


def _coloring(vertices: Sequence[Hashable], colors: Sequence[Any]) -> Mapping[Hashable, Any]:
    if len(vertices) != len(colors):
        raise InvalidSolutionError(f"{len(colors):,} colors do not fit {len(vertices):,} vertices")
    coloring: dict[Hashable, Any] = {}
    for vertex, color in zip(vertices, colors, strict=True):
        if vertex in coloring:
            raise InvalidSolutionError(f"vertex {excerpt(vertex)} is given two colors")
        coloring[vertex] = as_number(color)
    return coloring


def from_series(graph: Graph, series: Any) -> OrderOrColoring:
    """Return a pandas Series as an order if its values are the vertices, and else by its index."""
    index, values, vertices = series.index.tolist(), series.tolist(), set(labels_of(graph))
    is_counting = index == list(range(len(index)))
    if not (len(values) == len(vertices) and vertices.issuperset(values) and series.is_unique):
        return (
            values
            if is_counting and vertices != set(index)
            else _from_pairs(graph, [index, values])
        )
    if vertices == set(index) and not is_counting and index != values:
        raise GrundyError(
            "both the index and the values of this Series are the vertices: "
            "pass .tolist() if the values are an order, or .to_dict() if they are colors"
        )
    return list(values)


def from_list(graph: Graph, items: list[Any]) -> OrderOrColoring:
    """Return a list as a coloring if it has a color for each vertex, as SciPy's groups do.

    One that looks like an order counts as a coloring only if first-fit can give it.
    """
    colors = list(map(as_number, items))
    if len(items) != graph.num_vertices or not all(isinstance(c, numbers.Real) for c in colors):
        return items
    try:
        checked_order(graph, items, connected=False)
    except InvalidSolutionError as fault:
        coloring = dict(zip(labels_of(graph), colors, strict=True))
        if may_be_order(graph, items) and not is_first_fit(graph, coloring):
            cause = f"{fault}; if this lists colors, give a table with the header vertex,color"
            raise InvalidSolutionError(f"{cause} or a mapping") from None
        return coloring
    return items


def may_be_order(graph: Graph, items: Sequence[Any]) -> bool:
    """Return whether no item repeats, or the items name more than half of the vertices."""
    texts = {str(as_number(item)) for item in items}
    named = sum(str(label) in texts for label in labels_of(graph))
    return len(texts) == len(items) or 2 * named > graph.num_vertices


def is_first_fit(graph: Graph, coloring: Mapping[Hashable, Any]) -> bool:
    try:
        order_of_coloring(graph, coloring, connected=False)
    except InvalidSolutionError:
        return False
    return True


def as_number(item: Any) -> Any:
    """Return the integer that a text or a float spells, as "3" and 3.0 do; or else the item."""
    if isinstance(item, float) and item.is_integer():
        return int(item)
    return typed([item])[0] if isinstance(item, str) else item
