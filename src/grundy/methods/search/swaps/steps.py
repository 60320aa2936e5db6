"""Make the steps of the search by swaps, from one Grundy coloring to the next."""

import numpy as np

from grundy.core.adjacency import Adjacency
from grundy.kernels.arrays import Indices, Longs, signed, u32, u64
from grundy.kernels.compiler import inline, kernel
from grundy.kernels.rng import Rng, random_below
from grundy.kernels.sets import load, lowest, store
from grundy.methods.search.swaps.choice import NOBODY, choose, displaced_by
from grundy.methods.search.swaps.moves import exchange, look_around, move, toggle, weigh
from grundy.methods.search.swaps.state import MOST_LISTED, UNUSED, Swaps, make_swaps
from grundy.methods.search.tuning import Tuning, decayed, increment

_EXCHANGES = 5  # that are tried in each step


class SwapSearch:
    """The weighted search by swaps on one subgraph."""

    def __init__(self, graph: Adjacency, limits: Indices, most_classes: int, rng: Rng) -> None:
        self.tables = make_swaps(graph, limits, most_classes, rng)
        self.counters, self.coloring = self.tables.counters, self.tables.coloring

    def restart(self, tuning: Tuning, preference: Longs, colors: Indices) -> None:
        """Start from a proper partial coloring. Ties go to the vertices of least `preference`."""
        tables, counters, self._tuning = self.tables, self.counters, tuning
        tables.vertices["rank"][:-1], tables.vertices["moved_at"][:-1] = colors, preference
        tables.classes["row"] = np.arange(len(tables.classes))
        tables.weights[:], tables.fill_order[:] = tuning.need_weight, np.argsort(-preference)
        counters["classes"], counters["empty_weight"] = colors.max(), tuning.need_weight
        counters["bumps"] = counters["classes_reached"] = 0
        counters["last_success"], counters["is_stale"] = counters["step"], True

    def drop(self, vertex: int, tenure: int) -> None:
        """Leave `vertex` out, and keep it from its class for `tenure` steps."""
        dropped = self.tables.vertices[vertex]
        dropped["tabu_row"] = self.tables.classes[dropped["rank"]]["row"]
        dropped["tabu_until"], dropped["rank"] = self.counters["step"] + tenure, UNUSED
        self.counters["is_stale"] = True

    def advance(self, work: int, steps: int, goal: int) -> bool:
        """Search up to `goal` classes, within the limits, and return whether it has succeeded."""
        return _advance(self.tables, self._tuning, work, steps, goal)


@kernel
def _advance(search: Swaps, tuning: Tuning, work: int, steps: int, goal: int) -> bool:
    counters = search.counters
    last_work, last_step = counters.work + work, counters.step + steps
    has_succeeded = False
    if counters.is_stale:
        _derive_sets(search)
    while counters.work < last_work and counters.step < last_step:
        counters.step += 1
        counters.work += 200 + counters.classes * len(search.classes[0].seen)
        if counters.classes > 1:
            for _ in range(_EXCHANGES):
                _try_exchange(search, 1 + random_below(search.rng, counters.classes - 1))
        _list_unmet(search)
        if counters.listed:
            _repair(search, tuning)
            continue
        _record_success(search)
        has_succeeded = True
        if counters.classes >= goal:
            break
        counters.classes += 1
        counters.empty_weight = tuning.need_weight
    return has_succeeded


@inline
def _derive_sets(search: Swaps) -> None:
    """Compute all sets of the classes and the vertices from the vertices' ranks."""
    above = nobody = load(search.vertices[-1].around)
    for cls in search.classes:
        store(cls.members, nobody)
        store(cls.seen, nobody)
    for vertex in search.vertices[:-1]:
        store(vertex.missing, load(search.classes[-1].lower) | load(search.classes[-1].itself))
        if vertex.rank != UNUSED:
            toggle(search.classes[vertex.rank].members, load(vertex.itself))
    for rank in range(len(search.classes) - 1, 0, -1):
        store(search.classes[rank].above, above)
        above |= load(search.classes[rank].members)
        look_around(search, rank)
    search.counters.is_stale = False


