"""Compute the clique number and the chromatic number of each graph of a batch."""

import numpy as np

from grundy.censuses.codes import MOST_STEPS, Batch, all_of
from grundy.censuses.subsets import first_of, size_of
from grundy.kernels.arrays import Flags, Integers, Longs, longs, signed, u64
from grundy.kernels.compiler import inline, kernel
from grundy.methods.protocol import ONE_WORD
from grundy.methods.provers.shared.slicing import NO, UNKNOWN, YES
from grundy.methods.small_graphs.rows import GAVE_UP


def fill_cliques(batch: Batch, is_wanted: Flags, cliques: Integers) -> None:
    _fill_cliques(batch, is_wanted, cliques, longs(ONE_WORD + 1))


def fill_chromatic(batch: Batch, is_wanted: Flags, cliques: Integers, numbers: Integers) -> None:
    """Fill `numbers` with the chromatic numbers, trying each from the clique number up."""
    _fill_chromatic(batch, is_wanted, cliques, numbers, np.zeros((3, ONE_WORD + 1), np.int64))


@kernel
def _fill_cliques(batch: Batch, is_wanted: Flags, cliques: Integers, candidates: Longs) -> None:
    """Fill `cliques` by backtracking.

    `candidates[size]` may extend the present clique of that size.
    """
    for line in range(len(is_wanted)):
        if not is_wanted[line]:
            continue
        best = size = steps = 0
        candidates[0] = all_of(batch.vertices[line])
        while size >= 0 and steps < MOST_STEPS:
            steps += 1
            left = candidates[u64(size)]
            if size + size_of(left) <= best:
                size -= 1
                continue
            candidates[u64(size)] = left & (left - 1)
            size += 1
            candidates[u64(size)] = left & batch.rows[line, u64(first_of(left))]
            best = max(best, size)
        cliques[line] = best if size < 0 else GAVE_UP


@kernel
def _fill_chromatic(
    batch: Batch, is_wanted: Flags, cliques: Integers, numbers: Integers, stacks: Longs
) -> None:
    for line in range(len(is_wanted)):
        if not is_wanted[line]:
            continue
        rows, colors = batch.rows[line], signed(cliques[line])
        while colors != GAVE_UP:
            verdict = _is_colorable(rows, signed(batch.vertices[line]), colors, stacks)
            if verdict == YES:
                break
            colors = colors + 1 if verdict == NO else GAVE_UP
        numbers[line] = colors


@inline
def _is_colorable(rows: Longs, size: int, colors: int, stacks: Longs) -> int:
    """Return YES if so many colors are enough, NO if not, or UNKNOWN after too many steps.

    A vertex opens at most one new class, since the empty ones are alike.
    """
    classes, vertices, tried = stacks[0], stacks[1], stacks[2]
    for color in range(colors):
        classes[color] = 0
    left, depth, color = all_of(size), 0, 0
    for _ in range(MOST_STEPS // 32):  # a step looks at every vertex
        if not left:
            return YES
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
            return NO
        else:
            depth -= 1
            vertex, color = vertices[u64(depth)], tried[u64(depth)]
            classes[u64(color)] ^= 1 << vertex
            left, color = left | 1 << vertex, color + 1
    return UNKNOWN


@inline
def _most_constrained(rows: Longs, left: int, classes: Longs, colors: int) -> int:
    """Return the vertex that sees most colors, and on ties most vertices without one."""
    best, highest, others = 0, -1, left
    while others:
        vertex, others = first_of(others), others & (others - 1)
        score = size_of(rows[u64(vertex)] & left)
        for color in range(colors):
            score += ONE_WORD if classes[color] & rows[u64(vertex)] else 0
        if score > highest:
            best, highest = vertex, score
    return best
