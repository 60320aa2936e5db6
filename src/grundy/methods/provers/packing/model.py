"""Model a coloring as a packing of independent sets.

A column is a possible class. A row is an independent set S, which at most one class can hit, that
is, meet without having a neighbor in S. Each vertex and each non-edge has a row, and so do the
largest maximal independent sets. Since the coloring is complete, a vertex is hit exactly once.
"""

import itertools
from collections.abc import Generator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from grundy.core.adjacency import Adjacency
from grundy.core.decomposition.nodes import Finding
from grundy.kernels.arrays import Bytes, Flags, Indices, Longs, indices, longs
from grundy.methods.activity import NO_FINDING
from grundy.methods.provers.shared.integer_sets import maximal_cliques

CLASS_VALUE = 2**24  # the whole number that stands for one class, in values and prices
_MOST_COVERS = 2000  # maximal independent sets that get a row
_MOST_CELLS = 300_000_000  # bits that say which vertices and covers go with which set


class Model(NamedTuple):
    """A sparse matrix of sets. Rows 0 to n - 1 are the vertices, and all others have the limit 1.

    In a whole model the first n columns are the sets of one vertex. If the larger sets are not all
    listed, the last n stand for a vertex in one of those, and are worth its share of the class.
    """

    starts: Indices  # of each column in `rows`
    rows: Indices  # the first `sizes` of a column are its vertices
    sizes: Indices
    values: Longs
    cut: Longs  # a further row, of at most 0; see `add_cut`
    row_count: int
    is_complete: bool

    def members(self, column: int) -> Indices:
        return self.rows[self.starts[column] :][: self.sizes[column]]

    def columns(self) -> Indices:
        """Return the column of each entry of `rows`."""
        return np.arange(len(self.values), dtype=np.uint32).repeat(np.diff(self.starts))

    def restricted(self, is_kept: Flags, size: int) -> "Model":
        """Return the model with only these columns, and without rows that then bind nothing."""
        columns = self.columns()
        is_entry = is_kept[columns]
        rows, columns = self.rows[is_entry], columns[is_entry]
        is_needed = np.bincount(rows, minlength=self.row_count) > 1
        is_needed[:size] = True
        lengths = np.bincount(columns[is_needed[rows]], minlength=len(is_kept))[is_kept]
        return self._replace(
            starts=np.append(0, lengths.cumsum()).astype(np.uint32),
            rows=(is_needed.cumsum() - 1)[rows[is_needed[rows]]].astype(np.uint32),
            sizes=self.sizes[is_kept],
            values=self.values[is_kept],
            cut=self.cut[is_kept],
            row_count=int(np.count_nonzero(is_needed)),
        )


def make_model(graph: Adjacency, most_entries: int) -> Generator[Finding, None, Model | None]:
    """Return the model with as many sizes of sets as fit, or None if not even the pairs do."""
    size, is_edge = graph.size, graph.as_flags()
    is_apart = ~is_edge & ~np.eye(size, dtype=bool)
    row_of = np.zeros((size, size), np.uint32)
    count = int(np.count_nonzero(is_apart)) // 2
    row_of[np.triu(is_apart)] = size + np.arange(count)
    row_of += row_of.T
    apart, later = np.packbits(is_apart, axis=1), np.packbits(np.triu(is_apart), axis=1)
    covers, cover_count = _covers(is_apart)
    sets, free, inside = np.arange(size, dtype=np.uint32)[:, None], apart, covers
    levels: list[tuple[Indices, Indices]] = []
    entries = listed = 0
    while len(sets):
        width = sets.shape[1]
        entries += width * int(np.bitwise_count(free).sum()) + len(sets) * width * (width + 1) // 2
        entries += int(np.bitwise_count(inside).sum())
        if entries > most_entries:
            break
        levels.append(_columns(sets, free, inside, row_of, size + count))
        listed += len(sets)
        yield NO_FINDING
        extensions = free & later[sets[:, -1]]
        if (listed + int(np.bitwise_count(extensions).sum())) * (size + cover_count) > _MOST_CELLS:
            break
        which, vertices = _members(extensions)
        sets, free = np.column_stack((sets[which], vertices)), free[which] & apart[vertices]
        inside = inside[which] & covers[vertices]
    if len(sets) and len(levels) < 2:
        return None
    sizes = np.repeat(np.arange(1, len(levels) + 1), [len(lengths) for lengths, _ in levels])
    values, is_complete = np.full(listed, CLASS_VALUE, np.int64), len(sets) == 0
    if not is_complete:
        share = CLASS_VALUE // (len(levels) + 1) + 1  # rounded up, to be on the safe side
        values = np.append(values, np.full(size, share))
        sizes = np.append(sizes, np.ones(size, int))
        levels.append((indices(size) + 1, np.arange(size, dtype=np.uint32)))
    lengths, rows = (np.concatenate(part).astype(np.uint32) for part in zip(*levels, strict=True))
    starts = np.append(0, lengths.cumsum()).astype(np.uint32)
    return Model(
        starts=starts,
        rows=rows,
        sizes=sizes.astype(np.uint32),
        values=values,
        cut=longs(len(values)),
        row_count=size + count + cover_count,
        is_complete=is_complete,
    )


def _members(packed: Bytes) -> tuple[NDArray[Any], Indices]:
    """Return the row and the place of each bit."""
    rows, places = packed.nonzero()
    which, bits = np.unpackbits(packed[rows, places, None], axis=1).nonzero()
    return rows[which], (8 * places[which] + bits).astype(np.uint32)


def _covers(is_apart: Flags) -> tuple[Bytes, int]:
    """Return for each vertex, as bits, the larger maximal independent sets that it lies in."""
    found = itertools.islice(maximal_cliques(is_apart), 2 * _MOST_COVERS)
    covers = sorted((cover for cover in found if len(cover) > 2), key=len)[-_MOST_COVERS:]
    is_in = np.zeros((len(is_apart), len(covers)), np.bool_)
    for index, cover in enumerate(covers):
        is_in[cover, index] = True
    return np.packbits(is_in, axis=1), len(covers)


def _columns(
    sets: Indices, free: Bytes, inside: Bytes, row_of: Indices, first_cover: int
) -> tuple[Indices, Indices]:
    """Return the length of each set's column, and the rows of all."""
    count, width = sets.shape
    which, others = _members(free)
    covered, covers = _members(inside)
    one, other = np.triu_indices(width, 1)
    own = np.hstack((sets, row_of[sets[:, one], sets[:, other]]))
    rows = [own.ravel(), row_of[sets[which], others[:, None]].ravel(), first_cover + covers]
    columns = np.concatenate((np.arange(count).repeat(own.shape[1]), which.repeat(width), covered))
    lengths = np.bincount(columns, minlength=count).astype(np.uint32)
    return lengths, np.concatenate(rows)[np.argsort(columns, kind="stable")]
