"""Define the tables of the search by swaps."""

from functools import cache
from typing import NamedTuple

import numpy as np

from grundy.core.adjacency import Adjacency
from grundy.kernels.arrays import (
    Flags,
    Indices,
    Integers,
    Record,
    Records,
    Words,
    indices,
    integers,
    record,
    record_type,
)
from grundy.kernels.rng import Rng
from grundy.kernels.sets import set_field, words_for

MAX_VERTICES, MAX_CLASSES = 1024, 254
FEW_CLASSES = 126  # whose ranks fit the narrower sets
UNUSED = 0  # the rank of the vertices that are left out
MOST_LISTED = 256  # unmet needs

_LEAST_WORDS = 2  # so that fewer widths are compiled
_COUNTERS = record_type(
    "classes step last_success bumps work classes_reached is_stale empty_weight"
    " listed options fewest cost vertex rank is_swap"  # within a step; the last four: its best move
)


class Swaps(NamedTuple):
    vertices: Records  # and a last one without neighbors, which stands for nobody
    classes: Records  # by rank
    weights: Integers  # [the `row` of a class, vertex]
    unmet: Indices  # each is rank << 16 | vertex
    options: Records
    fill_order: Indices  # in which unused vertices are given a class after a success
    coloring: Indices  # the ranks at the last success
    counters: Record
    rng: Rng


def _record(
    sets: str, words: int, rank_sets: str, rank_words: int, numbers: str
) -> np.dtype[np.void]:
    fields = [
        *(set_field(name, words) for name in sets.split()),
        *(set_field(name, rank_words) for name in rank_sets.split()),
    ]
    return np.dtype([*fields, *((name, np.int64) for name in numbers.split())], align=True)


@cache
def _types(words: int, rank_words: int) -> tuple[np.dtype[np.void], np.dtype[np.void]]:
    """Return the record types of a vertex and of a class.

    A vertex is `missing` the ranks at which it has no neighbor. A class has `seen` its members'
    neighbors, some of them just `once`; the vertices of higher rank are `above` it. The rest
    belongs to its rank: who is `able` to hold it, and the ranks `lower`.
    """
    return (
        _record("around itself", words, "missing", rank_words, "rank tabu_row tabu_until moved_at"),
        _record("members seen once above able", words, "itself lower", rank_words, "row"),
    )


_OPTION = record_type("vertex rank leaving swapping")  # the needs that either move would break


def make_swaps(graph: Adjacency, limits: Indices, most_classes: int, rng: Rng) -> Swaps:
    size, ranks = graph.size, most_classes + 2
    rank_words = max(words_for(ranks), _LEAST_WORDS)
    words = max(words_for(size), rank_words)
    vertex_type, class_type = _types(words, rank_words)
    vertices, classes = np.zeros(size + 1, vertex_type), np.zeros(ranks, class_type)
    every_rank = np.arange(ranks)
    vertices["around"][:-1] = _as_sets(graph.as_flags(), words)
    vertices["itself"][:-1] = _as_sets(np.eye(size, dtype=np.bool_), words)
    classes["able"] = _as_sets(limits >= every_rank[:, None], words)
    classes["itself"] = _as_sets(np.eye(ranks, dtype=np.bool_), rank_words)
    classes["lower"] = _as_sets((every_rank > 0) & (every_rank < every_rank[:, None]), rank_words)
    return Swaps(
        vertices=vertices,
        classes=classes,
        weights=integers((ranks, size)),
        unmet=indices(MOST_LISTED),
        options=np.zeros(size + ranks, _OPTION),
        fill_order=indices(size),
        coloring=indices(size),
        counters=record(_COUNTERS),
        rng=rng,
    )


def _as_sets(rows: Flags, words: int) -> Words:
    packed = np.zeros((len(rows), 8 * words), np.uint8)
    packed[:, : (rows.shape[1] + 7) // 8] = np.packbits(rows, axis=1, bitorder="little")
    return packed.view(np.uint64)
