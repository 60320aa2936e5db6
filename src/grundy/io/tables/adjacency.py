"""Tell an adjacency matrix from a few rows of edges, and read it."""

from collections.abc import Hashable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from grundy.errors import GrundyError, excerpt
from grundy.io.sources.matrices import dense_entries, not_square
from grundy.io.sources.origin import Origin
from grundy.io.sources.raw_graph import RawGraph
from grundy.io.tables.column_names import bare, named_ends, names_a_total
from grundy.io.tables.grids import Grid, grid_of
from grundy.io.tables.table import WIDEST_EDGES, Kind, Table


def find_matrices(table: Table) -> list[Grid] | None:
    """Return the adjacency matrices in a table, or None if it is something else."""
    if (
        len(table) <= table.width + 2
        and (grid := _square(table))
        and is_adjacency(table.origin, grid)
    ):
        return [grid]
    if 2 < len(table) <= table.width + 1 and _names_rows_like_columns(table):
        raise no_matrix(table)
    grids = []
    for grid in _one_after_another(table):
        if grid is None or not _is_undirected(grid.values):
            return None
        grids.append(grid)
    return grids if len(grids) > 1 and table.width > 2 else None


def _names_rows_like_columns(table: Table) -> bool:
    """Return whether each row below the first starts with another of the words in the first."""
    names, firsts = table.row(0)[1:], table.rows(1).column(0)
    if not table.is_text or (table.kinds_of(names) != Kind.TEXT).any():
        return False
    has_numbers = bool((table.rows(1).flat >= 0).any())
    return has_numbers and len(np.intersect1d(names, firsts)) == len(firsts)


def read_matrices(table: Table) -> Iterator[RawGraph]:
    """Yield the graph of each matrix in a table that the user has called a matrix."""
    grids = [_square(table)]
    if grids[0] is None:
        grids = list(_one_after_another(table))
    for grid in grids:
        if grid is None:
            raise no_matrix(table)
    yield from (adjacency_graph(table.origin, grid) for grid in grids if grid)


def no_matrix(table: Table) -> GrundyError:
    """Return the refusal of a table that is not the square of numbers that it should be."""
    if (grid := grid_of(table)) is not None:
        return table.origin.error(None, not_square(table.origin, grid.values.shape))
    return table.origin.error(None, "a matrix must be rows of equal length that hold only numbers")


def _square(table: Table) -> Grid | None:
    """Return the square matrix in a table. Numbers above or beside an undirected one name it."""
    if (grid := grid_of(table)) is None:
        return None
    values = grid.values
    height, width = values.shape
    if height == width:
        return grid
    if (
        grid.columns is None
        and grid.rows is None
        and abs(height - width) == 1 < min(height, width) - 1
    ):
        names, values = (values[0], values[1:]) if height > width else (values[:, 0], values[:, 1:])
        if _is_undirected(values) and names[0] in (0, 1) and (np.diff(names) == 1).all():
            return Grid(values, columns=names.astype(int).tolist())
    return None


def _one_after_another(table: Table) -> Iterator[Grid | None]:
    """Yield the squares of numbers that follow each other, each perhaps under its size.

    The last is None if something else follows.
    """
    row = 0
    while row < len(table) and table.names is None:
        cells = table.row(row)
        if 0 < len(cells) <= 2 and row + 1 < len(table) and len(table.row(row + 1)) == cells[0]:
            row += 1 if cells.max() > 1 or len(cells) == 1 else 0
        size = len(table.row(row))
        block = table.rows(row, row + size)
        grid = grid_of(block) if size and block.is_even and block.width == len(block) else None
        if grid is None or grid.values.shape != (size, size):
            yield None
            return
        yield grid
        row += size
    if table.names is not None:
        yield None


def _is_undirected(values: NDArray[Any]) -> bool:
    return _is_symmetric(values) and _is_hollow(values)


def _is_symmetric(values: NDArray[Any]) -> bool:
    return np.array_equal(values, values.T, equal_nan=values.dtype.kind in "fc")


