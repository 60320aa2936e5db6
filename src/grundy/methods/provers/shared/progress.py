"""Estimate from its stack how much of a search is done."""

import numpy as np

from grundy.kernels.arrays import Bytes, Records
from grundy.methods.provers.shared.cases import DONE

_NEGLIGIBLE = 1e-7  # of the whole tree


def share_done(frames: Records, cases: Bytes | None = None) -> float:
    """Return the share of the tree that is done, where `frames` is the stack in one of `cases`.

    Siblings count as equal (Knuth, "Estimating the efficiency of backtrack programs", 1975).
    """
    share, part = 0.0, 1.0
    if cases is not None and len(cases):
        part /= len(cases)
        share += part * int(np.count_nonzero(cases == DONE))
    for width, branches in zip(frames["width"].tolist(), frames["branches"].tolist(), strict=True):
        if part < _NEGLIGIBLE:
            break
        if (taken := width - sum(map(int.bit_count, branches))) > 0:  # some may be put back
            part /= width
            share += part * (taken - 1)
    return share
