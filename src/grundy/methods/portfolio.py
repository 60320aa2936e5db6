"""The methods that work on the decomposition: `search`, and with the provers `auto` and `exact`."""

import dataclasses

from grundy.core.decomposition.nodes import Piece, Problem
from grundy.core.decomposition.splitting import decompose
from grundy.methods.activity import Activity, Role, Threads
from grundy.methods.protocol import TINY, Slices, Task, Worker
from grundy.methods.provers import PROVERS
from grundy.methods.schedule import Tree, share_out
from grundy.system.limits import MAX_ITERATIONS

searching = Activity(name="search", module="search.run", threads=Threads.APART, role=Role.SEARCHES)


def search(task: Task, worker: Worker, _: object) -> Slices:
    return _run(task, worker, searching, proving=None)


def exact(task: Task, worker: Worker, _: object) -> Slices:
    """A little search supplies the order, which the provers would find only at their end."""
    little = searching._replace(suits=_needs_search, role=Role.HELPS)
    return _run(task, worker, little, proving=worker)


def auto(task: Task, worker: Worker, _: object) -> Slices:
    """Only steps of search count as iterations, or one slice of proof could use them all up."""
    needed = searching._replace(suits=_needs_search)
    return _run(task, worker, needed, proving=dataclasses.replace(worker, quota=MAX_ITERATIONS))


def _needs_search(piece: Piece) -> bool:
    return piece.graph.size > TINY or piece.components.number > 1


def _run(task: Task, worker: Worker, search: Activity, proving: Worker | None) -> Slices:
    tree = task.shared(_make_tree)
    if worker.index == 0 and not isinstance(tree.root, Piece):
        yield tree.offer()
    activities = [(prover, proving) for prover in PROVERS] if proving else []
    activities.append((search, worker))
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
