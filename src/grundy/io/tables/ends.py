"""Find the two columns of a table that hold the ends of its edges."""

import itertools
from functools import cache

import numpy as np

from grundy.errors import GrundyError, excerpt
from grundy.io.sources.choices import a_few
from grundy.io.sources.matrices import ways_to_read
from grundy.io.sources.origin import Column
from grundy.io.tables.column_names import (
    bare,
    named_ends,
    names_an_attribute,
    numbered_columns,
)
from grundy.io.tables.table import EMPTY, WIDEST_EDGES, Kind, Table
from grundy.kernels.arrays import Longs

Pair = tuple[int, int]


def end_columns(table: Table) -> Pair:
    """Return the columns of the ends, or refuse a table in which others might be meant."""
    if table.hints.columns:
        return chosen_columns(table)
    columns = _Columns(table)
    if table.names is None and table.hints.format == "edgelist":
        if table.width > 2 and columns.kind(2) == Kind.TEXT and columns.could_serve((0, 2)):
            raise _unclear(table, (0, 1), (0, 2))  # as in "a knows b"
        return 0, 1
    if table.names is None:
        return _ends_without_header(columns)
    return _ends_under_header(columns, table.names)


def chosen_columns(table: Table) -> Pair:
    """Return the positions of the columns that the user has chosen."""
    first, second = (_position(table, column) for column in table.hints.columns or ())
    if first == second:
        raise table.origin.error(None, "the two columns of the ends must differ")
    return first, second


def _position(table: Table, column: Column) -> int:
    """Return the position of a column. A name comes first, and an index is not counted."""
    names = table.names or []
    for spelled in (lambda name: name, str, bare) if isinstance(column, str) else (lambda n: n,):
        found = [index for index, name in enumerate(names) if spelled(name) == spelled(column)]
        if len(found) > 1:
            raise table.origin.error(None, f"two columns are called {excerpt(column)}")
        if found:
            return found[0]
    position = -1
    if isinstance(column, int):
        position = column
    elif column.isdecimal():
        position = int(column[:18]) - 1
    if not 0 <= position < table.width - table.index_width:
        among = a_few(list(map(str, names)), 10) or f"{table.width:,}"
        counting = "they count from 0" if isinstance(column, int) else "numbers count from 1"
        cause = f"there is no column {excerpt(column)} among {among}; {counting}"
        raise table.origin.error(None, cause)
    return position + table.index_width


