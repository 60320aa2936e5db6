"""Solve a packing with CP-SAT.

The packing ignores only longer cycles in the order of the classes. Where a solution has one, that
is forbidden, and a solution without any is an order.
"""

import graphlib
import math
from collections.abc import Generator
from typing import Any

import numpy as np

from grundy.core.decomposition.nodes import Finding, Piece
from grundy.errors import note_once
from grundy.kernels.arrays import Indices
from grundy.methods.or_tools import client, server
from grundy.methods.protocol import Task, Worker
from grundy.methods.provers.packing.model import Model
from grundy.methods.provers.shared.slicing import coloring_found

_MOST_ENTRIES = 300_000  # of a model that is worth the attempt
_POLL_SECONDS = 0.01
_TOLERANCE = 1e-6  # CP-SAT reports its bound as a float


def can_solve(model: Model) -> bool:
    if len(model.rows) > _MOST_ENTRIES:
        return False
    if not client.is_installed():
        note_once(
            "OR-Tools is not installed, so some proofs on dense graphs are out of reach; "
            "pip install ortools adds them"
        )
        return False
    return True


def solve(
    piece: Piece, task: Task, worker: Worker, model: Model, least: int, seconds: float
) -> Generator[Finding, None, int]:
    """Look for `least` classes or more. Yields orders, and returns a bound not below one less."""
    bound, forbidden = max(piece.bound, least - 1), list[list[int]]()
    rows: list[list[int]] = [[] for _ in range(model.row_count)]
    for row, column in zip(model.rows.tolist(), model.columns().tolist(), strict=True):
        rows[row].append(column)
    packing = {
        "rows": rows,
        "equations": piece.graph.size,
        "column_count": len(model.values),
        "least": least,
        "most": bound,
        "forbidden": forbidden,
    }
    while piece.plain_target and not task.should_stop():
        classes, is_complete, reached = _run(packing, piece, task, seconds)
        if is_complete:
            reached = len(classes or [])
        bound = max(math.floor(min(bound, reached + _TOLERANCE)), least - 1)
        if classes is None:
            break
        cycles: list[list[int]] = []
        yield coloring_found(piece, worker, _ordered(piece, model, classes, cycles))
        if not (is_complete and cycles):
            break
        forbidden += cycles
    return bound


def _run(packing: dict[str, Any], piece: Piece, task: Task, seconds: float) -> Any:
    """Run CP-SAT and wait for its answer, since it cannot be run in slices."""
    if task.is_repeatable:
        limits = {"max_deterministic_time": seconds / 2}
    else:
        limits = {"max_time_in_seconds": max(0.001, min(seconds, task.seconds_left() - 0.02))}
    with client.calling(server.load_packing, packing, limits) as call:
        while not call.wait(_POLL_SECONDS):
            if task.should_stop() or not piece.is_open:
                return call.future.result() if call.stop() else (None, False, math.inf)
        return call.future.result()


def _ordered(piece: Piece, model: Model, classes: list[int], cycles: list[list[int]]) -> Indices:
    """Return the vertices of a packing in an order of its classes, and add to `cycles`.

    A class must come after those in which it misses a vertex. Where that is cyclic, the cycle is
    broken.
    """
    is_edge = piece.graph.as_flags()
    members = {c: model.rows[model.starts[c] :][: model.sizes[c]] for c in classes}
    column_of = np.zeros(piece.graph.size, int)
    for column, vertices in members.items():
        column_of[vertices] = column
    after = {c: set(column_of[~is_edge[v].any(axis=0)].tolist()) - {c} for c, v in members.items()}
    while True:
        try:
            order = list(graphlib.TopologicalSorter(after).static_order())
        except graphlib.CycleError as error:
            cycles.append(cycle := error.args[1][1:])
            after[cycle[0]] -= set(cycle)
        else:
            return np.concatenate([members[column] for column in order])
