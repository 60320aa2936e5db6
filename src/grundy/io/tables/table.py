"""Hold a table as an array of integers, so that the rule can look at millions of rows at once."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from grundy.errors import GrundyError
from grundy.io.sources.origin import Hints, Origin
from grundy.io.sources.raw_graph import merged, renumbered, typed
from grundy.kernels.arrays import Bytes, Flags, Longs

EMPTY = -1  # the cell that holds nothing
WIDEST_EDGES = 4  # columns without a header: two ends, a weight and a time


class Kind(IntEnum):
    """What a cell holds. The kind of a column is the highest among its cells."""

    EMPTY = 0
    MISSING = 1  # a word such as NA, which is not in quotes
    WHOLE = 2
    FRACTION = 3
    TEXT = 4  # or any Python object that is no number


@dataclass(frozen=True, eq=False)
class Table:
    """Rows of cells, of which row i is `cells[offsets[i] : offsets[i + 1]]`.

    A cell of at least 0 is that number. Any other cell c stands for `values[~c]`, and `values[0]`
    is the empty text.
    """

    origin: Origin
    cells: Longs
    offsets: Longs
    lines: NDArray[Any]  # where messages say that each row is
    values: list[Any]
    kinds: Bytes  # of the values
    is_quoted: Flags | None = None  # for each cell; None if the cells are Python's values
    is_spaced: bool = False  # blanks part the cells
    names: list[Any] | None = None  # of the columns, once a header is known
    index_width: int = 0  # how many columns at the left are the index of a DataFrame

    def __len__(self) -> int:
        return len(self.offsets) - 1

    @property
    def hints(self) -> Hints:
        return self.origin.hints

    @property
    def is_text(self) -> bool:
        """Whether the cells were written out, so that a title or a header is told by its looks."""
        return self.is_quoted is not None

    @property
    def flat(self) -> Longs:
        """The cells of all rows, one after the other."""
        return self.cells[self.offsets[0] : self.offsets[-1]]

    @cached_property
    def lengths(self) -> Longs:
        return np.diff(self.offsets)

    @cached_property
    def width(self) -> int:
        return int(self.lengths.max(initial=len(self.names or ())))

    @property
    def is_even(self) -> bool:
        """Whether all rows are equally long."""
        return len(self.flat) == len(self) * self.width

    def row(self, index: int) -> Longs:
        return self.cells[self.offsets[index] : self.offsets[index + 1]]

    def column(self, index: int) -> Longs:
        """Return the cells of a column, which are empty in rows that are too short."""
        if self.is_even and index < self.width:
            return self.flat[index :: self.width]
        column, is_long = np.full(len(self), EMPTY), self.lengths > index
        column[is_long] = self.cells[self.offsets[:-1][is_long] + index]
        return column

    def cell_columns(self) -> Longs:
        """Return the column of each cell in `flat`."""
        starts = np.repeat(self.offsets[:-1], self.lengths)
        return np.arange(self.offsets[0], self.offsets[-1]) - starts

    def rows(self, start: int, stop: int | None = None) -> "Table":
        """Return the table of the rows from `start` up to `stop`."""
        offsets = self.offsets[start : None if stop is None else stop + 1]
        return replace(self, offsets=offsets, lines=self.lines[start:stop])

    def only(self, is_kept: Flags) -> "Table":
        """Return the table of some of the cells in `flat`, without the rows that have none left."""
        kept_before = np.concatenate(([0], np.cumsum(is_kept)))[self.offsets - self.offsets[0]]
        is_left = np.diff(kept_before) > 0
        is_quoted = self.is_quoted
        if is_quoted is not None:
            is_quoted = is_quoted[self.offsets[0] : self.offsets[-1]][is_kept]
        return replace(
            self,
            cells=self.flat[is_kept],
            offsets=np.concatenate(([0], kept_before[1:][is_left])),
            lines=self.lines[is_left],
            is_quoted=is_quoted,
        )

    def without(self, is_dropped: Flags) -> "Table":
        """Return the table without the rows that are marked."""
        return self.only(np.repeat(~is_dropped, self.lengths)) if is_dropped.any() else self

    def with_hints(self, **hints: Any) -> "Table":
        """Return the table as if the user had given these options."""
        return replace(self, origin=replace(self.origin, hints=self.hints._replace(**hints)))

    def kinds_of(self, cells: Longs) -> Bytes:
        return np.where(cells >= 0, np.uint8(Kind.WHOLE), self.kinds[np.maximum(~cells, 0)])

    def kind_of(self, cells: Longs) -> Kind:
        """Return the highest kind among some cells."""
        if cells.size and cells.min() >= 0:
            return Kind.WHOLE
        return Kind(self.kinds_of(cells).max(initial=Kind.EMPTY))

    def values_of(self, cells: Longs) -> list[Any]:
        values = self.values
        return [cell if cell >= 0 else values[~cell] for cell in cells.tolist()]

    def texts_of(self, cells: Longs) -> list[str]:
        return list(map(str, self.values_of(cells)))

    def labels_of(self, values: list[Any]) -> Sequence[Hashable]:
        """Return values as labels. In text they are integers if all are, and else all text."""
        return typed(list(map(str, values)), may_merge=True) if self.is_text else values

    def vertices(self, cells: Longs) -> tuple[Sequence[Hashable], NDArray[Any]]:
        """Return the labels in some cells, in order of appearance, and the vertex of each cell."""
        distinct, positions = renumbered(cells)
        if distinct.min(initial=0) >= 0:
            return distinct.tolist(), positions
        try:
            return merged(self.labels_of(self.values_of(distinct)), positions)
        except TypeError:
            raise self.origin.error(None, "a list or a dictionary cannot be a vertex") from None

    def error(self, row: int | np.integer[Any], cause: str) -> GrundyError:
        return self.origin.error(int(self.lines[row]), cause)
