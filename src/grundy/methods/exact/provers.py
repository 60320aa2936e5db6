"""Each proof as a generator of slices. The bounds that they offer hold for their own `part`."""

from collections.abc import Callable
from typing import Any

import numpy as np

from grundy.bounds.arc_psi import arc_psi, tree_witness
from grundy.coloring import by_color, completed, first_fit
from grundy.kernels.arrays import Indices, Record, Records
from grundy.methods.closure import connect, grow
from grundy.methods.exact.clique_matching import (
    begin,
    find_clique,
    make_clique_matching,
    matching_order,
)
from grundy.methods.exact.connected import (
    answer_connected,
    ask_connected,
    connected_witness,
    make_connected,
)
from grundy.methods.exact.descent import descend, make_descent
from grundy.methods.exact.matrix import make_matrix
from grundy.methods.exact.peeling import (
    NO,
    UNKNOWN,
    YES,
    answer,
    ask_about_all,
    make_peeling,
    witness_order,
)
from grundy.methods.protocol import SLICE_WORK, Offer, Slices, Task, Worker
from grundy.methods.reduction import Reduction

_CLOSURE_ATTEMPTS = 8
_TABLE_BYTES = 2**27
_ARC_PSI_ARCS = 2_000_000  # beyond this, it is worth its time only on graphs close to forests


def _slice(worker: Worker, state: Record, kernel: Callable[..., int], *arguments: Any) -> int:
    nodes = int(state["nodes"])
    verdict = kernel(*arguments, int(state["work"]) + SLICE_WORK, nodes + worker.iterations_left)
    worker.iterations += int(state["nodes"]) - nodes
    return verdict


def _grown(table: Records, state: Record) -> Records:
    """A memo table that keeps pace with the nodes. Each entry is still where its hash points."""
    if state["nodes"] < len(table) or 2 * table.nbytes > _TABLE_BYTES:
        return table
    return np.tile(table.view(np.uint8), 2).view(table.dtype)


def _offer_coloring(task: Task, worker: Worker, part: Reduction, order: Indices) -> Offer:
    """Offer a plain order, or for the connected problem what the closure makes of its coloring."""
    if task.connected:
        witness = first_fit(part.graph, order)
        order = connect(part.graph, witness, worker.rng, _CLOSURE_ATTEMPTS).order
    return Offer(part.lift(order))


def by_peeling(task: Task, worker: Worker, part: Reduction) -> Slices:
    """Decides either problem on a connected graph of up to MAX_SET_SIZE vertices."""
    plain = make_peeling(make_matrix(part.graph))
    connected = make_connected(plain) if task.connected else None
    bound, asked, offered_at = part.bound, 0, 0
    while (target := min(bound, task.best.bound)) > task.best.value:
        plain = plain._replace(table=_grown(plain.table, plain.state))
        if connected is None:
            if target != asked:
                ask_about_all(plain, asked := target)
            verdict = _slice(worker, plain.state, answer, plain)
        else:
            connected = connected._replace(plain=plain)
            if target != asked:
                ask_connected(connected, asked := target)
            verdict = _slice(worker, plain.state, answer_connected, connected)
        if verdict == YES and connected is not None:
            beginning, root = connected_witness(connected)
            coloring = first_fit(part.graph, completed(part.graph, beginning))
            yield Offer(part.lift(grow(part.graph, coloring, root, worker.rng).order), bound)
            return
        if verdict == YES:
            yield Offer(part.lift(witness_order(plain)), bound)
            return
        if verdict == NO:
            bound = target - 1
        if verdict == UNKNOWN or plain.state["work"] - offered_at >= SLICE_WORK:
            offered_at = int(plain.state["work"])
            yield Offer(bound=bound)
    yield Offer(bound=bound)


def by_clique_matching(task: Task, worker: Worker, part: Reduction) -> Slices:
    """Bounds a graph of up to MAX_SET_SIZE vertices, by bisection on the value of a clique."""
    search = make_clique_matching(make_matrix(part.graph))
    highest, bound, target = 0, part.bound, 0
    while (highest := max(highest, task.best.value)) < (bound := min(bound, task.best.bound)):
        if not 0 < target <= bound:
            target = (highest + bound) // 2 + 1
            begin(search)
        target = max(target, highest + 1)
        verdict = _slice(worker, search.state, find_clique, search, target)
        if verdict == YES:
            highest = int(search.state["value"])
            yield _offer_coloring(task, worker, part, matching_order(search))
        else:
            bound = target - 1 if verdict == NO else bound
            yield Offer(bound=bound)


def by_descent(task: Task, worker: Worker, part: Reduction) -> Slices:
    """Decides the plain problem on a graph of any size, and so bounds the connected one."""
    graph, limits = part.graph, part.limits
    if len(graph.targets) <= max(_ARC_PSI_ARCS, 3 * graph.size):
        arc_limits = arc_psi(graph, limits)
        limits = arc_limits.of_vertex
        yield Offer(bound=int(limits.max()))
        in_trees = limits * _is_in_tree(part)
        if in_trees.max() > task.best.value:  # the connected problem has no trees left
            yield Offer(
                part.lift(by_color(tree_witness(graph, arc_limits, int(in_trees.argmax()))))
            )
    search = make_descent(graph, limits)
    bound = int(limits.max())
    while (target := min(bound, task.best.bound)) > task.best.value:
        search = search._replace(table=_grown(search.table, search.state))
        verdict = _slice(worker, search.state, descend, search, target)
        if verdict == YES:
            yield _offer_coloring(task, worker, part, by_color(search.colors))
            return
        if verdict == NO:
            bound = target - 1
        yield Offer(bound=bound)


def _is_in_tree(part: Reduction) -> Any:
    components = part.components
    arcs = np.bincount(components.label, part.graph.degrees())
    return (arcs < 2 * np.diff(components.starts))[components.label]
