"""Make a task for work on a problem outside a run."""

import math

from grundy.core.decomposition.nodes import Problem
from grundy.methods.protocol import Task
from grundy.solver.incumbent import Incumbent
from grundy.system.clock import clock


def task_alone(problem: Problem, is_repeatable: bool = True) -> Task:
    """Return a task for one thread, with no limit on its time."""
    return Task(
        graph=problem.graph,
        connected=problem.connected,
        components=problem.components,
        limits=problem.limits,
        best=Incumbent(problem.graph, problem.connected, clock.now),
        start=None,
        threads=1,
        is_repeatable=is_repeatable,
        seconds=clock.now,
        seconds_left=lambda: math.inf,
        should_stop=lambda: False,
    )
