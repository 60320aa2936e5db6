"""Define a table as rows of cells, wherever they come from."""

import itertools
from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import NamedTuple

from grundy.io.sources.origin import Origin
from grundy.io.sources.raw_graph import NamedGraph, RawGraph, typed
from grundy.io.tables.cells import COMMENT_MARKS, LITERAL, Cells, is_comment, is_number

HEAD_ROWS = 200
SAMPLE_BLOCKS, BLOCK_ROWS = 40, 50  # rows in a run show repeats, and runs all over show the range
Row = tuple[int, Cells]  # with its line


class PendingWarning(NamedTuple):
    """A warning about a reading, which is given only if that reading is taken."""

    line: int | None
    remark: str


class EdgeLayout(NamedTuple):
    """Where in a table the edges are."""

    first_line: int
    columns: tuple[int, int]
    header: Cells | None
    is_named: bool  # the header or the user says which columns hold the ends
    titles: list[Row]


class Table:
    """Rows of cells. `rows` yields each row that has any cell, and can be called again.

    Readings judge by the `head`, so that a long table costs them no more than a short one.
    """

    is_spaced = False  # blanks part the cells, so a name with a space falls apart
    has_titles = True  # or comments, or other rows that are no data

    def __init__(self, origin: Origin, rows: Callable[[], Iterator[Row]]) -> None:
        self.origin, self.rows = origin, rows
        self.hints = origin.hints
        kept = (
            row
            for row in rows()
            if not (self.has_titles and is_comment(row[1], len(row[1]), is_numeric=False))
        )
        sample = list(itertools.islice(kept, HEAD_ROWS + 1))
        unmarked = [cells for _, cells in sample if not cells[0].startswith(COMMENT_MARKS)]
        widths = Counter(map(len, reversed(unmarked or [cells for _, cells in sample])))
        self.width = max(widths, key=widths.__getitem__, default=2)  # of most rows
        self._is_numeric = bool(unmarked) and all(map(is_number, unmarked[-1][:2]))
        self.head = [row for row in sample if not self.is_comment(row[1])]
        self.is_whole = len(sample) <= HEAD_ROWS

    def is_comment(self, cells: Cells) -> bool:
        return self.has_titles and is_comment(cells, self.width, self._is_numeric)

    def body(self) -> Iterator[Row]:
        """Yield all rows but comments."""
        return (row for row in self.rows() if not self.is_comment(row[1]))

    def sample(self) -> tuple[list[Row], bool]:
        """Return rows from all over the table, and whether there are others."""
        rows = list(self.body())
        picked = spread(len(rows))
        return [rows[index] for index in picked], len(picked) < len(rows)

    def labels(self, names: Sequence[str]) -> Sequence[Hashable]:
        """Return the vertices that these cells stand for."""
        return typed([name.removesuffix(LITERAL) for name in names])

    def raw_graph(self, graph: NamedGraph) -> RawGraph:
        return RawGraph(self.labels(list(graph.index)), graph.ends)

    def quick_graph(self, layout: EdgeLayout) -> RawGraph | None:
        """Return the graph of the edges, if there is a way to it that need not look at each row."""
        return None

    def check_quotes(self, line: int) -> None:
        """Refuse a label with a line break, if that may come of a stray quote."""

    def pending_warnings(self) -> Iterator[PendingWarning]:
        """Yield the warnings about how the rows were split into cells."""
        yield from ()


def spread(count: int) -> Sequence[int]:
    """Return the indices of a sample of so many rows."""
    if count <= SAMPLE_BLOCKS * BLOCK_ROWS:
        return range(count)
    starts = (block * count // SAMPLE_BLOCKS for block in range(SAMPLE_BLOCKS))
    return [start + row for start in starts for row in range(BLOCK_ROWS)]
