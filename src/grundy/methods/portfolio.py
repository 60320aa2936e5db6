"""The methods that work on the decomposition: `search`, and with the provers `auto` and `exact`."""

import dataclasses
import math

from grundy.core.decomposition.nodes import Piece, Problem
from grundy.core.decomposition.splitting import decompose
from grundy.methods.protocol import TINY, Slices, Task, Worker
from grundy.methods.provers import PROVERS
from grundy.methods.schedule import Activity, Threads, Tree, share_out
from grundy.system.limits import MAX_ITERATIONS

searching = Activity(name="search", module="search.run", patience=400, threads=Threads.APART)

_SEARCH_IN_EXACT = 0.15  # its share
_SEARCH_PLACE = 2  # among the activities: peeling or the descent may end before it has set up


def search(task: Task, worker: Worker, _: object) -> Slices:
    return _run(task, worker, searching, proving=None)


def exact(task: Task, worker: Worker, _: object) -> Slices:
    """A little search supplies the order, which the provers would find only at their end."""
    little = searching._replace(suits=_needs_search, share=lambda _: _SEARCH_IN_EXACT)
    return _run(task, worker, little, proving=worker)


def auto(task: Task, worker: Worker, _: object) -> Slices:
    """Only steps of search count as iterations, or one slice of proof could use them all up."""
    by_gap = searching._replace(suits=_needs_search, share=_share_by_gap)
    return _run(task, worker, by_gap, proving=dataclasses.replace(worker, quota=MAX_ITERATIONS))


def _share_by_gap(piece: Piece) -> float:
    """The wider the gap, the less a proof is in reach, and the more colors may be."""
    gap = max(piece.bound - piece.goal, 1)
    return min(math.pow(gap, 1.6) / 2, 60)


def _needs_search(piece: Piece) -> bool:
    return piece.graph.size > TINY or piece.components.number > 1


def _run(task: Task, worker: Worker, search: Activity, proving: Worker | None) -> Slices:
    tree = task.shared(_make_tree)
    if worker.index == 0 and not isinstance(tree.root, Piece):
        yield tree.offer()
    activities = [(prover, proving) for prover in PROVERS] if proving else []
    activities.insert(_SEARCH_PLACE, (search, worker))
    yield from share_out(tree, task, worker.index, activities)


def _make_tree(task: Task) -> Tree:
    best = task.best
    problem = Problem(
        graph=task.graph,
        connected=task.connected,
        components=task.components,
        limits=task.limits,
        bound=best.bound,
        argument=best.argument,
        order=best.order,
        colors=best.colors,
    )
    # Peeling is done with a tiny graph before a decomposition would be.
    is_tiny = task.graph.size <= TINY and task.components.number == 1
    return Tree(Piece(problem) if is_tiny else decompose(problem))
