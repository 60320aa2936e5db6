"""Decide whether a Grundy coloring with k colors exists, by building one from the top color down.

Some smallest one has its one-vertex classes on top, by rising number, and each other class is a
minimal independent set that dominates all above it. Each vertex taken must keep free neighbors that
can hold all the colors still to come. A vertex that has a neighbor in every other class is one of
those on top. docs/reference/proofs.md has the arguments.
"""

from typing import NamedTuple

import numpy as np

from grundy.core.adjacency import Adjacency
from grundy.core.matrix import (
    Matrix,
    around,
    everybody,
    first_fit_colors,
    members,
    neighborhood,
    nobody,
    only,
    record_with_sets,
)
from grundy.core.structure.twins import previous_twins
from grundy.kernels.arrays import (
    Indices,
    Integers,
    Longs,
    Record,
    Records,
    integers,
    record,
    record_type,
    signed,
)
from grundy.kernels.compiler import inline, kernel, routine
from grundy.kernels.sets import VertexSet, load, lowest, store
from grundy.methods.provers.descent.cases import ALL_BRANCHES, frame_type
from grundy.methods.provers.descent.lookups import ALL, HITS, make_counts
from grundy.methods.provers.shared.double_cover import (
    Mates,
    dominating_pairs,
    double_matching,
    make_mates,
)
from grundy.methods.provers.shared.memo import Memo, SharedMemo, look_up, remember
from grundy.methods.provers.shared.orbits import (
    UNASKED,
    make_orbits,
    next_symmetry,
    orbit_of,
)
from grundy.methods.provers.shared.slicing import (
    NO,
    UNKNOWN,
    WANTS_ORBITS,
    YES,
)

_NODES_PER_ENTRY = 8
# After so many nodes without a class that has room, unfinished classes are tested too. On sparse
# graphs, one bad choice would else be tried with every combination of choices in distant places.
BARREN_NODES = 40
_STATE = record_type("depth floor last nodes work orbits_from room_at")  # see `Case`


class Descent(NamedTuple):
    matrix: Matrix
    limits: Indices
    previous_twin: Indices
    frames: Records
    # For each color, the vertices that all higher classes have `dominated`; and as scratch space,
    # the free vertices that are `able` to hold it.
    levels: Records
    allowance: Integers  # for each color, how many more neighbors of a vertex its class may take
    orbits: Indices
    pairs: Matrix
    mates: Mates
    memo: Memo  # taken sets, and how many more classes do not fit under them
    lookups: Longs  # see `Lookups`
    state: Record


def make_descent(graph: Adjacency, limits: Indices, memos: SharedMemo) -> Descent:
    matrix = memos.matrix
    words, colors = matrix["around"].shape[1], int(limits.max()) + 2
    return Descent(
        matrix=matrix,
        limits=limits,
        previous_twin=previous_twins(graph, adjacent=True),
        frames=np.zeros(graph.size + 2, frame_type(words)),
        levels=np.zeros(colors, record_with_sets(words, "able dominated", "need")),
        allowance=integers((colors, graph.size)),
        orbits=make_orbits(graph.size),
        pairs=matrix.copy(),
        mates=make_mates(graph.size),
        memo=memos.for_thread(0, 0),
        lookups=make_counts(graph.size, colors),
        state=record(_STATE),
    )


def with_table(search: Descent, memos: SharedMemo, thread: int) -> Descent:
    """Return the search with a table that has grown in step with its nodes."""
    entries = int(search.state["nodes"]) // _NODES_PER_ENTRY
    return search._replace(memo=memos.for_thread(thread, entries))


def order_found(search: Descent) -> Indices:
    """Return an order that gives the colors that were found, from the lowest class up."""
    frames = search.frames[: search.state["depth"] + 1]
    taken = frames["above"] | frames["chosen"]
    return members((taken[1:] ^ taken[:-1])[::-1])


@kernel
def begin(search: Descent, target: int, seeks_symmetry: bool) -> None:
    frame, matrix = search.frames[0], search.matrix
    tops = nobody(matrix)
    for vertex in range(len(matrix)):
        if search.limits[vertex] >= target and search.previous_twin[vertex] == vertex:
            tops |= only(matrix, vertex)
    for field in (frame.above, frame.chosen, frame.needy, frame.twice):
        store(field, nobody(matrix))
    for field in (frame.pool, frame.branches):
        store(field, tops)
    frame.width, frame.color, frame.first, frame.is_clique = len(tops), target, 0, True
    frame.is_symmetric = UNASKED if seeks_symmetry and tops else 0
    search.state.depth, search.state.floor, search.state.last = 1, 0, ALL_BRANCHES


@kernel
def restore_levels(search: Descent) -> None:
    """Compute `levels` and `allowance` for a stack that another search has left."""
    for depth in range(1, search.state.depth):
        frame = search.frames[depth]
        if frame.first == depth:
            above, color = load(frame.above), signed(frame.color)
            _note_dominated(search, search.frames[depth - 1], above)
            _has_room(search, above, everybody(search.matrix) & ~above, color)


