"""A task for work on a problem outside a run."""

import math

from grundy.core.decomposition.nodes import Problem
from grundy.kernels.compiler.compilation import compilation
from grundy.methods.protocol import Task
from grundy.solver.incumbent import Incumbent


def task_alone(problem: Problem, is_repeatable: bool = True) -> Task:
    """For one thread, with no limit."""
    return Task(
        graph=problem.graph,
        connected=problem.connected,
        components=problem.components,
        limits=problem.limits,
        best=Incumbent(problem.graph, problem.connected, compilation.time_outside),
        start=None,
        threads=1,
        is_repeatable=is_repeatable,
        seconds=compilation.time_outside,
        seconds_left=lambda: math.inf,
        should_stop=lambda: False,
    )
