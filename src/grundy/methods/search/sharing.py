"""Let the kinds of round share a thread."""

from collections.abc import Callable

from grundy.methods.activity import Findings
from grundy.methods.protocol import Task


def interleave(task: Task, *kinds: tuple[Findings, Callable[[], float]]) -> Findings:
    """Give each endless kind time in proportion to its present share."""
    charged = [0.0] * len(kinds)
    try:
        while True:
            index = charged.index(min(charged))
            slices, share = kinds[index]
            started, finding = task.seconds(), next(slices)
            cost = 1 if task.is_repeatable else task.seconds() - started
            charged[index] += cost / share()
            yield finding
    finally:
        for slices, _ in kinds:
            slices.close()
