"""Offer the value of one small graph to a solve, with its order, if a slice of work finds it."""

import numpy as np

from grundy.core.closure import grow
from grundy.core.matrix import members
from grundy.kernels.arrays import indices, integers
from grundy.methods.protocol import SLICE_WORK, Offer, Slices, Task, Worker
from grundy.methods.small_graphs.batches import fill_connected, fill_plain
from grundy.methods.small_graphs.rows import GAVE_UP, rows_of
from grundy.methods.small_graphs.workspace import workspace

_THE_ONE = np.ones(1, np.bool_)  # graph of a batch


def settle(task: Task, worker: Worker) -> Slices:
    space, sizes, numbers = workspace(), np.array([task.graph.size], np.int32), integers(1)
    batch = space, rows_of(task.graph)[None], sizes, _THE_ONE, numbers, SLICE_WORK
    if task.connected:
        fill_connected(*batch, integers(1))
    else:
        fill_plain(*batch)
    if (value := int(numbers[0])) == GAVE_UP:
        return
    classes = space.best["chosen"][:value]
    reductions = [name for name in ("blocks", "twins") if space.state[name]]
    argument = "+".join([*reductions, "peeling" if space.state["peeling"] else "descent"])
    if not task.connected:
        yield Offer(members(classes), value, argument)
        return
    coloring = indices(task.graph.size)
    coloring[members(classes)] = np.repeat(np.arange(1, value + 1), np.bitwise_count(classes[:, 0]))
    order = grow(task.graph, coloring, int(space.state["root"]), worker.rng).order
    yield Offer(order, value, argument)
