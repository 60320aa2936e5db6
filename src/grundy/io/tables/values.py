"""Make a table of Python's values: of columns such as those of a DataFrame, or of rows."""

import itertools
import numbers
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from grundy.io.sources.origin import Origin
from grundy.io.tables.table import EMPTY, Kind, Table
from grundy.kernels.arrays import Longs

_HIGHEST_CELL = 2**63 - 1


def is_missing(value: Any) -> bool:
    """Return whether a value is None, NaN or pandas' NA."""
    try:
        return value is None or bool(value != value)
    except (TypeError, ValueError):  # pandas' NA has no truth value; nor has an array
        return not hasattr(value, "__len__")


def table_of_columns(
    origin: Origin, names: Sequence[Any] | None, columns: Sequence[Any], index_width: int = 0
) -> Table:
    if len({len(column) for column in columns}) > 1:
        raise origin.error(None, "the columns of a table must be equally long")
    values = _Values()
    block = np.column_stack([values.cells(column) for column in columns] or [np.zeros((0, 0), int)])
    return values.table(origin, block.ravel(), _even_offsets(block), names, index_width)


def table_of_rows(origin: Origin, rows: Sequence[Any] | NDArray[Any]) -> Table:
    values = _Values()
    if isinstance(rows, np.ndarray):
        return values.table(origin, values.cells(rows.ravel()), _even_offsets(rows))
    cells = values.cells(list(itertools.chain.from_iterable(rows)))
    return values.table(origin, cells, np.cumsum([0, *map(len, rows)]))


def _even_offsets(block: NDArray[Any]) -> Longs:
    return np.arange(len(block) + 1) * int(block.shape[1])


class _Values:
    """Gives each value its cell, and keeps those values that are not their own cell."""

    def __init__(self) -> None:
        self._values: list[Any] = [""]
        self._kinds = bytearray([Kind.EMPTY])
        self._cells: dict[Hashable, int] = {"": EMPTY}

    def table(
        self,
        origin: Origin,
        cells: Longs,
        offsets: Longs,
        names: Sequence[Any] | None = None,
        index_width: int = 0,
    ) -> Table:
        return Table(
            origin,
            cells,
            offsets,
            lines=np.arange(1, len(offsets), dtype=np.uint32),
            values=self._values,
            kinds=np.frombuffer(self._kinds, np.uint8),
            names=None if names is None else list(names),
            index_width=index_width,
        )

    def cells(self, column: Any) -> Longs:
        """Return the cells of a list, an array, or a column of pandas."""
        dtype = getattr(column, "dtype", None)
        if isinstance(dtype, np.dtype) and dtype.kind in "biuf":
            return self._number_cells(np.asarray(column))
        try:
            if hasattr(column, "factorize"):
                positions, distinct = column.factorize()  # -1 where a value is missing
                cells: Longs = np.append(self._distinct_cells(distinct.tolist()), EMPTY)[positions]
                return cells
            items = column.tolist() if isinstance(column, np.ndarray) else column
            index = dict.fromkeys(items, 0)
            index.update(zip(index, self._distinct_cells(list(index)).tolist(), strict=True))
            return np.fromiter(map(index.__getitem__, items), np.int64, len(items))
        except TypeError:  # some values are lists or dictionaries
            return np.array([self._cell(value) for value in column], np.int64)

    def _number_cells(self, numbers: NDArray[Any]) -> Longs:
        if np.can_cast(numbers.dtype, np.int64) and numbers.min(initial=0) >= 0:
            return numbers.astype(np.int64, copy=False)
        with np.errstate(invalid="ignore"):
            cells = numbers.astype(np.int64)
            is_fraction = numbers % 1 > 0
        is_other = ((cells != numbers) | (cells < 0)) & ~is_fraction
        distinct, positions = np.unique(numbers[is_other], return_inverse=True)
        cells[is_other] = self._distinct_cells(distinct.tolist())[positions]
        # Fractions are mostly weights, so finding the equal ones among them is not worth its time.
        cells[is_fraction] = self._added(numbers[is_fraction].tolist(), Kind.FRACTION)
        return cells

    def _distinct_cells(self, values: list[Any]) -> Longs:
        if set(map(type, values)) != {str}:
            return np.array([self._cell(value) for value in values], np.int64)
        cells = np.fromiter(
            map(self._cells.get, values, itertools.repeat(0)), np.int64, len(values)
        )
        new = list(itertools.compress(values, (cells == 0).tolist()))
        cells[cells == 0] = added = self._added(new, Kind.TEXT)
        self._cells.update(zip(new, added.tolist(), strict=True))
        return cells

    def _added(self, values: list[Any], kind: Kind) -> Longs:
        self._values += values
        self._kinds += bytes([kind]) * len(values)
        return ~np.arange(len(self._values) - len(values), len(self._values))

    def _cell(self, value: Any) -> int:
        if is_missing(value) or isinstance(value, Mapping):  # the second is the data of an edge
            return EMPTY
        if isinstance(value, np.number | np.bool_ | np.str_):
            value = value.item()
        if isinstance(value, float) and value.is_integer():  # a column of integers with a NaN
            value = int(value)
        if isinstance(value, int) and 0 <= value <= _HIGHEST_CELL:
            return int(value)
        try:
            key, cell = value, self._cells.get(value)
        except TypeError:  # it is refused if it is to be a vertex
            key, cell = None, None
        if cell is None:
            kind = Kind.FRACTION if isinstance(value, numbers.Number) else Kind.TEXT
            self._values.append(value)
            self._kinds.append(Kind.WHOLE if isinstance(value, int) else kind)
            cell = self._cells[key] = ~(len(self._values) - 1)
        return cell
