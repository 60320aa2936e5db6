"""The methods that work on the decomposition: `search`, and with the provers `auto` and `exact`."""

import dataclasses
from collections.abc import Callable

from grundy.core.decomposition.nodes import Piece, Problem
from grundy.core.decomposition.splitting import decompose
from grundy.methods.protocol import TINY, Slices, Task, Worker
from grundy.methods.provers import PROVERS
from grundy.methods.schedule import Activity, Threads, Tree, share_out
from grundy.system.limits import MAX_ITERATIONS

searching = Activity("search.run", range(2**32), lambda _: 1, 400, Threads.APART)


def search(task: Task, worker: Worker, _: object) -> Slices:
    return _run(task, worker, lambda _: 1, None)


def exact(task: Task, worker: Worker, _: object) -> Slices:
    """A little search supplies the order, which the provers would find only at their end."""
    return _run(task, worker, lambda piece: 0.15 * _needs_search(piece), worker)


def auto(task: Task, worker: Worker, _: object) -> Slices:
    """Only steps of search count as iterations, or one slice of proof could use them all up."""
    return _run(task, worker, _share_of_search, dataclasses.replace(worker, quota=MAX_ITERATIONS))


def _share_of_search(piece: Piece) -> float:
    """The wider the gap, the less a proof is in reach, and the more colors may be."""
    return _needs_search(piece) * min(max(piece.bound - piece.goal, 1) ** 1.6 / 2, 60)


def _needs_search(piece: Piece) -> bool:
    return piece.graph.size > TINY or piece.components.number > 1


def _run(
    task: Task, worker: Worker, share_of_search: Callable[[Piece], float], proving: Worker | None
) -> Slices:
    tree = task.shared(_plant)
    if worker.index == 0 and not isinstance(tree.root, Piece):
        yield tree.offer()
    search = searching._replace(share=share_of_search)
    provers = [(prover, proving) for prover in PROVERS] if proving else []
    yield from share_out(tree, task, worker.index, [*provers[:2], (search, worker), *provers[2:]])


def _plant(task: Task) -> Tree:
    best = task.best
    problem = Problem(
        task.graph,
        task.connected,
        task.components,
        task.limits,
        best.bound,
        best.argument,
        best.order,
        best.colors,
    )
    # Peeling is done with a tiny graph before a decomposition would be.
    is_tiny = task.graph.size <= TINY and task.components.number == 1
    return Tree(Piece(problem) if is_tiny else decompose(problem))
