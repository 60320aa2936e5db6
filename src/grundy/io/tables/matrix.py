"""Read a table as adjacency matrices, one after the other.

Each may have a title, a line with its size, and names above it, to its left, or both.
"""

import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from grundy.io.sources.origin import ParseError
from grundy.io.sources.raw_graph import Fit, RawGraph
from grundy.io.tables.cells import LITERAL, Cells, filled, is_number, whole_number
from grundy.io.tables.column_names import surely_names_ends
from grundy.io.tables.edge_layout import MOST_TITLES
from grundy.io.tables.grids import is_symmetric, matrix_fit, matrix_pairs, value_of, values_of
from grundy.io.tables.table import Row, Table

_PACKED = re.compile("[01]{2,}")


class _Block(NamedTuple):
    line: int
    stop: int  # the index of the row after it
    names: Cells | None
    values: NDArray[np.float64]
    fit: Fit
    is_named_twice: bool = False


class _Named(NamedTuple):
    names: Cells | None
    values: NDArray[np.float64]
    fit: Fit
    is_named_twice: bool = False


class _Rows:
    """The rows of a table by their index, split no sooner than they are needed."""

    def __init__(self, table: Table) -> None:
        self._rest, self._rows = table.body(), list[Row]()
        self.may_be_short = not table.is_spaced  # some programs leave out blank cells at the end

    def get(self, index: int) -> Row | None:
        self._rows += itertools.islice(self._rest, max(index + 1 - len(self._rows), 0))
        return self._rows[index] if index < len(self._rows) else None


def fit(table: Table) -> Fit:
    return Fit.SURE if _with_names_moved_left(table) else _fit(table)


def _with_names_moved_left(table: Table) -> Table | None:
    """Return a matrix that has names to its right with them on its left, or else None."""
    head = [cells for _, cells in table.head]
    if len(head) < 3 or not all(len(cells) > 1 and value_of(cells[-1]) is None for cells in head):
        return None
    size = len(_unpacked(head[0][:-1], left=0))
    rows = list(itertools.islice(table.body(), size + 1))
    if len(rows) != size or value_of(head[0][0]) is None:
        return None
    are_names = _are_names([cells[-1] for _, cells in rows])
    moved = [(line, [cells[-1], *cells[:-1]] if are_names else cells[:-1]) for line, cells in rows]
    found = Table(table.origin, moved.__iter__)
    return found if _fit(found) == Fit.SURE else None


def _fit(table: Table) -> Fit:
    fits = []
    try:
        for block in _blocks(table):
            fits.append(block.fit if len(block.values) > 2 or block.fit > Fit.SHAPE else Fit.NONE)
            if len(fits) > 1 and min(fits[0], block.fit) < Fit.LIKELY:
                return Fit.NONE
    except ParseError:
        return Fit.NONE
    return max(fits, default=Fit.NONE)


def read(table: Table) -> Iterator[RawGraph]:
    for block in _blocks(_with_names_moved_left(table) or table):
        labels = table.labels(block.names) if block.names else range(len(block.values))
        pairs = matrix_pairs(table.origin, block.line, block.values, block.is_named_twice)
        yield RawGraph(labels, pairs, is_square_matrix=True)


def _blocks(table: Table) -> Iterator[_Block]:
    rows, start = _Rows(table), 0
    while first := rows.get(start):
        block = max(
            _candidates(table, rows, start),
            key=lambda block: (block.fit, rows.get(block.stop) is None),
            default=None,
        )
        if block is None:
            raise table.origin.parse_error(
                first[0], "expected a square matrix of numbers; is it cut off?"
            )
        yield block
        start = block.stop


def _candidates(table: Table, rows: _Rows, start: int) -> Iterator[_Block]:
    """Yield each way to read a matrix from row `start` on."""
    size = None  # as a line above states it
    header_rows = {None: (1, 0), True: (1,), False: (0,)}[table.hints.header]
    for index in range(start, start + MOST_TITLES):
        if (row := rows.get(index)) is None:
            return
        for above, left in itertools.product(header_rows, (1, 0)):
            for block in _blocks_at(rows, index, above, left):
                if size == len(block.values) or (size is None and _ends_there(rows, block)):
                    is_confirmed = size is not None and block.fit == Fit.LIKELY
                    yield block._replace(fit=Fit.SURE) if is_confirmed else block
        words = filled(row[1])
        if len(words) <= 2 and size is None and None not in map(whole_number, words):
            size = whole_number(words[0])
        elif not table.has_titles or not _is_title(words, rows.get(index + 1)):
            return


def _is_title(words: Cells, below: Row | None) -> bool:
    """Return whether a row is words that cannot be the names of the columns below it."""
    is_worded = value_of(next(word for word in words if word)) is None
    has_values = len(words) > 1 and None not in map(value_of, words[1:])
    is_narrow = below is not None and len(words) != len(below[1])
    return is_worded and (not has_values or (len(words) == 2 and is_narrow))


