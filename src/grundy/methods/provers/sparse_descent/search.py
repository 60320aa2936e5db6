"""Run the descent on graphs that are too large for bit sets.

Each class is an independent set that dominates all vertices taken so far, and each of these must
keep a free neighbor for every class still to come. A vertex that has a neighbor in every other
class is a class of its own, and those come first, by rising number. The search stays near the top
vertex and works on adjacency lists, so it suits large graphs, and is quick when k is close to the
degrees.

Loops over neighbors add up their tests, since a branch on them could not be foreseen.
"""

from typing import NamedTuple

import numpy as np

from grundy.core.adjacency import Adjacency, degree, neighbors
from grundy.core.bounds.psi import staircase
from grundy.core.structure.twins import previous_twins
from grundy.kernels.arrays import (
    Bytes,
    Indices,
    Integers,
    Record,
    Records,
    Words,
    indices,
    record,
    record_type,
    signed,
    u64,
)
from grundy.kernels.compiler import inline, kernel
from grundy.kernels.rng import scramble
from grundy.methods.provers.descent.search import BARREN_NODES
from grundy.methods.provers.shared.cases import NO_CASE, next_case
from grundy.methods.provers.shared.slicing import (
    NO,
    UNKNOWN,
    YES,
)
from grundy.methods.provers.shared.table_size import max_table_bytes

_STATE = record_type("target top depth trail nodes work room_at")
# Frame i takes the i-th vertex, of `color`, from the neighbors of `needy`, trying them from `arc`
# on. The vertices of the first `above` frames have higher colors. `trail` and `trail_inside` mark
# the trail before the frame and before its present vertex.
_FRAME = record_type("vertex color above needy arc trail trail_inside")
_ENTRY = np.dtype([("low", np.uint64), ("high", np.uint64), ("color", np.int64)])
_NONE = -1
_TOP = 2**30  # above all colors


class Descent(NamedTuple):
    graph: Adjacency
    limits: Indices
    previous_twin: Indices
    colors: Indices  # the Grundy coloring
    free_degree: Integers
    # The present color if a taken vertex is dominated in it, or a free one is barred from it.
    stamps: Indices
    # The highest color whose class has no neighbor of the vertex. A color that is not above the
    # present one is left over from an earlier branch, and says that all classes above have one.
    missed_by: Indices
    marked_by: Indices  # scratch space: 1 + a vertex of which this one is a neighbor
    trail: Indices  # pairs of a vertex and its stamp before
    frames: Records
    # The taken set as a Zobrist hash of 128 bits.
    codes: Words
    key: Words
    table: Records  # taken sets under which `color` more classes do not fit
    histogram: Indices
    state: Record


def make_descent(graph: Adjacency, limits: Indices) -> Descent:
    size = graph.size
    codes = np.random.default_rng(0).integers(0, 2**64, (size, 2), np.uint64)
    return Descent(
        graph=graph,
        limits=limits,
        previous_twin=previous_twins(graph, adjacent=True),
        colors=indices(size),
        free_degree=graph.degrees(),
        stamps=indices(size),
        missed_by=indices(size) + _TOP,
        marked_by=indices(size),
        trail=indices((2 * len(graph.targets) + size, 2)),
        frames=np.zeros(size + 1, _FRAME),
        codes=codes,
        key=np.zeros(2, np.uint64),
        table=np.zeros(2**12, _ENTRY),
        histogram=indices(int(limits.max()) + 1),
        state=record(_STATE),
    )


def with_table(search: Descent) -> Descent:
    """Return the search with a table that has grown with its nodes, and keeps its entries."""
    is_full = search.state["nodes"] >= len(search.table)
    if not is_full or 2 * search.table.nbytes > max_table_bytes.get():
        return search
    return search._replace(table=np.tile(search.table.view(np.uint8), 2).view(_ENTRY))


@kernel
def descend(search: Descent, tops: Bytes, target: int, last_work: int, last_node: int) -> int:
    """Search on for a Grundy coloring with `target` colors; a new target starts afresh.

    `tops` has a case for each vertex as the one of the top color.
    """
    state = search.state
    if target != state.target:
        while state.depth:
            _release(search, search.frames[state.depth - 1])
            _close_frame(search)
        state.target, state.top = target, NO_CASE
    while state.work < last_work and state.nodes < last_node:
        if state.depth == 0:
            if not _take_next_top(search, tops):
                return NO
            _open_frame(search, target, above=signed(0), needy=signed(_NONE))
        frame = search.frames[state.depth - 1]
        _release(search, frame)
        vertex = _next_candidate(search, frame)
        if vertex == _NONE:
            if frame.above == state.depth - 1 and frame.above:
                _remember_failure(search, frame.color)
            _close_frame(search)
        elif _take(search, frame, vertex) and _go_deeper(search, frame):
            return YES
    return UNKNOWN


