"""Read the numbers of vertices and of edges, "n m", that may stand above the edges."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from grundy.io.sources.origin import Origin
from grundy.io.sources.raw_graph import RawGraph
from grundy.io.tables.table import Table
from grundy.kernels.arrays import Longs


class Sizes(NamedTuple):
    vertices: int
    edges: int | None


def split_sizes(table: Table) -> tuple[Table, Sizes | None]:
    """Return the rows below "n m", "n", or n and m on two lines; or the table as it is and None."""
    if not table.is_text or table.hints.header is False or len(table) < 2:
        return table, None
    height = 2 if len(table) > 2 and table.offsets[2] - table.offsets[0] == 2 else 1
    top, body = table.rows(0, height).flat, table.rows(height)
    if len(top) > 2 or top.min() < 0 or not _are_vertices(body.row(0)[:2], top[0]):
        return table, None
    if not body.is_even or body.width < 2:
        return table, None
    ends = np.concatenate((body.column(0), body.column(1)))
    sizes = Sizes(int(top[0]), int(top[1]) if len(top) > 1 else None)
    if not (_are_vertices(ends, sizes.vertices) and _are_meant(table, body, ends, sizes)):
        return table, None
    table.origin.check_size(int(table.lines[0]), sizes.vertices)
    table.origin.check_count(len(body), sizes.edges or 0, "edge")
    return body, sizes


def _are_vertices(ends: Longs, size: int) -> bool:
    """Return whether numbers lie within 0 to `size` - 1, or within 1 to `size`."""
    lowest, highest = ends.min(initial=1), ends.max(initial=0)
    return bool(lowest >= 0 and highest <= size and highest - lowest < size)


def _are_meant(table: Table, body: Table, ends: Longs, sizes: Sizes) -> bool:
    """Return whether the first numbers are meant as sizes, and refuse the table if they may be."""
    size, edges, option = sizes.vertices, sizes.edges or 0, table.origin.option
    may_be_edge = len(table.row(0)) == body.width
    is_counted = len(body) == edges or (len(body) < edges and table.hints.allow_short)
    is_no_vertex = edges > size or len(table.row(0)) == 2 < body.width
    if table.hints.header or (is_counted and is_no_vertex):
        return True
    # An edge from the highest vertex fits any table, so the other numbers must fit roughly too.
    if (
        may_be_edge
        and edges <= size
        and (2 * edges < len(body) or 2 * len(np.unique(ends)) <= size)
    ):
        return False
    other = option("header", False) if may_be_edge else option("format", "adjlist")
    what = "an edge" if may_be_edge else "a vertex with its neighbors"
    short = f", {edges:,} where {len(body):,} follow" if edges > max(len(body), size) else ""
    raise table.error(
        0,
        f"this row may count the vertices and the edges{short}: "
        f"use {option('header', True)} if it does, or {other} if it is {what}",
    )


def with_all_vertices(raw: RawGraph, vertices: range) -> RawGraph:
    """Return a graph whose labels are numbers with all those of a range that holds them."""
    pairs = np.array(raw.labels, np.int64)[np.asarray(raw.pairs, np.int64)] - vertices.start
    return raw._replace(labels=vertices, pairs=pairs)


def counted_graphs(origin: Origin, numbers: Sequence[int]) -> list[RawGraph] | None:
    """Return the graphs in numbers that go n, m, the ends of m edges, and so on; or else None."""
    graphs, offset = [], 0
    while offset + 2 <= len(numbers):
        size, edges = numbers[offset : offset + 2]
        ends = np.array(numbers[offset + 2 : offset + 2 + 2 * edges], np.int64)
        if edges < 0 or len(ends) < 2 * edges or not _are_vertices(ends, size):
            return None
        origin.check_size(None, size)
        start = 1 if ends.max(initial=-1) == size else 0
        graphs.append(RawGraph(range(start, start + size), ends - start))
        offset += 2 + len(ends)
    return graphs if offset == len(numbers) else None
