"""Find which graphs of a batch have a pattern as an induced subgraph."""

from typing import NamedTuple

from grundy.censuses.codes import MOST_STEPS, Batch, all_of
from grundy.censuses.subsets import first_of
from grundy.kernels.arrays import Flags, Integers, Longs, longs, signed, u64
from grundy.kernels.compiler import inline, kernel
from grundy.methods.small_graphs.rows import GAVE_UP

MAX_VERTICES = 16  # of a pattern


class Pattern(NamedTuple):
    """A small graph, numbered in the order in which a search places its vertices.

    Each vertex has two sets of earlier vertices, as bits.
    """

    adjacent: Longs
    below: Longs  # must be placed on lower vertices, so that each copy is met only once


def fill_has(batch: Batch, is_wanted: Flags, pattern: Pattern, answers: Integers) -> None:
    """Fill `answers` with 1 for each graph that has an induced copy of the pattern, else 0."""
    _fill_has(batch, is_wanted, pattern, answers, longs(MAX_VERTICES), longs(MAX_VERTICES))


@kernel
def _fill_has(
    batch: Batch,
    is_wanted: Flags,
    pattern: Pattern,
    answers: Integers,
    placed: Longs,
    candidates: Longs,
) -> None:
    for line in range(len(is_wanted)):
        if not is_wanted[line]:
            continue
        everybody, steps = all_of(batch.vertices[line]), 0
        depth, last, candidates[0] = 0, len(pattern.adjacent) - 1, everybody
        while depth >= 0 and steps < MOST_STEPS:
            steps += 1
            left = candidates[u64(depth)]
            if not left:
                depth -= 1
            elif depth == last:
                break
            else:
                candidates[u64(depth)], placed[u64(depth)] = left & (left - 1), first_of(left)
                depth += 1
                fitting = _fitting(batch.rows[line], pattern, placed, depth)
                candidates[u64(depth)] = everybody & fitting
        answers[line] = depth >= 0 if steps < MOST_STEPS else GAVE_UP


@inline
def _fitting(rows: Longs, pattern: Pattern, placed: Longs, depth: int) -> int:
    """Return the vertices on which vertex number `depth` of the pattern can be placed."""
    fitting = -1
    for earlier in range(depth):
        vertex = placed[earlier]
        around = signed(rows[u64(vertex)])
        fitting &= around if pattern.adjacent[u64(depth)] >> earlier & 1 else ~around
        fitting &= -2 << vertex if pattern.below[u64(depth)] >> earlier & 1 else ~(1 << vertex)
    return fitting
