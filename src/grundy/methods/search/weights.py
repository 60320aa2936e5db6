"""Weights rise where the search is stuck, and slowly decay."""

from grundy.adjacency import arcs, find_arc, vertex_count
from grundy.kernels.arrays import signed
from grundy.kernels.bits import keep_rolled
from grundy.kernels.jit import inline, routine
from grundy.methods.search.state import HARD, UNUSED, Search, Tuning
from grundy.methods.search.violations import add_debt, charge_sole, count_of, sole_of, violation_at

_MOST_BUMPS = 64  # in one step, so that a step stays cheap in a large graph


@inline
def bump(search: Search, chosen: int) -> None:
    """Add 1 to the weight of each violation, or if they are many, of those from `chosen` on."""
    count = search.counters.violations
    start = max(0, min(chosen, count - _MOST_BUMPS))
    stop = min(count, start + _MOST_BUMPS)
    for index in range(start, stop):
        keep_rolled()
        vertex, cls = violation_at(search, index)
        tally = search.cells.tally[cls, vertex]
        if count_of(tally) == 0:
            raise_need(search, vertex, cls, 1)
        elif count_of(tally) == 1:
            _bump_conflict(search, vertex, sole_of(tally))
    search.counters.bumps += stop - start
    search.counters.work += 4 * (stop - start)


@inline
def raise_need(search: Search, vertex: int, cls: int, amount: int) -> None:
    """Add to the weight of an unmet need."""
    amount = min(amount, HARD - search.cells.weight[cls, vertex])
    search.cells.weight[cls, vertex] += amount
    add_debt(search, vertex, amount)


@inline
def _bump_conflict(search: Search, vertex: int, other: int) -> None:
    """An edge is bumped by an end that has no other conflict, by the lower if that is both."""
    cls = search.vertices.member_of[vertex]
    if vertex < other or count_of(search.cells.tally[cls, other]) > 1:
        for source, target in ((vertex, other), (other, vertex)):
            search.arc_weight[find_arc(search.graph, source, target)] += 1
            search.cells.clash[cls, target] += 1
            search.vertices.leaving_cost[target] -= 1


@routine
def decay(search: Search, tuning: Tuning) -> None:
    """Move every weight but the apex's three tenths of the way back to its start."""
    vertices, cells, size = search.vertices, search.cells, vertex_count(search.graph)
    search.counters.bumps = 0
    vertices.debt[:], vertices.leaving_cost[:] = 0, 0
    for arc in range(len(search.arc_weight)):
        search.arc_weight[arc] = _decayed(search.arc_weight[arc], tuning.conflict_weight)
    for cls in range(1, search.counters.classes + 1):
        cells.clash[cls] = 0
        for vertex in range(size - 1):
            cells.weight[cls, vertex] = _decayed(cells.weight[cls, vertex], tuning.need_weight)
        for vertex in range(size):
            weight = cells.weight[cls, vertex] * (vertices.rank[vertex] > search.classes.rank[cls])
            add_debt(search, vertex, weight * (cells.tally[cls, vertex] == 0))
            charge_sole(search, vertex, cells.tally[cls, vertex], weight)
    for vertex in range(size - 1):
        cls = vertices.member_of[vertex]
        if cls != UNUSED:
            for arc in arcs(search.graph, vertex):
                cells.clash[cls, search.graph.targets[arc]] += search.arc_weight[arc]
    for vertex in range(size - 1):
        vertices.leaving_cost[vertex] -= cells.clash[vertices.member_of[vertex], vertex]
    search.counters.work += 3 * (size * search.counters.classes + len(search.arc_weight))


@inline
def _decayed(weight: int, start: int) -> int:
    return start + (((signed(weight) - start) * 45) >> 6)
