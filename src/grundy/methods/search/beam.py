"""Beam search for a small maximal independent set: a class that uses up few vertices.

A partial set is as good as the vertices that it leaves undominated are few. In a large dense graph
the smallest classes are too rare for moves of single vertices to come across them.
"""

from typing import NamedTuple

import numpy as np

from grundy.adjacency import Adjacency, neighbors
from grundy.kernels.arrays import (
    Indices,
    Longs,
    Record,
    Words,
    indices,
    longs,
    record,
    record_type,
    signed,
    u64,
    words,
)
from grundy.kernels.bits import bit, count_bits, keep_rolled, lowest_bit, without_lowest_bit
from grundy.kernels.heap import pop, push
from grundy.kernels.jit import inline, kernel
from grundy.kernels.rng import Rng, random_word

MAX_VERTICES = 2**14
MAX_WIDTH = 2**16
_CHUNK = 4  # words that are counted at a time
_STATE = record_type("color left size parent children work best_penalty")
_FRACTION = 16


class Level(NamedTuple):
    """The partial sets of one size."""

    chosen: Words
    undominated: Words
    digests: Words
    penalty: Longs


class Beam(NamedTuple):
    apart: Words  # for each vertex, the others that are not adjacent to it
    codes: Words  # a random word for each vertex; a set's digest is their XOR
    remaining: Words
    best: Words
    colors: Indices  # of the classes made so far
    penalties: Longs
    parents: Level
    offspring: Level
    heap: Longs  # the best children so far, negated, as cost << 30 | parent << 14 | vertex
    met: Words  # digests of children, to pass over a set that is reached in another order
    state: Record
    mix: int
    mu: int


