"""List the settings that a climb draws from, for each kind of graph. No one setting suits all."""

from typing import NamedTuple

from grundy.core.adjacency import Adjacency
from grundy.methods.search.swaps.state import MAX_CLASSES, MAX_VERTICES


class SwapChoices(NamedTuple):
    """The values to draw for the fields of `Tuning`. One that stands twice is twice as likely."""

    noises: tuple[int, ...]
    slacks: tuple[int, ...]
    tenures: tuple[int, ...]
    reaches: tuple[int, ...]
    cells_per_memory: tuple[int, ...]  # of classes by vertices, for each weight of a need
    need_weights: tuple[int, ...] = (20, 30)
    slopes: tuple[int, ...] = (3, 8, 8)


class RepairChoices(NamedTuple):
    """The values to draw for the fields of `Tuning`, for the search by repairs."""

    # Low weights climb fast, and high ones get further where the Grundy coloring is large.
    need_weights: tuple[int, ...] = (2, 8, 4, 16)
    noises: tuple[int, ...] = (6, 10, 50)
    conflict_weights: tuple[int, ...] = (2,)  # times the weight of a need
    tenures: tuple[int, ...] = (3, 3, 8)
    slopes: tuple[int, ...] = (3, 6, 6)


class Kind(NamedTuple):
    """The settings of the search for graphs of up to some size."""

    most_vertices: float
    repairs: RepairChoices = RepairChoices()
    roams: bool = True  # whether a class may fall empty in repairs, to be built anew elsewhere
    empty_chance: float = 0.4  # that a new climb starts from no coloring


# Many cheap steps suit a small graph, and fewer that look further a larger one.
QUICK_SWAPS = SwapChoices(
    noises=(2, 3), slacks=(3, 4), tenures=(0,), reaches=(2, 4), cells_per_memory=(60, 120, 200)
)
THOROUGH_SWAPS = SwapChoices(
    noises=(1,),
    slacks=(6, 8),
    tenures=(0, 1, 1),
    reaches=(MAX_CLASSES,),
    cells_per_memory=(20, 40, 80),
)

_DENSE = 0.92
_DENSE_REPAIRS = RepairChoices(
    need_weights=(5, 10, 10, 20), noises=(6, 20), conflict_weights=(3, 4, 5)
)

_USUAL = Kind(most_vertices=MAX_VERTICES)
# A climb takes long here, so it starts from a good coloring.
_LARGE = Kind(most_vertices=50_000, empty_chance=0)
# A climb must go gently here, since filling an empty class scans all vertices.
_HUGE = _LARGE._replace(
    most_vertices=float("inf"),
    repairs=RepairChoices(need_weights=(8, 4, 16), noises=(20, 50)),
    roams=False,
)


def kind_of(graph: Adjacency) -> Kind:
    kind = next(each for each in (_USUAL, _LARGE, _HUGE) if graph.size <= each.most_vertices)
    if len(graph.targets) > _DENSE * graph.size**2:
        return kind._replace(repairs=_DENSE_REPAIRS)
    return kind
