"""List the settings that a climb draws from, for each kind of graph. No one setting suits all."""

from typing import NamedTuple

from grundy.core.adjacency import Adjacency
from grundy.methods.search.swaps.state import MAX_CLASSES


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
    roams: bool = True  # whether a class may fall empty, to be built anew elsewhere


# Many cheap steps suit a small graph, and fewer that look further a larger one.
QUICK_SWAPS = SwapChoices(
    noises=(2, 3), slacks=(3, 4), tenures=(0,), reaches=(2, 4), cells_per_memory=(60, 120, 200)
)
THOROUGH_SWAPS = SwapChoices(
    noises=(1,),
    slacks=(6, 8),
    tenures=(0, 1, 1),
    reaches=(MAX_CLASSES,),
    cells_per_memory=(10, 20, 40),
    need_weights=(30, 60),
)

_DENSE, _HUGE = 0.92, 50_000  # the density and the vertices beyond which repairs differ


def repair_choices(graph: Adjacency) -> RepairChoices:
    if (
        graph.size > _HUGE
    ):  # a climb must go gently, since filling an empty class scans all vertices
        return RepairChoices(need_weights=(8, 4, 16), noises=(20, 50), roams=False)
    if len(graph.targets) > _DENSE * graph.size**2:
        return RepairChoices(
            need_weights=(5, 10, 10, 20), noises=(6, 20), conflict_weights=(3, 4, 5)
        )
    return RepairChoices()