def make_beam(graph: Adjacency, width: int, mix: int, mu: int) -> Beam:
    size = graph.size
    length = -(-size // (64 * _CHUNK)) * _CHUNK
    levels = (Level(words((width, length)), words((width, length)), words(width), longs(width)) for _ in range(2))
    beam = Beam(
        words((size, length)),
        words(size),
        words(length),
        words(length),
        indices(size),
        longs(size),
        *levels,
        longs(width),
        words(2 ** (width.bit_length() + 4)),
        record(_STATE, left=size),
        mix,
        mu,
    )
    _fill(graph, beam)
    return beam


@kernel
def _fill(graph: Adjacency, beam: Beam) -> None:
    for vertex in range(len(beam.apart)):
        beam.remaining[vertex >> 6] |= bit(vertex)
    for vertex in range(len(beam.apart)):
        row = beam.apart[vertex]
        _copy(beam.remaining, row)
        row[vertex >> 6] ^= bit(vertex)
        for neighbor in neighbors(graph, vertex):
            row[neighbor >> 6] ^= bit(neighbor)


@kernel
def peel(beam: Beam, rng: Rng, work: int, leave: int) -> bool:
    """Make classes for about `work`; True once at most `leave` vertices remain."""
    state = beam.state
    last_work = state.work + work
    while state.left > leave and state.work < last_work:
        if state.size == 0:
            _begin_class(beam, rng)
        elif state.parent < state.size:
            _expand(beam, state.parent)
            state.parent += 1
        else:
            _next_level(beam)
    return bool(state.left <= leave)


@inline
def _begin_class(beam: Beam, rng: Rng) -> None:
    for vertex in range(len(beam.codes)):
        beam.codes[vertex] = random_word(rng)
        beam.penalties[vertex] = (beam.state.left - _count_common(beam.remaining, beam.apart[vertex]))
    total = 0
    for vertex in range(len(beam.codes)):
        total += beam.penalties[vertex] * (beam.colors[vertex] == 0)
    for vertex in range(len(beam.codes)):
        beam.penalties[vertex] = max(1, beam.penalties[vertex] + total * beam.mu // (4 * beam.state.left))
    beam.state.best_penalty = 2**40
    beam.parents.chosen[0], beam.parents.digests[0], beam.parents.penalty[0] = 0, 0, 0
    _copy(beam.remaining, beam.parents.undominated[0])
    beam.state.size, beam.state.parent = 1, 0


@inline
def _expand(beam: Beam, parent: int) -> None:
    """Let each child of a partial set compete for a place in the next level."""
    undominated, heap, children = beam.parents.undominated[parent], beam.heap, beam.state.children
    worst = -heap[0] >> 30 if children == len(heap) else 2**32
    for word in range(len(undominated)):
        rest = undominated[word]
        beam.state.work += count_bits(rest) * (2 + len(undominated) // 2)
        while rest:
            vertex = 64 * word + lowest_bit(rest)
            rest = without_lowest_bit(rest)
            left = _count_common(undominated, beam.apart[u64(vertex)])
            penalty = beam.parents.penalty[parent] + beam.penalties[vertex]
            if penalty >= beam.state.best_penalty:
                continue
            if left == 0:
                beam.state.best_penalty = penalty
                _copy(beam.parents.chosen[parent], beam.best)
                beam.best[word] |= bit(vertex)
                continue
            cost = (penalty + (left * beam.mix >> 2)) << 8
            if cost > worst:
                continue
            digest = beam.parents.digests[parent] ^ beam.codes[vertex]
            cost |= signed(digest >> u64(56))
            cell = signed(digest >> u64(1)) & (len(beam.met) - 1)
            if cost >= worst or beam.met[cell] == digest:
                continue
            beam.met[cell] = digest
            if children == len(heap):
                children = pop(heap, children)
            children = push(heap, children, -(cost << 30 | parent << 14 | vertex))
            worst = -heap[0] >> 30 if children == len(heap) else worst
            beam.state.work += 50
    beam.state.children = children


@inline
def _next_level(beam: Beam) -> None:
    state, parents, offspring = beam.state, beam.parents, beam.offspring
    state.size, state.parent = state.children, 0
    for child in range(state.size - 1, -1, -1):  # the best comes first, to set a high bar early
        entry = -beam.heap[0]
        state.children = pop(beam.heap, state.children)
        parent, vertex = (entry >> 14) & (MAX_WIDTH - 1), entry & (MAX_VERTICES - 1)
        for word in range(len(beam.remaining)):
            keep_rolled()
            offspring.chosen[child, word] = parents.chosen[parent, word]
            offspring.undominated[child, word] = parents.undominated[parent, word] & beam.apart[vertex, word]
        offspring.chosen[child, vertex >> 6] |= bit(vertex)
        offspring.digests[child] = parents.digests[parent] ^ beam.codes[vertex]
        offspring.penalty[child] = parents.penalty[parent] + beam.penalties[vertex]
    state.work += 60 * state.size
    if state.size == 0:
        _end_class(beam, beam.best)
        return
    for child in range(state.size):
        _copy(offspring.chosen[child], parents.chosen[child])
        _copy(offspring.undominated[child], parents.undominated[child])
        parents.digests[child] = offspring.digests[child]
        parents.penalty[child] = offspring.penalty[child]


@inline
def _end_class(beam: Beam, chosen: Words) -> None:
    beam.state.color += 1
    beam.state.size = 0
    for vertex in range(len(beam.colors)):
        if chosen[vertex >> 6] & bit(vertex):
            beam.colors[vertex] = beam.state.color
            beam.remaining[vertex >> 6] ^= bit(vertex)
            beam.state.left -= 1


@inline
def _count_common(first: Words, second: Words) -> int:
    count = 0
    for chunk in range(len(first) // _CHUNK):
        keep_rolled()
        for offset in range(_CHUNK):
            word = u64(_CHUNK * chunk + offset)
            count += count_bits(first[word] & second[word])
    return count


@inline
def _copy(source: Words, target: Words) -> None:
    for word in range(len(source)):
        keep_rolled()
        target[word] = source[word]
