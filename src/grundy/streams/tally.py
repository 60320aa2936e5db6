"""What a census gives: counts, or an entry for each graph."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from grundy.graph import labeled
from grundy.io.formats import graph6
from grundy.streams.answers import Answer, Answers
from grundy.streams.codes import MAX_VERTICES, encode_lines
from grundy.streams.conditions import Span

_SHAPE = (MAX_VERTICES + 1,) * 3


@dataclass
class Census:
    """How many graphs have each size and pair of values.

    Attributes
    ----------
    counts
        By (vertices, plain, connected), for the graphs whose two numbers are proved.
    unproved
        By (vertices, (least, most), (least, most)), for those that are not. They may be among
        those that match, and are in no other count.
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
    unproved: dict[tuple[int, Span, Span], int] = field(default_factory=dict)
    num_read: int = 0
    is_partial: bool = False


class Entry(NamedTuple):
    """One graph. A number that is not proved is None, and lies in its range."""

    graph: str  # its name, or if it has none its graph6 code
    vertices: int
    plain: int | None
    connected: int | None
    plain_range: Span
    connected_range: Span


class Tally:
    def __init__(self) -> None:
        self._counts = Counter[tuple[int, int, int]]()
        self._unproved = Counter[tuple[int, Span, Span]]()
        self._small, self.num_read = np.zeros(np.prod(_SHAPE), np.int64), 0

    def add(self, found: Answer | Answers) -> None:
        if isinstance(found, Answers):
            batch = found.batch
            cells = (batch.vertices * _SHAPE[0] + batch.plain) * _SHAPE[0] + batch.connected
            self._small += np.bincount(cells[found.matches], minlength=len(self._small))
        elif found.matches is not False:
            size = found.graph.num_vertices
            plain, connected = _proved(found.plain), _proved(found.connected)
            if plain is None or connected is None:
                self._unproved[size, found.plain, found.connected] += 1
            else:
                self._counts[size, plain, connected] += 1
        self.num_read += graph_count(found)

    def census(self, is_partial: bool) -> Census:
        counts, small = self._counts.copy(), self._small.reshape(_SHAPE)
        counts.update({(n, p, c): int(small[n, p, c]) for n, p, c in np.argwhere(small).tolist()})
        tables = dict(sorted(counts.items())), dict(sorted(self._unproved.items()))
        return Census(*tables, self.num_read, is_partial)


def graph_count(found: Answer | Answers) -> int:
    return len(found.matches) if isinstance(found, Answers) else 1


def code_of(answer: Answer) -> str:
    return "".join(graph6.write(labeled(answer.graph))).rstrip()


def _proved(span: Span) -> int | None:
    least, most = span
    return least if least == most else None


def entry_of(answer: Answer) -> Entry:
    return Entry(
        graph=answer.graph.name or code_of(answer),
        vertices=answer.graph.num_vertices,
        plain=_proved(answer.plain),
        connected=_proved(answer.connected),
        plain_range=answer.plain,
        connected_range=answer.connected,
    )


def entries_of(found: Answer | Answers) -> Iterator[Entry]:
    """Of the graphs that match, or may."""
    if isinstance(found, Answer):
        if found.matches is not False:
            yield entry_of(found)
        return
    batch, matches = found
    columns = (each[matches].tolist() for each in (batch.vertices, batch.plain, batch.connected))
    codes = encode_lines(batch, matches).decode().split()
    for code, size, plain, connected in zip(codes, *columns, strict=True):
        yield Entry(code, size, plain, connected, (plain, plain), (connected, connected))


def shown(span: Span) -> str:
    return str(span[0]) if span[0] == span[1] else f"{span[0]}..{span[1]}"
