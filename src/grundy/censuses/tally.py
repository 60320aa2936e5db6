"""Collect the answers of a census, as counts or as an entry for each graph."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from grundy.censuses.answers import USUAL, Answer, Answers, name_of
from grundy.censuses.codes import encode_lines
from grundy.censuses.conditions import Interval


@dataclass
class Census:
    """The number of graphs with each size and each pair of values.

    Attributes
    ----------
    counts
        By (vertices, plain, connected), for the graphs whose two numbers are proved.
    unproved
        By (vertices, (least, most), (least, most)), for those that are not, or of which it is not
        proved that they match. They are in no other count.
    num_read
        All graphs, matching or not.
    is_partial
        Whether Ctrl-C ended it before the input did.

    Examples
    --------
    >>> import grundy
    >>> grundy.census([[(1, 2), (2, 3), (3, 4)]])
    Census(counts={(4, 3, 2): 1}, unproved={}, num_read=1, is_partial=False)
    """

    counts: dict[tuple[int, int, int], int] = field(default_factory=dict)
    unproved: dict[tuple[int, Interval, Interval], int] = field(default_factory=dict)
    num_read: int = 0
    is_partial: bool = False


class _EntryFields(NamedTuple):
    graph: str  # its name, or if it has none its graph6 code
    vertices: int
    plain: int | None
    connected: int | None
    plain_range: Interval
    connected_range: Interval


class Entry(_EntryFields):
    """The numbers of one graph. One that is not proved is None, and lies in its range.

    `shown` has the further numbers that were asked for. It is no item of the tuple, which programs
    unpack.
    """

    shown: Mapping[str, int | None] = MappingProxyType({})


class Tally:
    def __init__(self) -> None:
        self._counts = Counter[tuple[int, int, int]]()
        self._unproved = Counter[tuple[int, Interval, Interval]]()
        self.num_read = 0

    def add(self, found: Answer | Answers) -> None:
        if isinstance(found, Answers):
            batch = found.batch
            keys = batch.vertices << 16 | batch.plain << 8 | batch.connected
            keys, counts = np.unique(keys[found.matches], return_counts=True)
            for key, count in zip(keys.tolist(), counts.tolist(), strict=True):
                self._counts[key >> 16, key >> 8 & 0xFF, key & 0xFF] += count
        elif found.matches is not False:
            size = found.graph.num_vertices
            intervals = found.intervals["plain"], found.intervals["connected"]
            plain, connected = map(_proved, intervals)
            if plain is None or connected is None or not found.matches:
                self._unproved[size, *intervals] += 1
            else:
                self._counts[size, plain, connected] += 1
        self.num_read += graph_count(found)

    def census(self, is_partial: bool) -> Census:
        tables = dict(sorted(self._counts.items())), dict(sorted(self._unproved.items()))
        return Census(*tables, self.num_read, is_partial)


def graph_count(found: Answer | Answers) -> int:
    return len(found.matches) if isinstance(found, Answers) else 1


def _proved(interval: Interval) -> int | None:
    least, most = interval
    return least if least == most else None


def entries_of(found: Answer | Answers, further: Sequence[str]) -> Iterator[Entry]:
    """Yield an entry for each graph that matches, or may."""
    if isinstance(found, Answers):
        batch, matches, wanted = found
        codes = encode_lines(batch, matches, wanted[:, :0].copy()).split()
        for code, numbers in zip(codes, wanted[matches].tolist(), strict=True):
            yield _entry(code, list(zip(numbers, numbers, strict=True)), further)
    elif found.matches is not False:
        yield _entry(
            name_of(found.graph), [found.intervals[n] for n in (*USUAL, *further)], further
        )


def _entry(name: str, intervals: list[Interval], further: Sequence[str]) -> Entry:
    size, plain, connected, *others = intervals
    entry = Entry(name, size[0], _proved(plain), _proved(connected), plain, connected)
    if further:
        entry.shown = dict(zip(further, map(_proved, others), strict=True))
    return entry
