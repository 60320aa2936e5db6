"""Define a line of an assessment, which its text and its picture share."""

from typing import NamedTuple


class Row(NamedTuple):
    """One line of an assessment, as its text and its picture show it."""

    kind: str  # "limit", "best", "usual", "yours", "random" or "worst"
    title: str
    low: int
    high: int
    remark: str = ""

    @property
    def figure(self) -> str:
        return f"{self.low:,}" if self.low == self.high else f"{self.low:,} to {self.high:,}"
