"""Run first-fit, and check or complete connected orders."""

import numpy as np

from grundy.core.adjacency import Adjacency, degree, look_ahead, neighbors, vertex_count
from grundy.kernels.arrays import Flags, Indices, flags, indices, signed
from grundy.kernels.compiler import inline, kernel


def first_fit(graph: Adjacency, order: Indices) -> Indices:
    """Return the color of each vertex, counted from 1, or 0 if it is not in `order`."""
    colors = indices(graph.size)
    color_in_order(graph, order, colors, flags(graph.size + 2))
    return colors


@inline
def lowest_free_color(graph: Adjacency, vertex: int, colors: Indices, seen: Flags) -> int:
    """Return the first color that no neighbor has. `seen` is scratch space for n + 2 flags."""
    seen[: degree(graph, vertex) + 2] = False
    for neighbor in neighbors(graph, vertex):
        seen[colors[neighbor]] = True
    color = 1
    while seen[color]:
        color += 1
    return color


@kernel
def color_in_order(graph: Adjacency, order: Indices, colors: Indices, seen: Flags) -> int:
    """Run first-fit on the uncolored vertices `order` and return the highest color given."""
    highest = 0
    for position, vertex in enumerate(order):
        look_ahead(graph, order, position)
        color = lowest_free_color(graph, vertex, colors, seen)
        colors[vertex] = color
        highest = max(highest, color)
    return highest


def first_disconnected(graph: Adjacency, order: Indices) -> int | None:
    """Return the first position at which an order is not connected, or None.

    There, a vertex has no earlier neighbor although a component is unfinished.
    """
    position = _first_disconnected(graph, order, flags(graph.size))
    return position if position >= 0 else None


@kernel
def _first_disconnected(graph: Adjacency, order: Indices, reached: Flags) -> int:
    reached_count = 0
    for position, vertex in enumerate(order):
        look_ahead(graph, order, position)
        if not reached[vertex]:
            if reached_count > position:
                return position
            reached[vertex] = True
            reached_count += 1
        for neighbor in neighbors(graph, vertex):
            reached_count += not reached[neighbor]  # added up, to avoid a branch
            reached[neighbor] = True
    return -1


def completed(graph: Adjacency, beginning: Indices) -> Indices:
    """Return an order of all vertices that starts with `beginning` and goes on breadth-first.

    It is connected if `beginning` is, and first-fit uses at least as many colors on it.
    """
    if len(beginning) == graph.size:
        return beginning.copy()
    order = indices(graph.size)
    order[: len(beginning)] = beginning
    _extend_breadth_first(graph, order, len(beginning), flags(graph.size))
    return order


@kernel
def _extend_breadth_first(graph: Adjacency, order: Indices, length: int, listed: Flags) -> None:
    for vertex in order[:length]:
        listed[vertex] = True
    root = 0
    for position in range(vertex_count(graph)):
        if length == len(order):
            return
        look_ahead(graph, order, position)
        if position == length:
            while listed[root]:
                root += 1
            order[length], listed[root] = root, True
            length += 1
        for neighbor in neighbors(graph, signed(order[position])):
            if not listed[neighbor]:
                order[length], listed[neighbor] = neighbor, True
                length += 1


def by_color(coloring: Indices) -> Indices:
    """Return the vertices of a Grundy coloring, in an order that gives them their colors."""
    colored = np.flatnonzero(coloring)
    return colored[np.argsort(coloring[colored], kind="stable")].astype(np.uint32)
