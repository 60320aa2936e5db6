"""Narrow down each number of one graph of any size, as far as the time allows."""

import dataclasses
import time
from collections.abc import Iterator

import numpy as np

from grundy.censuses.codes import batch_of
from grundy.censuses.conditions import Interval, subgraph_in
from grundy.censuses.induced import Pattern
from grundy.censuses.patterns import neighbor_sets, pattern_of, placements
from grundy.censuses.values import Values
from grundy.graph import Graph, adjacency_of, from_indices
from grundy.methods.greedy import greedy_values
from grundy.methods.protocol import ONE_WORD
from grundy.methods.small_graphs.rows import GAVE_UP
from grundy.solver.run import Run, check_room_to_solve
from grundy.solver.settings import Settings
from grundy.warmup.ahead import compiling_ahead

_MOST_COLORED = 500  # vertices, for backtracking, which recurses
_MOST_COMPLEMENTED = 5000  # vertices
_SOLVED = "plain", "connected", "complement"
_THE_ONE = np.ones(1, np.bool_)  # line of a batch


def small_number(graph: Graph, name: str) -> int | None:
    """Return a number of a graph by the census's kernels, or None if it needs the solver."""
    if graph.num_vertices > ONE_WORD:
        return None
    number = int(Values(batch_of(adjacency_of(graph))).column(name, _THE_ONE)[0])
    return None if number == GAVE_UP else number


def first_ranges(graph: Graph) -> dict[str, Interval]:
    """Return the interval of each number that the degrees alone give."""
    size, degrees = graph.num_vertices, adjacency_of(graph).degrees()
    highest = int(degrees.max(initial=0))
    lowest = int(degrees.min(initial=highest))
    sizes = {
        "vertices": size,
        "edges": graph.num_edges,
        "min_degree": lowest,
        "max_degree": highest,
    }
    intervals = {name: (value, value) for name, value in sizes.items()}
    colors = (1, highest + 1) if size else (0, 0)
    intervals |= dict.fromkeys(("clique", "chromatic", "connected", "plain"), colors)
    return intervals | {"complement": (colors[0], size - lowest)}


def narrow(
    graph: Graph, intervals: dict[str, Interval], name: str, settings: Settings, is_hard: bool
) -> None:
    """Compute one number, and let it bound the others: ω ≤ χ ≤ Γc ≤ Γ."""
    number = None if is_hard and name in _SOLVED else small_number(graph, name)
    low, high = _interval(graph, intervals, name, settings) if number is None else (number, number)
    intervals[name] = max(low, intervals[name][0]), min(high, intervals[name][1])
    chain = "clique", "chromatic", "connected", "plain"
    for index, each in enumerate(chain):
        below, above = chain[: index + 1], chain[index:]
        intervals[each] = max(intervals[n][0] for n in below), min(intervals[n][1] for n in above)


def _interval(
    graph: Graph, intervals: dict[str, Interval], name: str, settings: Settings
) -> Interval:
    deadline = time.monotonic() + settings.time_limit
    if subgraph := subgraph_in(name):
        return _has_interval(graph, pattern_of(subgraph), deadline)
    if name in ("clique", "chromatic"):
        low, high = intervals[name][0], min(greedy_values(adjacency_of(graph)).values())
        cliques = (
            _clique_interval(graph, high, deadline) if name == "clique" or low < 2 else (low, high)
        )
        return (
            cliques if name == "clique" else _chromatic_interval(graph, cliques[0], high, deadline)
        )
    if name == "complement":
        if graph.num_vertices > _MOST_COMPLEMENTED:
            return intervals[name]
        graph = _complement(graph)
    check_room_to_solve(graph)
    settings = dataclasses.replace(settings, connected=name == "connected")
    result = Run(adjacency_of(graph), settings).execute(warm_up=compiling_ahead)
    if result.stop_reason == "interrupted":
        raise KeyboardInterrupt
    return result.num_colors, result.upper_bound


def _complement(graph: Graph) -> Graph:
    is_apart = ~np.eye(graph.num_vertices, dtype=bool)
    first, second = adjacency_of(graph).edges().T
    is_apart[first, second] = is_apart[second, first] = False
    return from_indices(graph.name, range(graph.num_vertices), np.argwhere(np.triu(is_apart)))


def _has_interval(graph: Graph, pattern: Pattern, deadline: float) -> Interval:
    """Return 1 if a graph has the pattern as an induced subgraph and 0 if not, as an interval."""
    for is_whole in placements(neighbor_sets(graph), pattern, []):
        if is_whole:
            return 1, 1
        if time.monotonic() > deadline:
            return 0, 1
    return 0, 0


def _clique_interval(graph: Graph, colors: int, deadline: float) -> Interval:
    """Return an interval for the clique number, given a coloring with so many `colors`."""
    import networkx as nx

    best = 1
    for clique in nx.find_cliques(graph.to_networkx()):
        best = max(best, len(clique))
        if best == colors or time.monotonic() > deadline:
            return best, colors
    return best, best


def _chromatic_interval(graph: Graph, low: int, high: int, deadline: float) -> Interval:
    if graph.num_vertices > _MOST_COLORED:
        return low, high
    lists = adjacency_of(graph)
    rows = [sum(1 << u for u in lists.around(v).tolist()) for v in range(lists.size)]
    while low < high:
        for is_whole in _colorings(rows, set(range(len(rows))), [], low):
            if is_whole:
                return low, low
            if time.monotonic() > deadline:
                return low, high
        low += 1
    return low, high


def _colorings(rows: list[int], left: set[int], classes: list[int], most: int) -> Iterator[bool]:
    """Yield for each partial coloring that backtracking meets whether it is whole."""
    yield not left
    if not left:
        return
    vertex = max(left, key=lambda v: (sum(bool(rows[v] & c) for c in classes), rows[v].bit_count()))
    for color, members in enumerate([*classes, 0][:most]):
        if not rows[vertex] & members:
            joined = [*classes[:color], members | 1 << vertex, *classes[color + 1 :]]
            yield from _colorings(rows, left - {vertex}, joined, most)
