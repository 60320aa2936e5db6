"""Raise the weights where the search is stuck, and let them slowly decay."""

from grundy.core.adjacency import find_arc, vertex_count
from grundy.kernels.bits import keep_rolled
from grundy.kernels.compiler import inline, routine
from grundy.methods.search.repairs.state import HARD, UNUSED, Search
from grundy.methods.search.repairs.violations import (
    add_debt,
    charge_sole,
    count_of,
    sole_of,
    violation_at,
)
from grundy.methods.search.tuning import Tuning, decayed, increment

# In one step. If all rose, a large coloring with its many violations would be shaken apart.
_MOST_BUMPS = 3


@inline
def bump(search: Search, tuning: Tuning, chosen: int) -> None:
    """Raise the weight of the `chosen` violation, and of a few that are next to it in the list."""
    count = search.counters.violations
    start = max(0, min(chosen, count - _MOST_BUMPS))
    stop = min(count, start + _MOST_BUMPS)
    for index in range(start, stop):
        keep_rolled()
        vertex, cls = violation_at(search, index)
        tally = search.cells.tally[cls, vertex]
        if count_of(tally) == 0:
            rise = increment(tuning, search.classes.rank[cls], search.counters.classes)
            raise_need(search, vertex, cls, rise)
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
    """Raise the weight of an edge inside a class.

    Only one end does so: one that has no other conflict, or the lower if both have none.
    """
    cls = search.vertices.member_of[vertex]
    if vertex < other or count_of(search.cells.tally[cls, other]) > 1:
        for source, target in ((vertex, other), (other, vertex)):
            search.arc_weight[find_arc(search.graph, source, target)] += 1
            search.cells.clash[cls, target] += 1
            search.vertices.leaving_cost[target] -= 1


@routine
def decay(search: Search, tuning: Tuning) -> None:
    """Let every weight but the apex's decay towards its start."""
    weights = search.cells.weight
    for arc in range(len(search.arc_weight)):
        search.arc_weight[arc] = decayed(search.arc_weight[arc], tuning.conflict_weight)
    for cls in range(1, search.counters.classes + 1):
        for vertex in range(vertex_count(search.graph) - 1):
            weights[cls, vertex] = decayed(weights[cls, vertex], tuning.need_weight)
    search.counters.bumps = 0
    recount_costs(search)


@routine
def recount_costs(search: Search) -> None:
    """Derive `clash`, `debt` and `leaving_cost` from the tallies and the weights."""
    vertices, cells, size = search.vertices, search.cells, vertex_count(search.graph)
    vertices.debt[:], vertices.leaving_cost[:] = 0, 0
    for cls in range(1, search.counters.classes + 1):
        cells.clash[cls] = 0
        for vertex in range(size):
            if vertices.rank[vertex] > search.classes.rank[cls]:
                tally, weight = cells.tally[cls, vertex], cells.weight[cls, vertex]
                add_debt(search, vertex, weight if tally == 0 else 0)
                charge_sole(search, vertex, tally, weight)
    for vertex in range(size - 1):
        for arc in range(search.graph.offsets[vertex], search.graph.offsets[vertex + 1] - 1):
            cls = vertices.member_of[search.graph.targets[arc]]
            if cls != UNUSED:
                cells.clash[cls, vertex] += search.arc_weight[arc]
        vertices.leaving_cost[vertex] -= cells.clash[vertices.member_of[vertex], vertex]
    search.counters.work += 3 * (size * search.counters.classes + len(search.arc_weight))
