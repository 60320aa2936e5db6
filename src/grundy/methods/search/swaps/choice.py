"""Choose the cheapest move that gives a vertex a neighbor in a class that it lacks.

Weighing a move takes long. So the needs that each would break are first only counted.
Tests that cannot be foreseen are joined by `&` and `|`, or added up, which takes no branch.
"""

from grundy.kernels.arrays import Record, signed, u32, u64
from grundy.kernels.compiler import inline
from grundy.kernels.rng import random_below
from grundy.kernels.sets import VertexSet, load, lowest
from grundy.methods.search.swaps.moves import weigh
from grundy.methods.search.swaps.state import UNUSED, Swaps

NOBODY = 0xFFFF
_BARRED = 2**30
_FIRST_MEMBERS = 12  # random vertices that are considered for an empty class


@inline
def choose(search: Swaps, needy: int, rank: int, slack: int, reach: int) -> None:
    """Find the best move for one unmet need, and leave it in the counters.

    The need of NOBODY is that of an empty class for a member.
    """
    counters, cls = search.counters, search.classes[u64(rank)]
    counters.options, counters.fewest, counters.cost, counters.vertex = 0, _BARRED, _BARRED, NOBODY
    if needy == NOBODY:
        entrants = load(cls.members)
        for _ in range(_FIRST_MEMBERS):
            entrants |= load(search.vertices[random_below(search.rng, len(search.coloring))].itself)
    else:
        entrants = load(search.vertices[needy].around) & (load(cls.once) | ~load(cls.seen))
    for vertex in entrants & load(cls.able):
        _count(search, vertex, rank, slack)
    if needy != NOBODY:  # a need also lapses when its vertex moves down
        itself = load(search.vertices[needy].itself)
        _count(search, needy, signed(UNUSED), slack)
        for lower in range(max(1, rank - reach), rank + 1):
            if itself & (load(search.classes[lower].once) | ~load(search.classes[lower].seen)):
                _count(search, needy, lower, slack)
    for option in search.options[: counters.options]:
        if min(option.leaving, option.swapping) <= counters.fewest + slack:
            _weigh_option(search, option, counters.fewest + slack)


@inline
def displaced_by(search: Swaps, mover: Record, cls: Record) -> int:
    """Return the mover's one neighbor in the class, or else the last vertex, which is nobody."""
    neighbors = load(mover.around) & load(cls.members)
    return lowest(neighbors) if neighbors else len(search.coloring)


@inline
def _hinging_on(cls: Record, member: Record) -> VertexSet:
    """Return the vertices whose need of the class only this member meets."""
    return load(cls.above) & load(cls.once) & load(member.around)


@inline
def _closed(vertex: Record) -> VertexSet:
    return load(vertex.around) | load(vertex.itself)


@inline
def _new_needs(vertex: Record, old: Record, new: Record) -> VertexSet:
    """Return the ranks that a vertex would newly lack if it moved up from `old` to `new`."""
    return load(vertex.missing) & load(new.lower) & ~load(old.lower)


@inline
def _is_tabu(search: Swaps, vertex: Record, cls: Record) -> bool:
    return bool((vertex.tabu_row == cls.row) & (vertex.tabu_until > search.counters.step))


@inline
def _count(search: Swaps, vertex: int, rank: int, slack: int) -> None:
    """List the moves of `vertex` to `rank`, unless they break far more needs than another."""
    counters, mover, new = search.counters, search.vertices[u64(vertex)], search.classes[u64(rank)]
    old = search.classes[u64(mover.rank)]
    broken, most = len(_new_needs(mover, old, new)), counters.fewest + slack + 1
    counters.work += 6
    if (broken > most) | _is_tabu(search, mover, new):
        return
    other = search.vertices[u64(displaced_by(search, mover, new))]
    broken += len(_hinging_on(new, other) & ~_closed(mover))
    counters.work += 8 + 4 * len(mover.around)
    if broken > most:
        return
    hole = _hinging_on(old, mover) & ~load(other.itself)
    leaving, swapping = broken + len(hole), _BARRED
    fits = not load(old.members) & load(other.around) & ~load(mover.itself)
    if fits & (other.rank != UNUSED) & (mover.rank != UNUSED) & ~_is_tabu(search, other, old):
        swapping = broken + len(hole & ~load(other.around)) + len(_new_needs(other, new, old)) - 1
    counters.fewest = min(counters.fewest, leaving, swapping)
    option = search.options[u64(counters.options)]
    option.vertex, option.rank, option.leaving, option.swapping = vertex, rank, leaving, swapping
    counters.options += min(leaving, swapping) <= counters.fewest + slack


@inline
def _weigh_option(search: Swaps, option: Record, most_broken: int) -> None:
    counters, vertex, rank = search.counters, signed(option.vertex), signed(option.rank)
    mover, new = search.vertices[u64(vertex)], search.classes[u64(rank)]
    displaced, old = displaced_by(search, mover, new), search.classes[u64(mover.rank)]
    other = search.vertices[u64(displaced)]
    counters.work += 40 + 6 * len(mover.around)
    cost = (
        _shift_cost(search, vertex, signed(mover.rank), rank)
        + weigh(search, _hinging_on(new, other) & ~_closed(mover), new)
        - weigh(search, _unmet(new) & load(mover.around), new)
    )
    hole = _hinging_on(old, mover) & ~load(other.itself)
    if option.swapping <= most_broken:
        # The one that moves up seems to lack its old class, where the other now stands.
        riser, left = (vertex, old.row) if rank > mover.rank else (displaced, new.row)
        swapping = (
            _shift_cost(search, displaced, rank, signed(mover.rank))
            - search.weights[u32(left), u64(riser)]
            + weigh(search, hole & ~load(other.around), old)
            - weigh(search, _unmet(old) & load(other.around), old)
        )
        _consider(search, option, cost + swapping, is_swap=True)
    if option.leaving <= most_broken:
        cost += _shift_cost(search, displaced, rank, signed(UNUSED)) + weigh(search, hole, old)
        empties = load(old.members) == load(mover.itself)
        fills = (rank != UNUSED) & (not load(new.members))
        more_empty = signed(empties) - signed(fills)
        _consider(search, option, cost + counters.empty_weight * more_empty, is_swap=False)


@inline
def _unmet(cls: Record) -> VertexSet:
    return load(cls.above) & ~load(cls.seen)


@inline
def _shift_cost(search: Swaps, vertex: int, old: int, new: int) -> int:
    """Return the change in the weight of a vertex's own unmet needs if it changed its rank."""
    passed = load(search.classes[u64(old)].lower) ^ load(search.classes[u64(new)].lower)
    total = 0
    for rank in load(search.vertices[u64(vertex)].missing) & passed:
        total += search.weights[u32(search.classes[u64(rank)].row), u64(vertex)]
    return total if new > old else -total


@inline
def _consider(search: Swaps, option: Record, cost: int, is_swap: bool) -> None:
    """Keep this move if it is the cheapest so far.

    On a tie, the vertex that has been unmoved for longest wins.
    """
    best, vertices = search.counters, search.vertices
    if cost < best.cost or (
        cost == best.cost and vertices[option.vertex].moved_at < vertices[best.vertex].moved_at
    ):
        best.cost, best.vertex, best.rank, best.is_swap = cost, option.vertex, option.rank, is_swap
