"""Compute the clique number and the chromatic number of each graph of a batch."""

import numpy as np

from grundy.censuses.codes import MAX_VERTICES, Batch, Rows
from grundy.censuses.subsets import first_of, size_of
from grundy.kernels.arrays import Flags, Integers, Longs, longs, signed, u64
from grundy.kernels.compiler import inline, kernel


def fill_cliques(batch: Batch, is_wanted: Flags, cliques: Integers) -> None:
    _fill_cliques(batch, is_wanted, cliques, longs(MAX_VERTICES + 1))


def fill_chromatic(batch: Batch, is_wanted: Flags, cliques: Integers, numbers: Integers) -> None:
    """Fill `numbers` with the chromatic numbers, trying each from the clique number up."""
    _fill_chromatic(batch, is_wanted, cliques, numbers, np.zeros((3, MAX_VERTICES + 1), np.int64))


@kernel
def _fill_cliques(batch: Batch, is_wanted: Flags, cliques: Integers, candidates: Longs) -> None:
    """Fill `cliques` by backtracking.

    `candidates[size]` may extend the present clique of that size.
    """
    for line in range(len(is_wanted)):
        if not is_wanted[line]:
            continue
        best = size = 0
        candidates[0] = (1 << batch.vertices[line]) - 1
        while size >= 0:
            left = candidates[u64(size)]
            if size + size_of(left) <= best:
                size -= 1
                continue
            candidates[u64(size)] = left & (left - 1)
            size += 1
            candidates[u64(size)] = left & batch.rows[line, u64(first_of(left))]
            best = max(best, size)
        cliques[line] = best


@kernel
def _fill_chromatic(
    batch: Batch, is_wanted: Flags, cliques: Integers, numbers: Integers, stacks: Longs
) -> None:
    for line in range(len(is_wanted)):
        if not is_wanted[line]:
            continue
        colors = signed(cliques[line])
        while not _is_colorable(batch.rows[line], signed(batch.vertices[line]), colors, stacks):
            colors += 1
        numbers[line] = colors


@inline
def _is_colorable(rows: Rows, size: int, colors: int, stacks: Longs) -> bool:
    """Return whether so many colors are enough, by backtracking.

    A vertex opens at most one new class, since the empty ones are alike.
    """
    classes, vertices, tried = stacks[0], stacks[1], stacks[2]
    for color in range(colors):
        classes[color] = 0
    left, depth, color = (1 << size) - 1, 0, 0
    while left:
        if color == 0:
            vertices[u64(depth)] = _most_constrained(rows, left, classes, colors)
        vertex = vertices[u64(depth)]
        while color < colors and classes[u64(color)] & rows[u64(vertex)]:
            color += 1
        if color < colors and (color == 0 or classes[u64(color - 1)]):
            classes[u64(color)] |= 1 << vertex
            tried[u64(depth)] = color
            left, depth, color = left ^ 1 << vertex, depth + 1, 0
        elif depth == 0:
            return False
        else:
            depth -= 1
            vertex, color = vertices[u64(depth)], tried[u64(depth)]
            classes[u64(color)] ^= 1 << vertex
            left, color = left | 1 << vertex, color + 1
    return True


@inline
def _most_constrained(rows: Rows, left: int, classes: Longs, colors: int) -> int:
    """Return the vertex that sees most colors, and on ties most vertices without one."""
    best, highest, others = 0, -1, left
    while others:
        vertex, others = first_of(others), others & (others - 1)
        score = size_of(rows[u64(vertex)] & left)
        for color in range(colors):
            score += MAX_VERTICES if classes[color] & rows[u64(vertex)] else 0
        if score > highest:
            best, highest = vertex, score
    return best
