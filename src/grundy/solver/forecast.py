"""Estimate how long the descent would take to lower the bound by one."""

import math

from grundy.core.decomposition.nodes import Piece
from grundy.methods.portfolio import make_tree
from grundy.methods.protocol import Task
from grundy.methods.provers import DESCENT
from grundy.methods.provers.descent.estimate import seconds_left
from grundy.result import OUT_OF_REACH

_SHARE = 0.02  # of the time so far, that an estimate may take
_LEAST_EFFORT, _MOST_EFFORT = 0.1, 1.0  # seconds


def suits_descent(piece: Piece) -> bool:
    return piece.graph.size in DESCENT.sizes and piece.plain_target > 0


def core_seconds(piece: Piece, task: Task) -> float:
    """Return the estimate for one piece, or infinity if there is none."""
    if not suits_descent(piece):
        return math.inf
    effort = min(max(_SHARE * task.seconds(), _LEAST_EFFORT), _MOST_EFFORT)
    pieces = max(1, len(task.shared(make_tree).pieces))
    return seconds_left(piece, effort / pieces)


def core_hours(task: Task) -> float | None:
    """Return the estimate for the whole graph, or None if there is none."""
    tree = task.shared_if_ready(make_tree)
    if tree is None or not tree.pieces:
        return None
    seconds = tree.root.cost_of_step(lambda piece: core_seconds(piece, task))
    return None if math.isinf(seconds) else min(float(f"{seconds / 3600:.2g}"), OUT_OF_REACH)
