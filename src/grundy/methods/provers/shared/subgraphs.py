"""Let other provers ask the descent whether a subgraph reaches a number of colors."""

from collections.abc import Callable, Generator
from functools import partial
from typing import NamedTuple

import numpy as np

from grundy.core.adjacency import Adjacency, induced
from grundy.core.bounds.arc_psi import arc_psi
from grundy.core.bounds.psi import psi
from grundy.core.coloring import by_color
from grundy.core.decomposition.nodes import Finding
from grundy.core.matrix import SET_VERTICES, make_matrix
from grundy.core.structure.cographs import cograph_cliques
from grundy.kernels.arrays import Indices, Record, indices
from grundy.methods.activity import NO_FINDING
from grundy.methods.provers.descent import search as descent
from grundy.methods.provers.shared.memo import SharedMemo
from grundy.methods.provers.shared.slicing import NO, UNKNOWN, YES, Budget
from grundy.methods.provers.sparse_descent import search as sparse_descent


class Answer(NamedTuple):
    verdict: int
    coloring: Indices = indices(0)  # after a YES, from the bottom up


class _Search(NamedTuple):
    state: Record
    step: Callable[..., int]
    coloring: Callable[[], Indices]


class SubgraphDescent:
    """The descent on the subgraph of `vertices`. Later questions profit from earlier ones."""

    def __init__(self, graph: Adjacency, vertices: Indices, budget: Budget) -> None:
        subgraph = induced(graph, vertices)
        kept = cograph_cliques(subgraph)
        self._vertices, self._budget = vertices[kept], budget
        self._graph = induced(subgraph, kept) if len(kept) < subgraph.size else subgraph
        self._limits = arc_psi(self._graph, psi(self._graph)).of_vertex
        self._room = min(graph.size, SET_VERTICES)
        self._memos: SharedMemo | None = None
        self._last_asked = 0
        self.bound = int(self._limits.max(initial=0))
        budget.work_left -= 150_000 + 40 * len(subgraph.targets)

    def reaches(self, colors: int, most_work: float) -> Generator[Finding, None, Answer]:
        """Return whether the subgraph reaches so many colors, yielding at the end of each slice."""
        if colors <= 0:
            return Answer(YES)
        if colors > self.bound:
            return Answer(NO)
        begin = self._on_lists if self._graph.size > SET_VERTICES else self._on_sets
        search = begin(colors)
        verdict = UNKNOWN
        while verdict == UNKNOWN and search.state["work"] < most_work:
            if self._budget.is_over():
                yield NO_FINDING
            verdict = self._budget.call(search.state, search.step, most_work=most_work)
        if verdict == YES:
            return Answer(YES, self._vertices[search.coloring()])
        if verdict == NO:
            self.bound = colors - 1
        return Answer(verdict)

    def _on_sets(self, colors: int) -> _Search:
        if colors > self._last_asked:  # a table is valid only for targets that do not rise
            self._memos = None
        self._last_asked = colors
        self._memos = memos = self._memos or SharedMemo(make_matrix(self._graph, self._room))
        search = descent.make_descent(self._graph, self._limits, memos)
        descent.begin(search, colors, seeks_symmetry=False)

        def step(*marks: int) -> int:
            return descent.descend(descent.with_table(search, memos, thread=0), *marks)

        return _Search(search.state, step, partial(descent.order_found, search))

    def _on_lists(self, colors: int) -> _Search:
        search = sparse_descent.make_descent(self._graph, self._limits)
        step = partial(sparse_descent.descend, search, np.zeros(self._graph.size, np.uint8), colors)
        return _Search(search.state, step, partial(by_color, search.colors))