@kernel
def descend(search: Descent, last_work: int, last_node: int) -> int:
    """Search until the target is decided, or the budget of work or of nodes is used up."""
    state, vertices = search.state, everybody(search.matrix)
    while state.depth > state.floor:
        frame = search.frames[state.depth - 1]
        if frame.is_symmetric == UNASKED:
            return WANTS_ORBITS
        if state.work >= last_work or state.nodes >= last_node:
            return UNKNOWN
        if not has_branch(state, frame):
            _close(search, frame)
            continue
        verdict = take_branch(search, frame, vertices)
        if verdict == YES:
            return YES
        if verdict == UNKNOWN:
            state.depth += 1
    return NO


@inline
def has_branch(state: Record, frame: Record) -> bool:
    if not load(frame.branches):
        return False
    return bool(state.depth - 1 > state.floor or lowest(load(frame.branches)) <= state.last)


@inline
def take_branch(search: Descent, frame: Record, vertices: VertexSet) -> int:
    """Take a frame's next branch. Return YES if that reaches the target, NO at a dead end.

    Otherwise return UNKNOWN.
    """
    state, matrix = search.state, search.matrix
    vertex, child = lowest(load(frame.branches)), search.frames[state.depth]
    pool = load(frame.pool) & ~around(matrix, vertex) & ~only(matrix, vertex)
    tried = only(matrix, vertex)
    if frame.is_symmetric:
        tried = orbit_of(matrix, search.orbits, state.depth - 1, vertex)
    store(frame.branches, load(frame.branches) & ~tried)
    store(frame.pool, load(frame.pool) & ~tried)
    state.nodes += 1
    above, chosen = load(frame.above), load(frame.chosen) | only(matrix, vertex)
    needy = load(frame.needy) & ~around(matrix, vertex)
    twice = load(frame.twice) | (above & around(matrix, vertex) & ~load(frame.needy))
    store(child.above, above)
    store(child.chosen, chosen)
    state.work += 60
    if above and not _is_minimal(matrix, load(frame.chosen), above & ~twice):
        return NO
    if needy:
        store(child.needy, needy)
        store(child.twice, twice)
        child.color, child.first, child.is_clique = frame.color, frame.first, False
        is_open = _extend_class(search, child, pool, vertex)
        if is_open and frame.color > 1 and state.nodes > state.room_at + BARREN_NODES:
            taken = above | chosen
            is_open = _has_room(search, taken, vertices & ~taken, signed(frame.color - 1))
    elif frame.color == 1:
        return YES
    else:
        child.color, child.first = frame.color - 1, state.depth
        child.is_clique = frame.is_clique and len(chosen) == 1
        _note_dominated(search, frame, above | chosen)
        is_open = _open_class(search, child, above | chosen, vertices, vertex)
    if not is_open:
        return NO
    child.is_symmetric = next_symmetry(state, frame)
    return UNKNOWN


@inline
def _note_dominated(search: Descent, frame: Record, taken: VertexSet) -> None:
    """Record which free vertices have a neighbor in every class chosen so far."""
    dominated = neighborhood(search.matrix, taken & ~load(frame.above)) & ~taken
    if load(frame.above):
        dominated &= load(search.levels[frame.color].dominated)
    store(search.levels[frame.color - 1].dominated, dominated)


@inline
def _is_minimal(matrix: Matrix, chosen: VertexSet, private: VertexSet) -> bool:
    for vertex in chosen:
        if not around(matrix, vertex) & private:
            return False
    return True


@inline
def _extend_class(search: Descent, frame: Record, pool: VertexSet, newest: int) -> bool:
    """Choose the vertices to try as the next member of the class that is being built.

    A vertex that needs all its free neighbors for lower classes keeps them out of this one.
    """
    matrix, chosen = search.matrix, load(frame.chosen)
    served = load(frame.above) & around(matrix, newest)
    for vertex in served:
        if len(around(matrix, vertex) & chosen) >= search.allowance[frame.color, vertex]:
            pool &= ~around(matrix, vertex)
    search.state.work += 3 * len(served)
    return _branch(search, frame, pool)


@inline
def _branch(search: Descent, frame: Record, pool: VertexSet) -> bool:
    """Branch on the neighbors of the undominated vertex that has the fewest in the pool."""
    matrix, branches, fewest = search.matrix, pool, len(search.matrix) + 1
    for vertex in load(frame.needy):
        count = len(around(matrix, vertex) & pool)
        if count < fewest:
            branches, fewest = around(matrix, vertex) & pool, count
            if count == 0:
                return False
    search.state.work += 3 * len(load(frame.needy))
    store(frame.pool, pool)
    store(frame.branches, branches)
    frame.width = fewest
    return True


