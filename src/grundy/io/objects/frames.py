"""Read columns of Python values, such as a DataFrame, as a table of cells."""

import dataclasses
import itertools
import numbers
from collections.abc import Hashable, Iterator, Sequence
from typing import Any

import numpy as np

from grundy.errors import counted
from grundy.io.sources.origin import Column, Origin
from grundy.io.sources.raw_graph import RawGraph, from_integers
from grundy.io.tables.cells import LITERAL, MISSING, PERHAPS_MISSING
from grundy.io.tables.chooser import read_table
from grundy.io.tables.edge_columns import check_columns
from grundy.io.tables.edge_layout import find_layout
from grundy.io.tables.grids import matrix_pairs
from grundy.io.tables.table import HEAD_ROWS, EdgeLayout, Row, Table, spread


def is_missing(value: Any) -> bool:
    try:
        return value is None or bool(value != value)
    except (TypeError, ValueError):  # pandas' NA has no truth value; nor has an array
        return not hasattr(value, "__len__")


class _ObjectTable(Table):
    """A table of Python values. Each gets a text of its own, by which it is found again."""

    has_titles = False

    def __init__(self, origin: Origin, names: Sequence[Any] | None, columns: Sequence[Any]) -> None:
        self._names, self._columns = names, columns
        self._texts: dict[Hashable, str] = {}
        self._values: dict[str, Hashable] = {}
        self.blank_lines: set[int] = set()
        super().__init__(origin, self._rows)

    def _rows(self) -> Iterator[Row]:
        if self._names is not None:
            yield 0, list(map(self._text, self._names))
        for line, values in enumerate(zip(*self._columns, strict=True), 1):
            if any(cells := list(map(self._text, values))):
                yield line, cells
            else:
                self.blank_lines.add(line)

    def sample(self) -> tuple[list[Row], bool]:
        count = len(self._columns[0])
        rows = [(i + 1, [self._text(column[i]) for column in self._columns]) for i in spread(count)]
        return rows, len(rows) < count

    def _text(self, value: Any) -> str:
        try:
            return self._texts[value]
        except KeyError:
            pass
        except TypeError:
            return "{}"  # data, which cannot be a label
        if is_missing(value):
            return ""
        label = value.item() if isinstance(value, np.number | np.bool_ | np.str_) else value
        if isinstance(label, float) and label.is_integer():  # a column of integers with a NaN
            label = int(label)
        text = str(label)
        if text and (text in MISSING | PERHAPS_MISSING or text == "{}"):
            text += LITERAL
        while text in self._values:
            text += LITERAL
        self._texts[value], self._values[text] = text, label
        return text

    def labels(self, names: Sequence[str]) -> Sequence[Hashable]:
        if "{}" in names:
            raise self.origin.error(None, "a list or a dictionary cannot be a vertex")
        return [self._values[name] for name in names]

    def quick_graph(self, layout: EdgeLayout) -> RawGraph | None:
        """Return the graph with its vertices in order of appearance, if no end is missing."""
        ends = [self._columns[column] for column in layout.columns if column < len(self._columns)]
        if len(ends) < 2 or layout.first_line > 1:
            return None
        if all(isinstance(end, np.ndarray) and end.dtype.kind == "i" for end in ends):
            labels, pairs = from_integers(np.column_stack(ends).astype(np.int64))[:2]
            order = np.argsort(np.unique(pairs, return_index=True)[1])
            return RawGraph([labels[vertex] for vertex in order.tolist()], np.argsort(order)[pairs])
        if not all(set(map(type, end)) <= {int, str} for end in ends):
            return None
        index: dict[Hashable, int] = {}
        flat = itertools.chain.from_iterable(zip(*ends, strict=True))
        positions = [index.setdefault(end, len(index)) for end in flat]
        return None if "" in index else RawGraph(list(index), positions)


def read_columns(origin: Origin, names: Sequence[Any] | None, columns: Sequence[Any]) -> RawGraph:
    """Return the one graph of a table. Without `names` the first row is data, by default."""
    table = _table(origin, names, columns)
    raw_graphs = list(read_table(table))
    if table.blank_lines and all(raw.reading.columns for raw in raw_graphs):
        origin.warn(None, f"no edge for {counted(len(table.blank_lines), 'row')} without any value")
    if raw_graphs[1:]:
        raise origin.error(None, "this table holds several graphs: pass one at a time")
    return raw_graphs[0] if raw_graphs else RawGraph((), [])


