"""Turn random keys into an order (the paper's Algorithm 1, without the coloring), and back."""

from typing import NamedTuple

import numpy as np

from grundy.core.adjacency import neighbors
from grundy.core.matrix import Matrix
from grundy.kernels.arrays import Indices, Longs, Words, indices, longs, signed, u64, words
from grundy.kernels.bits import CHUNK, absorb, bit, lowest_bit, without_lowest_bit
from grundy.kernels.compiler import inline, kernel
from grundy.kernels.heap import pop, push
from grundy.methods.brkga.first_fit import Colorer, has_matrix
from grundy.methods.brkga.network import name_mask
from grundy.methods.brkga.small import connect_small, small_matrix


class Decoder(NamedTuple):
    colorer: Colorer
    connected: bool
    small: Matrix
    buckets: Indices
    by_key: Indices  # the vertices, highest key first
    rank: Indices  # of a waiting vertex in `by_key`
    reached: Words  # bitset of the vertices that have a neighbor in the order
    waiting: Words  # bitset of those whose turn came before they were reached
    early: Words  # one word, for the first ranks of those that have been reached since
    released: Longs  # heap of their other ranks


def make_decoder(colorer: Colorer, connected: bool) -> Decoder:
    size = colorer.graph.size
    return Decoder(
        colorer=colorer,
        connected=connected,
        small=small_matrix(colorer.graph),
        buckets=indices((2, 2 ** min(16, size.bit_length()))),
        by_key=indices(size),
        rank=indices(size),
        reached=words(colorer.rows.shape[1]),
        waiting=words(colorer.rows.shape[1]),
        early=words(1),
        released=longs(size),
    )


def encode(order: Indices) -> Indices:
    """Return evenly spaced keys that decode to `order`."""
    size = len(order)
    keys = indices(size)
    keys[order] = (2 * np.arange(size, 0, -1) - 1) * 2**31 // size
    mask = np.uint32(name_mask(size))
    return keys & ~mask | ~np.arange(size, dtype=np.uint32) & mask


@kernel
def decode(decoder: Decoder, keys: Indices, order: Indices) -> None:
    """Fill `order` by falling key, or if connected, with the highest key that keeps it so."""
    _sort_by_key(decoder, keys, decoder.by_key if decoder.connected else order)
    if decoder.connected:
        connect(decoder, order)


@inline
def _sort_by_key(decoder: Decoder, keys: Indices, by_key: Indices) -> None:
    """Sort the vertices by falling key, with the lowest vertex first on ties.

    Keys are near uniform, so a radix sort on two digits with n values each leaves next to nothing
    for the insertion sort that follows, and unlike comparisons has no branch to mispredict.
    """
    high, low, halfway = decoder.buckets[0], decoder.buckets[1], decoder.rank
    digit_mask = u64(len(high) - 1)
    high_shift = u64(32 - lowest_bit(len(high)))
    low_shift = u64(32 - 2 * lowest_bit(len(high)))
    high[:], low[:] = 0, 0
    for key in keys:
        high[key >> high_shift] += 1
        low[(key >> low_shift) & digit_mask] += 1
    high_start = low_start = len(keys)
    for digit in range(len(high)):
        high_start, low_start = high_start - high[digit], low_start - low[digit]
        high[digit], low[digit] = high_start, low_start
    for vertex, key in enumerate(keys):
        _place(halfway, low, (key >> low_shift) & digit_mask, vertex)
    for vertex in halfway:
        _place(by_key, high, keys[vertex] >> high_shift, vertex)
    for end in range(1, len(keys)):
        moved, hole = by_key[end], u64(end)
        if keys[by_key[hole - u64(1)]] < keys[moved]:
            while hole > 0 and keys[by_key[hole - u64(1)]] < keys[moved]:
                by_key[hole] = by_key[hole - u64(1)]
                hole -= u64(1)
            by_key[hole] = moved


@inline
def _place(target: Indices, starts: Indices, digit: int, vertex: int) -> None:
    place = starts[digit]
    target[place], starts[digit] = vertex, place + 1


@inline
def connect(decoder: Decoder, order: Indices) -> None:
    """Turn `by_key` into a connected order.

    Most vertices are reached before their turn comes, so only the few others go through a priority
    queue, and once all are reached the rest is copied.
    """
    size, by_key = len(order), decoder.by_key
    if len(decoder.small):
        connect_small(decoder.small, by_key, decoder.rank, order)
        return
    decoder.reached[:] = 0
    position = turn = released = next_root = 0
    while position < size:
        if decoder.early[0]:
            vertex = by_key[u64(lowest_bit(decoder.early[0]))]
            decoder.early[0] = without_lowest_bit(decoder.early[0])
        elif released:
            vertex = by_key[u64(decoder.released[0])]
            released = pop(decoder.released, released)
        elif position % 8 == 4 and _all_are_reached(decoder, size):
            break
        else:
            while position and turn < size and not _has(decoder.reached, by_key[u64(turn)]):
                _toggle(decoder.waiting, by_key[u64(turn)])
                decoder.rank[by_key[u64(turn)]] = turn
                turn += 1
            if turn < size:
                vertex = by_key[u64(turn)]
                turn += 1
            else:  # a component is finished, and the highest key left opens the next
                while not _has(decoder.waiting, by_key[next_root]):
                    next_root += 1
                vertex = by_key[next_root]
                _toggle(decoder.waiting, vertex)
        order[u64(position)] = vertex
        position += 1
        released = _reach_neighbors(decoder, vertex, released)
    for rest in range(position, size):
        order[u64(rest)] = by_key[u64(rest)]


@inline
def _all_are_reached(decoder: Decoder, size: int) -> bool:
    if not has_matrix(decoder.colorer):
        return False  # not worth a look
    for word in decoder.reached[: (size - 1) >> 6]:
        if ~word:
            return False
    return lowest_bit(~decoder.reached[(size - 1) >> 6]) > (size - 1) % 64


@inline
def _reach_neighbors(decoder: Decoder, vertex: int, released: int) -> int:
    """Mark the neighbors reached, release those that wait, and return the size of the heap."""
    if has_matrix(decoder.colorer):
        row = decoder.colorer.rows[vertex]
        for chunk in range(len(row) // CHUNK):
            places = absorb(decoder.reached, row, decoder.waiting, chunk)
            while places:
                word = u64(CHUNK * chunk + lowest_bit(places))
                woken = row[word] & decoder.waiting[word]
                rest = without_lowest_bit(woken)
                decoder.waiting[word] ^= woken ^ rest
                released = _release(decoder, 64 * signed(word) + lowest_bit(woken), released)
                if not rest:
                    places = without_lowest_bit(places)
    else:
        for neighbor in neighbors(decoder.colorer.graph, vertex):
            decoder.reached[neighbor >> 6] |= bit(neighbor)
            if _has(decoder.waiting, neighbor):
                _toggle(decoder.waiting, neighbor)
                released = _release(decoder, signed(neighbor), released)
    return released


@inline
def _release(decoder: Decoder, vertex: int, released: int) -> int:
    """Queue a waiting vertex that has been reached.

    Most have one of the first 64 ranks, and those need no heap.
    """
    rank = signed(decoder.rank[u64(vertex)])
    if rank >= 64:
        return push(decoder.released, released, rank)
    decoder.early[0] |= bit(rank)
    return released


@inline
def _has(bitset: Words, vertex: int) -> bool:
    return bool(bitset[vertex >> 6] & bit(vertex))


@inline
def _toggle(bitset: Words, vertex: int) -> None:
    bitset[vertex >> 6] ^= bit(vertex)
