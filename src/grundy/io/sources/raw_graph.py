"""Define what a reader makes of an input: labels, and edges as pairs of their positions."""

import re
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from decimal import Decimal
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from grundy.core.patterns import Pattern
from grundy.errors import excerpt
from grundy.io.sources.choices import Reading
from grundy.io.sources.origin import Origin

_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,39}")
# "7.000" is not among them: it could be seven thousand.
_INTEGRAL = re.compile(r"-?(0|[1-9][0-9]{0,18})(\.(0|00|0{4,})|(\.[0-9]+)?[eE]\+[0-9]{2})?")
UNREAD = Reading()
_ENOUGH_EDGES = 20_000  # to find a vertex at both ends


class Fit(IntEnum):
    """How well a reading accounts for an input."""

    NONE = 0
    SHAPE = 1  # nothing in the cells speaks for it
    LIKELY = 2  # for example, some vertex is at both ends of edges
    SURE = 3  # its syntax or its header says so, or it fits too well for chance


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
    fit: Fit = Fit.SURE  # how sure it is that the input is meant as a graph
    shared_rows: SharedRows | None = None  # stands in place of `pairs`
    is_square_matrix: bool = False  # then its loops are its diagonal, which is no fault

    def noting(self, choice: str = "", left_out: Iterable[str] = (), **facts: Any) -> "RawGraph":
        """Return the graph with more facts on how it was read.

        A choice goes before earlier ones.
        """
        old = self.reading
        summary = "; ".join(filter(None, (choice, old.summary)))
        new = replace(old, summary=summary, left_out=(*old.left_out, *left_out), **facts)
        return self._replace(reading=new)

    def judged_by_labels(self) -> "RawGraph":
        """Return the graph with a fit that says whether some vertex is at both ends of edges."""
        pairs = np.asarray(self.pairs).reshape(-1, 2)[:_ENOUGH_EDGES]
        is_linked = np.isin(pairs[:, 0], pairs[:, 1]).any()
        return self._replace(fit=Fit.LIKELY if is_linked else Fit.SHAPE)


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


def from_integers(pairs: NDArray[np.int64], isolated: NDArray[np.int64] | None = None) -> RawGraph:
    """Return the graph whose labels are the numbers in these pairs, in rising order."""
    used = pairs if isolated is None else np.concatenate((pairs.ravel(), isolated))
    if used.size and used.min() >= 0 and used.max() < 4 * used.size:
        is_used = np.zeros(int(used.max()) + 1, np.bool_)
        is_used[used] = True
        positions = np.cumsum(is_used, dtype=np.uint32) - 1
        return RawGraph(np.flatnonzero(is_used).tolist(), positions[pairs])
    labels = np.unique(used)
    return RawGraph(labels.tolist(), np.searchsorted(labels, pairs))


class NamedGraph:
    """Collects vertices and edges by name, in the order in which they first appear."""

    def __init__(self) -> None:
        self.index: dict[str, int] = {}
        self.ends: list[int] = []
        self.declared: dict[str, str | None] = {}  # with the label that is to be shown

    def add_vertex(self, name: str) -> None:
        self.index.setdefault(name, len(self.index))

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
