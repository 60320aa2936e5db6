"""Vertices that a file names by text."""

import re
from collections.abc import Hashable, Iterable, Sequence
from decimal import Decimal

from grundy.errors import excerpt
from grundy.formats.text import Text
from grundy.graph import Graph

_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,39}")
# "7.000" is not among them: it could be seven thousand.
_INTEGRAL = re.compile(r"-?(0|[1-9][0-9]{0,18})(\.(0|00|0{4,})|(\.[0-9]+)?[eE]\+[0-9]{2})?")


def typed(names: Sequence[str], may_merge: bool = False) -> Sequence[Hashable]:
    """Integers if all names are, written as 7, 7.0 or 7e+00; else the names as they stand."""
    if all(_INTEGER.fullmatch(name) for name in names):
        return [int(name) for name in names]
    if all(_INTEGRAL.fullmatch(name) and Decimal(name) == int(Decimal(name)) for name in names):
        numbers = [int(Decimal(name)) for name in names]
        if may_merge or len(set(numbers)) == len(names):
            return numbers
    return names


class NamedGraph:
    """Collects vertices and edges by name, in the order in which they first appear."""

    def __init__(self) -> None:
        self.index: dict[str, int] = {}
        self.ends: list[int] = []
        self.declared: dict[str, str | None] = {}  # with the label that is to be shown

    def declare(self, name: str, label: str | None = None) -> None:
        self.index.setdefault(name, len(self.index))
        self.declared[name] = label

    def add_edge(self, first: str, second: str) -> None:
        index = self.index
        self.ends += index.setdefault(first, len(index)), index.setdefault(second, len(index))

    def build(self, text: Text, number: int = 0) -> Graph:
        if self.declared and (
            stray := next((n for n in self.index if n not in self.declared), None)
        ):
            text.warn(
                None, f"vertex {excerpt(stray)} is in an edge but not declared; is it cut off?"
            )
        labels = distinct_labels(text, (self.declared.get(name) for name in self.index))
        return text.graph(typed(labels or list(self.index)), self.ends, number)


def distinct_labels(text: Text, labels: Iterable[str | None]) -> list[str] | None:
    """The labels, if they tell all vertices apart."""
    given = list(labels)
    present = [label for label in given if label is not None]
    if len(set(present)) == len(given):
        return present
    if present:
        text.warn(None, "some labels are missing or repeated, so vertices go by their ids")
    return None