def end_columns(origin: Origin, names: Sequence[Any], columns: Sequence[Any]) -> tuple[int, int]:
    """Return the two columns that would be read as the ends."""
    table = _table(origin, names, columns)
    layout, pending_warnings = check_columns(table, find_layout(table))
    for warning in pending_warnings:
        origin.warn(*warning)
    return layout.columns


def _table(origin: Origin, names: Sequence[Any] | None, columns: Sequence[Any]) -> _ObjectTable:
    if len({len(column) for column in columns}) > 1:
        raise origin.error(None, "the columns of a table must be equally long")
    hints = origin.hints._replace(header=names is not None or bool(origin.hints.header))
    if hints.columns and names is not None:
        first, second = (_position(names, column) for column in hints.columns)
        hints = hints._replace(columns=(first, second))
    return _ObjectTable(dataclasses.replace(origin, hints=hints), names, columns)


def _position(names: Sequence[Any], column: Column) -> Column:
    """Return the position of a chosen column. A name comes first, and a blank index is skipped."""
    if column in names:
        return list(names).index(column)
    if names[0] is not None:
        return column
    return column + 1 if isinstance(column, int) else _shifted(names, column)


def _shifted(names: Sequence[Any], column: str) -> Column:
    is_position = column.isdecimal() and column not in map(str, names)
    return int(column) if is_position and int(column) else column


def _is_lazy(table: object) -> bool:
    kind = type(table)  # a lazy frame would start to work if it were asked itself
    return hasattr(kind, "collect") and hasattr(kind, "collect_schema")


def is_frame(table: object) -> bool:
    if _is_lazy(table):
        return True
    return hasattr(table, "column_names") or (
        hasattr(table, "columns") and hasattr(table, "dtypes")
    )


def read_frame(origin: Origin, frame: Any) -> RawGraph:
    """Read a table of pandas, Polars or Arrow. An index is a column if it holds labels."""
    if _is_lazy(frame):
        frame = frame.collect()
    names = list(getattr(frame, "column_names", None) or frame.columns)
    if not hasattr(frame, "iloc"):
        return read_columns(origin, names, [np.asarray(frame[name]) for name in names])
    index = frame.index
    is_square = len(index) == len(names) and set(map(str, index)) == set(map(str, names))
    is_large = is_square and len(names) > HEAD_ROWS and origin.hints.format in (None, "matrix")
    if (
        is_large
        and not origin.hints.wants_matrix
        and (raw := _large_matrix(origin, frame)) is not None
    ):
        return raw
    columns = [_values(frame.iloc[:, column]) for column in range(len(names))]
    if is_square or (index.nlevels == 1 and len(index) and not _numbers_rows(index)):
        return read_columns(origin, [index.name, *names], [_values(index), *columns])
    if index.nlevels > 1 or index.name is not None:
        levels = [_values(index.get_level_values(level)) for level in range(index.nlevels)]
        titles = [f"level_{i}" if name is None else name for i, name in enumerate(index.names)]
        return read_columns(origin, [*titles, *names], [*levels, *columns])
    return read_columns(origin, names, columns)


def _numbers_rows(index: Any) -> bool:
    return isinstance(index[0], numbers.Integral)


def _values(column: Any) -> Any:
    """Return the values of a column, so that integers stay exact beside a missing value."""
    is_plain = isinstance(column.dtype, np.dtype) and column.dtype.kind in "iu"
    return column.to_numpy() if is_plain else column.tolist()


def _large_matrix(origin: Origin, frame: Any) -> RawGraph | None:
    """Read a large adjacency frame as a table would be read, but without a text for each cell."""
    labels = frame.index.tolist()
    if len(set(labels)) < len(labels) or set(labels) != set(frame.columns):
        return None
    try:
        values = frame.loc[:, frame.index].to_numpy(dtype=float, na_value=0.0)
    except (TypeError, ValueError):
        raise origin.error(None, "an adjacency matrix must hold numbers") from None
    pairs = matrix_pairs(origin, None, values, is_named=True)
    return RawGraph(labels, pairs, is_square_matrix=True).noting(format="matrix")
