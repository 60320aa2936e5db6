"""Read a table that has many edges in a row: side by side, or in two rows of ends."""

import itertools
from collections.abc import Iterator

import numpy as np

from grundy.errors import counted
from grundy.io.sources.origin import Origin, ParseError
from grundy.io.sources.raw_graph import Fit, NamedGraph, RawGraph
from grundy.io.tables.cells import Cells, filled, is_data, is_number, whole_number
from grundy.io.tables.column_names import surely_names_ends
from grundy.io.tables.table import Row, Table


def _is_simple(arcs: list[tuple[str, str]]) -> bool:
    """Return whether arcs have no loop, repeat or fraction, as weights taken for ends soon do."""
    labels = set(itertools.chain(*arcs))
    kinds = {"whole" if whole_number(label) is not None else is_number(label) for label in labels}
    is_uniform = len(kinds) == 1 and True not in kinds and not any(map(is_data, labels))
    return is_uniform and len(set(arcs)) == len(arcs) and all(u != v and u and v for u, v in arcs)


def _arcs(cells: Cells) -> list[tuple[str, str]]:
    return list(zip(cells[::2], cells[1::2], strict=True))


def _rows(table: Table) -> Iterator[Row]:
    return ((line, filled(cells)) for line, cells in table.body())


def fit_side_by_side(table: Table) -> Fit:
    rows = [filled(cells) for _, cells in table.head]
    if any(len(cells) % 2 for cells in rows) or all(len(cells) == 2 for cells in rows):
        return Fit.NONE
    if len(rows[0]) == 2 and _has_sizes(table):
        return Fit.SURE
    firsts = {cell for cells in rows for cell in cells[:2]}
    others = {cell for cells in rows for cell in cells[2:]}
    arcs = [arc for cells in rows for arc in _arcs(cells)]
    is_mixed = 2 * len(firsts & others) >= min(len(firsts), len(others)) or len(rows) == 1
    is_worded = table.is_spaced and not is_number(rows[0][0]) and {4} == set(map(len, rows))
    return Fit.LIKELY if _is_simple(arcs) and is_mixed and not is_worded else Fit.NONE


def _has_sizes(table: Table) -> bool:
    try:
        return all(True for _ in sized_graphs(table.origin, _rows(table)))
    except ParseError:
        return False


def sized_graphs(origin: Origin, rows: Iterator[Row]) -> Iterator[RawGraph]:
    """Yield graphs as nauty's listg -e prints them: a row "n m", and then the ends of m edges."""
    for line, cells in rows:
        size, count = [*map(whole_number, cells), None][:2]
        if len(cells) != 2 or size is None or count is None or min(size, count) < 0:
            raise origin.parse_error(line, "expected the numbers of vertices and edges")
        ends: list[int | None] = []
        while len(ends) < 2 * count and (row := next(rows, None)):
            ends += map(whole_number, row[1])
        if len(ends) != 2 * count or None in ends:
            raise origin.parse_error(line, f"expected {counted(count, 'edge')}; is it cut off?")
        pairs = np.array(ends, np.int64)
        start = 1 if pairs.max(initial=-1) == size else 0
        if count and not start <= pairs.min() <= pairs.max() < start + size:
            raise origin.parse_error(line, f"an edge has an end beyond the {size:,} vertices")
        origin.check_size(line, size)
        yield RawGraph(range(start, start + size), pairs - start)


def read_side_by_side(table: Table) -> Iterator[RawGraph]:
    if table.hints.header is not False and _has_sizes(table):
        yield from sized_graphs(table.origin, _rows(table))
        return
    graph = NamedGraph()
    for line, cells in itertools.islice(_rows(table), 1 if table.hints.header else 0, None):
        if len(cells) % 2 or not all(cells):
            raise table.origin.error(line, "an edge needs two vertices, and one is left over")
        for first, second in _arcs(cells):
            graph.add_edge(first, second)
    yield table.raw_graph(graph)


def _two_rows(table: Table) -> tuple[list[tuple[str, str]], bool] | None:
    """Return the edges, and whether the rows begin with names such as "source" and "target"."""
    rows = [filled(cells) for _, cells in table.head]
    is_numbered = len(rows) == 3 and rows[0][1:] == list(map(str, range(len(rows[0]) - 1)))
    has_index = is_numbered and not rows[0][0]  # as pandas writes it
    if has_index or table.hints.header:
        rows = rows[1:]
    if len(rows) != 2 or len(rows[0]) != len(rows[1]):
        return None
    arcs = list(zip(*rows, strict=True))
    is_named = surely_names_ends(list(arcs[0]))
    return arcs[1:] if is_named or has_index else arcs, is_named


def fit_two_rows(table: Table) -> Fit:
    arcs, is_named = _two_rows(table) or ([], False)
    if is_named and len(arcs) > 1:
        return Fit.SURE
    if len(arcs) < 3 or not _is_simple(arcs) or (len(arcs) < 5 and not is_number(arcs[0][0])):
        return Fit.NONE
    firsts, others = (set(itertools.chain(*part)) for part in (arcs[:2], arcs[2:]))
    return Fit.LIKELY if firsts & others or len(arcs) > 4 else Fit.NONE


def read_two_rows(table: Table) -> Iterator[RawGraph]:
    if (found := _two_rows(table)) is None or not all(itertools.chain(*found[0])):
        raise table.origin.error(
            None, "expected two rows of equal length, with an end in each cell"
        )
    graph = NamedGraph()
    for first, second in found[0]:
        graph.add_edge(first, second)
    yield table.raw_graph(graph)
