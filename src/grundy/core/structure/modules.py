"""Find modules, which are vertex sets whose members all have the same neighbors outside."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from grundy.core.adjacency import Adjacency, neighbors, vertex_count
from grundy.kernels.arrays import Flags, Indices, Words, flags, indices, signed, u64, words
from grundy.kernels.compiler import kernel
from grundy.kernels.rng import scramble

MODULE_ARCS = 1_000_000  # beyond this, `find_modules` takes longer than it can save


def join_parts(graph: Adjacency) -> list[Indices]:
    """Return the components of the complement. Those of one vertex are merged into one clique."""
    if 2 * int(graph.degrees().max(initial=0)) < graph.size:
        return [np.arange(graph.size, dtype=np.uint32)]
    label = indices(graph.size)
    _label_join_parts(graph, label, np.arange(graph.size, dtype=np.uint32), flags(graph.size))
    label[graph.degrees() == graph.size - 1] = graph.size
    return _groups(label, least=1)


@kernel
def _label_join_parts(graph: Adjacency, label: Indices, order: Indices, is_near: Flags) -> None:
    """Label the components of the complement by a breadth-first search.

    `order` has the reached vertices first, and each scan leaves behind only neighbors.
    """
    reached = part = 0
    for position in range(len(order)):
        if position == reached:
            reached, part = reached + 1, position
        vertex = signed(order[position])
        label[vertex] = part
        for neighbor in neighbors(graph, vertex):
            is_near[neighbor] = True
        for place in range(reached, len(order)):
            if not is_near[order[place]]:
                order[reached], order[place] = order[place], order[reached]
                reached += 1
        for neighbor in neighbors(graph, vertex):
            is_near[neighbor] = False


def find_modules(graph: Adjacency) -> list[Indices]:
    """Return disjoint modules that are no cliques, in a graph that is no union and no join.

    The list is empty only if the graph has no such module. No module but the whole graph holds
    both vertex 0 and `apart`, so each one avoids one of the two.
    """
    size = graph.size
    apart = _apart_from_first(graph, indices(size), flags(size), flags(size), indices(size))
    for pivot in (apart, 0):
        label = words(size)
        _refine(graph, pivot, label, words(size), words(size), indices((2, size)), flags(size))
        if modules := [
            part for part in _groups(label, least=3) if _is_module_but_no_clique(graph, part)
        ]:
            return modules
    return []


def _groups(label: NDArray[Any], least: int) -> list[Indices]:
    """Return the vertices of each label that at least `least` vertices have."""
    order = np.argsort(label, kind="stable").astype(np.uint32)
    _, starts, sizes = np.unique(label[order], return_index=True, return_counts=True)
    intervals = zip(starts[sizes >= least].tolist(), sizes[sizes >= least].tolist(), strict=True)
    return [order[start : start + size] for start, size in intervals]


def _is_module_but_no_clique(graph: Adjacency, part: Indices) -> bool:
    """Return whether a set is a module and no clique.

    The sets come from hashes, and may be wrong.
    """
    first, *others = rows = [graph.around(vertex) for vertex in part.tolist()]
    # In a module, equal degrees are equal inside too. So this tells the many sets of true twins.
    is_regular = all(len(row) == len(first) for row in others)
    if is_regular and set(first.tolist()).issuperset(part[1:].tolist()):
        return False
    ends = np.concatenate(rows)
    counts = np.unique(ends[~np.isin(ends, part)], return_counts=True)[1]
    return bool((counts == len(part)).all())


@kernel
def _apart_from_first(
    graph: Adjacency, members: Indices, is_member: Flags, is_common: Flags, common: Indices
) -> int:
    """Grow a module around vertex 0, and return the seed that makes it the whole graph."""
    size, left = vertex_count(graph), 0  # `common` lists the vertices that see all members
    is_member[0] = True
    for neighbor in neighbors(graph, 0):
        common[left], is_common[neighbor] = neighbor, True
        left += 1
    head = tail = 1
    for seed in range(1, size):
        if not is_member[seed]:
            members[tail], is_member[seed] = seed, True
            tail += 1
        while head < tail:
            around, place, kept = neighbors(graph, signed(members[head])), 0, 0
            head += 1
            for neighbor in around:
                if not (is_member[neighbor] or is_common[neighbor]):
                    members[tail], is_member[neighbor] = neighbor, True
                    tail += 1
            for vertex in common[:left]:
                while place < len(around) and around[place] < vertex:
                    place += 1
                if is_member[vertex]:
                    continue
                if place < len(around) and around[place] == vertex:
                    common[kept] = vertex
                    kept += 1
                else:
                    members[tail], is_member[vertex] = vertex, True
                    tail += 1
            left = kept
        if tail == size:
            return seed
    return 0


@kernel
def _refine(
    graph: Adjacency,
    pivot: int,
    label: Words,
    before: Words,
    news: Words,
    lists: Indices,
    is_listed: Flags,
) -> None:
    """Label the maximal modules that avoid `pivot`.

    An edge that has just come to join two parts tells each end about the other. Vertices of a part
    stay together while they hear the same.
    """
    lists[0, 0], news[pivot], length, turn = pivot, 1, 1, 0
    while length:
        changed, touched, count = lists[turn], lists[1 - turn], 0
        for vertex in changed[:length]:
            label[vertex] = scramble(label[vertex] + news[vertex])
            news[vertex], is_listed[vertex] = 0, False
        for vertex in changed[:length]:
            for neighbor in neighbors(graph, vertex):
                if before[neighbor] != before[vertex] or label[neighbor] == label[vertex]:
                    continue
                news[neighbor] += scramble(u64(vertex + 1))
                if label[neighbor] == before[neighbor]:  # else it comes in its own turn
                    news[vertex] += scramble(u64(neighbor + 1))
                for end in (vertex, neighbor):
                    if not is_listed[end]:
                        touched[count], is_listed[end] = end, True
                        count += 1
        for vertex in changed[:length]:
            before[vertex] = label[vertex]
        length, turn = count, 1 - turn
