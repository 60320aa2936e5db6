"""Run the paper's local search (Algorithms 2 and 3), which moves a vertex to a neighbor's place.

The paper builds and recolors each such order anew. Here the vertex slides past one neighbor after
another, which visits the same orders, and only the few passes that change a color recolor anything.
"""

from typing import NamedTuple

from grundy.core.adjacency import Adjacency, degree, neighbors
from grundy.kernels.arrays import (
    Flags,
    Indices,
    Record,
    flags,
    indices,
    record,
    record_type,
    signed,
)
from grundy.kernels.compiler import inline, kernel, routine
from grundy.methods.brkga.first_fit import Colorer, color_from

# `vertex` is sliding in `direction` (-1 or 1; 0 before it starts) and stands at `place`.
# `failures` vertices in a row have brought no gain.
_STATE = record_type("num_colors vertex direction place failures")


class Sequence(NamedTuple):
    order: Indices
    position: Indices
    colors: Indices


class LocalSearch(NamedTuple):
    colorer: Colorer
    connected: bool
    current: Sequence
    trial: Sequence
    first_neighbor: Indices  # the position of each vertex's first neighbor in `current`
    earlier_neighbors: Indices  # how many come before the vertex there
    is_neighbor: Flags  # of the sliding vertex
    state: Record


def make_local_search(colorer: Colorer, connected: bool) -> LocalSearch:
    size = colorer.graph.size
    current, trial = (Sequence(indices(size), indices(size), indices(size)) for _ in range(2))
    scratch = indices(size), indices(size), flags(size)
    return LocalSearch(colorer, connected, current, trial, *scratch, record(_STATE))


@kernel
def begin(search: LocalSearch, order: Indices) -> None:
    for position, vertex in enumerate(order):
        search.trial.order[position], search.trial.position[vertex] = vertex, position
    _accept(search, recolor(search, signed(0)))


@kernel
def improve(search: LocalSearch, work: int, recoloring_work: int) -> bool:
    """Take first improvements for about `work`, and return whether a local optimum is reached."""
    state, size = search.state, len(search.current.order)
    while work > 0 and state.failures < size:
        if state.direction == 0:
            _start_slide(search, -1)
        passed = _next_neighbor(search)
        if passed < 0:
            work -= 4 * size
            _end_slide(search)
            continue
        work -= degree(search.colorer.graph, passed)
        changed_from = slide_past(search, passed)
        if changed_from >= 0:
            work -= recoloring_work
            num_colors = recolor(search, changed_from)
            if num_colors > state.num_colors:
                _accept(search, num_colors)
    return bool(state.failures >= size)


@inline
def can_move_left(search: LocalSearch, vertex: int, target: int) -> bool:
    """Return whether the order stays connected if `vertex` moves just before `target`."""
    opens_component = search.earlier_neighbors[target] == 0
    return bool(opens_component or search.first_neighbor[vertex] < search.current.position[target])


@inline
def can_pass_right(search: LocalSearch, vertex: int, passed: int) -> bool:
    """Return whether the later neighbor `passed` can do without `vertex` before it.

    A right move keeps the order connected exactly if this holds for each neighbor that it passes.
    """
    position = search.current.position
    takes_over = search.earlier_neighbors[vertex] == 0 and position[passed] == position[vertex] + 1
    return bool(takes_over or search.earlier_neighbors[passed] >= 2)


@inline
def _next_neighbor(search: LocalSearch) -> int:
    """Return the next neighbor that the sliding vertex may pass, or -1."""
    state, order = search.state, search.trial.order
    place = state.place + state.direction
    while 0 <= place < len(order) and not search.is_neighbor[order[place]]:
        place += state.direction
    if not 0 <= place < len(order):
        return -1
    neighbor = signed(order[place])
    if not search.connected:
        return neighbor
    if state.direction < 0:
        return neighbor if can_move_left(search, state.vertex, neighbor) else -1
    return neighbor if can_pass_right(search, state.vertex, neighbor) else -1


@inline
def slide_past(search: LocalSearch, passed: int) -> int:
    """Slide just past a neighbor; return the first position whose color changes, or -1."""
    state, trial = search.state, search.trial
    vertex, goal = state.vertex, signed(trial.position[passed])
    early, late = (passed, vertex) if state.direction < 0 else (vertex, passed)
    changes = _is_sole_support(search.colorer.graph, trial, early, late)
    while state.place != goal:
        other = trial.order[state.place + state.direction]
        trial.order[state.place], trial.position[other] = other, state.place
        state.place += state.direction
    trial.order[goal], trial.position[vertex] = vertex, goal
    return signed(trial.position[late]) if changes else -1


@inline
def _is_sole_support(graph: Adjacency, sequence: Sequence, early: int, late: int) -> bool:
    """Return whether `late` would take the color of `early` if that came after it."""
    color = sequence.colors[early]
    if color > sequence.colors[late]:
        return False
    for neighbor in neighbors(graph, late):
        is_earlier = sequence.position[neighbor] < sequence.position[late]
        if sequence.colors[neighbor] == color and is_earlier and neighbor != early:
            return False
    return True


@inline
def recolor(search: LocalSearch, start: int) -> int:
    return color_from(search.colorer, search.trial.order, search.trial.colors, start)


@inline
def _start_slide(search: LocalSearch, direction: int) -> None:
    state = search.state
    _copy_sequence(search.current, search.trial)
    state.direction, state.place = direction, search.current.position[state.vertex]
    search.is_neighbor[:] = False
    for neighbor in neighbors(search.colorer.graph, state.vertex):
        search.is_neighbor[neighbor] = True


@inline
def _end_slide(search: LocalSearch) -> None:
    state = search.state
    if state.direction < 0:
        _start_slide(search, 1)
    else:
        state.vertex = (state.vertex + 1) % len(search.current.order)
        state.direction = 0
        state.failures += 1


@routine
def _accept(search: LocalSearch, num_colors: int) -> None:
    _copy_sequence(search.trial, search.current)
    search.state.num_colors, search.state.direction, search.state.failures = num_colors, 0, 0
    position = search.current.position
    for vertex in range(len(position)):
        first, earlier = len(position), 0
        for neighbor in neighbors(search.colorer.graph, vertex):
            first = min(first, position[neighbor])
            if position[neighbor] < position[vertex]:
                earlier += 1
        search.first_neighbor[vertex], search.earlier_neighbors[vertex] = first, earlier


@routine
def _copy_sequence(source: Sequence, target: Sequence) -> None:
    _copy(source.order, target.order)
    _copy(source.position, target.position)
    _copy(source.colors, target.colors)


@inline
def _copy(source: Indices, target: Indices) -> None:
    for index in range(len(source)):
        target[index] = source[index]
