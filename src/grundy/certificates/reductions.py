"""Split a graph as the checker's rules allow, and find a proof for each subgraph."""

from collections.abc import Iterator

import numpy as np

from grundy.certificates.leaves import by_search
from grundy.certificates.proofs import Effort, Proof, Subgraph, quick_proof
from grundy.core.adjacency import Adjacency
from grundy.core.decomposition.quotient import with_cliques
from grundy.core.structure.blocks import without_bipartite_blocks
from grundy.core.structure.components import Components, find_components
from grundy.core.structure.modules import MODULE_ARCS, find_modules, join_parts
from grundy.core.structure.twins import previous_twins
from grundy.kernels.arrays import Indices

_SMALL = 12  # vertices, up to which one search is quick, and the easier to read
_INDEPENDENT = Proof({"rule": "psi"}, bound=1, seconds=1e-4)

ProvedSets = list[tuple[Indices, Proof]]


def find_proof(subgraph: Subgraph, connected: bool, want: int, effort: Effort) -> Proof:
    """Return a proof of the lowest bound that the effort allows, but seek none below `want`."""
    best = quick_proof(subgraph, want)
    if best.bound <= max(want, 1):
        return best
    if effort.levels and (reduced := _reduced(subgraph, connected, want, effort)):
        best = min(best, reduced, key=lambda proof: proof.bound)
        # Only for Γc can modules lose a color. Else a search of the whole would just be slower.
        if best.bound <= want or not (connected and reduced.step["rule"] == "modules"):
            return best

    def prove_rest(rest: Subgraph, bound: int) -> Proof:
        return find_proof(rest, False, bound, effort._replace(tries_hubs=False))

    return by_search(subgraph, connected, want, best, effort, prove_rest)


def _reduced(subgraph: Subgraph, connected: bool, want: int, effort: Effort) -> Proof | None:
    graph, effort = subgraph.graph, effort._replace(levels=effort.levels - 1)
    cut = without_bipartite_blocks(graph) if connected else graph
    components = find_components(cut)
    if connected and components.number > 1:
        return _by_blocks(subgraph, cut, components, want, effort)
    if graph.size <= _SMALL:
        return None
    if twins := _false_twins(graph):
        proved = [(vertices, _INDEPENDENT) for vertices in twins]
    elif components.number > 1:
        is_open = components.maxima(subgraph.color_limits()) > want
        vertex_sets = [components.members(label) for label in np.flatnonzero(is_open).tolist()]
        proved = list(_each(subgraph, vertex_sets, False, want, effort))
    else:
        modules = join_parts(graph)
        if len(modules) == 1:
            modules = find_modules(graph) if len(graph.targets) <= MODULE_ARCS else []
        proved = list(_each(subgraph, modules, False, 0, effort))
    return _by_modules(subgraph, proved, connected, want, effort)


def _each(
    subgraph: Subgraph, vertex_sets: list[Indices], connected: bool, want: int, effort: Effort
) -> Iterator[tuple[Indices, Proof]]:
    """Yield a proof for each set of vertices, the smallest first.

    Each may take half of the time that is left, and the last all of it.
    """
    seconds = effort.seconds
    for place, vertices in enumerate(sorted(map(np.sort, vertex_sets), key=len), 1):
        share = effort._replace(seconds=seconds if place == len(vertex_sets) else seconds / 2)
        proof = find_proof(subgraph.within(vertices), connected, want, share)
        seconds -= proof.seconds
        yield vertices, proof


def _by_blocks(
    subgraph: Subgraph, cut: Adjacency, components: Components, want: int, effort: Effort
) -> Proof:
    """Return a proof by the rule "blocks". `cut` has only the blocks with an odd cycle."""
    vertex_sets = [
        components.members(each) for each in np.flatnonzero(~components.is_bipartite).tolist()
    ]
    proved = list(_each(subgraph, vertex_sets, True, want, effort))
    outside = 2 if len(cut.targets) < len(subgraph.graph.targets) else 1
    entries = [{"vertices": subgraph.names(vertices), "proof": r.step} for vertices, r in proved]
    return Proof(
        {"rule": "blocks", "parts": entries},
        bound=max([outside, *(proof.bound for _, proof in proved)]),
        seconds=5 * subgraph.seconds_to_copy + sum(proof.seconds for _, proof in proved),
    )


def _by_modules(
    subgraph: Subgraph, proved: ProvedSets, connected: bool, want: int, effort: Effort
) -> Proof | None:
    proved = [(vertices, proof) for vertices, proof in proved if proof.bound < len(vertices)]
    if not proved:
        return None
    quotient, kept = with_cliques(subgraph.graph, [(vertices, r.bound) for vertices, r in proved])
    seconds = 3 * subgraph.seconds_to_copy + sum(proof.seconds for _, proof in proved)
    rest = find_proof(
        Subgraph(quotient, subgraph.names(kept)),
        connected,
        max(want, *(proof.bound for _, proof in proved)),  # each is now a clique
        effort._replace(seconds=effort.seconds - seconds),
    )
    entries = [
        {"vertices": subgraph.names(vertices), "bound": proof.bound, "proof": proof.step}
        for vertices, proof in proved
    ]
    step = {"rule": "modules", "parts": entries, "rest": rest.step}
    return Proof(step, rest.bound, seconds + rest.seconds)


def _false_twins(graph: Adjacency) -> list[Indices]:
    """Return each set of several vertices that have the same neighbors."""
    first, sets = dict[int, int](), dict[int, list[int]]()
    for vertex, twin in enumerate(previous_twins(graph, adjacent=False).tolist()):
        if twin != vertex:
            first[vertex] = first.get(twin, twin)
            sets.setdefault(first[vertex], [first[vertex]]).append(vertex)
    return [np.array(twins, np.uint32) for twins in sets.values()]
