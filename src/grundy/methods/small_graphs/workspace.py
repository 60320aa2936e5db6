"""Hold the provers' tables for graphs of up to 64 vertices, which serve graph after graph."""

import threading
from typing import NamedTuple

import numpy as np

from grundy.core.adjacency import Adjacency
from grundy.core.matrix import Matrix, around, nobody, only, record_with_sets
from grundy.kernels.arrays import Indices, Longs, Record, Records, indices, record, record_type
from grundy.kernels.compiler import inline, routine
from grundy.kernels.rng import Rng, make_rng
from grundy.kernels.sets import VertexSet, load, lowest, store
from grundy.methods.protocol import ONE_WORD
from grundy.methods.provers.descent.search import Descent, make_descent
from grundy.methods.provers.peeling.connected import Connected, make_connected
from grundy.methods.provers.peeling.search import make_peeling
from grundy.methods.provers.shared.memo import SharedMemo

NO_LIMIT = 2**62  # on the nodes of a search, whose work is limited

_TABLE_ENTRIES = 1024  # it is emptied for each graph
# `value` is the most colors so far, and `root` where the best connected order starts. The search
# gives up at `last_work`. The last three say whether the proof has used those arguments.
_STATE = record_type("value root last_work blocks twins peeling")

_local = threading.local()


class Workspace(NamedTuple):
    words: Longs  # the memory of `graph`
    graph: Matrix
    # These two see only one component. The `classes` of the second hold the present coloring.
    descent: Descent
    connected: Connected
    best: Records  # the classes that give `state.value`
    order: Indices
    rng: Rng
    state: Record


def workspace() -> Workspace:
    """Return this thread's workspace."""
    if not hasattr(_local, "space"):
        _local.space = _make_workspace()
    space: Workspace = _local.space
    return space


def _make_workspace() -> Workspace:
    rows = np.zeros((ONE_WORD, 2), np.int64)
    rows[:, 1] = 1 << np.arange(ONE_WORD)
    graph = rows.reshape(-1).view(record_with_sets(1, "around itself"))
    component, no_edges = graph.copy(), Adjacency(indices(ONE_WORD + 1), indices(0))
    descent = make_descent(
        no_edges, indices(ONE_WORD) + ONE_WORD, SharedMemo(component, _TABLE_ENTRIES)
    )
    peeling = make_peeling(component, SharedMemo(component, _TABLE_ENTRIES).for_thread(0, 0))
    connected = make_connected(peeling)
    return Workspace(
        words=rows,
        graph=graph,
        descent=descent,
        connected=connected,
        best=connected.classes.copy(),
        order=indices(ONE_WORD),
        rng=make_rng(0),
        state=record(_STATE),
    )


@inline
def take_graph(space: Workspace, rows: Longs) -> VertexSet:
    """Make a graph the one to work on, and return its vertices.

    Of vertices with the same neighbors only the lowest is kept, which changes neither number.
    """
    graph, vertices = space.graph, nobody(space.graph)
    for vertex in range(len(rows)):
        space.words[vertex, 0] = rows[vertex]
    for vertex in range(len(rows)):
        if not _has_false_twin(graph, vertex, vertices):
            vertices |= only(graph, vertex)
    for vertex in vertices:
        store(graph[vertex].around, around(graph, vertex) & vertices)
    space.state.twins, space.state.blocks, space.state.peeling = len(vertices) < len(rows), 0, 0
    return vertices


@inline
def _has_false_twin(graph: Matrix, vertex: int, among: VertexSet) -> bool:
    if around(graph, vertex):
        among &= around(graph, lowest(around(graph, vertex)))
    for other in among:
        if around(graph, other) == around(graph, vertex):
            return True
    return False


@inline
def select(space: Workspace, component: VertexSet) -> None:
    """Let the provers see one component. To them, every other vertex is the empty set."""
    for vertex in range(ONE_WORD):
        row = space.descent.matrix[vertex]
        store(row.around, around(space.graph, vertex))
        store(row.itself, only(space.graph, vertex) & component)
        space.descent.limits[vertex] = 0


@inline
def clear_classes(space: Workspace, count: int) -> None:
    for cls in space.connected.classes[:count]:
        store(cls.chosen, nobody(space.graph))


@routine
def color_first_fit(space: Workspace, vertex: int) -> None:
    """Put a vertex into the lowest class in which it has no neighbor."""
    for cls in space.connected.classes:
        if not load(cls.chosen) & around(space.graph, vertex):
            store(cls.chosen, load(cls.chosen) | only(space.graph, vertex))
            return


@inline
def keep_as_best(space: Workspace, value: int) -> None:
    space.state.value = value
    for color in range(value):
        store(space.best[color].chosen, load(space.connected.classes[color].chosen))
