"""Keep the good colorings that one thread will try again to improve."""

from dataclasses import dataclass

from grundy.kernels.arrays import Indices

_SIZE = 6
_TRIES_PER_COLOR = 3  # a coloring gets so many more than one with a color less


@dataclass
class Member:
    colors: Indices
    value: int
    tries: int = 0

    @property
    def priority(self) -> int:
        return _TRIES_PER_COLOR * self.value - self.tries


class Elite:
    """A few good colorings, each from a start of its own, so that they lie in different basins."""

    def __init__(self) -> None:
        self._members: list[Member] = []
        self.value = 0

    def would_take(self, value: int) -> bool:
        return value >= self.value - 1

    def add(self, colors: Indices, value: int) -> None:
        self.value = max(self.value, value)
        others = sorted(self._members, key=lambda member: (member.value, member.priority))
        kept = [member for member in others if self.would_take(member.value)]
        self._members = [Member(colors, value), *kept[1 - _SIZE :]]

    def next_member(self) -> Member:
        member = max(self._members, key=lambda member: member.priority)
        member.tries += 1
        return member
