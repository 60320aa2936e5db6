"""Run the sparse descent as a prover."""

import numpy as np

from grundy.core.bounds.arc_psi import arc_psi, tree_coloring
from grundy.core.coloring import by_color
from grundy.core.decomposition.nodes import Finding, Piece
from grundy.kernels.arrays import Indices
from grundy.methods.activity import Findings
from grundy.methods.protocol import Task, Worker
from grundy.methods.provers.shared.cases import Cases
from grundy.methods.provers.shared.slicing import YES, common
from grundy.methods.provers.shared.targets import Step, TargetProver
from grundy.methods.provers.sparse_descent.search import descend, make_descent, with_table

_ARC_PSI_ARCS = 2_000_000  # beyond this, it is worth its budget only on graphs close to forests


def run(piece: Piece, task: Task, worker: Worker) -> Findings:
    limits, tree_order = piece.shared(_tight_limits)
    yield Finding(tree_order, int(limits.max()))
    yield from _Prover(piece, task, worker, limits).findings()


def _tight_limits(piece: Piece) -> tuple[Indices, Indices | None]:
    """Return the limits by ψ along arcs, and for a tree an order that meets the highest."""
    graph, components = piece.graph, piece.components
    if len(graph.targets) > max(_ARC_PSI_ARCS, 3 * graph.size):
        return piece.limits, None
    limits = arc_psi(graph, piece.limits)
    is_tree = np.bincount(components.label, graph.degrees()) < 2 * np.diff(components.starts)
    in_trees = limits.of_vertex * is_tree[components.label]
    if piece.connected or in_trees.max() <= piece.value:
        return limits.of_vertex, None
    return limits.of_vertex, by_color(tree_coloring(graph, limits, int(in_trees.argmax())))


class _Prover(TargetProver):
    def __init__(self, piece: Piece, task: Task, worker: Worker, limits: Indices) -> None:
        super().__init__(piece, worker, int(limits.max()))
        self._search, self._cases = make_descent(piece.graph, limits), common(piece, task, Cases)

    def ask(self) -> None:
        self._tops = self._cases.of("tops", self.target, count=self.piece.graph.size)

    def step(self) -> Step:
        search = self._search = with_table(self._search)
        verdict = self.budget.call(search.state, descend, search, self._tops, self.target)
        if verdict == YES:
            yield self.found(by_color(search.colors))
        return verdict
