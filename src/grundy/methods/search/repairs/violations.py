"""Keep the list of violated constraints, and what each need adds to the costs."""

from grundy.kernels.arrays import signed, u32, u64
from grundy.kernels.compiler import inline
from grundy.methods.search.repairs.state import Search


@inline
def count_of(tally: int) -> int:
    return tally & 0xFFFFFFFF


@inline
def sole_of(tally: int) -> int:
    return signed(u64(tally) >> u64(32))


@inline
def stamp_of(vertex: int) -> int:
    """Return what a vertex adds to the tallies of its neighbors."""
    return (signed(vertex) << 32) | 1


@inline
def violation_at(search: Search, index: int) -> tuple[int, int]:
    """Return the vertex and the class of the violation at this place in the list."""
    violation = search.violations[u64(index)]
    return count_of(violation), sole_of(violation)


@inline
def add_violation(search: Search, vertex: int, cls: int) -> None:
    search.violations[u64(search.counters.violations)] = (signed(cls) << 32) | vertex
    search.counters.violations += 1
    search.cells.slot[cls, vertex] = search.counters.violations


@inline
def remove_violation(search: Search, vertex: int, cls: int) -> None:
    search.counters.violations -= 1
    slot, last = search.cells.slot[cls, vertex], search.counters.violations
    last_vertex, last_class = violation_at(search, last)
    search.violations[u32(slot - 1)] = search.violations[u64(last)]
    search.cells.slot[last_class, last_vertex] = slot
    search.cells.slot[cls, vertex] = 0


@inline
def add_debt(search: Search, vertex: int, weight: int) -> None:
    search.vertices.debt[vertex] += weight
    search.vertices.leaving_cost[vertex] -= weight


@inline
def count_unmet(search: Search, vertex: int, cls: int, sign: int) -> None:
    """Enter (sign 1) or strike (sign -1) a need as unmet."""
    add_debt(search, vertex, sign * search.cells.weight[cls, vertex])
    if sign > 0:
        add_violation(search, vertex, cls)
    else:
        remove_violation(search, vertex, cls)


@inline
def count_need(search: Search, vertex: int, cls: int, sign: int) -> None:
    """Account for a need that arises (sign 1) or lapses (sign -1)."""
    tally = search.cells.tally[cls, vertex]
    if count_of(tally) == 0:
        count_unmet(search, vertex, cls, sign)
    else:
        charge_sole(search, vertex, tally, sign * search.cells.weight[cls, vertex])


@inline
def charge_sole(search: Search, vertex: int, tally: int, weight: int) -> None:
    """Add `weight` to the leaving cost of a sole supporter, if `tally` counts just one."""
    is_sole = count_of(tally) == 1
    search.vertices.leaving_cost[u32(sole_of(tally) if is_sole else vertex)] += weight * is_sole
