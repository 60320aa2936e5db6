"""Build the orders that people use to get few colors, and random ones to compare them with."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from grundy.core.adjacency import Adjacency, neighbors
from grundy.kernels.arrays import Flags, Indices, flags, indices, signed
from grundy.kernels.compiler import kernel
from grundy.methods.greedy import greedy_order


class SmallestLast(NamedTuple):
    """An order in which each vertex has the least degree in the subgraph up to it."""

    order: Indices
    cores: Indices  # for each place from the last on, the greatest such degree up to there

    def core_size(self, degree: int) -> int:
        """Return how many vertices form the largest subgraph with no lower degree. They lead."""
        return len(self.order) - int(np.searchsorted(self.cores, np.uint32(degree)))


def usual_orders(graph: Adjacency, by_degree: SmallestLast) -> dict[str, Indices]:
    """Return each of the usual orders by its name."""
    return {
        "natural": np.arange(graph.size, dtype=np.uint32),
        "largest-first": largest_first(graph),
        "smallest-last": by_degree.order,
        "dsatur": greedy_order(graph, "dsatur"),
    }


def largest_first(graph: Adjacency) -> Indices:
    """Return the vertices by falling degree. Those of equal degree keep their order."""
    return np.argsort(-graph.degrees(), kind="stable").astype(np.uint32)


def smallest_last(graph: Adjacency) -> SmallestLast:
    degrees = graph.degrees().astype(np.uint32)
    order = np.argsort(degrees, kind="stable").astype(np.uint32)
    position = indices(graph.size)
    position[order] = np.arange(graph.size)
    starts = np.searchsorted(degrees[order], np.arange(degrees.max(initial=0) + 1))
    _remove_by_degree(graph, order, position, degrees, starts.astype(np.uint32))
    return SmallestLast(order[::-1].copy(), np.maximum.accumulate(degrees[order]))


@kernel
def _remove_by_degree(
    graph: Adjacency, order: Indices, position: Indices, degrees: Indices, starts: Indices
) -> None:
    """Remove the vertices from the front of `order`, and keep the rest sorted by their degrees.

    Those of degree d begin at `starts[d]`, or right after the removed ones if that is later.
    """
    for removed in range(len(order)):
        for vertex in neighbors(graph, order[removed]):
            if position[vertex] > removed:
                start = max(signed(starts[degrees[vertex]]), removed + 1)
                other = order[start]
                order[position[vertex]], position[other] = other, position[vertex]
                order[start], position[vertex] = vertex, start
                starts[degrees[vertex]] = start + 1
                degrees[vertex] -= 1


def random_order(graph: Adjacency, connected: bool, random: np.random.Generator) -> Indices:
    """Return a random order. A connected one goes on with any neighbor of the vertices so far."""
    shuffled = random.permutation(graph.size).astype(np.uint32)
    if not connected:
        return shuffled
    order = indices(graph.size)
    _grow_at_random(graph, shuffled, random.random(graph.size), order, flags(graph.size))
    return order


@kernel
def _grow_at_random(
    graph: Adjacency, roots: Indices, draws: NDArray[np.float64], order: Indices, listed: Flags
) -> None:
    """Fill `order`. The vertices that may come next wait in it, from `position` to `length`."""
    length = next_root = 0
    for position in range(len(order)):
        if position == length:
            while listed[roots[next_root]]:
                next_root += 1
            order[length], listed[roots[next_root]] = roots[next_root], True
            length += 1
        drawn = position + int(draws[position] * (length - position))
        order[position], order[drawn] = order[drawn], order[position]
        for neighbor in neighbors(graph, order[position]):
            if not listed[neighbor]:
                order[length], listed[neighbor] = neighbor, True
                length += 1
