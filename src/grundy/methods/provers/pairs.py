"""Prove bounds on dense graphs by counting the pairs that dominate the top clique.

Few cliques pass that count. For each, the sets that dominate it are packed.
"""

import itertools
import math
from collections.abc import Generator

import numpy as np

from grundy.core.decomposition.nodes import Finding, Piece
from grundy.kernels.arrays import Indices, flags
from grundy.methods.activity import NO_FINDING, Findings
from grundy.methods.protocol import Task, Worker
from grundy.methods.provers.packing import cp_sat
from grundy.methods.provers.packing.model import Model, make_model
from grundy.methods.provers.packing.relaxation import Relaxation
from grundy.methods.provers.shared.cases import Cases
from grundy.methods.provers.shared.cliques import asking, clique_found, find_clique, make_cliques
from grundy.methods.provers.shared.progress import share_done
from grundy.methods.provers.shared.slicing import UNKNOWN, YES, common
from grundy.methods.provers.shared.targets import Step, TargetProver

_MOST_ENTRIES = 1_500_000
_ROUNDS_PER_LOOK = 4  # at how fast the relaxation falls
_MOST_ROUNDS = 20  # while it falls fast enough to arrive
_SETTLED = 0.01
_FIRST_SECONDS = 0.4


def run(piece: Piece, task: Task, worker: Worker) -> Findings:
    return _Prover(piece, task, worker).findings()


class _Prover(TargetProver):
    def __init__(self, piece: Piece, task: Task, worker: Worker) -> None:
        super().__init__(piece, worker, piece.bound)
        self._task, self._cases = task, common(piece, task, Cases)
        self._search = make_cliques(piece.graph)
        self._model: Model | None = None

    def ask(self) -> None:
        size, target = self.piece.graph.size, self.target
        cases = self._cases.of("pairs", target, count=size + 1)
        self._search = asking(self._search, cases, least=2 * target - size, colors=target)

    def done(self) -> float:
        """Estimate the share that is done. The first branches take longer than the later ones."""
        search = self._search
        return math.sqrt(share_done(search.frames[: search.state["depth"]], search.cases))

    def step(self) -> Step:
        graph = self.piece.graph
        verdict = self.budget.call(self._search.state, find_clique, self._search)
        if verdict != YES:
            return verdict
        yield Finding(bound=self.bound, done=self.done())
        self._model = self._model or (yield from make_model(graph, _MOST_ENTRIES))
        if self._model is None:
            return YES
        self.budget.work_left -= 100_000 + 2 * len(self._model.rows)
        is_refuted = yield from self._refutes(
            _around(self._model, graph.size, clique_found(self._search))
        )
        return UNKNOWN if is_refuted else YES

    def _refutes(self, model: Model) -> Generator[Finding, None, bool]:
        """Return True once the target is refuted for this model, or False if that fails."""
        piece, target = self.piece, self.target
        relaxation, before, seconds = Relaxation(model, piece.graph.size), math.inf, _FIRST_SECONDS
        for rounds in itertools.count(1):
            while relaxation.rounds < rounds:
                self.budget.work_left -= relaxation.improve()
                if self.budget.is_over():
                    yield NO_FINDING
            if relaxation.classes < target or piece.plain_target < target:
                break
            if rounds % _ROUNDS_PER_LOOK:
                continue
            fall, before = before - relaxation.bound, relaxation.bound
            if rounds < _MOST_ROUNDS and 2 * fall > relaxation.bound - target + _SETTLED:
                continue
            rest = relaxation.able_to_reach(target)
            if not (model.is_complete and cp_sat.can_solve(rest)):
                return False
            self.budget.work_left = 0
            bound = yield from cp_sat.solve(piece, self._task, self.worker, rest, target, seconds)
            if bound < target:
                break
            seconds *= 2
        return True


def _around(model: Model, size: int, clique: Indices) -> Model:
    """Return the model restricted to packings whose one-vertex classes are this clique."""
    is_taken = flags(model.row_count)
    for vertex in clique.tolist():
        is_taken[model.rows[model.starts[vertex] : model.starts[vertex + 1]]] = True
    is_kept = ~np.logical_or.reduceat(is_taken[model.rows], model.starts[:-1])
    is_kept[:size] = False
    is_kept[clique] = True
    return model.restricted(is_kept, size)
