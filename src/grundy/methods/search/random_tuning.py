"""Draw the settings of a climb at random."""

from numpy.random import Generator

from grundy.core.adjacency import Adjacency
from grundy.core.decomposition.nodes import Piece
from grundy.methods.search.kinds import QUICK_SWAPS, THOROUGH_SWAPS, repair_choices
from grundy.methods.search.repairs.state import HARD
from grundy.methods.search.swaps.state import MAX_CLASSES, MAX_VERTICES
from grundy.methods.search.tuning import Tuning

_EVEN_VERTICES = 128  # at which quick and thorough swaps are as likely
_MEMORY_PER_VERTEX = 30  # for repairs


def draw_tuning(
    random: Generator, piece: Piece, frozen: int, vertices: int, patience: int, turn: int
) -> Tuning:
    """Return random settings for a climb on so many vertices, above the frozen classes.

    The weight for repairs matters most, so it is not drawn but taken by `turn`.
    """
    classes = piece.value - frozen
    if vertices <= MAX_VERTICES and classes < MAX_CLASSES:
        return _for_swaps(random, vertices, classes, patience)
    return _for_repairs(random, piece.graph, patience, turn)


def _one_of(random: Generator, values: tuple[int, ...]) -> int:
    return values[random.integers(len(values))]


def _for_swaps(random: Generator, vertices: int, classes: int, patience: int) -> Tuning:
    is_quick = random.random() * (1 + (vertices / _EVEN_VERTICES) ** 4) < 1
    choices = QUICK_SWAPS if is_quick else THOROUGH_SWAPS
    weight = _one_of(random, choices.need_weights)
    return Tuning(
        need_weight=weight,
        memory=weight * vertices * classes // _one_of(random, choices.cells_per_memory),
        patience=patience if is_quick else patience // 2,
        tenure=_one_of(random, choices.tenures),
        noise=_one_of(random, choices.noises),
        slack=_one_of(random, choices.slacks),
        reach=_one_of(random, choices.reaches),
        slope=_one_of(random, choices.slopes),
    )


def _for_repairs(random: Generator, graph: Adjacency, patience: int, turn: int) -> Tuning:
    choices = repair_choices(graph)
    weight = choices.need_weights[turn % len(choices.need_weights)]
    return Tuning(
        need_weight=weight,
        memory=_MEMORY_PER_VERTEX * graph.size,
        patience=patience,
        tenure=_one_of(random, choices.tenures),
        noise=_one_of(random, choices.noises),
        slope=_one_of(random, choices.slopes),
        conflict_weight=weight * _one_of(random, choices.conflict_weights),
        apex_weight=weight if choices.roams else HARD,
    )