def _is_hollow(values: NDArray[Any]) -> bool:
    diagonal = values.diagonal()
    return not diagonal[np.isfinite(diagonal)].any()


def is_adjacency(origin: Origin, grid: Grid) -> bool:
    """Return whether a square is a matrix and not a few edges, and refuse it if it may be both."""
    values, size = grid.values, len(grid.values)
    is_counted = [
        names is None or list(map(str, names)) == list(map(str, range(size)))
        for names in (grid.rows, grid.columns)
    ]
    has_both_names = grid.rows is not None and grid.columns is not None
    if has_both_names and not any(is_counted):
        return _columns_by_row(grid) is not None
    is_named_like_edges = bool(named_ends(grid.columns or []))
    if size > WIDEST_EDGES and not is_named_like_edges:
        return True
    is_binary = bool(((values == 0) | (values == 1)).all())
    signs = _is_symmetric(values), _is_hollow(values)
    if size > 2 and (is_binary or all(signs)):
        return True
    if is_named_like_edges or (size < 3 and not is_counted[0]):
        return False
    is_whole = bool((values == np.floor(values.real)).all())
    if size < 3 and all(signs) and (is_binary or not is_whole):
        return True
    is_doubtful = any(signs) if size > 2 else is_binary or all(signs)
    if is_doubtful or (has_both_names and all(is_counted)):
        raise matrix_or_edges(origin)
    return False


def matrix_or_edges(origin: Origin) -> GrundyError:
    matrix, edges = origin.option("format", "matrix"), origin.option("format", "edgelist")
    cause = "this square may be an adjacency matrix, or have an edge in each row"
    return origin.error(None, f"{cause}: use {matrix} or {edges}")


def _columns_by_row(grid: Grid) -> list[int] | None:
    """Return the column that has the name of each row, or None if the names are not the same.

    Their letter case may differ, and R puts an X before a column's name that is a number.
    """
    assert grid.rows is not None and grid.columns is not None
    for spelled in (str, lambda name: str(name).casefold()):
        columns = {spelled(name): column for column, name in enumerate(grid.columns)}
        order = [columns.get(spelled(n), columns.get(spelled(f"X{n}"), -1)) for n in grid.rows]
        if sorted(order) == list(range(len(order))):
            return order
    return None


def adjacency_graph(origin: Origin, grid: Grid) -> RawGraph:
    """Return the graph of a square matrix, whose columns are matched to its rows by their names."""
    check_no_totals(origin, grid)
    values, size = grid.values, len(grid.values)
    labels: Sequence[Hashable] | None = grid.rows or grid.columns
    if grid.rows and grid.columns:
        if (order := _columns_by_row(grid)) is not None:
            values = values[:, order]
        elif list(grid.rows) in (list(range(size)), list(range(1, size + 1))):
            labels = grid.columns
    elif labels is None and origin.hints.header is None and origin.hints.format is None:
        _check_no_names_inside(origin, values)
    if labels is None or len(set(labels)) < size:
        labels = range(size)
    entries = dense_entries(origin, values, has_diagonal=False)
    return RawGraph(labels, entries, is_square_matrix=True).noting(format="matrix")


def _check_no_names_inside(origin: Origin, values: NDArray[Any]) -> None:
    """Refuse a matrix whose first row and first column both count from 0, as names would."""
    counting = np.arange(len(values))
    if len(values) > 2 and (values[0] == counting).all() and (values[:, 0] == counting).all():
        yes, no = (origin.option("header", value) for value in (True, False))
        cause = "the first row and column may number the vertices"
        raise origin.error(None, f"{cause}: use {yes} if they do, or else {no}")


def check_no_totals(origin: Origin, grid: Grid) -> None:
    """Refuse a matrix whose last row or column has a name such as Total, or pandas' All."""
    for names in filter(None, (grid.rows, grid.columns)):
        if origin.hints.format != "matrix" and (
            names_a_total(names[-1]) or bare(names[-1]) == "all"
        ):
            cause = f"the last row or column, {excerpt(names[-1])}, may hold totals"
            raise origin.error(None, f"{cause}: delete it if so, or else give it another name")