def _ends_there(rows: _Rows, block: _Block) -> bool:
    """Return whether a matrix ends with this block, and is not the start of a larger one."""
    last, following = rows.get(block.stop - 1), rows.get(block.stop)
    if last is None or following is None:
        return True
    is_set_off = following[0] > last[0] + 1 or len(following[1]) != len(last[1])
    is_neat = len(block.values) > 2 and is_symmetric(block.values) and block.values.any()
    is_header = value_of(following[1][-1]) is None
    return block.fit >= Fit.LIKELY and (is_set_off or is_header or bool(is_neat))


def _blocks_at(rows: _Rows, index: int, above: int, left: int) -> Iterator[_Block]:
    """Yield the matrices that start at this row.

    They have `above` rows of names on top, and `left` columns of names at the side.
    """
    top, first = rows.get(index), rows.get(index + above)
    if top is None or first is None:
        return
    header = filled(top[1])
    if above:  # with or without a corner
        # The first row and column of any symmetric matrix agree, so a number is no corner.
        spellings = [header[1:], header] if left and not is_number(header[0]) else [header]
        if left and len(top[1]) == len(header) + 1:  # the last name may be blank
            spellings.insert(0, top[1][1:])
        choices = [(names, len(names)) for names in spellings if _are_names(names)]
    else:
        cells = _unpacked(first[1], left)
        choices = [([], size - left) for size in {len(cells), len(filled(cells))}]
    for columns, size in choices:
        is_padded = bool(above and left and rows.may_be_short)
        if size and (grid := _grid(rows, index + above, size, left, is_padded)):
            starts, values = grid
            named = _named(columns, starts, values, has_blank_corner=not header[0])
            if named and not (named.fit < Fit.SURE and above and surely_names_ends(header)):
                yield _Block(top[0], index + above + size, *named)


def _are_names(cells: Cells) -> bool:
    return len(set(cells)) == len(cells)


def _unpacked(cells: Cells, left: int) -> Cells:
    """Return a row with a word of zeros and ones split into its cells."""
    if len(cells) == 1 + left and _PACKED.fullmatch(cells[-1]):
        return cells[:left] + list(cells[-1])
    return cells


def _grid(
    rows: _Rows, start: int, size: int, left: int, is_padded: bool
) -> tuple[Cells, NDArray[np.float64]] | None:
    """Return the names and the values of `size` rows."""
    names, grid = [], []
    for index in range(start, start + size):
        if (row := rows.get(index)) is None:
            return None
        cells = _unpacked(row[1], left) if size > 1 else row[1]
        values = values_of(cells[left:], size)
        if values is None or (len(cells) < left + size and not is_padded):
            return None
        names += cells[:left]
        grid.append(values)
    return (names, np.array(grid)) if _are_names(names) else None


def _named(
    columns: Cells, rows: Cells, values: NDArray[np.float64], has_blank_corner: bool
) -> _Named | None:
    """Return the vertices' names, the matrix in their order and its fit, if both axes agree."""
    if any(columns) and rows and (order := _matching(columns, rows)):
        values = values[:, order]
        # With pandas' own names, two or three edges have the same names on both axes too.
        if len(rows) > 3 or (not _counts(rows) and (len(rows) == 3 or has_blank_corner)):
            return _Named(rows, values, Fit.SURE, is_named_twice=not _counts(rows))
        fit = matrix_fit(values)
        is_sure = fit == Fit.LIKELY and (len(rows) == 2 or has_blank_corner) and len(rows) < 3
        return _Named(rows, values, Fit.SURE if is_sure else fit)
    if not all(columns) or not all(rows):  # a name may be blank only on both axes
        return None
    if len(values) == 1 and (columns or rows or values.any()):
        return None
    if columns and rows and not (_counts(rows) or _counts(columns)):
        return None
    names = columns if columns and (not rows or _counts(rows)) else rows
    fit = matrix_fit(values)
    # A first column of numbers is more likely to hold ends than names.
    is_numbered = bool(rows) and not columns and all(map(is_number, rows))
    return _Named(names or None, values, Fit.SHAPE if is_numbered and fit < Fit.SURE else fit)


def _matching(columns: Cells, rows: Cells) -> list[int] | None:
    """Return the column of each row's name, or None. R turns column names into identifiers."""
    for spelled in (_as_is, _as_identifier):
        position = {spelled(name): index for index, name in enumerate(columns)}
        if len(position) == len(rows) and position.keys() == set(map(spelled, rows)):
            return [position[spelled(name)] for name in rows]
    return None


def _as_is(name: str) -> str:
    number = whole_number(name)
    return name.removesuffix(LITERAL) if number is None or name.isdecimal() else str(number)


def _as_identifier(name: str) -> str:
    return re.sub(r"^[XV](?=[0-9])|\W", "", name)


def _counts(names: Cells) -> bool:
    numbers = [whole_number(_as_identifier(name)) for name in names]
    return any(numbers == list(range(start, start + len(names))) for start in (0, 1))
