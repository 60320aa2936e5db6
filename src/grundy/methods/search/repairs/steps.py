"""Make the steps of the search by repairs, from one Grundy coloring to the next."""

from grundy.core.adjacency import Adjacency, vertex_count
from grundy.kernels.arrays import Indices, Longs, signed
from grundy.kernels.compiler import inline, kernel
from grundy.kernels.rng import Rng, random_below
from grundy.methods.search.repairs.candidates import NOBODY, best_repair
from grundy.methods.search.repairs.moves import exchange, exchange_cost, move, open_class
from grundy.methods.search.repairs.start import restart
from grundy.methods.search.repairs.state import HARD, UNUSED, Search, make_search, with_apex
from grundy.methods.search.repairs.violations import count_unmet, violation_at
from grundy.methods.search.repairs.weights import bump, decay, raise_need
from grundy.methods.search.tuning import Tuning

_EXCHANGE_EVERY = 3  # steps
_EXCHANGE_SIZE = 32  # pairs of larger classes are tried less often, in proportion


class RepairSearch:
    """The weighted search by repairs on one subgraph."""

    def __init__(self, graph: Adjacency, limits: Indices, most_classes: int, rng: Rng) -> None:
        self.tables = make_search(with_apex(graph), limits, most_classes, rng)
        self.counters, self.coloring = self.tables.counters, self.tables.vertices.coloring[:-1]

    def restart(self, tuning: Tuning, preference: Longs, colors: Indices) -> None:
        self._tuning = tuning
        restart(self.tables, tuning, preference, colors)

    def drop(self, vertex: int, tenure: int) -> None:
        """Leave `vertex` out, and keep it from its class for `tenure` steps."""
        self.tables.bans[vertex] = max(tenure, self.tables.bans[vertex])
        self.counters["has_bans"] = True

    def advance(self, work: int, steps: int, goal: int) -> bool:
        """Search up to `goal` classes, within the limits, and return whether it has succeeded."""
        return _advance(self.tables, self._tuning, work, steps, goal)


@kernel
def _advance(search: Search, tuning: Tuning, work: int, steps: int, goal: int) -> bool:
    counters = search.counters
    last_work, last_step = counters.work + work, counters.step + steps
    has_succeeded = False
    if counters.has_bans:
        _apply_bans(search)
    while counters.work < last_work and counters.step < last_step:
        counters.step += 1
        counters.work += 20
        if counters.violations == 0:
            _fill(search)
            _record_success(search)
            has_succeeded = True
            if counters.classes >= goal:
                break
            open_class(search, tuning)
            count_unmet(search, vertex_count(search.graph) - 1, counters.classes, 1)
        elif counters.step % _EXCHANGE_EVERY or not _try_exchange(search):
            _repair(search, tuning)
    return has_succeeded


@inline
def _apply_bans(search: Search) -> None:
    for vertex in range(len(search.bans)):
        if search.bans[vertex]:
            _move_with_tabu(search, vertex, signed(UNUSED), signed(search.bans[vertex]))
            search.bans[vertex] = 0
    search.counters.has_bans = False


@inline
def _fill(search: Search) -> None:
    """Give the unused vertices their first-fit classes: each may come to support another."""
    for vertex in search.fill_order:
        is_tabu = search.vertices.tabu_until[vertex] > search.counters.step
        if search.vertices.member_of[vertex] == UNUSED and not is_tabu:
            for cls in search.classes.at_rank[1 : search.counters.classes + 1]:
                if search.cells.tally[cls, vertex] == 0:
                    move(search, signed(vertex), signed(cls))
                    break


@inline
def _record_success(search: Search) -> None:
    counters = search.counters
    if counters.classes > counters.classes_reached:
        counters.last_success = counters.step
    counters.classes_reached = counters.classes
    for vertex in range(vertex_count(search.graph) - 1):
        search.vertices.coloring[vertex] = search.vertices.rank[vertex]


@inline
def _try_exchange(search: Search) -> bool:
    """Exchange two consecutive classes if that costs nothing."""
    classes = search.classes
    if search.counters.classes < 2:
        return False
    rank = 1 + random_below(search.rng, search.counters.classes - 1)
    lower_size = classes.size[classes.at_rank[rank]]
    size = lower_size + classes.size[classes.at_rank[rank + 1]]
    if lower_size == 0 or random_below(search.rng, size) >= _EXCHANGE_SIZE:
        return False
    search.counters.work += 4 * size
    if exchange_cost(search, rank) > 0:
        return False
    exchange(search, rank)
    return True


@inline
def _repair(search: Search, tuning: Tuning) -> None:
    """Repair a random violation if that lowers the cost, and else make violations dearer."""
    chosen = random_below(search.rng, search.counters.violations)
    vertex, cls = violation_at(search, chosen)
    is_apex = vertex == vertex_count(search.graph) - 1
    is_forced = is_apex or random_below(search.rng, tuning.noise) == 0
    best = best_repair(search, vertex, cls, signed(HARD // 2 if is_forced else -1))
    if best.vertex == NOBODY:
        bump(search, tuning, chosen)
        if search.counters.bumps > tuning.memory:
            decay(search, tuning)
        return
    if is_apex and best.cost >= 0:  # all vertices are its candidates, so do not wait for bumps
        raise_need(search, vertex, cls, best.cost + 1)
    tenure = tuning.tenure + random_below(search.rng, tuning.tenure + 1)
    _move_with_tabu(search, best.vertex, best.cls, tenure)


@inline
def _move_with_tabu(search: Search, vertex: int, cls: int, tenure: int) -> None:
    vertices, now = search.vertices, search.counters.step
    vertices.tabu_class[vertex] = vertices.member_of[vertex]
    vertices.tabu_until[vertex], vertices.moved_at[vertex] = now + tenure, now
    move(search, vertex, cls)
