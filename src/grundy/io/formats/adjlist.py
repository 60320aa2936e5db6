"""Read adjacency lists, with a vertex and its neighbors on each line, also those of NetworkX."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from grundy.errors import excerpt
from grundy.io.sources.raw_graph import RawGraph
from grundy.io.sources.text import Text
from grundy.io.tables.delimited import text_table
from grundy.io.tables.lists import has_row_for_each_label
from grundy.io.tables.rule import read_table
from grundy.io.tables.splitting import BLANKS
from grundy.io.tables.table import Table

_NETWORKX = re.compile(rb"\s*#.*\n\s*# GMT .*\n\s*#.*\n")


def matches(text: Text) -> bool:
    return bool(_NETWORKX.match(text.data))


def read(text: Text) -> Iterator[RawGraph]:
    is_asked_for = text.hints.format is not None
    text = replace(text, hints=text.hints._replace(format="adjlist"))
    if (banner := _NETWORKX.match(text.data)) is None:
        spaced = text_table(text, BLANKS)  # labels may hold commas, if blanks explain all
        is_spaced = len(spaced) > 1 and spaced.width > 1 and has_row_for_each_label(spaced)
        return read_table(spaced if is_spaced else text_table(text))
    data = b"\n" * banner[0].count(b"\n") + text.data[banner.end() :]
    table = text_table(replace(text, data=data, hints=text.hints._replace(header=False)), BLANKS)
    if re.search(rb"(?m) \{.*\}$", data) or (table.width == 2 and not table.column(1).any()):
        table = _joined(table)
    # Each vertex has a line there, so any other name has fallen apart.
    if len(table) and not (is_asked_for or has_row_for_each_label(table)):
        raise text.error(
            None,
            "in this adjacency list from NetworkX not every vertex has one line: is it cut off, "
            "or do names hold spaces? --format adjlist reads it as it stands",
        )
    return read_table(table)


def _joined(table: Table) -> Table:
    """Join the rows of the multiline form: a vertex and its degree, then each neighbor."""
    starts, row = [], 0
    while row < len(table):
        cells = table.row(row)
        below = table.lengths[row + 1 : row + 1 + max(cells[-1], 0)]
        if len(cells) != 2 or len(below) != cells[1] or (below != 1).any():
            vertex = excerpt(table.values_of(cells)[0])
            raise table.error(row, f"{vertex} lacks a neighbor, or a name has spaces")
        starts.append(row)
        row += 1 + len(below)
    offsets = np.array([*starts, len(table)])
    return replace(table, cells=table.column(0), offsets=offsets, lines=table.lines[starts])
