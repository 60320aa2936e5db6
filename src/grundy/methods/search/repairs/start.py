"""Fill the tables of the weighted search for a given coloring."""

import numpy as np

from grundy.core.adjacency import neighbors
from grundy.kernels.arrays import Indices, Longs, signed, update
from grundy.kernels.bits import bit
from grundy.kernels.compiler import kernel
from grundy.methods.search.repairs.moves import link, open_class
from grundy.methods.search.repairs.state import UNUSED, Search
from grundy.methods.search.repairs.violations import add_violation, count_of, stamp_of
from grundy.methods.search.repairs.weights import recount_costs
from grundy.methods.search.tuning import Tuning


def restart(search: Search, tuning: Tuning, preference: Longs, colors: Indices) -> None:
    """Start from `colors`, of which any may be 0. Ties go to the vertices of least `preference`."""
    vertices, classes, counters = search.vertices, search.classes, search.counters
    classes.rank[-1] = len(classes.rank) - 1
    vertices.member_of[:] = vertices.rank[:] = np.append(colors, classes.rank[-1])
    vertices.missing[:], classes.below[:] = 0, 0
    vertices.moved_at[:-1], search.arc_weight[:] = preference, tuning.conflict_weight
    search.fill_order[:] = np.argsort(-preference)
    update(
        counters, classes=0, violations=0, bumps=0, classes_reached=0, last_success=counters["step"]
    )
    _load(search, tuning, signed(colors.max()))


@kernel
def _load(search: Search, tuning: Tuning, num_classes: int) -> None:
    """Fill the tables from the vertices' classes, which is much quicker than moving each in."""
    vertices, cells = search.vertices, search.cells
    for _ in range(num_classes):
        open_class(search, tuning)
    for vertex, own in enumerate(vertices.member_of):
        for neighbor in neighbors(search.graph, vertex):
            cls = vertices.member_of[neighbor]
            if UNUSED < cls <= num_classes:
                cells.tally[cls, vertex] += stamp_of(neighbor)
                vertices.missing[vertex, cls >> 6] &= ~bit(cls)
        for cls in range(1, min(own, num_classes) + 1):
            if (count_of(cells.tally[cls, vertex]) > 0) == (cls == own):
                add_violation(search, vertex, cls)
        if UNUSED < own <= num_classes:
            link(search, vertex, signed(own))
    recount_costs(search)