class _Columns:
    """Answers questions about the columns of a table, each of which is looked at only if asked."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.kind = cache(lambda column: table.kind_of(table.column(column)))
        self.labels = cache(lambda column: _distinct(table.column(column)))

    def may_hold_ends(self, column: int) -> bool:
        if (names := self.table.names) is not None:
            if names[column] == "" or names_an_attribute(names[column]):
                return False
            if not len(self.table):
                return True
        return self.kind(column) not in (Kind.EMPTY, Kind.FRACTION)

    def give_loop(self, pair: Pair) -> bool:
        first, second = map(self.table.column, pair)
        return bool((first[first == second] != EMPTY).any())

    def shared(self, pair: Pair) -> int:
        """Return how many labels stand in both columns."""
        first, second = map(self.labels, pair)
        return len(np.intersect1d(first, second, assume_unique=True))

    def share_most(self, pair: Pair) -> bool:
        """Return whether at least as many labels stand in both columns as in only one."""
        return 3 * self.shared(pair) >= sum(len(self.labels(column)) for column in pair)

    def could_serve(self, pair: Pair) -> bool:
        """Return whether two columns look like ends: they share a label, and give no loop."""
        if self.kind(pair[0]) != self.kind(pair[1]) or self.give_loop(pair):
            return False
        first, second = map(self.table.column, pair)
        if not len(first) or first.min() > second.max() or first.max() < second.min():
            return False  # which spares sorting a column of times
        return self.shared(pair) > 0 and len(self.labels(pair[1])) > 1

    def is_id(self, column: int) -> bool:
        """Return whether no label repeats in a column."""
        return len(self.labels(column)) == len(self.table) > 2

    def numbers_rows(self, pair: Pair) -> bool:
        """Return whether the first column counts the rows, other than along a path or a ring."""
        first, second = map(self.table.column, pair)
        is_counting = len(first) > 2 and first.min() >= 0 and (np.diff(first) == 1).all()
        return bool(is_counting and np.count_nonzero(second != first + 1) > 1)


def _distinct(cells: Longs) -> Longs:
    ordered = np.sort(cells[cells != EMPTY])
    return np.compress(np.diff(ordered, prepend=EMPTY) != 0, ordered)


def _ends_without_header(columns: _Columns) -> Pair:
    table, usual = columns.table, (0, 1)
    is_unfit = table.width > WIDEST_EDGES or _is_like_a_matrix(columns, usual)
    if is_unfit or not all(map(columns.may_hold_ends, usual)):
        raise _no_edges(table, usual)
    others = list(filter(columns.may_hold_ends, range(2, table.width)))
    has_words = any(columns.kind(column) == Kind.TEXT for column in others)
    for rival in _rivals(columns, usual, others):
        if _is_as_likely(columns, usual, rival):
            raise _unclear(table, usual, rival)
    if has_words and columns.kind(1) == Kind.TEXT and not columns.shared(usual):
        raise _unclear(table, usual, (0, others[0]))
    varies = bool(others) and (table.column(1) != table.row(0)[1]).any()  # unlike a star's hub
    if varies and columns.numbers_rows(usual) and not columns.shared(usual):
        raise _unclear(table, usual, (1, others[0]))
    if len(others) > 1 and columns.give_loop(usual):
        raise _no_edges(table, usual)
    return usual


def _is_as_likely(columns: _Columns, usual: Pair, rival: Pair) -> bool:
    """Return whether, without a header, other columns may hold the ends or more of them.

    Small weights share labels with an end by chance, so that alone is no reason.
    """
    if columns.kind(rival[0]) == Kind.TEXT or set(usual).isdisjoint(rival):
        return True
    if columns.give_loop(usual) or columns.numbers_rows(usual):
        return True
    first, second = map(columns.table.column, usual)
    if rival[0] == usual[1] and first.min() > second.max():  # as in "time u v"
        return True
    is_third_vertex = not any(columns.give_loop((end, rival[1])) for end in usual)
    is_better = columns.shared(rival) > columns.shared(usual)
    return (is_third_vertex or is_better) and columns.share_most(rival)


def _ends_under_header(columns: _Columns, names: list[object]) -> Pair:
    table = columns.table
    named = [
        pair
        for pair in named_ends(names)
        if _is_standard(names, pair) or Kind.FRACTION not in map(columns.kind, pair)
    ]
    named = [pair for pair in named if _is_standard(names, pair)] or named
    taken = named[0] if named else ()
    able = [c for c in range(len(names)) if c not in taken and columns.may_hold_ends(c)]
    if not named and len(able) < 2:
        raise _no_edges(table, (0, 1))
    usual = named[0] if named else (able.pop(0), able.pop(0))
    numbered = numbered_columns(names)
    if not set(numbered).isdisjoint(usual) and not set(numbered) <= set(usual):
        raise _no_edges(table, usual)
    if len(named) > 1:
        raise _unclear(table, *named[:2])
    if named:
        _check_named_ends(columns, usual, able, _is_standard(names, usual))
        return usual
    return _unnamed_ends(columns, usual, able, is_called_id=bare(names[usual[0]]) == "id")


def _is_standard(names: list[object], pair: Pair) -> bool:
    """Return whether columns are called source and target, which nothing else is called."""
    return bare(names[pair[0]]) in ("source", "src")


def _check_named_ends(columns: _Columns, ends: Pair, others: list[int], is_standard: bool) -> None:
    """Refuse named ends beside other columns that may be the ends, as if "from,to" are years."""
    earlier = [column for column in others if column < min(ends)]
    if len(earlier) > 1 and not is_standard:
        raise _unclear(columns.table, ends, (earlier[-2], earlier[-1]))
    words = [column for column in others if columns.kind(column) == Kind.TEXT]
    for rival in _rivals(columns, ends, words):
        if not (is_standard and set(ends).isdisjoint(rival)):
            raise _unclear(columns.table, ends, rival)
    if (
        not is_standard
        and len(others) > 1
        and (columns.give_loop(ends) or not columns.shared(ends))
    ):
        for rival in filter(columns.could_serve, itertools.combinations(others, 2)):
            raise _unclear(columns.table, ends, rival)


def _unnamed_ends(columns: _Columns, usual: Pair, others: list[int], is_called_id: bool) -> Pair:
    """Return the first two columns that may be ends, or the only pair that follows an id."""
    table = columns.table
    if _is_like_a_matrix(columns, usual):
        raise _no_edges(table, usual)
    rivals = _rivals(columns, usual, others)
    alike = [column for column in others if columns.kind(column) == columns.kind(usual[1])]
    is_foreign_id = bool(others) and columns.is_id(usual[0]) and not columns.shared(usual)
    if is_foreign_id and len(rivals) == 1 and _is_a_graph(columns, rivals[0], usual[0]):
        return rivals[0]
    if alike and (is_foreign_id or columns.numbers_rows(usual)):
        raise _unclear(table, usual, (usual[1], alike[0]))
    for rival in rivals:
        is_better = columns.shared(rival) > columns.shared(usual)
        follows_weights = rival[0] == usual[1] and columns.share_most(rival)
        if is_better or follows_weights or _is_as_likely(columns, usual, rival):
            raise _unclear(table, usual, rival)
    if is_called_id or columns.give_loop(usual):
        raise _no_edges(table, usual)
    return usual


def _rivals(columns: _Columns, usual: Pair, others: list[int]) -> list[Pair]:
    """Return the first few other pairs of columns that could hold the ends."""
    pairs = itertools.chain(
        itertools.product(usual[::-1], others), itertools.combinations(others, 2)
    )
    return list(itertools.islice(filter(columns.could_serve, pairs), 10))


def _is_a_graph(columns: _Columns, pair: Pair, id_column: int) -> bool:
    """Return whether two columns beside an id share most labels, and repeat no edge."""
    if id_column in pair or not columns.share_most(pair):
        return False
    edges = np.column_stack([columns.table.column(column) for column in pair])
    return len(np.unique(edges, axis=0)) == len(edges)


def _is_like_a_matrix(columns: _Columns, usual: Pair) -> bool:
    """Return whether a wider table has only 0 and 1 for ends, or a zero in each of its columns."""
    table = columns.table
    if table.width < 3 or len(table) < 2:
        return False
    if all(0 <= column.min() <= column.max() <= 1 for column in map(table.column, usual)):
        return True
    width = table.width - usual[0]  # past an index
    if width < (4 if table.names is None else 3):  # without a header, a third column is a weight
        return False
    return all(0 in table.column(column) for column in range(usual[0], table.width))


def columns_option(table: Table, pair: Pair) -> str:
    """Return the option that chooses two columns: by their names if those are plain."""
    names = [str(name) for name in table.names or ()]
    spelled = [
        names[column] if column < len(names) and _is_plain(names[column], names) else None
        for column in pair
    ]
    if None in spelled:
        spelled = [str(max(column - table.index_width, 0) + 1) for column in pair]
    return table.origin.option("columns", f"{spelled[0]},{spelled[1]}")


def _is_plain(name: str, names: list[str]) -> bool:
    return names.count(name) == 1 and name.replace("_", "").isalnum() and len(name) <= 40


def _unclear(table: Table, first: Pair, second: Pair) -> GrundyError:
    options = " or ".join(columns_option(table, pair) for pair in (first, second))
    ways = f"use {options}"
    if table.names is None:
        ways += f", or {table.origin.option('format', 'adjlist')} for a vertex and its neighbors"
    if table.names is None and table.width == 4:
        ways += f", or {table.origin.option('format', 'pairs')} for two edges in a row"
    if table.is_spaced and table.kind_of(table.column(2)) == Kind.TEXT:
        ways += ", or put names with blanks in quotes"
    return table.origin.error(None, f"it is not clear which columns hold the ends: {ways}")


def _no_edges(table: Table, usual: Pair) -> GrundyError:
    """Return the refusal of a table that looks like neither edges nor an adjacency matrix."""
    option = table.origin.option
    if table.width - table.index_width < 2:
        index = ": use reset_index() if the index has the other" if table.index_width else ""
        return table.origin.error(None, f"an edge needs two ends, and no row has two cells{index}")
    cause = f"no two columns are clearly the ends of edges: use {columns_option(table, usual)}"
    if table.width == 2:
        return table.origin.error(None, f"{cause} if they are")
    cause += f" if they are, or {option('format', 'adjlist')} for a vertex and its neighbors"
    if table.names is None and table.width % 2 == 0 and not table.flat.max() <= 1:
        cause += f", or {option('format', 'pairs')} for several edges in a row"
    if table.kind_of(table.column(table.width - 2)) != Kind.TEXT:
        cause += f"; for a matrix, {ways_to_read(table.origin)}"
    return table.origin.error(None, cause)
