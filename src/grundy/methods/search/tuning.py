"""Define the settings of one climb."""

from typing import NamedTuple

from grundy.kernels.arrays import signed, u32
from grundy.kernels.compiler import inline


class Tuning(NamedTuple):
    need_weight: int  # the weights at the start, to which they also decay
    memory: int  # the increments between two decays
    patience: int  # the steps without success before a restart
    tenure: int  # the least steps for which a vertex keeps away from its last class
    noise: int  # one repair in this many is made whatever it costs
    slope: int  # by how much more the weight rises for a need of the top class
    # For swaps.
    slack: int = 0  # a move is weighed if it breaks at most so many more needs than another
    reach: int = 0  # the ranks under an unmet need that its vertex may move down to
    # For repairs.
    conflict_weight: int = 0
    apex_weight: int = 0  # of the apex's needs: low lets a class fall empty and be built anew


@inline
def increment(tuning: Tuning, rank: int, classes: int) -> int:
    """Return by how much a need's weight rises.

    High classes are small and hard to find again, so their needs rise faster.
    """
    return 1 + u32(tuning.slope * rank * rank) // u32(classes * classes)


@inline
def decayed(weight: int, start: int) -> int:
    """Return a weight after it has gone three tenths of the way back to its start."""
    return start + (((signed(weight) - start) * 45) >> 6)
