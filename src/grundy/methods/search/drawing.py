"""No one setting suits all graphs, so each climb draws its own."""

import numpy as np

from grundy.core.decomposition.nodes import Piece
from grundy.methods.search.repairs.state import HARD
from grundy.methods.search.swaps.state import MAX_CLASSES, MAX_VERTICES
from grundy.methods.search.tuning import Tuning

LARGE = 5_000  # vertices, beyond which a scan of all of them is no longer one cheap step
HUGE = 50_000  # vertices, beyond which a round takes long to set up, and must go gently
ONLY_SWAPS = 256  # vertices, up to which repairs are not worth compiling
_FEW_COLORS = 21  # below it classes are large, and repairs often do better
_STEPS_PER_SWAP = 4  # of repairs, in the same time


def draw_tuning(
    random: np.random.Generator, piece: Piece, frozen: int, vertices: int, patience: int
) -> Tuning:
    """For a climb above the frozen classes, on so many vertices."""
    fits = vertices <= MAX_VERTICES and piece.value - frozen < MAX_CLASSES
    is_extreme = piece.value < _FEW_COLORS or _is_dense(piece)
    if fits and vertices <= ONLY_SWAPS:
        return _for_swaps(random, patience, [6, 10, 20], [1, 2, 2, 3], [4, 6])
    if fits and random.random() < (0.3 if is_extreme else 0.85):
        return _for_swaps(random, patience, [12, 30, 30, 60], [1], [7, 10])
    return _for_repairs(random, piece, patience)


def _is_dense(piece: Piece) -> bool:
    """Then a swap has nearly all vertices to choose from, and takes long."""
    return len(piece.graph.targets) > 0.92 * piece.graph.size**2


def _for_swaps(
    random: np.random.Generator,
    patience: int,
    weights: list[int],
    noises: list[int],
    slacks: list[int],
) -> Tuning:
    weight = int(random.choice(weights))
    return Tuning(
        need_weight=weight,
        memory=weight * int(random.choice([1_000, 5_000])),
        patience=patience // _STEPS_PER_SWAP,
        tenure=int(random.choice([0, 1, 1])),
        noise=int(random.choice(noises)),
        slack=int(random.choice(slacks)),
    )


def _for_repairs(random: np.random.Generator, piece: Piece, patience: int) -> Tuning:
    size, choose = piece.graph.size, random.choice
    is_large, is_huge, is_dense = size > LARGE, size > HUGE, _is_dense(piece)
    weight = int(choose([5, 10, 10, 20] if is_dense else [30] if is_huge else [30, 30, 100]))
    # In a large graph, a top vertex that roams would abandon what took long to build.
    roams = random.random() < 0.8 and not is_large
    return Tuning(
        need_weight=weight,
        memory=max(weight * int(choose([1_000, 4_000])), 30 * size),
        patience=patience,
        tenure=int(choose([3, 8])),
        noise=int(choose([20, 50] if is_huge else [6, 20] if is_large or is_dense else [2, 3, 6])),
        conflict_weight=weight * int(choose([3, 4, 5] if is_dense else [2])),
        apex_weight=weight if roams else HARD,
        hands_over=roams,
    )
