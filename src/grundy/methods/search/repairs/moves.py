"""Move vertices and exchange classes, keeping every table current."""

from grundy.core.adjacency import arcs, degree, vertex_count
from grundy.kernels.arrays import signed, u32, u64
from grundy.kernels.bits import bit, keep_rolled
from grundy.kernels.compiler import inline, routine
from grundy.methods.search.repairs.state import END, UNUSED, Search
from grundy.methods.search.repairs.violations import (
    add_violation,
    charge_sole,
    count_need,
    count_of,
    count_unmet,
    remove_violation,
    stamp_of,
)
from grundy.methods.search.tuning import Tuning


@routine
def move(search: Search, vertex: int, new: int) -> None:
    """Put `vertex` into the class `new`, in O(degree + k)."""
    vertex, new = signed(u32(vertex)), signed(u32(new))  # lets the compiler see that they are >= 0
    vertices, classes, clash = search.vertices, search.classes, search.cells.clash
    old = signed(vertices.member_of[vertex])
    old_rank, new_rank = classes.rank[old], classes.rank[new]
    if old != UNUSED:
        if clash[old, vertex]:
            remove_violation(search, vertex, old)
        _unlink(search, vertex, old)
        _update_neighbors(search, vertex, old, -1)
    sign = 1 if new_rank > old_rank else -1
    for rank in range(max(1, min(old_rank, new_rank)), max(old_rank, new_rank)):
        keep_rolled()
        count_need(search, vertex, signed(classes.at_rank[rank]), sign)
    vertices.member_of[vertex], vertices.rank[vertex] = new, new_rank
    vertices.leaving_cost[vertex] = -vertices.debt[vertex] - clash[new, vertex]
    if new != UNUSED:
        if clash[new, vertex]:
            add_violation(search, vertex, new)
        link(search, vertex, new)
        _update_neighbors(search, vertex, new, 1)
    search.counters.work += 6 * degree(search.graph, vertex) + 3 * abs(new_rank - old_rank)


@inline
def _update_neighbors(search: Search, vertex: int, cls: int, sign: int) -> None:
    """Tell the neighbors that `vertex` has joined (sign 1) or left (sign -1) the class.

    This is the hottest loop of the search. Its tests cannot be foreseen, so it multiplies by them.
    """
    vertices, cells = search.vertices, search.cells
    rank, stamp = search.classes.rank[cls], sign * stamp_of(vertex)
    for arc in arcs(search.graph, vertex):
        keep_rolled()
        neighbor = search.graph.targets[arc]
        before = cells.tally[cls, neighbor]
        cells.tally[cls, neighbor] = before + stamp
        cells.clash[cls, neighbor] += sign * search.arc_weight[arc]
        others = before if sign > 0 else before + stamp
        is_alone, has_need = count_of(others) == 0, vertices.rank[neighbor] > rank
        vertices.missing[neighbor, cls >> 6] ^= bit(cls) * u64(is_alone)
        charge_sole(search, neighbor, others, -sign * has_need * cells.weight[cls, neighbor])
        # One rare branch: a need that hinges on `vertex` costs more work, and so does a conflict.
        if (is_alone & has_need) | (vertices.rank[neighbor] == rank):
            if has_need:
                count_unmet(search, neighbor, cls, -sign)
                vertices.leaving_cost[vertex] += sign * cells.weight[cls, neighbor]
                continue
            vertices.leaving_cost[neighbor] -= sign * search.arc_weight[arc]
            if is_alone and sign > 0:
                add_violation(search, neighbor, cls)
            elif is_alone:
                remove_violation(search, neighbor, cls)


@inline
def link(search: Search, vertex: int, cls: int) -> None:
    vertices, first = search.vertices, search.classes.first_member[cls]
    vertices.next_member[vertex], vertices.previous_member[vertex] = first, END
    if first != END:
        vertices.previous_member[first] = vertex
    search.classes.first_member[cls] = vertex
    search.classes.size[cls] += 1


@inline
def _unlink(search: Search, vertex: int, cls: int) -> None:
    vertices = search.vertices
    before, after = vertices.previous_member[vertex], vertices.next_member[vertex]
    if before == END:
        search.classes.first_member[cls] = after
    else:
        vertices.next_member[before] = after
    if after != END:
        vertices.previous_member[after] = before
    search.classes.size[cls] -= 1


@inline
def exchange_cost(search: Search, rank: int) -> int:
    """Return the change in violated weight if the classes at `rank` and the next changed places."""
    lower, upper = search.classes.at_rank[rank], search.classes.at_rank[rank + 1]
    return _unmet_weight(search, lower, upper) - _unmet_weight(search, upper, lower)


@inline
def _unmet_weight(search: Search, cls: int, needed: int) -> int:
    weight, member = 0, search.classes.first_member[cls]
    while member != END:
        need = search.cells.weight[needed, u32(member)]
        weight += need if search.cells.tally[needed, u32(member)] == 0 else 0
        member = search.vertices.next_member[u32(member)]
    return weight


@inline
def exchange(search: Search, rank: int) -> None:
    """Let the classes at `rank` and the next change places. No vertex changes its class."""
    lower, upper = search.classes.at_rank[rank], search.classes.at_rank[rank + 1]
    _pass_class(search, lower, upper, 1)
    _pass_class(search, upper, lower, -1)


@inline
def _pass_class(search: Search, cls: int, passed: int, sign: int) -> None:
    classes = search.classes
    classes.rank[cls] += sign
    classes.at_rank[classes.rank[cls]] = cls
    classes.below[cls, passed >> 6] ^= bit(passed)
    member = classes.first_member[cls]
    while member != END:
        search.vertices.rank[u32(member)] += sign
        count_need(search, signed(u32(member)), signed(passed), sign)
        member = search.vertices.next_member[u32(member)]


@routine
def open_class(search: Search, tuning: Tuning) -> None:
    """Add an empty class on top. The caller enters the apex's need of it."""
    classes, cells, apex = search.classes, search.cells, vertex_count(search.graph) - 1
    search.counters.classes += 1
    new, below_apex = search.counters.classes, classes.below[-1]
    cells.tally[new], cells.clash[new], cells.slot[new] = 0, 0, 0
    cells.weight[new], cells.weight[new, apex] = tuning.need_weight, tuning.apex_weight
    classes.first_member[new], classes.size[new] = END, 0
    classes.rank[new], classes.at_rank[new] = new, new
    for word in range(len(below_apex)):
        classes.below[new, word] = below_apex[word]
    below_apex[new >> 6] |= bit(new)
    for vertex in range(apex + 1):
        search.vertices.missing[vertex, new >> 6] |= bit(new)
    search.counters.work += 8 * apex
