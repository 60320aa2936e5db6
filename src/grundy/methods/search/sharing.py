"""Let the kinds of round share a thread."""

from collections.abc import Callable

from grundy.methods.protocol import Task
from grundy.methods.schedule import Findings


def interleave(task: Task, *kinds: tuple[Findings, Callable[[], float]]) -> Findings:
    """Give each endless kind time in proportion to its present share."""
    charged = [0.0] * len(kinds)
    try:
        while True:
            slices, share = kinds[index := charged.index(min(charged))]
            started, finding = task.seconds(), next(slices)
            charged[index] += (1 if task.is_repeatable else task.seconds() - started) / share()
            yield finding
    finally:
        for slices, _ in kinds:
            slices.close()
