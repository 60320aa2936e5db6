"""Hold the sparsity pattern of a matrix, and build the graph of the columns that share a row."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from grundy.core.adjacency import Adjacency, neighbors, vertex_count
from grundy.kernels.arrays import Indices, indices, signed
from grundy.kernels.compiler import kernel


class Pattern(NamedTuple):
    """The places of a matrix's entries, by row and by column. Lists may be unsorted and repeat."""

    rows: Adjacency  # the columns in which each row has an entry
    columns: Adjacency  # the rows in which each column has one

    def transposed(self) -> "Pattern":
        return Pattern(self.columns, self.rows)

    def longest_row(self) -> tuple[int, Indices]:
        """Return a row that lists the most entries, and its distinct columns."""
        if not self.rows.size:
            return 0, indices(0)
        row = int(self.rows.degrees().argmax())
        return row, np.unique(self.rows.around(row))


def from_entries(shape: tuple[int, int], rows: NDArray[Any], columns: NDArray[Any]) -> Pattern:
    """Return the pattern that has an entry at each place (rows[i], columns[i])."""
    rows, columns = _as_indices(rows), _as_indices(columns)
    return Pattern(_grouped(rows, columns, shape[0]), _grouped(columns, rows, shape[1]))


def from_compressed_rows(offsets: NDArray[Any], columns: NDArray[Any], width: int) -> Pattern:
    """Return the pattern of a matrix in compressed sparse row form."""
    rows = Adjacency(_as_indices(offsets), _as_indices(columns))
    return Pattern(rows, _grouped(rows.targets, rows.sources(), width))


def closed_neighborhoods(graph: Adjacency) -> Pattern:
    """Return the pattern of the adjacency matrix with a full diagonal.

    Two of its columns share a row exactly if their vertices are at a distance of at most two.
    """
    vertices = np.arange(graph.size, dtype=np.uint32)
    offsets = _as_indices(graph.offsets + np.arange(graph.size + 1))
    lists = Adjacency(offsets, np.insert(graph.targets, graph.offsets[:-1].astype(int), vertices))
    return Pattern(lists, lists)


def count_conflicts(pattern: Pattern, most_edges: int) -> Indices | None:
    """Return the offsets of the column graph's lists, or None if it has over `most_edges` edges."""
    size = pattern.columns.size
    offsets = indices(size + 1)
    fits = _count(pattern, offsets, indices(size), 2 * most_edges)
    return offsets if fits else None


def column_graph(pattern: Pattern, offsets: Indices) -> Adjacency:
    """Return the graph in which columns that share a row are adjacent, given its `offsets`."""
    graph = Adjacency(offsets, indices(int(offsets[-1])))
    _fill(pattern, graph, offsets[:-1].copy(), indices(graph.size))
    return graph


def _as_indices(values: NDArray[Any]) -> Indices:
    if values.dtype == np.int32:  # as SciPy has them, so that they need no copy
        values = values.view(np.uint32)
    return np.require(values, np.uint32, ["C", "A", "W", "E"])


def _grouped(keys: Indices, values: Indices, count: int) -> Adjacency:
    """Return a list of values for each key below `count`."""
    lists = Adjacency(indices(count + 1), indices(len(values)))
    _sort_by_counting(keys, values, lists)
    return lists


@kernel
def _sort_by_counting(keys: Indices, values: Indices, lists: Adjacency) -> None:
    offsets = lists.offsets
    for key in keys:
        offsets[key] += 1
    for key in range(vertex_count(lists)):
        offsets[key + 1] += offsets[key]
    # Each list is filled from its end, which leaves its offset at its start.
    for index in range(len(keys) - 1, -1, -1):
        offsets[keys[index]] -= 1
        lists.targets[offsets[keys[index]]] = values[index]


@kernel
def _count(pattern: Pattern, offsets: Indices, met_by: Indices, most_arcs: int) -> bool:
    size, arcs = len(met_by), 0
    for column in range(size):
        met_by[column], count = column + 1, 0
        for row in neighbors(pattern.columns, column):
            for other in neighbors(pattern.rows, row):
                count += met_by[other] != column + 1  # added up, to avoid a branch
                met_by[other] = column + 1
            if count == size - 1:  # else a dense matrix would take cubic time
                break
        arcs += count
        if arcs > most_arcs:
            return False
        offsets[column + 1] = arcs
    return True


@kernel
def _fill(pattern: Pattern, graph: Adjacency, ends: Indices, met_by: Indices) -> None:
    """Append each column to the lists of those that it meets, which leaves all lists sorted."""
    for column in range(len(met_by)):
        met_by[column] = column + 1
        missing = signed(graph.offsets[column + 1]) - signed(graph.offsets[column])
        for row in neighbors(pattern.columns, column):
            if not missing:
                break
            for other in neighbors(pattern.rows, row):
                if met_by[other] != column + 1:
                    met_by[other] = column + 1
                    graph.targets[ends[other]] = column
                    ends[other] += 1
                    missing -= 1
