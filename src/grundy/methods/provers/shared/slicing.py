"""Define the provers' verdicts, and call their kernels within the work of one slice."""

import math
from collections.abc import Callable
from typing import Any, TypeVar

from grundy.core.closure import connect
from grundy.core.coloring import first_fit
from grundy.core.decomposition.nodes import Finding, Piece
from grundy.kernels.arrays import Indices, Record
from grundy.methods.protocol import SLICE_WORK, Task, Worker

UNKNOWN, YES, NO, WANTS_ORBITS = range(4)
_CALL_WORK = 20_000  # of the call of a kernel itself
_CLOSURE_ATTEMPTS = 8

Shared = TypeVar("Shared")


class Budget:
    """The work that a prover may do before it yields, in as many calls of kernels as it likes."""

    def __init__(self, worker: Worker) -> None:
        self._worker, self.work_left = worker, SLICE_WORK

    def call(
        self,
        state: Record,
        kernel: Callable[..., int],
        *arguments: Any,
        most_work: float = math.inf,
    ) -> int:
        """Call a kernel with the counts of work and of nodes at which it must return."""
        work, nodes = int(state["work"]), int(state["nodes"])
        left = self._worker.iterations_left
        last_work = math.ceil(min(work + max(self.work_left, 1), most_work))
        verdict = kernel(*arguments, last_work, nodes + left)
        self._worker.iterations += min(int(state["nodes"]) - nodes, left)
        self.work_left -= int(state["work"]) - work + _CALL_WORK
        return verdict

    def is_spent(self) -> bool:
        """Return whether the slice has no work or no iterations left."""
        return self.work_left <= 0 or not self._worker.iterations_left

    def is_over(self) -> bool:
        """Return whether the slice is over, and if so begin the next.

        A slice counts as an iteration, so that a limit on iterations ends any work.
        """
        if not self.is_spent():
            return False
        self.work_left = SLICE_WORK
        self._worker.iterations += min(1, self._worker.iterations_left)
        return True


def common(piece: Piece, task: Task, build: Callable[[Piece], Shared]) -> Shared:
    """Return `build(piece)`, shared among the threads unless the run must be repeatable."""
    return build(piece) if task.is_repeatable else piece.shared(build)


def coloring_found(piece: Piece, worker: Worker, order: Indices) -> Finding:
    """Return the finding for a plain order, made connected if the piece needs that."""
    coloring = first_fit(piece.graph, order)
    if piece.connected:
        order = connect(piece.graph, coloring, worker.rng, _CLOSURE_ATTEMPTS).order
    return Finding(order, plain_value=int(coloring.max()))
