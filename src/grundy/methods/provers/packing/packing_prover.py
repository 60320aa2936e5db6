"""Pack classes: first the linear relaxation, and then CP-SAT on the sets that it leaves."""

import itertools
import math

from grundy.core.decomposition.nodes import Finding, Piece
from grundy.methods.activity import Findings
from grundy.methods.or_tools import client
from grundy.methods.protocol import Task, Worker
from grundy.methods.provers.packing import cp_sat
from grundy.methods.provers.packing.cut import add_cut
from grundy.methods.provers.packing.model import make_model
from grundy.methods.provers.packing.relaxation import Relaxation
from grundy.methods.provers.shared.slicing import Budget

_MOST_ENTRIES = 6_000_000
_SETTLED = 0.02  # a fall of the relaxation in the last half of its time
_FIRST_SLICES = 8
_WIDEST_GAP = 0.08  # of the bound, from where CP-SAT has a chance
_VERTICES_PER_SECOND = 400  # of the first run of CP-SAT; each further one gets twice as long


def run(piece: Piece, task: Task, worker: Worker) -> Findings:
    if (model := (yield from make_model(piece.graph, _MOST_ENTRIES))) is None:
        return
    add_cut(model, piece.graph)
    relaxation, before = Relaxation(model, piece.graph.size), math.inf
    budget, seconds = Budget(worker), piece.graph.size / _VERTICES_PER_SECOND
    rounds_seen = 0
    for slices in itertools.count(1):
        while not budget.is_over():
            budget.work_left -= relaxation.improve()
        yield Finding(bound=relaxation.classes)
        if not piece.plain_target:
            return
        if slices < _FIRST_SLICES or slices.bit_count() > 1:  # look at each power of two
            continue
        if relaxation.rounds == rounds_seen:  # a large model has no new prices yet
            continue
        rounds_seen = relaxation.rounds
        fall, before, least = before - relaxation.bound, relaxation.bound, piece.goal + 1
        reach = min(_WIDEST_GAP * piece.bound, piece.bound - least) + 2
        is_close = relaxation.bound - least <= reach
        rest = relaxation.able_to_reach(least) if is_close and model.is_complete else None
        if rest and cp_sat.can_solve(rest):
            bound = yield from cp_sat.solve(piece, task, worker, rest, least, seconds)
            yield Finding(bound=bound)
            seconds *= 2
        elif fall < _SETTLED and not (is_close and client.is_installed()):
            return
