"""Define the two kinds of item in the linear program: classes, and the sets that they hit.

A class hits a set if it has a vertex in the set and no neighbor of any vertex in the set. At most
one class of a Grundy coloring hits a set, since of two neither could dominate the other.
"""

import numpy as np

from grundy.core.matrix import Matrix, neighborhood, record_with_sets
from grundy.kernels.arrays import Record, Records
from grundy.kernels.compiler import inline, kernel
from grundy.kernels.sets import VertexSet, load, store, words_for

MOST_VERTICES = 256  # all kernels here use sets of this width, so that they are compiled once
_ITEM = record_with_sets(words_for(MOST_VERTICES), "members near", "is_class price")


def make_items(count: int) -> Records:
    """Return an array for sets and classes. `near` holds the neighbors of the `members`."""
    return np.zeros(count, _ITEM)


@inline
def hits(one: Record, other: Record) -> bool:
    """Return whether a class hits a set. It does not matter which of the two is which."""
    members = load(one.members)
    return bool(members & load(other.members)) and not members & load(other.near)


@inline
def fill_item(matrix: Matrix, item: Record, members: VertexSet, is_class: int, price: int) -> None:
    store(item.members, members)
    store(item.near, neighborhood(matrix, members))
    item.is_class, item.price = is_class, price


@inline
def copy_item(item: Record, source: Record) -> None:
    store(item.members, load(source.members))
    store(item.near, load(source.near))
    item.is_class, item.price = source.is_class, source.price


@kernel
def keep_under(matrix: Matrix, items: Records, top: Records) -> int:
    """Move the items that still apply below the vertices `top[0]` to the front; count them.

    A set loses those vertices. A class must avoid and dominate them, and if it has only one
    vertex, that must be in `top[1]`.
    """
    above, singles, count = load(top[0].members), load(top[1].members), 0
    for item in items:
        rest = load(item.members) & ~above
        faults = (load(item.members) & above) | (above & ~load(item.near))
        if len(rest) == 1:
            faults |= rest & ~singles
        if bool(rest) and not (item.is_class and bool(faults)):
            fill_item(matrix, items[count], rest, item.is_class, item.price)
            count += 1
    return count
