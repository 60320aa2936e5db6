"""Read the graph H of a condition `has(H)`, and prepare the search for an induced copy of it."""

import re
from collections.abc import Iterator
from functools import cache

import numpy as np

from grundy.censuses.induced import MAX_VERTICES, Pattern
from grundy.errors import GrundyError, excerpt
from grundy.graph import Graph, adjacency_of
from grundy.graph.reading import from_graph6
from grundy.kernels.arrays import longs

Neighbors = list[set[int]]  # of each vertex

_NAMED = {"claw": "CF", "paw": "CN", "diamond": "C^", "bull": "D{O"}  # in graph6
_FAMILY = re.compile(r"([0-9]{0,9})([pck])([0-9]{1,9})(?:,([0-9]{1,9}))?")
_QUOTES = "\"'‘’“”„"
_CHOICES = f"P4, C5, K3, K2,3, 2K2, {', '.join(_NAMED)}, or graph6 in quotes"


@cache
def pattern_of(text: str) -> Pattern:
    """Return the pattern that the text between the parentheses of `has` stands for."""
    rows = _most_constrained_first(_read(text))
    adjacent = [sum(1 << other for other in row if other < v) for v, row in enumerate(rows)]
    pattern = Pattern(np.array(adjacent, np.int64), longs(len(rows)))
    _break_symmetry(rows, pattern)
    return pattern


def neighbor_sets(graph: Graph) -> Neighbors:
    lists = adjacency_of(graph)
    return [set(lists.around(vertex).tolist()) for vertex in range(lists.size)]


def placements(rows: Neighbors, pattern: Pattern, placed: list[int]) -> Iterator[bool]:
    """Yield, for each partial copy of a pattern that extends `placed`, whether it is whole."""
    is_whole = len(placed) == len(pattern.adjacent)
    yield is_whole
    if not is_whole:
        for vertex in _candidates(rows, pattern, placed):
            yield from placements(rows, pattern, [*placed, vertex])


def _candidates(rows: Neighbors, pattern: Pattern, placed: list[int]) -> list[int]:
    """Return the vertices on which the next vertex of the pattern can be placed."""
    adjacent, below = int(pattern.adjacent[len(placed)]), int(pattern.below[len(placed)])
    joined = [rows[vertex] for index, vertex in enumerate(placed) if adjacent >> index & 1]
    apart = [rows[vertex] for index, vertex in enumerate(placed) if not adjacent >> index & 1]
    floor = max((vertex for index, vertex in enumerate(placed) if below >> index & 1), default=-1)
    pool = set.intersection(*joined) if joined else set(range(len(rows)))
    return [vertex for vertex in pool.difference(placed, *apart) if vertex > floor]


def _read(text: str) -> Neighbors:
    name = re.sub(r"[\s_{}]", "", text.strip(_QUOTES)).lower()
    if name in _NAMED:
        return neighbor_sets(from_graph6(_NAMED[name]))
    if (found := _FAMILY.fullmatch(name)) and (found[2] == "k" or not found[4]):
        sizes = [int(size) for size in found.group(3, 4) if size]
        return _copies(int(found[1] or 1), found[2], sizes)
    # Without quotes, the slip "Cn" would pass for a code.
    if len(text) < 2 or text[0] not in _QUOTES or text[-1] not in _QUOTES:
        raise GrundyError(f"does not know the graph {excerpt(text)}: has takes {_CHOICES}")
    try:
        graph = from_graph6(text[1:-1])
    except GrundyError:
        raise GrundyError(f"has {excerpt(text[1:-1])}, which is not graph6") from None
    _check_size(graph.num_vertices)
    return neighbor_sets(graph)


def _copies(count: int, family: str, sizes: list[int]) -> Neighbors:
    """Return disjoint copies of a path, a cycle, or a complete or complete bipartite graph."""
    import networkx as nx

    _check_size(count * sum(sizes))
    if family == "c" and sizes[0] < 3:
        raise GrundyError("has a cycle with fewer than 3 vertices")
    if len(sizes) == 2:
        one = nx.complete_bipartite_graph(*sizes)
    else:
        one = {"p": nx.path_graph, "c": nx.cycle_graph, "k": nx.complete_graph}[family](*sizes)
    whole = nx.disjoint_union_all([one] * count)
    return [set(whole[vertex]) for vertex in range(len(whole))]


def _check_size(size: int) -> None:
    if not 1 <= size <= MAX_VERTICES:
        raise GrundyError(f"has a graph of {size:,} vertices, and has takes 1 to {MAX_VERTICES}")


def _most_constrained_first(rows: Neighbors) -> Neighbors:
    """Renumber a graph so that each vertex has as many earlier neighbors as it can."""
    order: list[int] = []
    while left := [vertex for vertex in range(len(rows)) if vertex not in order]:
        order.append(max(left, key=lambda v: (len(rows[v].intersection(order)), len(rows[v]))))
    return [{order.index(neighbor) for neighbor in rows[vertex]} for vertex in order]


def _break_symmetry(rows: Neighbors, pattern: Pattern) -> None:
    """Fill `below`, which spares the search all but one of the ways to lay a copy.

    Take the automorphisms that fix all vertices before some vertex. Any copy can be turned by one
    of them so that this vertex lies lowest in its orbit. The later vertices go first, since their
    conditions already speed up the search for automorphisms here.
    """
    for vertex in reversed(range(len(rows))):
        fixed = list(range(vertex))
        images = _candidates(rows, pattern, fixed)
        orbit = [image for image in images if any(placements(rows, pattern, [*fixed, image]))]
        for image in orbit:
            if image != vertex:
                pattern.below[image] |= 1 << vertex
