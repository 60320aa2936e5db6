"""Tables that have a row for each vertex of a graph in another part."""

import itertools
import re
from collections.abc import Hashable
from typing import NamedTuple

from grundy.io.sources.sketch import Sketch
from grundy.io.tables.cells import LITERAL, MISSING, whole_number
from grundy.io.tables.column_names import names_a_column, names_a_key
from grundy.io.tables.edge_layout import MOST_TITLES, column_names, find_layout
from grundy.io.tables.table import Table

_KEY_COLUMNS = 3  # a table's key is among its first columns


class Keys(NamedTuple):
    """A column in which no value repeats."""

    column: int
    values: dict[str, None]
    is_named: bool  # its header or its part is called so
    has_header: bool


def names_vertices(path: str) -> bool:
    return bool(re.search(r"(?i)node|vert|element", path.rpartition("/")[2]))


def key_columns(table: Table, path: str) -> list[Keys]:
    table.hints = table.hints._replace(columns=None)  # they are those of the edges
    layout = find_layout(table)
    names, found = column_names(table, layout), []
    for column in range(min(table.width, _KEY_COLUMNS)):
        name, first_line = "".join(names[column : column + 1]), layout.first_line
        if table.width == 1:  # the layout takes each row for a title
            first_line = 0
        for line, cells in table.head[:MOST_TITLES]:
            if column < len(cells) and names_a_column(cells[column]) and not names_a_key(name):
                name, first_line = cells[column], line + 1
                break
        if values := _distinct_cells(table, column, first_line):
            is_named = names_a_key(name) or names_vertices(path)
            found.append(Keys(column, values, is_named, has_header=bool(name)))
    return found


def _distinct_cells(table: Table, column: int, first_line: int) -> dict[str, None]:
    values: dict[str, None] = {}
    for line, cells in table.body():
        cell = cells[column] if column < len(cells) else ""
        if line >= first_line and cell not in MISSING:
            if (value := cell.removesuffix(LITERAL)) in values:
                return {}
            values[value] = None
    return values


def is_headed(graph: Sketch) -> bool:
    return graph.reading.columns is not None and isinstance(graph.reading.columns[0], str)


def as_labels(keys: Keys, graph: Sketch) -> list[Hashable]:
    """The keys as the graph would spell them. If its edges have a header, so have they."""
    values = list(keys.values)
    if is_headed(graph) and not keys.has_header and whole_number(values[0]) is None:
        values = values if values[0] in graph.labels else values[1:]
    if not (graph.labels and isinstance(graph.labels[0], int)):
        return list(values)
    numbers = map(whole_number, values)
    return [
        text if number is None else number for text, number in zip(values, numbers, strict=True)
    ]


def affinity(path: str, other: str) -> int:
    """How many words two paths share, as "a/b_nodes.csv" and "a/b_edges.csv" do."""
    first, second = (
        re.findall(r"[^\W_]+", each.rsplit(".", 1)[0].lower()) for each in (path, other)
    )
    return len(set(first) & set(second))


def with_vertices(graph: Sketch, labels: list[Hashable]) -> Sketch:
    """Those in no edge come last."""
    known = set(graph.labels)
    isolated = (label for label in labels if label not in known)
    return graph._replace(labels=list(dict.fromkeys(itertools.chain(graph.labels, isolated))))
