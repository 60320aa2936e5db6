"""Merge twins of both kinds until there are none, which shrinks each module that is a cograph.

A merged vertex stands for a clique: true twins unite theirs, and false twins keep the larger.
"""

from typing import NamedTuple

import numpy as np

from grundy.core.adjacency import Adjacency, degree, neighbors, vertex_count
from grundy.kernels.arrays import (
    Flags,
    Indices,
    Integers,
    Words,
    flags,
    indices,
    signed,
    u64,
    words,
)
from grundy.kernels.compiler import inline, kernel
from grundy.kernels.rng import scramble

_NONE = -1


class _Merging(NamedTuple):
    is_gone: Flags
    digest: Words  # of the neighbors that are left
    # Chains of the entries 2 v for the open neighborhood of v, and 2 v + 1 for the closed one.
    bucket: Integers
    next_entry: Integers
    is_waiting: Flags  # in the queue, and so in no chain
    queue: Indices
    # The clique of each vertex, as a list.
    weight: Indices
    first: Integers
    last: Integers
    following: Integers


def cograph_cliques(graph: Adjacency) -> Indices:
    """Return the vertices left if each module that is a cograph keeps only a largest clique."""
    size = graph.size
    merging = _Merging(
        is_gone=flags(size),
        digest=words(size),
        bucket=np.full(2 ** (size.bit_length() + 1), _NONE, np.int32),
        next_entry=np.full(2 * size, _NONE, np.int32),
        is_waiting=~flags(size),
        queue=np.arange(size, dtype=np.uint32),
        weight=indices(size) + 1,
        first=np.arange(size, dtype=np.int32),
        last=np.arange(size, dtype=np.int32),
        following=np.full(size, _NONE, np.int32),
    )
    is_kept = flags(size)
    _merge_all(graph, merging, is_kept)
    return np.flatnonzero(is_kept).astype(np.uint32)


@kernel
def _merge_all(graph: Adjacency, merging: _Merging, is_kept: Flags) -> None:
    size = vertex_count(graph)
    for vertex in range(size):
        for neighbor in neighbors(graph, vertex):
            merging.digest[vertex] += _code(signed(neighbor))
    head, tail = 0, size
    while head < tail:
        vertex = signed(merging.queue[head % size])
        head += 1
        twin, is_adjacent = _find_twin(graph, merging, vertex)
        if twin == _NONE:
            _list(merging, vertex)
            continue
        _unlist(merging, twin)
        # The shorter list stays, so that each comparison is paid for by the one that goes.
        if degree(graph, twin) < degree(graph, vertex):
            vertex, twin = twin, vertex
        _absorb(merging, vertex, twin, is_adjacent)
        merging.queue[tail % size] = vertex
        tail += 1
        for each in neighbors(graph, twin):
            neighbor = signed(each)
            if not (merging.is_gone[neighbor] or merging.is_waiting[neighbor]):
                _unlist(merging, neighbor)
                merging.queue[tail % size] = neighbor
                tail += 1
            merging.digest[neighbor] -= _code(twin)
    for vertex in range(size):
        member = _NONE if merging.is_gone[vertex] else signed(merging.first[vertex])
        while member != _NONE:
            is_kept[member], member = True, signed(merging.following[member])


@inline
def _code(vertex: int) -> int:
    return scramble(u64(vertex + 1))


@inline
def _key(merging: _Merging, entry: int) -> int:
    digest: int = merging.digest[entry >> 1] + (_code(entry >> 1) if entry & 1 else u64(0))
    return digest


@inline
def _place(merging: _Merging, entry: int) -> int:
    return signed(_key(merging, entry) >> u64(1)) & (len(merging.bucket) - 1)


@inline
def _list(merging: _Merging, vertex: int) -> None:
    merging.is_waiting[vertex] = False
    for entry in range(2 * vertex, 2 * vertex + 2):
        place = _place(merging, entry)
        merging.next_entry[entry], merging.bucket[place] = merging.bucket[place], entry


@inline
def _unlist(merging: _Merging, vertex: int) -> None:
    merging.is_waiting[vertex] = True
    for entry in range(2 * vertex, 2 * vertex + 2):
        place = _place(merging, entry)
        before = merging.bucket[place]
        if before == entry:
            merging.bucket[place] = merging.next_entry[entry]
        else:
            while merging.next_entry[before] != entry:
                before = merging.next_entry[before]
            merging.next_entry[before] = merging.next_entry[entry]


@inline
def _find_twin(graph: Adjacency, merging: _Merging, vertex: int) -> tuple[int, bool]:
    for entry in range(2 * vertex, 2 * vertex + 2):
        other = signed(merging.bucket[_place(merging, entry)])
        while other != _NONE:
            if _key(merging, other) == _key(merging, entry):
                are_twins, is_adjacent = _compare(graph, merging, vertex, other >> 1)
                if are_twins:
                    return other >> 1, is_adjacent
            other = signed(merging.next_entry[other])
    return _NONE, False


@inline
def _compare(graph: Adjacency, merging: _Merging, one: int, other: int) -> tuple[bool, bool]:
    """Return whether two vertices have the same other neighbors, and whether they are adjacent."""
    theirs, place, is_adjacent = neighbors(graph, other), 0, False
    for neighbor in neighbors(graph, one):
        is_adjacent |= neighbor == other
        if merging.is_gone[neighbor] or neighbor == other:
            continue
        while place < len(theirs) and (merging.is_gone[theirs[place]] or theirs[place] == one):
            place += 1
        if place == len(theirs) or theirs[place] != neighbor:
            return False, False
        place += 1
    for neighbor in theirs[place:]:
        if not (merging.is_gone[neighbor] or neighbor == one):
            return False, False
    return True, is_adjacent


@inline
def _absorb(merging: _Merging, vertex: int, twin: int, is_adjacent: bool) -> None:
    merging.is_gone[twin] = True
    if is_adjacent:
        merging.following[merging.last[vertex]] = merging.first[twin]
        merging.last[vertex] = merging.last[twin]
        merging.weight[vertex] += merging.weight[twin]
    elif merging.weight[twin] > merging.weight[vertex]:
        merging.first[vertex], merging.last[vertex] = merging.first[twin], merging.last[twin]
        merging.weight[vertex] = merging.weight[twin]
