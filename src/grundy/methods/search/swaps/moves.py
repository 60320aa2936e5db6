"""Changes to the classes."""

from grundy.kernels.arrays import Record, signed, u32, u64
from grundy.kernels.compiler import inline, routine
from grundy.kernels.sets import VertexSet, load, store
from grundy.methods.search.swaps.state import UNUSED, Swaps


@inline
def toggle(field: Record, vertices: VertexSet) -> None:
    store(field, load(field) ^ vertices)


@routine
def move(search: Swaps, vertex: int, rank: int) -> None:
    mover = search.vertices[u64(vertex)]
    old, itself = signed(mover.rank), load(mover.itself)
    mover.rank = rank
    for passed in range(max(1, min(old, rank)), max(old, rank)):
        toggle(search.classes[u64(passed)].above, itself)
    for changed in (old, rank):
        if changed != UNUSED:
            toggle(search.classes[u64(changed)].members, itself)
            look_around(search, changed)


@routine
def look_around(search: Swaps, rank: int) -> None:
    """Derive who sees the class from its members."""
    cls = search.classes[u64(rank)]
    seen = twice = load(search.vertices[-1].around)
    for member in load(cls.members):
        around = load(search.vertices[u64(member)].around)
        twice |= seen & around
        seen |= around
    _note_change(search, seen ^ load(cls.seen), load(cls.itself))
    store(cls.seen, seen)
    store(cls.once, seen & ~twice)


@inline
def _note_change(search: Swaps, vertices: VertexSet, ranks: VertexSet) -> None:
    for vertex in vertices:
        toggle(search.vertices[u64(vertex)].missing, ranks)


@inline
def exchange(search: Swaps, rank: int) -> None:
    """Let the classes at `rank` and the next change places."""
    lower, upper = search.classes[u64(rank)], search.classes[u64(rank + 1)]
    _note_change(
        search, load(lower.seen) ^ load(upper.seen), load(lower.itself) | load(upper.itself)
    )
    both = load(lower.members) | load(upper.members)
    for member in both:
        search.vertices[u64(member)].rank = 2 * rank + 1 - search.vertices[u64(member)].rank
    toggle(lower.above, both)
    _exchange_sets(lower.members, upper.members)
    _exchange_sets(lower.seen, upper.seen)
    _exchange_sets(lower.once, upper.once)
    lower.row, upper.row = upper.row, lower.row


@inline
def _exchange_sets(one: Record, other: Record) -> None:
    difference = load(one) ^ load(other)
    toggle(one, difference)
    toggle(other, difference)


@inline
def weigh(search: Swaps, vertices: VertexSet, cls: Record) -> int:
    """Return the total weight of these vertices' needs of a class."""
    total = 0
    for vertex in vertices:
        total += search.weights[u32(cls.row), u64(vertex)]
    return total
