"""Pairs must dominate the clique of the one-vertex classes; see `cliques`.

Few cliques pass that count. For each, the sets that dominate it are packed.
"""

import itertools
import math
from collections.abc import Generator

import numpy as np

from grundy.core.decomposition.nodes import Finding, Piece
from grundy.kernels.arrays import Indices, flags
from grundy.methods.protocol import Task, Worker
from grundy.methods.provers.packing import cp_sat as packing_solver
from grundy.methods.provers.packing.model import Model, make_model
from grundy.methods.provers.packing.relaxation import Relaxation
from grundy.methods.provers.shared.cliques import asking, clique_found, find_clique, make_cliques
from grundy.methods.provers.shared.slicing import NO, YES, Shares, Slice, common
from grundy.methods.schedule import NO_FINDING, Findings

_MOST_ENTRIES = 1_500_000
_FIRST_ROUNDS, _MOST_ROUNDS = 4, 20  # of the relaxation, while it falls fast enough to arrive
_SETTLED = 0.01
_FIRST_SECONDS = 0.1


def run(piece: Piece, task: Task, worker: Worker) -> Findings:
    search, shares, size = make_cliques(piece.graph), common(piece, task, _shares), piece.graph.size
    bound, asked, time, model = piece.bound, 0, Slice(worker), None
    while (target := min(bound, piece.plain_target)) > piece.goal:
        if target != asked:
            search = asking(search, shares.of(target, size + 1), 2 * target - size, asked := target)
        verdict = time.call(search.state, find_clique, search)
        if verdict == YES:
            yield Finding(bound=bound)
            model = model or (yield from make_model(piece.graph, _MOST_ENTRIES))
            rest = model and _around(model, size, clique_found(search))
            time.work_left -= 100_000 + 2 * len(model.rows) if model else 0
            if not rest or not (yield from _refutes(piece, task, worker, time, rest, target)):
                return
        bound = target - 1 if verdict == NO else bound
        if time.is_over():
            yield Finding(bound=bound)
    yield Finding(bound=bound)


def _shares(_: Piece) -> Shares:
    return Shares()


def _around(model: Model, size: int, clique: Indices) -> Model:
    """The packings whose one-vertex classes are this clique."""
    is_taken = flags(model.row_count)
    for vertex in clique.tolist():
        is_taken[model.rows[model.starts[vertex] : model.starts[vertex + 1]]] = True
    is_kept = ~np.logical_or.reduceat(is_taken[model.rows], model.starts[:-1])
    is_kept[:size] = False
    is_kept[clique] = True
    return model.restricted(is_kept, size)


def _refutes(
    piece: Piece, task: Task, worker: Worker, time: Slice, model: Model, target: int
) -> Generator[Finding, None, bool]:
    """True once `target` is refuted here or no longer asked for; False if this cannot tell."""
    relaxation, before, seconds = Relaxation(model, piece.graph.size), math.inf, _FIRST_SECONDS
    for rounds in itertools.count(1):
        while relaxation.rounds < rounds:
            time.work_left -= relaxation.improve()
            if time.is_over():
                yield NO_FINDING
        if relaxation.classes < target or piece.plain_target < target:
            break
        if rounds < _FIRST_ROUNDS or rounds % 4:
            continue
        fall, before = before - relaxation.bound, relaxation.bound
        if rounds < _MOST_ROUNDS and 2 * fall > relaxation.bound - target + _SETTLED:
            continue
        rest = relaxation.able_to_reach(target)
        if not model.is_complete or len(rest.rows) > packing_solver.MOST_ENTRIES:
            return False
        time.work_left = 0
        if (yield from packing_solver.solve(piece, task, worker, rest, target, seconds)) < target:
            break
        seconds *= 2
    return True