@inline
def _take_next_top(search: Descent, tops: Bytes) -> bool:
    state = search.state
    while True:
        state.top = next_case(tops, state.top)
        if state.top == NO_CASE:
            return False
        if _is_candidate(search, signed(state.top), signed(state.target)):
            return True


@inline
def _open_frame(search: Descent, color: int, above: int, needy: int) -> None:
    frame = search.frames[search.state.depth]
    frame.vertex, frame.color, frame.above, frame.needy = _NONE, color, above, needy
    frame.arc, frame.trail = search.graph.offsets[max(needy, 0)], search.state.trail
    search.state.depth += 1


@inline
def _close_frame(search: Descent) -> None:
    search.state.depth -= 1
    _undo_stamps(search, search.frames[search.state.depth].trail)


@inline
def _is_candidate(search: Descent, vertex: int, color: int) -> bool:
    """Return whether a vertex may take a color. Of free true twins only the lowest may."""
    twin = search.previous_twin[vertex]
    return bool(
        search.colors[vertex] == 0
        and search.stamps[vertex] != color
        and min(search.limits[vertex], search.free_degree[vertex] + 1) >= color
        and (twin == vertex or search.colors[twin] != 0)
    )


@inline
def _next_candidate(search: Descent, frame: Record) -> int:
    if frame.needy == _NONE and _is_candidate(search, signed(search.state.top), frame.color):
        return signed(search.state.top)
    while frame.needy != _NONE and frame.arc < search.graph.offsets[frame.needy + 1]:
        frame.arc += 1
        vertex = signed(search.graph.targets[frame.arc - 1])
        is_missed = search.missed_by[vertex] > frame.color
        if _is_candidate(search, vertex, frame.color) and (
            is_missed or _may_be_single(search, vertex, frame.color)
        ):
            return vertex
    return _NONE


@inline
def _may_be_single(search: Descent, vertex: int, color: int) -> bool:
    """Return whether this vertex may be the next class of just one vertex.

    Such classes come before all others, and by rising number.
    """
    classes = search.state.target - color
    is_next = search.state.depth == classes + 1
    return bool(is_next and search.frames[classes - 1].vertex < vertex)


@inline
def _take(search: Descent, frame: Record, vertex: int) -> bool:
    """Give `vertex` the frame's color, and return whether the search can go on from there.

    It can if each colored vertex keeps enough free neighbors.
    """
    color, fits = frame.color, True
    frame.vertex, frame.trail_inside, search.colors[vertex] = vertex, search.state.trail, color
    _toggle_in_key(search, vertex)
    for neighbor in neighbors(search.graph, vertex):
        search.free_degree[neighbor] -= 1
        fits &= (search.colors[neighbor] == 0) | (search.free_degree[neighbor] >= color - 1)
        if search.stamps[neighbor] != color:
            _stamp(search, neighbor, color)
    search.state.nodes += 1
    search.state.work += 30 + 6 * degree(search.graph, vertex)
    return fits


@inline
def _release(search: Descent, frame: Record) -> None:
    """Take back the frame's vertex, and bar it from this class for the frame's other tries."""
    vertex = frame.vertex
    if vertex == _NONE:
        return
    _undo_stamps(search, frame.trail_inside)
    frame.vertex, search.colors[vertex] = _NONE, 0
    _toggle_in_key(search, vertex)
    for neighbor in neighbors(search.graph, vertex):
        search.free_degree[neighbor] += 1
    if frame.needy == _NONE:
        for neighbor in neighbors(search.graph, vertex):
            search.missed_by[neighbor] = _TOP
    _stamp(search, vertex, frame.color)


@inline
def _go_deeper(search: Descent, frame: Record) -> bool:
    """Open the next frame unless it is hopeless, and return whether the coloring is complete."""
    color, above, taken = frame.color, frame.above, search.state.depth
    is_barren = search.state.nodes > search.state.room_at + BARREN_NODES
    needy = _neediest(search, color, above)
    if needy == _NONE:
        if color == 1:
            return True
        color, above = color - 1, taken
        if _has_failed(search, color) or not _has_room(search, color):
            return False
        search.state.room_at = search.state.nodes
        _note_misses(search, frame)
        if not _all_can_be_missed(search, color):
            return False
        needy = _neediest(search, color, above)
    elif is_barren and not _has_room(search, color - 1):
        return False
    _open_frame(search, color, above, needy)
    return False


