"""Find sets that a fractional packing of classes hits more than once. The search is greedy."""

from grundy.core.matrix import Matrix, around, neighborhood, nobody, only
from grundy.kernels.arrays import Longs, Records, signed
from grundy.kernels.compiler import inline, kernel, routine
from grundy.kernels.sets import VertexSet, load
from grundy.methods.provers.prices.items import fill_item
from grundy.methods.provers.prices.simplex import PRICE_UNIT

_OVERFULL = PRICE_UNIT * 102 // 100


@kernel
def find_sets(matrix: Matrix, classes: Records, gains: Longs, hit: Longs, found: Records) -> int:
    """Fill `found` with overfull sets, with their loads as `price`, and return their number.

    One is grown from each class, and one from each of their vertices.
    """
    used, count = nobody(matrix), 0
    for item in classes:
        used |= load(item.members)
        count += _grow(matrix, classes, load(item.members), gains, hit, found[count:])
    for vertex in used:
        count += _grow(matrix, classes, only(matrix, vertex), gains, hit, found[count:])
    return count


@routine
def _grow(
    matrix: Matrix, classes: Records, members: VertexSet, gains: Longs, hit: Longs, found: Records
) -> int:
    """Grow a set by the vertex that raises its load most, and return 1 if it gets overfull."""
    near = neighborhood(matrix, members)
    while True:
        candidates, total, hit_count = nobody(matrix), 0, 0
        for index in range(len(classes)):
            item = classes[index]
            if load(item.members) & near:
                continue
            if load(item.members) & members:
                hit[hit_count] = index
                hit_count += 1
                total += item.price
                continue
            for vertex in load(item.members) & ~candidates:
                gains[vertex] = 0
            candidates |= load(item.members)
            for vertex in load(item.members):
                gains[vertex] += item.price
        # A set of one vertex is never overfull, so it takes a second even at a loss.
        least = -10 * PRICE_UNIT if len(members) == 1 else 0
        best = _best_vertex(matrix, classes, candidates, gains, hit[:hit_count], least)
        if best < 0:
            fill_item(matrix, found[0], members, False, total)
            return 1 if total > _OVERFULL else 0
        members |= only(matrix, best)
        near |= around(matrix, best)


@inline
def _best_vertex(
    matrix: Matrix, classes: Records, candidates: VertexSet, gains: Longs, hit: Longs, least: int
) -> int:
    """Return the candidate that gains most, less the classes that it loses, or -1."""
    best, highest = -1, signed(least)
    for vertex in candidates:
        gain = gains[vertex]
        for index in hit:
            if gain <= highest:
                break
            if load(classes[index].near) & only(matrix, vertex):
                gain -= classes[index].price
        if gain > highest:
            best, highest = signed(vertex), gain
    return best
