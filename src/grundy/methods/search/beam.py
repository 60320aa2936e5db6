"""Peel off one class after another, each a maximal independent set found by beam search.

A good class takes few vertices and few edges with it, which leaves a dense rest with small classes
of its own. So a vertex costs its degree, and a partial set also pays for what it leaves
undominated. In a large dense graph such classes are too rare for single moves to come across them.
"""

from typing import NamedTuple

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
from grundy.kernels.bundles import bundle
from grundy.kernels.heap import pop, push
from grundy.kernels.jit import inline, kernel
from grundy.kernels.rng import Rng, random_word

MAX_VERTICES = 2**14
MAX_WIDTH = 2**16
_CHUNK = 4  # words that are counted at a time
_NO_COST = 2**40
# The level has `size` sets, of which the first `parent` have been expanded.
_STATE = record_type("color left size parent children best_price work")


class Style(NamedTuple):
    """How a partial set is rated, in quarters."""

    discount: int  # of the mean degree, off the price of each vertex
    fine: int  # for each undominated vertex


@bundle
class Level(NamedTuple):
    """The partial sets of one size."""

    chosen: Words
    undominated: Words
    digests: Words
    prices: Longs


@bundle
class Beam(NamedTuple):
    style: Style
    apart: Words  # for each vertex, the others that are not adjacent to it
    codes: Words  # a random word for each vertex; a set's digest is their XOR
    prices: Longs  # of the vertices
    remaining: Words
    colors: Indices  # of the classes made so far
    best: Words  # the cheapest maximal set so far
    level: Level
    next_level: Level
    heap: Longs  # the best children so far, negated, as rating << 30 | parent << 14 | vertex
    met: Words  # digests of children, to pass over a set that is reached in another order
    state: Record


def make_beam(graph: Adjacency, width: int, style: Style) -> Beam:
    size = graph.size
    length = -(-size // (64 * _CHUNK)) * _CHUNK

    def level() -> Level:
        return Level(words((width, length)), words((width, length)), words(width), longs(width))

    beam = Beam(
        style=style,
        apart=words((size, length)),
        codes=words(size),
        prices=longs(size),
        remaining=words(length),
        colors=indices(size),
        best=words(length),
        level=level(),
        next_level=level(),
        heap=longs(width),
        met=words(2 ** (width.bit_length() + 4)),
        state=record(_STATE, left=size),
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
def peel(beam: Beam, rng: Rng, work: int) -> bool:
    """Make classes for about `work`; True once `colors` is complete."""
    state = beam.state
    last_work = state.work + work
    while state.left and state.work < last_work:
        if state.size == 0:
            _begin_class(beam, rng)
        elif state.parent < state.size:
            _expand(beam, state.parent)
            state.parent += 1
        elif state.children:
            _advance_level(beam)
        else:
            _end_class(beam)
    return bool(state.left == 0)


@inline
def _begin_class(beam: Beam, rng: Rng) -> None:
    state, total = beam.state, 0
    for vertex in range(len(beam.codes)):
        if not beam.colors[vertex]:
            beam.codes[vertex] = random_word(rng)
            beam.prices[vertex] = state.left - _count_common(beam.remaining, beam.apart[vertex])
            total += beam.prices[vertex]
    discount = total * beam.style.discount // (4 * state.left)
    for vertex in range(len(beam.codes)):
        beam.prices[vertex] = max(1, beam.prices[vertex] - discount)
    beam.level.chosen[0], beam.level.digests[0], beam.level.prices[0] = 0, 0, 0
    _copy(beam.remaining, beam.level.undominated[0])
    state.size, state.parent, state.best_price = 1, 0, _NO_COST
    state.work += state.left * (8 + len(beam.remaining))


@inline
def _expand(beam: Beam, parent: int) -> None:
    undominated = beam.level.undominated[parent]
    for word in range(len(undominated)):
        rest = undominated[word]
        beam.state.work += count_bits(rest) * (3 + len(undominated) // 2)
        while rest:
            vertex = 64 * word + lowest_bit(rest)
            rest = without_lowest_bit(rest)
            price = beam.level.prices[parent] + beam.prices[u64(vertex)]
            if price >= beam.state.best_price:
                continue
            left = _count_common(undominated, beam.apart[u64(vertex)])
            if left:
                _consider_child(beam, parent, vertex, price + (left * beam.style.fine >> 2))
            else:
                beam.state.best_price = price
                _copy(beam.level.chosen[parent], beam.best)
                beam.best[word] |= bit(vertex)


@inline
def _consider_child(beam: Beam, parent: int, vertex: int, rating: int) -> None:
    """Let a set compete for a place in the next level. Its digest breaks ties."""
    state, heap = beam.state, beam.heap
    digest = beam.level.digests[parent] ^ beam.codes[u64(vertex)]
    entry = (min(rating, 2**24) << 8 | signed(digest >> u64(56))) << 30 | parent << 14 | vertex
    is_full = state.children == len(heap)
    if is_full and entry >= -heap[0]:
        return
    cell = signed(digest >> u64(1)) & (len(beam.met) - 1)
    if beam.met[cell] != digest or state.children == 0:
        beam.met[cell] = digest
        state.children = push(heap, pop(heap, len(heap)) if is_full else state.children, -entry)
        state.work += 70


@inline
def _advance_level(beam: Beam) -> None:
    state, level, following = beam.state, beam.level, beam.next_level
    state.size, state.parent = state.children, 0
    for child in range(state.size - 1, -1, -1):  # the best comes first, to set a high bar early
        parent, vertex = (-beam.heap[0] >> 14) & (MAX_WIDTH - 1), -beam.heap[0] & (MAX_VERTICES - 1)
        state.children = pop(beam.heap, state.children)
        for word in range(len(beam.remaining)):
            keep_rolled()
            following.chosen[child, word] = level.chosen[parent, word]
            following.undominated[child, word] = (
                level.undominated[parent, word] & beam.apart[vertex, word]
            )
        following.chosen[child, vertex >> 6] |= bit(vertex)
        following.digests[child] = level.digests[parent] ^ beam.codes[vertex]
        following.prices[child] = level.prices[parent] + beam.prices[vertex]
    for child in range(state.size):
        _copy(following.chosen[child], level.chosen[child])
        _copy(following.undominated[child], level.undominated[child])
        level.digests[child], level.prices[child] = (
            following.digests[child],
            following.prices[child],
        )
    state.work += (80 + 2 * len(beam.remaining)) * state.size


@inline
def _end_class(beam: Beam) -> None:
    beam.state.color += 1
    beam.state.size = 0
    for vertex in range(len(beam.colors)):
        if beam.best[vertex >> 6] & bit(vertex):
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