@inline
def _note_misses(search: Descent, frame: Record) -> None:
    """Update `missed_by` for the class that this frame has completed."""
    graph, missed_by = search.graph, search.missed_by
    for vertex in neighbors(graph, search.frames[0].vertex):
        if frame.needy == _NONE or missed_by[vertex] <= frame.color:
            missed_by[vertex] = frame.color
    for index in range(frame.above, search.state.depth):
        for vertex in neighbors(graph, search.frames[index].vertex):
            if missed_by[vertex] == frame.color:
                missed_by[vertex] = 0
        search.state.work += 2 * degree(graph, search.frames[index].vertex)


@inline
def _all_can_be_missed(search: Descent, color: int) -> bool:
    """Return whether each vertex that all classes dominate may yet be missed, or be a single."""
    state = search.state
    is_clique = state.depth == state.target - color
    newest = search.frames[state.depth - 1].vertex
    for vertex in neighbors(search.graph, search.frames[0].vertex):
        if search.missed_by[vertex] > color or search.colors[vertex]:
            continue
        if not (is_clique and vertex > newest) and not _can_be_missed(search, signed(vertex)):
            return False
    return True


@inline
def _can_be_missed(search: Descent, vertex: int) -> bool:
    """Return whether each taken vertex has a free neighbor that is not at or next to this one."""
    graph, is_marked = search.graph, False
    for index in range(search.state.depth - 1, -1, -1):
        taken = search.frames[index].vertex
        if search.free_degree[taken] > search.free_degree[vertex] + 1:
            continue
        if not is_marked:
            search.marked_by[vertex], is_marked = vertex + 1, True
            for neighbor in neighbors(graph, vertex):
                search.marked_by[neighbor] = vertex + 1
            search.state.work += degree(graph, vertex)
        has_one = False
        for neighbor in neighbors(graph, taken):
            search.state.work += 1
            if search.marked_by[neighbor] != vertex + 1 and search.colors[neighbor] == 0:
                has_one = True
                break
        if not has_one:
            return False
    search.state.work += search.state.depth
    return True


@inline
def _neediest(search: Descent, color: int, above: int) -> int:
    """Return the vertex that lacks this color and has the fewest candidates for it, or _NONE."""
    choice, fewest = _NONE, len(search.colors)
    for index in range(above):
        vertex = search.frames[index].vertex
        if search.stamps[vertex] == color:
            continue
        count = 0
        for neighbor in neighbors(search.graph, vertex):
            is_free = (search.colors[neighbor] == 0) & (search.stamps[neighbor] != color)
            count += is_free & (search.free_degree[neighbor] >= color - 1)
        search.state.work += 2 * degree(search.graph, vertex)
        if count < fewest:
            choice, fewest = vertex, count
            if count <= 1:
                break
    search.state.work += above
    return choice


@inline
def _has_room(search: Descent, classes: int) -> bool:
    """Return whether each taken vertex has free neighbors for the colors 1 to `classes`."""
    histogram = search.histogram
    for index in range(search.state.depth - 1, -1, -1):
        vertex = search.frames[index].vertex
        histogram[: classes + 1] = 0
        for neighbor in neighbors(search.graph, vertex):
            limit = min(search.limits[neighbor], search.free_degree[neighbor] + 1, classes)
            histogram[limit] += search.colors[neighbor] == 0
        search.state.work += 3 * degree(search.graph, vertex)
        if staircase(histogram, classes) < classes:
            return False
    return True


@inline
def _stamp(search: Descent, vertex: int, color: int) -> None:
    place = search.state.trail
    search.trail[place, 0], search.trail[place, 1] = vertex, search.stamps[vertex]
    search.stamps[vertex], search.state.trail = color, place + 1


@inline
def _undo_stamps(search: Descent, length: int) -> None:
    for place in range(search.state.trail - 1, length - 1, -1):
        search.stamps[search.trail[place, 0]] = search.trail[place, 1]
    search.state.trail = length


@inline
def _toggle_in_key(search: Descent, vertex: int) -> None:
    search.key[0] ^= search.codes[vertex, 0]
    search.key[1] ^= search.codes[vertex, 1]


@inline
def _entry_index(search: Descent) -> int:
    digest = scramble(scramble(search.key[0]) + search.key[1])
    return signed(digest >> u64(1)) & (len(search.table) - 1)


@inline
def _has_failed(search: Descent, classes: int) -> bool:
    entry = search.table[_entry_index(search)]
    is_same = entry.low == search.key[0] and entry.high == search.key[1]
    return bool(is_same and 0 < entry.color <= classes)


@inline
def _remember_failure(search: Descent, classes: int) -> None:
    entry = search.table[_entry_index(search)]
    entry.low, entry.high, entry.color = search.key[0], search.key[1], classes
