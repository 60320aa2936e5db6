"""Share one thread among the kinds of round."""

from collections.abc import Callable

from grundy.methods.activity import Findings
from grundy.methods.fair_shares import FairShares
from grundy.methods.protocol import Task


def interleave(task: Task, *kinds: tuple[Findings, Callable[[], float]]) -> Findings:
    """Yield from endless generators, giving each time in proportion to its present share."""
    shares = FairShares[int]()
    try:
        while True:
            index = shares.next_of(range(len(kinds)))
            slices, share = kinds[index]
            started, finding = task.seconds(), next(slices)
            shares.charge(index, 1 if task.is_repeatable else task.seconds() - started, share())
            yield finding
    finally:
        for slices, _ in kinds:
            slices.close()
