"""Split a graph as the checker's rules allow, and find a recipe for each part."""

from collections.abc import Iterator

import numpy as np

from grundy.certificates.leaves import by_search
from grundy.certificates.recipes import Effort, Part, Recipe, quick_recipe
from grundy.core.adjacency import Adjacency
from grundy.core.decomposition.quotient import with_cliques
from grundy.core.structure.blocks import without_bipartite_blocks
from grundy.core.structure.components import Components, find_components
from grundy.core.structure.modules import MODULE_ARCS, find_modules, join_parts
from grundy.core.structure.twins import previous_twins
from grundy.kernels.arrays import Indices

_SMALL = 12  # vertices, up to which one search is quick, and the easier to read
_INDEPENDENT = Recipe({"rule": "psi"}, bound=1, seconds=1e-4)

Proved = list[tuple[Indices, Recipe]]


def find_recipe(part: Part, connected: bool, want: int, effort: Effort) -> Recipe:
    """The lowest bound that the effort allows, but none is sought below `want`."""
    best = quick_recipe(part, want)
    if best.bound <= max(want, 1):
        return best
    if effort.levels and (reduced := _reduced(part, connected, want, effort)):
        best = min(best, reduced, key=lambda recipe: recipe.bound)
        # Only for Γc can modules lose a color. Else a search of the whole would just be slower.
        if best.bound <= want or not (connected and reduced.step["rule"] == "modules"):
            return best

    def prove_rest(rest: Part, bound: int) -> Recipe:
        return find_recipe(rest, False, bound, effort._replace(tries_hubs=False))

    return by_search(part, connected, want, best, effort, prove_rest)


def _reduced(part: Part, connected: bool, want: int, effort: Effort) -> Recipe | None:
    graph, effort = part.graph, effort._replace(levels=effort.levels - 1)
    cut = without_bipartite_blocks(graph) if connected else graph
    components = find_components(cut)
    if connected and components.number > 1:
        return _by_blocks(part, cut, components, want, effort)
    if graph.size <= _SMALL:
        return None
    if twins := _false_twins(graph):
        proved = [(vertices, _INDEPENDENT) for vertices in twins]
    elif components.number > 1:
        is_open = components.maxima(part.color_limits()) > want
        parts = [components.members(label) for label in np.flatnonzero(is_open).tolist()]
        proved = list(_each(part, parts, False, want, effort))
    else:
        modules = join_parts(graph)
        if len(modules) == 1:
            modules = find_modules(graph) if len(graph.targets) <= MODULE_ARCS else []
        proved = list(_each(part, modules, False, 0, effort))
    return _by_modules(part, proved, connected, want, effort)


def _each(
    part: Part, parts: list[Indices], connected: bool, want: int, effort: Effort
) -> Iterator[tuple[Indices, Recipe]]:
    """The largest comes last, and gets all the time that is left. Each other may take half."""
    seconds = effort.seconds
    for place, vertices in enumerate(sorted(map(np.sort, parts), key=len), 1):
        share = effort._replace(seconds=seconds if place == len(parts) else seconds / 2)
        recipe = find_recipe(part.within(vertices), connected, want, share)
        seconds -= recipe.seconds
        yield vertices, recipe


def _by_blocks(
    part: Part, cut: Adjacency, components: Components, want: int, effort: Effort
) -> Recipe:
    """`cut` has the edges of the blocks with an odd cycle, and these components."""
    parts = [components.members(each) for each in np.flatnonzero(~components.is_bipartite).tolist()]
    proved = list(_each(part, parts, True, want, effort))
    outside = 2 if len(cut.targets) < len(part.graph.targets) else 1
    entries = [{"vertices": part.names(vertices), "proof": r.step} for vertices, r in proved]
    return Recipe(
        {"rule": "blocks", "parts": entries},
        bound=max([outside, *(recipe.bound for _, recipe in proved)]),
        seconds=5 * part.seconds_to_copy + sum(recipe.seconds for _, recipe in proved),
    )


def _by_modules(
    part: Part, proved: Proved, connected: bool, want: int, effort: Effort
) -> Recipe | None:
    proved = [(vertices, recipe) for vertices, recipe in proved if recipe.bound < len(vertices)]
    if not proved:
        return None
    quotient, kept = with_cliques(part.graph, [(vertices, r.bound) for vertices, r in proved])
    seconds = 3 * part.seconds_to_copy + sum(recipe.seconds for _, recipe in proved)
    rest = find_recipe(
        Part(quotient, part.names(kept)),
        connected,
        max(want, *(recipe.bound for _, recipe in proved)),  # each is now a clique
        effort._replace(seconds=effort.seconds - seconds),
    )
    entries = [
        {"vertices": part.names(vertices), "bound": recipe.bound, "proof": recipe.step}
        for vertices, recipe in proved
    ]
    step = {"rule": "modules", "parts": entries, "rest": rest.step}
    return Recipe(step, rest.bound, seconds + rest.seconds)


def _false_twins(graph: Adjacency) -> list[Indices]:
    """The sets of several vertices that have the same neighbors."""
    first, sets = dict[int, int](), dict[int, list[int]]()
    for vertex, twin in enumerate(previous_twins(graph, adjacent=False).tolist()):
        if twin != vertex:
            first[vertex] = first.get(twin, twin)
            sets.setdefault(first[vertex], [first[vertex]]).append(vertex)
    return [np.array(twins, np.uint32) for twins in sets.values()]
