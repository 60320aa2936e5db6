"""Read adjacency lists, with a vertex and its neighbors on each line."""

import re
from collections.abc import Iterator

from grundy.errors import excerpt
from grundy.io.sources.raw_graph import NamedGraph, RawGraph, typed
from grundy.io.sources.text import Text, split_fields
from grundy.io.tables import neighbor_lists
from grundy.io.tables.cells import LITERAL, Cells, is_data
from grundy.io.tables.delimited import WHITESPACE, TextTable, split_spaced

_NETWORKX = re.compile(rb"\s*#.*\n\s*# GMT .*\n\s*#.*\n")


def matches(text: Text) -> bool:
    return bool(_NETWORKX.match(text.data))


def read(text: Text) -> Iterator[RawGraph]:
    if banner := _NETWORKX.match(text.data):
        lines = text.decoded().split("\n")[banner[0].count(b"\n") :]
        graph = _from_networkx(text, [cells for cells in map(split_spaced, lines) if cells])
    elif re.fullmatch(rb'(?:[0-9\s,;"]++|[#%].*+)*+', text.data):
        split = (split_fields(re.split("[#%]", line)[0]) for line in text.decoded_lines())
        rows = list(filter(None, split))
        graph = neighbor_lists.collect(rows[1:] if text.hints.header else rows)
    else:
        yield from neighbor_lists.read(_table(text))
        return
    yield RawGraph(typed([name.removesuffix(LITERAL) for name in graph.index]), graph.ends)


def _table(text: Text) -> TextTable:
    """Return the lines as a table.

    Short rows have no separator, so one in any row counts, unless blanks explain all.
    """
    spaced = TextTable(text, WHITESPACE)
    rows = [cells for _, cells in spaced.body()]
    marks = [mark for mark in "\t;," if any(mark in "".join(cells) for cells in rows[:1000])]
    if b"\t" in text.data:
        marks.insert(0, "\t")
    if not marks or (neighbor_lists.is_closed(rows) and any(len(cells) > 1 for cells in rows)):
        return spaced
    return TextTable(text, marks[0])


def _from_networkx(text: Text, rows: list[Cells]) -> NamedGraph:
    """Read NetworkX's lists. Each vertex has a line there, so any other name has fallen apart."""
    if any(is_data(cells[-1]) for cells in rows) or _has_no_edges(rows):
        rows = list(_joined(text, rows))
    if not neighbor_lists.is_closed(rows) and text.hints.format is None:
        raise text.error(
            None,
            "in this adjacency list from NetworkX not every vertex has one line: is it cut off, "
            "or do names hold spaces? --format adjlist reads it as it stands",
        )
    return neighbor_lists.collect(rows)


def _has_no_edges(rows: list[Cells]) -> bool:
    return all(cells[1:] == ["0"] for cells in rows)


def _joined(text: Text, rows: list[Cells]) -> Iterator[Cells]:
    """Yield the rows of the multiline form.

    It has a line with a vertex and its degree, then a line for each neighbor.
    """
    index = 0
    while index < len(rows):
        cells = rows[index]
        degree = text.whole_number(None, " ".join(cells[1:]), f"the degree of {excerpt(cells[0])}")
        below = rows[index + 1 : index + 1 + degree]
        if len(below) < degree or not all(len(row) == 2 and is_data(row[1]) for row in below):
            raise text.error(None, f"{excerpt(cells[0])} lacks a neighbor, or a name has spaces")
        yield [cells[0], *(row[0] for row in below)]
        index += 1 + degree
