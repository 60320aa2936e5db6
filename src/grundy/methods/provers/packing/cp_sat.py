"""Solve a packing with CP-SAT.

A class must lie above each class in which it misses a vertex. CP-SAT is told so, and a solution is
then an order.
"""

import graphlib
import math
from collections.abc import Generator
from typing import Any

import numpy as np

from grundy.core.adjacency import Adjacency
from grundy.core.decomposition.nodes import Finding, Piece
from grundy.errors import note_once
from grundy.kernels.arrays import Indices
from grundy.methods.or_tools import client, loaders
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
    """Let CP-SAT look for a packing of at least `least` classes, and yield its order.

    Return an upper bound on the classes, which is at least `least` - 1.
    """
    bound = max(piece.bound, least - 1)
    if not piece.plain_target or task.should_stop():
        return bound
    rows: list[list[int]] = [[] for _ in range(model.row_count)]
    for row, column in zip(model.rows.tolist(), model.columns().tolist(), strict=True):
        rows[row].append(column)
    packing = {
        "rows": rows,
        "equations": piece.graph.size,
        "column_count": len(model.values),
        "least": least,
        "most": bound,
        "precedences": _precedences(piece.graph, model),
    }
    classes, is_complete, reached = _run(packing, piece, task, seconds)
    if is_complete:
        reached = len(classes or [])
    if classes is not None:
        yield coloring_found(piece, worker, _ordered(piece.graph, model, classes))
    return max(math.floor(min(bound, reached + _TOLERANCE)), least - 1)


def _precedences(graph: Adjacency, model: Model) -> list[tuple[int, list[int], list[int]]]:
    """Return each class that misses other vertices, with its members and those vertices.

    Singles are left out. The rows let no class miss a single, so they can all go on top.
    """
    is_edge, found = graph.as_flags(), []
    for column in np.flatnonzero(model.sizes > 1).tolist():
        members = model.members(column)
        is_missed = is_edge[members].sum(axis=0) == 0
        is_missed[members] = False
        if is_missed.any():
            found.append((column, members.tolist(), np.flatnonzero(is_missed).tolist()))
    return found


def _run(packing: dict[str, Any], piece: Piece, task: Task, seconds: float) -> Any:
    """Run CP-SAT and wait for its answer, since it cannot be run in slices."""
    if task.is_repeatable:
        limits = {"max_deterministic_time": seconds / 2}
    else:
        limits = {"max_time_in_seconds": max(0.001, min(seconds, task.seconds_left() - 0.02))}
    with client.calling(loaders.load_packing, packing, limits) as call:
        while not call.wait(_POLL_SECONDS):
            if task.should_stop() or not piece.is_open:
                return call.future.result() if call.stop() else (None, False, math.inf)
        return call.future.result()


def _ordered(graph: Adjacency, model: Model, classes: list[int]) -> Indices:
    """Return the vertices of a packing, with each class after those in which it misses a vertex."""
    is_edge, members = graph.as_flags(), {column: model.members(column) for column in classes}
    column_of = np.zeros(graph.size, int)
    for column, vertices in members.items():
        column_of[vertices] = column
    after = {c: set(column_of[~is_edge[v].any(axis=0)].tolist()) - {c} for c, v in members.items()}
    order = graphlib.TopologicalSorter(after).static_order()
    return np.concatenate([members[column] for column in order])
