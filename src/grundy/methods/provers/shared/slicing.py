"""What the provers share: verdicts, slices of a kernel, and shares of a search for threads."""

import math
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

import numpy as np

from grundy.core.closure import connect
from grundy.core.coloring import first_fit
from grundy.core.decomposition.nodes import Finding, Piece
from grundy.kernels.arrays import Bytes, Indices, Record
from grundy.kernels.compiler import inline
from grundy.methods.protocol import SLICE_WORK, Task, Worker

UNKNOWN, YES, NO, WANTS_ORBITS = range(4)
_FREE, _TAKEN, DONE = range(3)
_CLOSURE_ATTEMPTS = 8

Shared = TypeVar("Shared")


class Slice:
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
        """The kernel gets the values of `state.work` and `state.nodes` at which it must return."""
        work, nodes = int(state["work"]), int(state["nodes"])
        left = self._worker.iterations_left
        verdict = kernel(
            *arguments, math.ceil(min(work + max(self.work_left, 1), most_work)), nodes + left
        )
        self._worker.iterations += min(int(state["nodes"]) - nodes, left)
        self.work_left -= int(state["work"]) - work + 20_000  # for the call itself
        return verdict

    def is_over(self) -> bool:
        """If so, the next one begins. It counts as an iteration, so their limit ends any work."""
        if self.work_left > 0 and self._worker.iterations_left:
            return False
        self.work_left = SLICE_WORK
        self._worker.iterations += min(1, self._worker.iterations_left)
        return True


class Shares:
    """For each question, which parts of its search are free, taken or done."""

    def __init__(self) -> None:
        self._by_question: dict[Hashable, Bytes] = {}

    def of(self, question: Hashable, count: int) -> Bytes:
        return self._by_question.setdefault(question, np.zeros(count, np.uint8))


def common(piece: Piece, task: Task, build: Callable[[Piece], Shared]) -> Shared:
    """Tables that threads change together, unless the run must be repeatable."""
    return build(piece) if task.is_repeatable else piece.shared(build)


def coloring_found(piece: Piece, worker: Worker, order: Indices) -> Finding:
    """A plain order, or for the connected problem what the closure makes of its coloring."""
    witness = first_fit(piece.graph, order)
    if piece.connected:
        order = connect(piece.graph, witness, worker.rng, _CLOSURE_ATTEMPTS).order
    return Finding(order, plain_value=int(witness.max()))


@inline
def take_share(shares: Bytes, start: int) -> int:
    """A share of a search that is free, or else one that is not done; -1 if all are.

    Two threads may take the same one, which only repeats work.
    """
    for share in range(start, len(shares)):
        if shares[share] == _FREE:
            shares[share] = _TAKEN
            return share
    for share in range(len(shares)):
        if shares[share] != DONE:
            return share
    return -1
