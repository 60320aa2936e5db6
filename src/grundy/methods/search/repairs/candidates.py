"""Choose the cheapest move that repairs one violation."""

from typing import NamedTuple

from grundy.core.adjacency import degree, neighbors, vertex_count
from grundy.kernels.arrays import signed, u32, u64
from grundy.kernels.bits import keep_rolled, lowest_bit, without_lowest_bit
from grundy.kernels.compiler import inline
from grundy.methods.search.repairs.state import UNUSED, Search
from grundy.methods.search.repairs.violations import count_of, sole_of, violation_at

NOBODY = -1


class Move(NamedTuple):
    cost: int  # the change in violated weight
    vertex: int
    cls: int


@inline
def best_repair(search: Search, vertex: int, cls: int, highest_cost: int) -> Move:
    """Return the best move of at most `highest_cost`. Its vertex is NOBODY if there is none."""
    best = Move(highest_cost, signed(NOBODY), signed(UNUSED))
    is_conflict = search.vertices.member_of[vertex] == cls
    if not is_conflict:
        best = _best_supporter(search, vertex, cls, best)
    if vertex < vertex_count(search.graph) - 1:
        # A need lapses when its vertex moves down. Both ends of a conflict are in the list.
        highest = search.counters.classes if is_conflict else search.classes.rank[cls]
        best = _best_class(search, vertex, highest, best)
        if is_conflict and count_of(search.cells.tally[cls, vertex]) == 1:
            best = _best_class(search, sole_of(search.cells.tally[cls, vertex]), highest, best)
    return best


@inline
def _better(search: Search, best: Move, cost: int, vertex: int, cls: int) -> Move:
    """Return the cheaper move that is not tabu, or on a tie that of the vertex longest unmoved."""
    vertices = search.vertices
    if vertices.tabu_class[vertex] == cls and vertices.tabu_until[vertex] > search.counters.step:
        return best
    is_first = best.vertex == NOBODY or vertices.moved_at[vertex] < vertices.moved_at[best.vertex]
    if cost < best.cost or (cost == best.cost and is_first):
        return Move(signed(cost), signed(vertex), signed(cls))
    return best


@inline
def _best_supporter(search: Search, needy: int, cls: int, best: Move) -> Move:
    """Return the best move of a neighbor of `needy` into the class, or `best`."""
    vertices, gains = search.vertices, search.gain_by_vertex
    has_gains = _count_gains(search, needy, cls)
    own_gain, rank = search.cells.weight[cls, needy], search.classes.rank[cls]
    clash = search.cells.clash[cls]
    for vertex in neighbors(search.graph, needy):
        keep_rolled()
        cost = vertices.leaving_cost[vertex] + clash[vertex] - gains[vertex] - own_gain
        if cost <= best.cost and vertices.limit[vertex] >= rank:
            cost += _new_debt(search, vertex, cls, best.cost - cost)
            if cost <= best.cost:
                best = _better(search, best, cost, vertex, cls)
    if has_gains:
        _clear_gains(search, needy, cls)
    search.counters.work += 3 * degree(search.graph, needy)
    return best


@inline
def _new_debt(search: Search, vertex: int, cls: int, enough: int) -> int:
    """Return the weight of the needs that `vertex` would not meet in a class.

    The sum stops once it is above `enough`.
    """
    debt = 0
    for word in range(search.classes.below.shape[1]):
        unmet = search.vertices.missing[vertex, word] & search.classes.below[cls, word]
        while unmet:
            debt += signed(search.cells.weight[u32(64 * word + lowest_bit(unmet)), vertex])
            if debt > enough:
                return debt
            unmet = without_lowest_bit(unmet)
    return debt


@inline
def _has_many_violations(search: Search, needy: int) -> bool:
    return bool(search.counters.violations > 4 * degree(search.graph, needy) + 64)


@inline
def _count_gains(search: Search, needy: int, cls: int) -> bool:
    """Sum for each neighbor of `needy` the weights of the other needs that it would meet.

    Return whether there may be any.
    """
    graph, cells, gains = search.graph, search.cells, search.gain_by_vertex
    if _has_many_violations(search, needy):
        for vertex in neighbors(graph, needy)[:-1]:
            for other in neighbors(graph, vertex):
                if cells.slot[cls, other] and other != needy and cells.tally[cls, other] == 0:
                    gains[vertex] += cells.weight[cls, other]
            search.counters.work += 2 * degree(graph, vertex)
        return True
    has_gains = False
    for index in range(search.counters.violations):
        keep_rolled()
        other, needed = violation_at(search, index)
        if needed == cls and other != needy and cells.tally[cls, other] == 0:
            has_gains, weight = True, cells.weight[cls, other]
            for vertex in neighbors(graph, other):
                gains[vertex] += weight
            search.counters.work += degree(graph, other)
    search.counters.work += search.counters.violations
    return has_gains


@inline
def _clear_gains(search: Search, needy: int, cls: int) -> None:
    graph, gains = search.graph, search.gain_by_vertex
    if len(gains) <= 32 * degree(graph, needy):
        gains[:] = 0
    elif _has_many_violations(search, needy):
        for vertex in neighbors(graph, needy):
            gains[vertex] = 0
    else:
        for index in range(search.counters.violations):
            other, needed = violation_at(search, index)
            if needed == cls:
                for vertex in neighbors(graph, other):
                    gains[vertex] = 0


@inline
def _best_class(search: Search, vertex: int, highest: int, best: Move) -> Move:
    """Return the best move of `vertex` to a class up to rank `highest`, or `best`."""
    vertices, cells, gains = search.vertices, search.cells, search.gain_by_class
    total_gain = 0
    for neighbor in neighbors(search.graph, vertex):
        keep_rolled()
        if vertices.debt[neighbor]:
            total_gain += _add_unmet_needs(search, neighbor)
    cost = signed(vertices.leaving_cost[vertex])
    for rank in range(min(highest, vertices.limit[vertex]) + 1):
        keep_rolled()
        if cost - total_gain > best.cost:
            break
        cls = search.classes.at_rank[rank]
        here = cost + cells.clash[cls, vertex] - gains[cls]
        if here <= best.cost and rank != vertices.rank[vertex]:
            best = _better(search, best, here, vertex, cls)
        # Multiplied, to avoid a branch.
        cost += cells.weight[cls, vertex] * (cells.clash[cls, vertex] == 0)
    if total_gain:
        gains[:] = 0
    search.counters.work += degree(search.graph, vertex) + 2 * highest
    return best


@inline
def _add_unmet_needs(search: Search, vertex: int) -> int:
    """Add the weights of a vertex's unmet needs to `gain_by_class`, and return their sum."""
    below = search.classes.below[search.vertices.member_of[vertex]]
    for word in range(len(below)):
        unmet = search.vertices.missing[vertex, word] & below[word]
        while unmet:
            cls = u64(64 * word + lowest_bit(unmet))
            search.gain_by_class[cls] += search.cells.weight[cls, vertex]
            unmet = without_lowest_bit(unmet)
    return signed(search.vertices.debt[vertex])
