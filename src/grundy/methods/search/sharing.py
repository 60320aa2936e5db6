"""Let the kinds of search share a thread."""

from collections.abc import Callable

from grundy.methods.schedule import Findings

Share = float | Callable[[], float]


def interleave(*shares: tuple[Findings, Share]) -> Findings:
    """Take slices from each in proportion to its share, the first on ties, until all have ended."""
    charged = dict.fromkeys(range(len(shares)), 0.0)
    try:
        while charged:
            index = min(charged, key=charged.__getitem__)
            slices, share = shares[index]
            if (finding := next(slices, None)) is None:
                del charged[index]
            else:
                charged[index] += 1 / (share() if callable(share) else share)
                yield finding
    finally:
        for slices, _ in shares:
            slices.close()
