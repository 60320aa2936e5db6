"""Compute Wilcoxon's signed-rank test, without SciPy, which would make Numba start slower."""

import math
from collections.abc import Iterable

import numpy as np

_EXACT_PAIRS = 200


def signed_rank_p(differences: Iterable[float]) -> float:
    """Return the two-sided p-value.

    Zeros are dropped and ties share their ranks. It is exact for up to 200 pairs.
    """
    values = np.round(np.fromiter(differences, float), 6)
    values = values[values != 0]
    _, place, counts = np.unique(np.abs(values), return_inverse=True, return_counts=True)
    ranks = (2 * counts.cumsum() - counts + 1)[place]  # doubled, so that they are whole
    smaller = int(min(ranks[values > 0].sum(), ranks[values < 0].sum()))
    if len(ranks) > _EXACT_PAIRS:
        spread = math.sqrt(float((ranks.astype(float) ** 2).sum()) / 2)
        return math.erfc((ranks.sum() / 2 - smaller) / spread)
    chances = np.zeros(smaller + 1)
    chances[0] = 1
    for rank in ranks.tolist():
        chances[rank:] += chances[: max(0, len(chances) - rank)].copy()
        chances /= 2
    return min(1.0, 2 * float(chances.sum()))
