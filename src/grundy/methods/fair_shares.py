"""Share time among a few competitors in given proportions, as in stride scheduling."""

from collections.abc import Hashable, Iterable
from typing import Generic, TypeVar

Competitor = TypeVar("Competitor", bound=Hashable)

MINOR_SHARE = 1 / 8  # beside a share of 1, for a side that is not expected to succeed


class FairShares(Generic[Competitor]):
    """Keeps the time that each competitor has had, divided by its share."""

    def __init__(self) -> None:
        self._used: dict[Competitor, float] = {}

    def charge(self, competitor: Competitor, time: float, share: float = 1) -> None:
        self._used[competitor] = self.used(competitor) + time / share

    def used(self, competitor: Competitor) -> float:
        return self._used.get(competitor, 0.0)

    def next_of(self, competitors: Iterable[Competitor]) -> Competitor:
        """Return the competitor that is furthest behind, or of several such the first."""
        return min(competitors, key=self.used)
