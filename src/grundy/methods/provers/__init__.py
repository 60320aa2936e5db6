"""List the provers, and the pieces that each suits.

Each has a generator `run(piece, task, worker)` of findings. Their arguments are in
docs/internals/bounds.md.
"""

from grundy.core.decomposition.nodes import Piece
from grundy.core.matrix import SET_VERTICES
from grundy.methods.activity import ANY_SIZE, Activity, Threads
from grundy.methods.protocol import SMALL, TINY
from grundy.methods.provers import loaders

_WIDE_SETS = 1024  # vertices, for the provers that gain even from slow bit sets
_LARGE_CLIQUE = 20  # vertices; a smaller one is left to the descent
_DENSE = 0.75  # beyond it, `pairs` and `packing` leave `chains` and `hubs` nothing to win


def _up_to(most: int) -> range:
    """Return the sizes up to `most`, without the tiny ones that are left to peeling."""
    return range(TINY + 1, most + 1)


def _density(piece: Piece) -> float:
    return len(piece.graph.targets) / piece.graph.size**2


def _class_size(piece: Piece) -> float:
    """Return the mean size of a class at the bound. Counting vertices helps only if it is small."""
    return piece.graph.size / piece.bound


def _needs_connection(piece: Piece) -> bool:
    """Return whether some order meets the bound, but no connected one is known to."""
    return piece.connected and not piece.plain_target and piece.components.number == 1


def _setup_of_chains(piece: Piece) -> float:
    """Return the slices that `chains` needs to bound the cliques, before it can prove more."""
    return 450 * (piece.graph.size / 1000) ** 3


def _setup_of_packing(piece: Piece) -> float:
    """Return the slices that the relaxation needs to fall below the quick bounds."""
    return min(piece.graph.size**2 / 200, 1200) if _density(piece) >= 0.93 else 0


PEELING = Activity(
    name="peeling",
    load=loaders.peeling,
    sizes=range(SET_VERTICES + 1),
    suits=lambda piece: piece.components.number == 1,
    threads=Threads.TOGETHER,
)
DESCENT = Activity(
    name="descent",
    load=loaders.descent,
    sizes=_up_to(SET_VERTICES),
    threads=Threads.TOGETHER,
)
PROVERS = [
    PEELING,
    DESCENT,
    Activity(
        name="sparse-descent",
        load=loaders.sparse_descent,
        sizes=ANY_SIZE[SET_VERTICES + 1 :],
        threads=Threads.TOGETHER,
    ),
    Activity(
        name="large-clique",
        load=loaders.large_clique,
        sizes=range(SMALL + 1, 100_001),
        suits=lambda piece: 0 < 10 * (piece.bound - piece.value) <= piece.value - _LARGE_CLIQUE,
        threads=Threads.ALONE,
    ),
    Activity(
        name="components",
        load=loaders.components,
        suits=lambda piece: piece.components.number > 1,
        threads=Threads.ALONE,
    ),
    Activity(
        name="blocks",  # as users see it in `bound_by`
        load=loaders.block_tree,
        sizes=_up_to(100_000),
        suits=lambda piece: piece.connected,
        threads=Threads.ALONE,
    ),
    Activity(
        name="first-class",
        load=loaders.first_class,
        sizes=_up_to(_WIDE_SETS),
        suits=_needs_connection,
        threads=Threads.ALONE,
    ),
    Activity(
        name="matching",
        load=loaders.matching,
        sizes=_up_to(SET_VERTICES),
        suits=lambda piece: _class_size(piece) < 2,
        threads=Threads.ALONE,
    ),
    Activity(
        name="pairs",
        load=loaders.pairs,
        sizes=_up_to(SET_VERTICES),
        suits=lambda piece: _class_size(piece) < 2.2,
        threads=Threads.TOGETHER,
    ),
    Activity(
        name="chains",
        load=loaders.chains,
        sizes=_up_to(_WIDE_SETS),
        suits=lambda piece: _class_size(piece) < 2.8 and _density(piece) < _DENSE,
        setup=_setup_of_chains,
        threads=Threads.TOGETHER,
    ),
    Activity(
        name="packing",
        load=loaders.packing,
        sizes=_up_to(3000),
        suits=lambda piece: _density(piece) >= 0.55,
        setup=_setup_of_packing,
        threads=Threads.ALONE,
    ),
    Activity(
        name="hubs",
        load=loaders.hubs,
        sizes=range(SMALL + 1, 5001),
        suits=lambda piece: _density(piece) < _DENSE,
        threads=Threads.APART,
    ),
]
