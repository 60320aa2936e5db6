"""Define the form in which the writers of files are given a graph."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

from grundy.core.adjacency import Adjacency


class LabeledGraph(NamedTuple):
    name: str
    labels: Sequence[Hashable]
    adjacency: Adjacency

    @property
    def num_vertices(self) -> int:
        return len(self.labels)

    @property
    def num_edges(self) -> int:
        return len(self.adjacency.targets) // 2
