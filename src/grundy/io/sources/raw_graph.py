"""Define what a reader makes of an input: labels, and edges as pairs of their positions."""

import re
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from grundy.core.patterns import Pattern
from grundy.errors import excerpt
from grundy.io.sources.choices import Reading
from grundy.io.sources.origin import Origin
from grundy.kernels.arrays import Indices, Longs, indices, longs, u64
from grundy.kernels.compiler import kernel

_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,39}")
# "7.000" is not among them: it could be seven thousand.
_INTEGRAL = re.compile(r"-?(0|[1-9][0-9]{0,18})(\.(0|00|0{4,})?|(\.[0-9]+)?[eE]\+[0-9]{2})?")
UNREAD = Reading()


class SharedRows(NamedTuple):
    """The edges of a graph whose vertices are a matrix's columns, adjacent if they share a row."""

    pattern: Pattern
    row_noun: str  # what messages call a row
    row_labels: Sequence[Hashable]


class RawGraph(NamedTuple):
    """A graph that may still have loops and repeats."""

    labels: Sequence[Hashable]
    pairs: NDArray[Any] | list[int]
    name: str | None = None  # if it is not to be called after its file
    where: str | None = None  # for warnings, if there is more to say than the file
    reading: Reading = UNREAD
    shared_rows: SharedRows | None = None  # stands in place of `pairs`
    indices: Sequence[int] = ()  # by which a library knows the vertices, beside their labels
    is_square_matrix: bool = False  # then its loops are its diagonal, which is no fault

    def noting(self, choice: str = "", left_out: Iterable[str] = (), **facts: Any) -> "RawGraph":
        """Return the graph with more facts on how it was read.

        A choice goes before earlier ones.
        """
        old = self.reading
        summary = "; ".join(filter(None, (choice, old.summary)))
        new = replace(old, summary=summary, left_out=(*old.left_out, *left_out), **facts)
        return self._replace(reading=new)


def are_symmetric(arcs: NDArray[np.int64]) -> bool:
    """Return whether each arc, a row of two vertex numbers, is also listed in reverse."""
    forward, backward = (np.sort(arcs[:, end] << 31 | arcs[:, 1 - end]) for end in (0, 1))
    return bool(np.array_equal(forward, backward))


def typed(names: Sequence[str], may_merge: bool = False) -> Sequence[Hashable]:
    """Return the names as integers if all are, written as 7, 7.0 or 7e+00; or else unchanged."""
    if all(_INTEGER.fullmatch(name) for name in names):
        return [int(name) for name in names]
    if all(_INTEGRAL.fullmatch(name) and Decimal(name) == int(Decimal(name)) for name in names):
        numbers = [int(Decimal(name)) for name in names]
        if may_merge or len(set(numbers)) == len(names):
            return numbers
    return names


def merged(labels: Sequence[Hashable], pairs: Any) -> tuple[Sequence[Hashable], Any]:
    """Return the labels without repeats, and the pairs with the positions among those."""
    if len(set(labels)) == len(labels):
        return labels, pairs
    index: dict[Hashable, int] = {}
    positions = np.array([index.setdefault(label, len(index)) for label in labels])
    return list(index), positions[pairs]


def from_integers(pairs: Longs) -> RawGraph:
    """Return the graph whose labels are the numbers in these pairs, in rising order."""
    distinct, places = renumbered(pairs, is_rising=True)
    return RawGraph(distinct.tolist(), places.reshape(-1, 2))


def renumbered(numbers: Longs, is_rising: bool = False) -> tuple[Longs, Indices]:
    """Return the distinct numbers, rising or as they first appear, and the place of each number."""
    flat, values = np.require(numbers.ravel(), np.int64, ["C", "A", "W"]), None
    lowest, highest = int(flat.min(initial=0)), int(flat.max(initial=0))
    if highest - lowest > 4 * len(flat):  # too far apart for an array with a place for each
        values, flat = np.unique(flat, return_inverse=True)
        lowest, highest = 0, len(values)
    seen_as = indices(highest - lowest + 1)
    distinct, places = longs(len(seen_as)), indices(len(flat))
    distinct = distinct[: _renumber(flat, lowest, is_rising, seen_as, distinct, places)]
    return distinct if values is None else values[distinct], places


@kernel
def _renumber(
    numbers: Longs, lowest: int, is_rising: bool, seen_as: Indices, distinct: Longs, places: Indices
) -> int:
    count = 0
    for number in numbers:
        if not seen_as[u64(number - lowest)]:
            distinct[count] = number
            count += 1
            seen_as[u64(number - lowest)] = count
    if is_rising:
        count = 0
        for value in range(len(seen_as)):
            if seen_as[value]:
                distinct[count] = lowest + value
                count += 1
                seen_as[value] = count
    for index in range(len(numbers)):
        places[index] = seen_as[u64(numbers[index] - lowest)] - 1
    return count


class NamedGraph:
    """Collects vertices and edges by name, in the order in which they first appear."""

    def __init__(self) -> None:
        self.index: dict[str, int] = {}
        self.ends: list[int] = []
        self.declared: dict[str, str | None] = {}  # with the label that is to be shown

    def add_vertex(self, name: str) -> int:
        return self.index.setdefault(name, len(self.index))

    def declare(self, name: str, label: str | None = None) -> None:
        self.add_vertex(name)
        self.declared[name] = label

    def add_edge(self, first: str, second: str) -> None:
        index = self.index
        self.ends += index.setdefault(first, len(index)), index.setdefault(second, len(index))

    def declared_first(self) -> "NamedGraph":
        """Put the vertices in the order of their declarations, wherever the edges stood."""
        names = [*self.declared, *(name for name in self.index if name not in self.declared)]
        if names != list(self.index):
            index = {name: position for position, name in enumerate(names)}
            moved = [index[name] for name in self.index]
            self.index, self.ends = index, [moved[end] for end in self.ends]
        return self

    def raw_graph(self, origin: Origin) -> RawGraph:
        if self.declared:
            refuse_undeclared(origin, (name for name in self.index if name not in self.declared))
        labels = distinct_labels(origin, (self.declared.get(name) for name in self.index))
        return RawGraph(typed(labels or list(self.index)), self.ends)


def refuse_undeclared(origin: Origin, strays: Iterable[Hashable]) -> None:
    """Refuse the first of these ends of edges, which the input does not list as vertices."""
    for stray in strays:
        cause = f"{excerpt(stray)} is an end of an edge, but is not declared as a vertex"
        raise origin.error(None, f"{cause}: correct the edge, or declare the vertex")


def distinct_labels(origin: Origin, labels: Iterable[str | None]) -> list[str] | None:
    """Return the labels if they tell all vertices apart, or else None."""
    given = list(labels)
    present = [label for label in given if label is not None]
    if len(set(present)) == len(given):
        return present
    if present:
        origin.warn(None, "some labels are missing or repeated, so vertices go by their ids")
    return None