@inline
def _try_exchange(search: Swaps, rank: int) -> None:
    """Exchange two consecutive classes if that costs nothing."""
    lower, upper = search.classes[u64(rank)], search.classes[u64(rank + 1)]
    gain = weigh(search, load(upper.members) & ~load(lower.seen), lower)
    members = load(lower.members)
    if members and weigh(search, members & ~load(upper.seen), upper) <= gain:
        exchange(search, rank)


@inline
def _list_unmet(search: Swaps) -> None:
    """List the unmet needs.

    An empty class counts as a need of NOBODY, or it would be too cheap near the top.
    """
    count = 0
    for rank in range(1, search.counters.classes + 1):
        cls = search.classes[u64(rank)]
        if not load(cls.members):
            search.unmet[u64(count % MOST_LISTED)] = rank << 16 | NOBODY
            count += 1
        for vertex in load(cls.above) & ~load(cls.seen):
            search.unmet[u64(count % MOST_LISTED)] = rank << 16 | vertex
            count += 1
    search.counters.listed = min(count, MOST_LISTED)


@inline
def _record_success(search: Swaps) -> None:
    """Store the coloring, after giving unused vertices their first-fit classes as supporters."""
    counters = search.counters
    for vertex in search.fill_order:
        unused = search.vertices[vertex]
        if unused.rank == UNUSED and unused.tabu_until <= counters.step:
            rank = lowest(load(unused.missing))
            if rank <= counters.classes:
                move(search, signed(vertex), rank)
        search.coloring[vertex] = unused.rank
    if counters.classes > counters.classes_reached:
        counters.last_success = counters.step
    counters.classes_reached = counters.classes


@inline
def _repair(search: Swaps, tuning: Tuning) -> None:
    """Make the best move for a random unmet need, or make them all dearer, or both."""
    best = search.counters
    need = signed(search.unmet[random_below(search.rng, best.listed)])
    choose(search, need & 0xFFFF, need >> 16, tuning.slack, tuning.reach)
    if best.cost >= 0:
        _bump(search, tuning)
    if best.vertex != NOBODY and (best.cost < 0 or random_below(search.rng, tuning.noise) == 0):
        mover = search.vertices[best.vertex]
        displaced = displaced_by(search, mover, search.classes[best.rank])
        if displaced < len(search.coloring):
            _move_with_tabu(search, tuning, displaced, mover.rank if best.is_swap else UNUSED)
        _move_with_tabu(search, tuning, signed(best.vertex), signed(best.rank))


@inline
def _bump(search: Swaps, tuning: Tuning) -> None:
    """Raise the weight of each unmet need, and now and then let all weights decay."""
    counters, weights, start = search.counters, search.weights, tuning.need_weight
    for need in search.unmet[: counters.listed]:
        rise = increment(tuning, need >> 16, counters.classes)
        if need & 0xFFFF == NOBODY:
            counters.empty_weight += rise
        else:
            weights[u32(search.classes[need >> 16].row), need & 0xFFFF] += rise
    counters.bumps += counters.listed
    if counters.bumps > tuning.memory:
        counters.bumps, counters.empty_weight = 0, decayed(counters.empty_weight, start)
        for row in range(1, counters.classes + 1):
            for vertex in range(weights.shape[1]):
                weights[row, vertex] = decayed(weights[row, vertex], start)


@inline
def _move_with_tabu(search: Swaps, tuning: Tuning, vertex: int, rank: int) -> None:
    mover, now = search.vertices[u64(vertex)], search.counters.step
    mover.tabu_row, mover.moved_at = search.classes[u64(mover.rank)].row, now
    mover.tabu_until = now + tuning.tenure + random_below(search.rng, tuning.tenure + 1)
    move(search, vertex, rank)
