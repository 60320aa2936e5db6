"""Pairs must dominate the clique of the one-vertex classes; see `cliques`."""

from grundy.decomposition.nodes import Finding, Piece
from grundy.methods.protocol import Task, Worker
from grundy.methods.provers.cliques import asking, find_clique, make_cliques
from grundy.methods.provers.slicing import NO, YES, Shares, Slice, common
from grundy.methods.schedule import Findings


def run(piece: Piece, task: Task, worker: Worker) -> Findings:
    search, shares, size = make_cliques(piece.graph), common(piece, task, _shares), piece.graph.size
    bound, asked, time = piece.bound, 0, Slice(worker)
    while (target := min(bound, piece.plain_target)) > piece.goal:
        if target != asked:
            search = asking(search, shares.of(target, size + 1), 2 * target - size, asked := target)
        verdict = time.call(search.state, find_clique, search)
        if verdict == YES:
            break
        bound = target - 1 if verdict == NO else bound
        if time.is_over():
            yield Finding(bound=bound)
    yield Finding(bound=bound)


def _shares(_: Piece) -> Shares:
    return Shares()
