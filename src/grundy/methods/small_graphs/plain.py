"""Find the Grundy number of a small graph by the descent, from the bound ψ downwards."""

from grundy.core.matrix import around, only
from grundy.kernels.arrays import Longs, signed
from grundy.kernels.compiler import inline, routine
from grundy.kernels.sets import VertexSet, load, store
from grundy.methods.provers.descent.search import begin, descend
from grundy.methods.provers.peeling.pruning import component_of, passes_psi
from grundy.methods.provers.shared.memo import forget_all
from grundy.methods.provers.shared.slicing import NO, YES
from grundy.methods.small_graphs.rows import GAVE_UP
from grundy.methods.small_graphs.workspace import (
    NO_LIMIT,
    Workspace,
    clear_classes,
    keep_as_best,
    select,
    take_graph,
)


@routine
def plain_number(space: Workspace, rows: Longs, most_work: int) -> int:
    """Return Γ of a graph, or GAVE_UP."""
    space.state.value, space.state.last_work = 0, space.descent.state.work + most_work
    left = take_graph(space, rows)
    while left:
        component = component_of(space.graph, left, in_complement=False)
        left &= ~component
        value = search_component(space, component, len(rows))
        if value == GAVE_UP:
            return GAVE_UP
        if value > space.state.value:
            keep_as_best(space, value)
    return signed(space.state.value)


@routine
def search_component(space: Workspace, component: VertexSet, most: int) -> int:
    """Return Γ of a component, which is at most `most`, and leave a coloring in the classes.

    Return 0 if Γ is no more than the value so far, or else GAVE_UP if the work is used up.
    """
    search, target = space.descent, min(most, _highest_degree(space, component) + 1)
    if target <= space.state.value:
        return 0
    select(space, component)
    while not passes_psi(space.graph, component, target, search.limits):
        target -= 1
    _note_twins(space, component)
    forget_all(search.memo)
    while target > space.state.value:
        begin(search, target, False)
        verdict = descend(search, signed(space.state.last_work), signed(NO_LIMIT))
        if verdict == YES:
            copy_classes(space, target)
            return target
        if verdict != NO:
            return GAVE_UP
        target -= 1
    return 0


@inline
def _highest_degree(space: Workspace, component: VertexSet) -> int:
    highest = 0
    for vertex in component:
        highest = max(highest, len(around(space.graph, vertex)))
    return highest


@inline
def _note_twins(space: Workspace, component: VertexSet) -> None:
    """Give the descent each vertex's nearest lower true twin, or the vertex itself."""
    graph, previous = space.graph, space.descent.previous_twin
    for vertex in component:
        previous[vertex], closed = vertex, around(graph, vertex) | only(graph, vertex)
        for other in around(graph, vertex):
            if other < vertex and around(graph, other) | only(graph, other) == closed:
                previous[vertex] = other


@inline
def copy_classes(space: Workspace, count: int) -> None:
    """Fill the classes with the coloring that the descent has just found."""
    frames, classes = space.descent.frames, space.connected.classes
    clear_classes(space, count)
    for depth in range(space.descent.state.depth):
        frame, child = frames[depth], frames[depth + 1]
        taken = (load(child.above) | load(child.chosen)) & ~load(frame.above)
        store(classes[frame.color - 1].chosen, taken)
