"""Run the methods that work on the decomposition: `search`, `auto` and `exact`."""

import dataclasses
from collections.abc import Callable
from contextlib import closing
from itertools import count, islice

from grundy.core.decomposition.nodes import Piece, Problem
from grundy.core.decomposition.splitting import decompose
from grundy.methods.activity import Activity, Role, Start, Threads
from grundy.methods.protocol import ONE_WORD, TINY, Offer, Slices, Task, Worker
from grundy.methods.provers import PEELING, PROVERS
from grundy.methods.schedule import Tree, share_out
from grundy.system.clock import clock
from grundy.system.limits import MAX_ITERATIONS

_TINY_SLICES = 4
_HUGE = 100_000  # vertices, above which one thread can run all provers that suit

_small_graphs_before = count()


def _load_search() -> Start:
    from grundy.methods.search.start import run

    return run


searching = Activity(name="search", load=_load_search, threads=Threads.APART, role=Role.SEARCHES)


def search(task: Task, worker: Worker, _: object) -> Slices:
    return _run(task, worker, searching, proving=None)


def exact(task: Task, worker: Worker, _: object) -> Slices:
    """Run the provers, and a little search for the order that they would find only at their end."""
    little = searching._replace(suits=_needs_search, role=Role.HELPS)
    return _run(task, worker, little, proving=worker)


def auto(task: Task, worker: Worker, _: object) -> Slices:
    """Run the search and the provers.

    Only steps of the search count as iterations, since one slice of a prover could use them all up.
    """
    needed = searching._replace(suits=_needs_search)
    return _run(task, worker, needed, proving=dataclasses.replace(worker, quota=MAX_ITERATIONS))


def shortcut(task: Task, worker: Worker) -> Slices:
    """Try to settle a small graph in a moment, which mostly takes less than starting threads.

    Beyond the tiny ones, that saves a millisecond but takes longer to load, and seconds to compile.
    So it starts with the second such graph of a process.
    """
    if _is_tiny(task):
        piece = Piece(_problem_of(task))
        for finding in islice(PEELING.start(piece, task, worker), _TINY_SLICES):
            yield Offer(finding.order, finding.bound, PEELING.name)
    elif task.graph.size <= ONE_WORD and next(_small_graphs_before):
        yield from clock.load(_load_settle)(task, worker)


def _load_settle() -> Callable[[Task, Worker], Slices]:
    from grundy.methods.small_graphs.shortcut import settle

    return settle


def _needs_search(piece: Piece) -> bool:
    return piece.graph.size > TINY or piece.components.number > 1


def _run(task: Task, worker: Worker, search: Activity, proving: Worker | None) -> Slices:
    if worker.index > 0 and task.graph.size > _HUGE and not task.is_repeatable:
        yield from _search_whole(task, worker, search)
    tree = task.shared(make_tree)
    if worker.index == 0 and (task.restore or not isinstance(tree.root, Piece)):
        yield tree.offer()
    activities = [(prover, proving) for prover in PROVERS] if proving else []
    activities.append((search, worker))
    yield from share_out(tree, task, worker.index, activities)


def _search_whole(task: Task, worker: Worker, search: Activity) -> Slices:
    """Search the whole graph while the first thread decomposes it, which takes seconds.

    The search goes on afterwards, unless all pieces are much smaller.
    """
    whole = Tree(Piece(_problem_of(task)))
    with closing(share_out(whole, task, worker.index, [(search, worker)])) as slices:
        for offer in slices:
            yield offer
            tree = task.shared_if_ready(make_tree)
            if tree and all(piece.graph.size < task.graph.size / 2 for piece in tree.pieces):
                return


def make_tree(task: Task) -> Tree:
    problem = _problem_of(task)
    return Tree(Piece(problem) if _is_tiny(task) else decompose(problem), task.restore)


def _is_tiny(task: Task) -> bool:
    """Return whether peeling would be done with the graph before a decomposition would be."""
    return task.graph.size <= TINY and task.components.number == 1


def _problem_of(task: Task) -> Problem:
    best = task.best
    with best.lock:
        return Problem(
            graph=task.graph,
            connected=task.connected,
            components=task.components,
            limits=task.limits,
            bound=best.bound,
            argument=best.argument,
            order=best.order,
            colors=best.colors,
        )
