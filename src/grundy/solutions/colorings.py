"""Turn a user's coloring into an order on which first-fit gives that coloring."""

import numbers
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from grundy.core.adjacency import Adjacency
from grundy.core.coloring import by_color, first_disconnected, first_fit
from grundy.core.structure.components import find_components
from grundy.errors import InvalidSolutionError, excerpt
from grundy.graph import Graph, adjacency_of, labels_of, library_indices
from grundy.kernels.arrays import Indices, indices
from grundy.solutions.verification import checked_order


def by_labels(graph: Graph, coloring: Mapping[Hashable, Any]) -> Mapping[Hashable, Any]:
    """Return a coloring with labels for keys. Those of rustworkx have its indices instead."""
    indices = library_indices(graph)
    if not indices or coloring.keys() != set(indices):
        return coloring
    try:
        proper_colors(graph, coloring)  # the labels may be the same numbers, and then come first
    except InvalidSolutionError:
        return dict(zip(labels_of(graph), map(coloring.__getitem__, indices), strict=True))
    return coloring


def order_of_coloring(graph: Graph, coloring: Mapping[Hashable, Any], connected: bool) -> Indices:
    """Return an order that gives a coloring, whose colors count from 0 or from 1.

    The order of the mapping's own keys is preferred.
    """
    lists = adjacency_of(graph)
    keys, colors = proper_colors(graph, coloring)
    _check_first_fit(graph, colors, _first_color(coloring, graph.num_vertices))
    is_allowed = not connected or first_disconnected(lists, keys) is None
    if is_allowed and np.array_equal(first_fit(lists, keys), colors):
        return keys
    if not connected:
        return by_color(colors)
    components = find_components(lists)
    parts = map(components.members, range(components.number))
    return np.array([v for part in parts for v in _connected_order(lists, colors, part)], np.uint32)


def proper_colors(graph: Graph, coloring: Mapping[Hashable, Any]) -> tuple[Indices, Indices]:
    """Return the keys of a proper coloring as indices, and each vertex's color counted from 1."""
    keys = checked_order(graph, coloring, connected=False, noun="coloring")
    first = _first_color(coloring, graph.num_vertices)
    colors = indices(graph.num_vertices)
    colors[keys] = [int(color) - first + 1 for color in coloring.values()]
    edges, labels = adjacency_of(graph).edges(), labels_of(graph)
    for u, v in edges[colors[edges[:, 0]] == colors[edges[:, 1]]].tolist():
        raise InvalidSolutionError(
            f"the coloring is not proper: the neighbors {excerpt(labels[u])} and "
            f"{excerpt(labels[v])} both have the color {colors[u] + first - 1}"
        )
    return keys, colors


def _first_color(coloring: Mapping[Hashable, Any], size: int) -> int:
    allowed: set[object] = set(range(size + 1))
    for vertex, color in coloring.items():
        if not isinstance(color, numbers.Number) or color not in allowed:
            raise InvalidSolutionError(
                f"vertex {excerpt(vertex)} has the color {excerpt(color)}, "
                f"but first-fit gives whole numbers from 0 or 1 to at most {size:,}"
            )
    return 0 if 0 in coloring.values() else 1


def _check_first_fit(graph: Graph, colors: Indices, first: int) -> None:
    """Refuse a coloring that no order gives. Messages count the colors from `first`."""
    lists, labels = adjacency_of(graph), labels_of(graph)
    order = by_color(colors)
    replayed = first_fit(lists, order)
    for vertex in order[replayed[order] != colors[order]].tolist():
        raise InvalidSolutionError(
            f"no order gives this coloring: vertex {excerpt(labels[vertex])} has the color "
            f"{colors[vertex] + first - 1}, but no neighbor of color {replayed[vertex] + first - 1}"
        )


def _connected_order(graph: Adjacency, colors: Indices, component: Indices) -> list[int]:
    reached: set[int] = set()
    for root in component[colors[component] == 1].tolist():
        if root not in reached:  # else its closure lies within one that fell short
            order = _closure(graph, colors, root)
            if len(order) == len(component):
                return order
            reached.update(order)
    raise InvalidSolutionError("some order gives this coloring, but no connected one does")


def _closure(graph: Adjacency, colors: Indices, root: int) -> list[int]:
    """Return the longest connected order from `root` that gives its vertices these colors."""
    order, taken, seen = [root], {root}, dict[int, set[int]]()
    for vertex in order:
        for neighbor in graph.around(vertex).tolist():
            lower = seen.setdefault(neighbor, set())
            if colors[vertex] < colors[neighbor]:
                lower.add(int(colors[vertex]))
            if neighbor not in taken and len(lower) == colors[neighbor] - 1:
                order.append(neighbor)
                taken.add(neighbor)
    return order
