"""Peel off one class after another, each a maximal independent set found by beam search.

A good class takes few vertices and few edges with it, which leaves a dense rest with small classes
of its own. So a vertex costs its edges, and a partial set also pays for the vertices
that it will still need. In a large graph such classes are too rare for single moves to find them.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from grundy.core.adjacency import Adjacency, neighbors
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
from grundy.kernels.bits import (
    CHUNK,
    bit,
    count_bits,
    count_common,
    lowest_bit,
    without_lowest_bit,
)
from grundy.kernels.compiler import inline, kernel
from grundy.kernels.heap import pop, push
from grundy.kernels.rng import Rng, random_word

MAX_VERTICES = 2**14
MAX_WIDTH = 2**16
_NO_COST = 2**40
_LEAST_PRICE, _MEAN_PRICE = 10, 2000  # before the discount
# The level has `size` sets, of which the first `parent` have been expanded. A child needs a
# rating within the `bar`.
_STATE = record_type("color left size parent children best_price bar work")


class Style(NamedTuple):
    """The weights by which a beam rates a partial class."""

    bias: int  # an edge to a vertex costs that one's degree to this power
    discount: float  # of the mean price, off each price
    fine: float  # the share of its expected completion that a set pays for


class Level(NamedTuple):
    """The partial sets of one size."""

    chosen: Words
    undominated: Words
    digests: Words
    prices: Longs


class Beam(NamedTuple):
    style: Style
    graph: Adjacency
    apart: Words  # for each vertex, the others that are not adjacent to it
    codes: Words  # a random word for each vertex; a set's digest is their XOR
    worth: NDArray[np.float64]  # of an edge to each vertex
    prices: Longs  # of the vertices
    fines: Longs  # for each number of undominated vertices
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
    length = -(-size // (64 * CHUNK)) * CHUNK

    def level() -> Level:
        return Level(words((width, length)), words((width, length)), words(width), longs(width))

    beam = Beam(
        style=style,
        graph=graph,
        apart=words((size, length)),
        codes=words(size),
        worth=np.zeros(size),
        prices=longs(size),
        fines=longs(size + 1),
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
    """Make classes for about `work`, and return whether `colors` is complete."""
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
    state = beam.state
    for vertex in range(len(beam.codes)):
        beam.codes[vertex] = random_word(rng)
    _set_prices(beam)
    beam.level.chosen[0], beam.level.digests[0], beam.level.prices[0] = 0, 0, 0
    _copy(beam.remaining, beam.level.undominated[0])
    state.size, state.parent, state.best_price, state.bar = 1, 0, _NO_COST, _NO_COST
    state.work += state.left * (8 + len(beam.remaining))


@inline
def _set_prices(beam: Beam) -> None:
    """Set the price of each vertex, and the fine for each number of undominated vertices.

    At density p, u of those take about ln(1 + λu) / λ more vertices, where λ = -ln(1 - p).
    """
    left, style, worth, arcs, total, paid = beam.state.left, beam.style, beam.worth, 0, 0.0, 0
    for vertex in range(len(worth)):
        worth[vertex] = 0
        if not beam.colors[vertex]:
            closed_degree = left - count_common(beam.remaining, beam.apart[vertex])
            worth[vertex] = float(closed_degree) ** style.bias
            arcs, total = arcs + closed_degree, total + closed_degree * worth[vertex]
    for vertex in range(len(worth)):
        if not beam.colors[vertex]:
            price = worth[vertex]
            for neighbor in neighbors(beam.graph, vertex):
                price += worth[neighbor]
            beam.prices[vertex] = max(
                _LEAST_PRICE, int(_MEAN_PRICE * (price * left / total - style.discount))
            )
            paid += beam.prices[vertex]
    rate = -math.log(1 - min(0.99, arcs / left**2))
    for count in range(left + 1):
        beam.fines[count] = style.fine * paid / left * math.log(1 + rate * count) / rate
    beam.state.work += len(beam.graph.targets) * left // len(worth) + 15 * left


@inline
def _expand(beam: Beam, parent: int) -> None:
    undominated, own_price = beam.level.undominated[parent], beam.level.prices[parent]
    for word in range(len(undominated)):
        rest = undominated[word]
        beam.state.work += count_bits(rest) * (3 + len(undominated) // 4)
        while rest:
            vertex = 64 * word + lowest_bit(rest)
            rest = without_lowest_bit(rest)
            price = own_price + beam.prices[u64(vertex)]
            left = count_common(undominated, beam.apart[u64(vertex)])
            rating = price + beam.fines[u64(left)]
            # The tests are joined into one rare branch, since each would be mispredicted.
            if (price < beam.state.best_price) & ((rating <= beam.state.bar) | (left == 0)):
                if left:
                    _consider_child(beam, parent, vertex, rating)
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
        if is_full:
            state.children = pop(heap, state.children)
        state.children = push(heap, state.children, -entry)
        state.bar = -heap[0] >> 38 if state.children == len(heap) else _NO_COST
        state.work += 70


@inline
def _advance_level(beam: Beam) -> None:
    state, level, following = beam.state, beam.level, beam.next_level
    state.size, state.parent, state.bar = state.children, 0, _NO_COST
    for child in range(state.size - 1, -1, -1):  # the best comes first, to set a high bar early
        parent, vertex = (-beam.heap[0] >> 14) & (MAX_WIDTH - 1), -beam.heap[0] & (MAX_VERTICES - 1)
        state.children = pop(beam.heap, state.children)
        for word in range(len(beam.remaining)):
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
        level.digests[child] = following.digests[child]
        level.prices[child] = following.prices[child]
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
def _copy(source: Words, target: Words) -> None:
    for word in range(len(source)):
        target[word] = source[word]
