"""Run the loop of the provers that refute one number of colors, and then the one below it."""

from abc import ABC, abstractmethod
from collections.abc import Generator

from grundy.core.decomposition.nodes import Finding, Piece
from grundy.kernels.arrays import Indices
from grundy.methods.activity import Findings
from grundy.methods.protocol import Worker
from grundy.methods.provers.shared.slicing import NO, YES, Budget, coloring_found

Step = Generator[Finding, None, int]  # it returns a verdict


class TargetProver(ABC):
    """A prover that lowers the bound one color at a time. That number is its `target`."""

    def __init__(self, piece: Piece, worker: Worker, bound: int) -> None:
        self.piece, self.worker, self.budget = piece, worker, Budget(worker)
        self.bound = bound  # the piece learns of it only when the slice is over
        self.target = 0

    @abstractmethod
    def ask(self) -> None:
        """Begin on a new `target`."""

    @abstractmethod
    def step(self) -> Step:
        """Do some work. Return NO if the target is refuted, YES if it never will be, or UNKNOWN."""

    def done(self) -> float | None:
        """Return the share of the work for the target that is done, or None if that is unknown."""
        return None

    def highest_open(self) -> int:
        """Return the target that the piece needs refuted; by default, the one for all orders."""
        return self.piece.plain_target

    def findings(self) -> Findings:
        while (target := min(self.bound, self.highest_open())) > self.piece.goal:
            if target != self.target:
                self.target = target
                self.ask()
            verdict = yield from self.step()
            if verdict == YES:
                return
            if verdict == NO:
                self.bound = target - 1
            if self.budget.is_over():
                yield Finding(bound=self.bound, done=self.done())
        yield Finding(bound=self.bound)

    def found(self, order: Indices) -> Finding:
        """Return the finding for an order that reaches the target."""
        return coloring_found(self.piece, self.worker, order)._replace(bound=self.bound)
