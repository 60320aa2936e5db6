"""Draw the settings of a climb from the table of `kinds`."""

from numpy.random import Generator

from grundy.core.decomposition.nodes import Piece
from grundy.methods.search.kinds import (
    NARROW_SWAPS,
    RARE_SWAPS,
    WIDE_SWAPS,
    Kind,
    SwapChoices,
    kind_of,
)
from grundy.methods.search.repairs.state import HARD
from grundy.methods.search.swaps.state import MAX_CLASSES, MAX_VERTICES
from grundy.methods.search.tuning import Tuning

ONLY_SWAPS = 256  # vertices, up to which repairs are not worth compiling
_FEW_COLORS = 21  # below it classes are large, and repairs often do better
_STEPS_PER_SWAP = 4  # of repairs, in the same time
_MEMORY_PER_VERTEX = 30  # at least, since a decay passes over all vertices


def draw_tuning(
    random: Generator, piece: Piece, frozen: int, vertices: int, patience: int
) -> Tuning:
    """For a climb above the frozen classes, on so many vertices."""
    kind = kind_of(piece.graph)
    if vertices <= MAX_VERTICES and piece.value - frozen < MAX_CLASSES:
        if vertices <= ONLY_SWAPS:
            return _for_swaps(random, NARROW_SWAPS, patience)
        if random.random() < (RARE_SWAPS if piece.value < _FEW_COLORS else kind.swap_chance):
            return _for_swaps(random, WIDE_SWAPS, patience)
    return _for_repairs(random, kind, piece.graph.size, patience)


def _one_of(random: Generator, values: tuple[int, ...]) -> int:
    return int(random.choice(values))


def _for_swaps(random: Generator, choices: SwapChoices, patience: int) -> Tuning:
    weight = _one_of(random, choices.need_weights)
    return Tuning(
        need_weight=weight,
        memory=weight * _one_of(random, choices.memories),
        patience=patience // _STEPS_PER_SWAP,
        tenure=_one_of(random, choices.tenures),
        noise=_one_of(random, choices.noises),
        slack=_one_of(random, choices.slacks),
    )


def _for_repairs(random: Generator, kind: Kind, size: int, patience: int) -> Tuning:
    choices = kind.repairs
    weight = _one_of(random, choices.need_weights)
    roams = random.random() < kind.roam_chance
    return Tuning(
        need_weight=weight,
        memory=max(weight * _one_of(random, choices.memories), _MEMORY_PER_VERTEX * size),
        patience=patience,
        tenure=_one_of(random, choices.tenures),
        noise=_one_of(random, choices.noises),
        conflict_weight=weight * _one_of(random, choices.conflict_weights),
        apex_weight=weight if roams else HARD,
        hands_over=roams,
    )
