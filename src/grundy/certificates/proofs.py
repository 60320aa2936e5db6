"""Define a proof for the checker, and make the simple ones that need no search."""

from collections.abc import Callable, Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np

from grundy.core.adjacency import Adjacency, induced
from grundy.core.bounds.arc_psi import arc_psi
from grundy.core.bounds.psi import psi
from grundy.core.bounds.stair import stair_factor
from grundy.kernels.arrays import Indices, flags

# Seconds that the checker takes for each vertex and arc.
_COPYING, _LIMITING = 0.3e-6, 2e-6


class Vertex(int):
    """The index of a vertex in the whole graph. In a step, its type tells it from other numbers."""


def with_names(step: Any, names: Sequence[Hashable]) -> Any:
    """Return a copy of a step, or of a part of one, with each vertex replaced by its name."""
    if isinstance(step, Vertex):
        return names[step]
    if isinstance(step, list):
        return [with_names(part, names) for part in step]
    if isinstance(step, dict):
        return {key: with_names(value, names) for key, value in step.items()}
    return step


class Proof(NamedTuple):
    """A step for the checker, the bound that it shows, and about how long its check takes."""

    step: dict[str, Any]
    bound: int
    seconds: float


class Effort(NamedTuple):
    """The limits on the search for a proof."""

    seconds: float  # that the check may take
    levels: int  # of reductions that may still follow
    should_stop: Callable[[], bool]
    tries_hubs: bool = True


class Subgraph(NamedTuple):
    """A graph that a step is about, with the vertex of the whole graph for each of its own."""

    graph: Adjacency
    labels: Sequence[Vertex]

    def names(self, vertices: Indices) -> list[Vertex]:
        return [self.labels[vertex] for vertex in vertices.tolist()]

    def within(self, vertices: Indices) -> "Subgraph":
        return Subgraph(induced(self.graph, vertices), self.names(vertices))

    def color_limits(self) -> Indices:
        return arc_psi(self.graph, psi(self.graph)).of_vertex

    @property
    def seconds_to_copy(self) -> float:
        return _COPYING * (self.graph.size + len(self.graph.targets))

    @property
    def seconds_to_limit(self) -> float:
        return _LIMITING * (self.graph.size + len(self.graph.targets))


def quick_proof(subgraph: Subgraph, want: int) -> Proof:
    """Return a proof by ψ, or by the stair factor if ψ misses `want` and that is lower."""
    proof = by_psi(subgraph)
    if proof.bound > want and (stair := stair_factor(subgraph.graph)) < proof.bound:
        hubs = _stair_hubs(subgraph.graph, stair)
        return by_hubs(subgraph, hubs, by_psi)
    return proof


def by_psi(subgraph: Subgraph) -> Proof:
    return Proof(
        {"rule": "psi"}, int(subgraph.color_limits().max(initial=0)), subgraph.seconds_to_limit
    )


def by_hubs(subgraph: Subgraph, hubs: Indices, prove_rest: Callable[[Subgraph], Proof]) -> Proof:
    is_hub = flags(subgraph.graph.size)
    is_hub[hubs] = True
    rest = prove_rest(subgraph.within(np.flatnonzero(~is_hub).astype(np.uint32)))
    step = {"rule": "hubs", "vertices": subgraph.names(hubs), "rest": rest.step}
    return Proof(step, len(hubs) + rest.bound, subgraph.seconds_to_copy + rest.seconds)


def search_hints(
    subgraph: Subgraph, maps: list[Indices], prices: Sequence[Any] = ()
) -> dict[str, Any]:
    """Return the fields of a step that searches with these automorphisms and lists of prices."""
    hints: dict[str, Any] = {}
    if maps or prices:  # they are for the nodes of one search, which depend on the numbering
        hints["vertices"] = list(subgraph.labels)
    if maps:
        hints["automorphisms"] = [subgraph.names(images) for images in np.unique(maps, axis=0)]
    if prices:
        hints["prices"] = prices
    return hints


def _stair_hubs(graph: Adjacency, stair: int) -> Indices:
    """Return the vertices that `stair_factor` deletes until the degrees left show its bound."""
    degrees, hubs = graph.degrees(), list[int]()
    while len(hubs) + degrees[hub := int(degrees.argmax())] >= stair:
        hubs.append(hub)
        degrees[graph.around(hub)] -= 1
        degrees[hub] = -1
    return np.array(hubs, np.uint32)
