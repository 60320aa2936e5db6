"""Find the connected Grundy number of a small graph.

Mostly the closure makes a connected order of some coloring with Γ colors. Else peeling decides.
"""

from grundy.core.matrix import around, neighborhood, nobody, only
from grundy.kernels.arrays import Longs, signed
from grundy.kernels.compiler import inline, routine
from grundy.kernels.rng import random_below
from grundy.kernels.sets import VertexSet, load, lowest, store
from grundy.methods.provers.descent.search import begin, descend
from grundy.methods.provers.peeling.connected import answer_connected, closure
from grundy.methods.provers.peeling.pruning import component_of
from grundy.methods.provers.shared.cases import NO_CASE
from grundy.methods.provers.shared.memo import forget_all
from grundy.methods.provers.shared.slicing import NO, YES
from grundy.methods.small_graphs.plain import copy_classes, search_component
from grundy.methods.small_graphs.rows import GAVE_UP
from grundy.methods.small_graphs.workspace import (
    NO_LIMIT,
    Workspace,
    color_first_fit,
    keep_as_best,
    take_graph,
)

_COMPLETIONS = 4  # of each coloring that the descent finds
_WORK_FOR_A_TOP = 30_000


@routine
def connected_number(space: Workspace, rows: Longs, most: int, most_work: int) -> int:
    """Return Γc of a graph, whose Γ is at most `most`, or GAVE_UP."""
    state = space.state
    state.value, state.last_work = 0, space.descent.state.work + most_work
    space.rng[0] = 0  # so that what is given up does not depend on the graphs before
    left = take_graph(space, rows)
    while left:
        component = component_of(space.graph, left, in_complement=False)
        left &= ~component
        if _is_bipartite(space, component):
            plain = search_component(space, component, signed(2))
        else:
            component = _without_trees(space, component)
            plain = search_component(space, component, most)
        if plain == GAVE_UP:
            return GAVE_UP
        if plain > state.value:
            _try_colorings(space, component, plain)
        if plain > state.value and not _peel(space, component, plain, most_work):
            return GAVE_UP
    return signed(state.value)


@inline
def _is_bipartite(space: Workspace, component: VertexSet) -> bool:
    layer = only(space.graph, lowest(component))
    while layer:
        component &= ~layer
        reached = neighborhood(space.graph, layer)
        if reached & layer:
            return False
        layer = reached & component
    return True


@inline
def _without_trees(space: Workspace, component: VertexSet) -> VertexSet:
    """Delete the trees that hang on a component with an odd cycle, which keeps its Γc."""
    graph, waiting = space.graph, component
    while waiting:
        vertex = lowest(waiting)
        waiting &= ~only(graph, vertex)
        if len(around(graph, vertex)) == 1:
            parent = lowest(around(graph, vertex))
            store(graph[parent].around, around(graph, parent) & ~only(graph, vertex))
            component, waiting = component & ~only(graph, vertex), waiting | only(graph, parent)
            space.state.blocks = True
    return component


@inline
def _try_colorings(space: Workspace, component: VertexSet, colors: int) -> None:
    """Try the closure on the present coloring, and then on one for each other top vertex."""
    search = space.descent
    _try_completions(space, component, colors)
    for top in component:
        if space.state.value == colors:
            return
        begin(search, colors, False)
        store(search.frames[0].branches, load(search.frames[0].branches) & only(space.graph, top))
        if descend(search, search.state.work + _WORK_FOR_A_TOP, signed(NO_LIMIT)) == YES:
            copy_classes(space, colors)
            _try_completions(space, component, colors)


@routine
def _try_completions(space: Workspace, component: VertexSet, colors: int) -> None:
    """Color the other vertices in random orders, until the closure reaches all the colors."""
    classes, uncolored = space.connected.classes[:colors], component
    for cls in classes:
        uncolored &= ~load(cls.chosen)
    for _ in range(_COMPLETIONS):
        count = 0
        for vertex in uncolored:
            place = random_below(space.rng, count + 1)
            space.order[count] = space.order[place]
            space.order[place], count = vertex, count + 1
        for vertex in space.order[:count]:
            color_first_fit(space, signed(vertex))
        _try_roots(space, colors)
        if space.state.value == colors or not uncolored:
            return
        for cls in classes:
            store(cls.chosen, load(cls.chosen) & ~uncolored)


@inline
def _try_roots(space: Workspace, colors: int) -> None:
    """Keep the present coloring if a connected order from some root reaches a record in it."""
    classes, state = space.connected.classes, space.state
    roots = load(classes[0].chosen)
    while roots and state.value < colors:
        taken = closure(space.connected, lowest(roots), colors, nobody(space.graph))
        reached = colors
        while not taken & load(classes[reached - 1].chosen):
            reached -= 1
        if reached > state.value:
            keep_as_best(space, reached)
            state.root = lowest(roots)
        roots &= ~taken  # their closures lie within this one


@inline
def _peel(space: Workspace, component: VertexSet, plain: int, most_work: int) -> bool:
    """Decide the component's value by peeling, and return whether the work was enough."""
    search = space.connected
    last_work, space.state.peeling = search.plain.state.work + most_work, True
    forget_all(search.plain.memo)
    for target in range(plain, space.state.value, -1):
        search.state.target, search.state.depth, search.state.case = target, 0, NO_CASE
        search.cases[0] = 0
        verdict = answer_connected(search, last_work, signed(NO_LIMIT))
        if verdict == YES:
            _finish_coloring(space, component, plain)
            _try_roots(space, target)
        if verdict != NO:
            return bool(space.state.value == target)
    return True


@inline
def _finish_coloring(space: Workspace, component: VertexSet, most: int) -> None:
    """Add the classes that peeling has found to those that the connected search has fixed."""
    search, peeling = space.connected, space.connected.plain
    for cls in search.classes[search.frames[search.state.depth - 1].fixed : most]:
        store(cls.chosen, nobody(space.graph))
    for frame in peeling.frames[: peeling.state.depth - 1]:
        for vertex in load(frame.last_class):
            color_first_fit(space, vertex)
    for vertex in load(peeling.frames[peeling.state.depth - 1].vertices):
        color_first_fit(space, vertex)
    for vertex in component:
        color_first_fit(space, vertex)