@inline
def _open_class(
    search: Descent, frame: Record, above: VertexSet, vertices: VertexSet, newest: int
) -> bool:
    matrix, color, free = search.matrix, signed(frame.color), vertices & ~above
    if not _has_room(search, above, free, color):
        return False
    pool, search.state.room_at = load(search.levels[color].able), search.state.nodes
    search.state.work += 60
    counts = search.lookups[search.state.depth, search.frames[0].color - color]
    counts[ALL] += 1
    if look_up(search.memo, above, color) == NO:
        counts[HITS] += 1
        return False
    dominated = load(search.levels[color].dominated)
    singles = _beyond(matrix, dominated, newest) if frame.is_clique else nobody(matrix)
    pool &= singles | ~dominated
    needed = _fewest_singles(search, above, free, color, singles)
    if needed > 0:
        pool &= _clique_starts(search, singles, needed)
        if not pool:
            remember(search.memo, above, reached=signed(0), unreached=color, rank=signed(0))
            return False
    for vertex in dominated:
        if not _can_be_missed(search, above, free, vertex):
            # It must become a single, and so the next class is a single that does not pass it.
            pool &= singles & ~_beyond(matrix, singles, vertex + 1)
            break
    for vertex in pool:  # of free true twins only the lowest counts
        twin = search.previous_twin[vertex]
        if twin != vertex and free & only(matrix, twin):
            pool &= ~only(matrix, vertex)
    store(frame.above, above)
    store(frame.needy, above)
    store(frame.chosen, nobody(matrix))
    store(frame.twice, nobody(matrix))
    return _branch(search, frame, pool)


@inline
def _can_be_missed(search: Descent, above: VertexSet, free: VertexSet, vertex: int) -> bool:
    """Return whether a class to come might hold neither this vertex nor a neighbor of it."""
    matrix = search.matrix
    apart = free & ~around(matrix, vertex) & ~only(matrix, vertex)
    search.state.work += 4 + len(above)
    for higher in above:
        if not around(matrix, higher) & apart:
            return False
    return True


@inline
def _beyond(matrix: Matrix, vertices: VertexSet, last: int) -> VertexSet:
    while vertices and lowest(vertices) < last:
        vertices &= ~only(matrix, lowest(vertices))
    return vertices


@inline
def _sort_by_reach(search: Descent, near: VertexSet, free: VertexSet, color: int) -> int:
    """Fill `levels` with the free vertices that can still get each color, from `color` down.

    `need` is how many of the colors only they can supply. Returns the lowest level filled.
    """
    matrix, levels, least = search.matrix, search.levels, color
    for level in range(1, color + 1):
        store(levels[level].able, nobody(matrix))
    for vertex in near:
        reach = min(color, signed(search.limits[vertex]), len(around(matrix, vertex) & free) + 1)
        store(levels[reach].able, load(levels[reach].able) | only(matrix, vertex))
        least = min(least, reach)
    search.state.work += color + 4 * len(near)
    filled = color
    for reach in range(color - 1, least - 1, -1):
        able = load(levels[reach].able)
        if able:
            levels[filled].need = color - reach
            store(levels[filled - 1].able, able | load(levels[filled].able))
            filled -= 1
    levels[filled].need = color
    return filled


@routine
def _has_room(search: Descent, above: VertexSet, free: VertexSet, color: int) -> bool:
    """Return whether each vertex above has distinct free neighbors for colors up to `color`."""
    search.state.work += 30 + 2 * len(above)
    lowest_level = _sort_by_reach(search, neighborhood(search.matrix, above) & free, free, color)
    for vertex in above:
        neighbors, slack = around(search.matrix, vertex), len(search.matrix)
        for level in range(lowest_level, color + 1):
            able = search.levels[level]
            slack = min(slack, len(neighbors & load(able.able)) - able.need)
        search.state.work += 2 * (color + 2 - lowest_level)
        if slack < 0:
            return False
        search.allowance[color, vertex] = slack + 1
    return True


@inline
def _fewest_singles(
    search: Descent, above: VertexSet, free: VertexSet, classes: int, singles: VertexSet
) -> int:
    """Return a lower bound on how many of the classes to come have just one vertex.

    Few of them can be pairs, and each other one takes three vertices.
    """
    wanted = 3 * classes - len(free)
    if wanted <= 0:
        return 0
    search.state.work += (8 + len(above)) * len(free)
    ends = dominating_pairs(search.matrix, free, above, search.pairs)
    pairs = len(ends) // 2
    if wanted - pairs <= 2 * len(singles):  # else the node fails even without a matching
        pairs = double_matching(search.pairs, ends, search.mates) // 2
    return (wanted - pairs + 1) // 2


@inline
def _clique_starts(search: Descent, vertices: VertexSet, size: int) -> VertexSet:
    """Return those of the vertices that may be the lowest of a clique of this size among them."""
    matrix, starts, later = search.matrix, nobody(search.matrix), vertices
    for vertex in vertices:
        later &= ~only(matrix, vertex)
        search.state.work += 2 * len(later)
        if 1 + first_fit_colors(matrix, later & around(matrix, vertex)) >= size:
            starts |= only(matrix, vertex)
    return starts


@inline
def _close(search: Descent, frame: Record) -> None:
    """Pop a frame whose branches have all failed, and record that failure in the table.

    The frame at the floor is not remembered, since it may have given branches to other cases.
    """
    search.state.depth -= 1
    if frame.first == search.state.depth > search.state.floor:
        above, color = load(frame.above), signed(frame.color)
        remember(search.memo, above, reached=signed(0), unreached=color, rank=color)
