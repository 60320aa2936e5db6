"""Define the tables of the search by repairs."""

from typing import NamedTuple

import numpy as np

from grundy.core.adjacency import Adjacency
from grundy.kernels.arrays import (
    Indices,
    Integers,
    Longs,
    Record,
    Words,
    indices,
    integers,
    longs,
    record,
    record_type,
    words,
)
from grundy.kernels.rng import Rng

UNUSED = 0  # the class, and the rank, of the vertices that are left out
END = -1
HARD = 2**20  # a weight that no move outweighs, and that no other exceeds
BYTES_PER_CELL = 20

_COUNTERS = record_type("classes violations step last_success bumps work classes_reached has_bans")


class Vertices(NamedTuple):
    member_of: Indices
    rank: Integers  # of the vertex's class
    limit: Integers  # the highest rank that it can hold
    next_member: Integers
    previous_member: Integers
    missing: Words  # bitset of the classes in which it has no neighbor
    debt: Integers  # the weight of its unmet needs
    leaving_cost: Integers  # the change in violated weight if it were left out
    moved_at: Longs
    tabu_class: Indices
    tabu_until: Longs
    coloring: Indices  # its rank at the last success


class Classes(NamedTuple):
    rank: Integers
    at_rank: Indices
    below: Words  # bitset of the classes of lower rank
    first_member: Integers
    size: Integers


class Cells(NamedTuple):
    """Tables with an entry [c, v] for each class and vertex."""

    # The neighbors of v in c: their number in the low half, their sum in the high half. When the
    # number is 1, the sum names the one.
    tally: Longs
    clash: Integers  # the weight of the edges to them
    weight: Integers  # of the need (v, c)
    slot: Indices  # 1 + its place among the violations, or 0. For c = v's own class: a conflict


class Search(NamedTuple):
    graph: Adjacency  # the last vertex is the apex, alone in the last class
    arc_weight: Integers
    vertices: Vertices
    classes: Classes
    cells: Cells
    violations: Longs  # each is c << 32 | v
    fill_order: Indices  # in which unused vertices are given a class after a success
    bans: Indices  # for each vertex that is to be dropped, the steps that it stays out
    gain_by_vertex: Integers  # scratch space, zero between steps
    gain_by_class: Integers
    counters: Record
    rng: Rng


def with_apex(graph: Adjacency) -> Adjacency:
    size = graph.size
    everyone = np.arange(size + 1, dtype=np.uint32)
    ends = graph.offsets[1:].astype(np.int64)
    targets = np.concatenate((np.insert(graph.targets, ends, size), everyone[:-1]))
    return Adjacency(np.append(graph.offsets + everyone, np.uint32(len(targets))), targets)


def make_search(graph_with_apex: Adjacency, limits: Indices, most_classes: int, rng: Rng) -> Search:
    """Return tables with room for `most_classes`. `restart` gives them their values."""
    size, rows = graph_with_apex.size, most_classes + 2
    width = (rows + 63) // 64
    return Search(
        graph=graph_with_apex,
        arc_weight=integers(len(graph_with_apex.targets)),
        vertices=Vertices(
            member_of=indices(size),
            rank=integers(size),
            limit=np.append(limits, 0).astype(np.int32),
            next_member=integers(size),
            previous_member=integers(size),
            missing=words((size, width)),
            debt=integers(size),
            leaving_cost=integers(size),
            moved_at=longs(size),
            tabu_class=indices(size),
            tabu_until=longs(size),
            coloring=indices(size),
        ),
        classes=Classes(
            rank=integers(rows),
            at_rank=indices(rows),
            below=words((rows, width)),
            first_member=integers(rows),
            size=integers(rows),
        ),
        cells=Cells(
            tally=longs((rows, size)),
            clash=integers((rows, size)),
            weight=integers((rows, size)),
            slot=indices((rows, size)),
        ),
        violations=longs(rows * size),
        fill_order=indices(size - 1),
        bans=indices(size - 1),
        gain_by_vertex=integers(size),
        gain_by_class=integers(rows),
        counters=record(_COUNTERS),
        rng=rng,
    )
