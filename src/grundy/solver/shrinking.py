"""Delete vertices from a witness until no order of the rest reaches its colors."""

import threading
from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from grundy.core.adjacency import Adjacency, induced
from grundy.core.coloring import first_fit
from grundy.core.minimal import minimal_order
from grundy.kernels.arrays import Indices
from grundy.solver.interruption import on_interrupt
from grundy.solver.run import Run
from grundy.solver.settings import Settings
from grundy.system.clock import clock
from grundy.system.terminal import StatusLine

_FIRST_TRY = 0.02  # seconds for each vertex; the easy ones should go before a hard one is proved
_GROWTH = 4
_LEAST_THINNING = 1.0  # seconds to leave out vertices within the given order, whatever the limit


class Shrunk(NamedTuple):
    order: Indices
    colors: int
    is_minimal: bool  # proved: without any one vertex, no order reaches the colors


def shrink(graph: Adjacency, order: Indices, settings: Settings, progress: bool) -> Shrunk:
    """Shrink the witness in an order, within the time limit. Ctrl-C returns what is left so far."""
    connected, started, interrupted = settings.connected, clock.now(), threading.Event()
    deadline = started + settings.time_limit

    def should_stop() -> bool:
        return interrupted.is_set() or clock.now() > max(deadline, started + _LEAST_THINNING)

    def interrupt() -> None:
        interrupted.set()
        clock.stop_waiting()

    with on_interrupt(interrupt), closing(StatusLine(progress)) as line:
        order = minimal_order(graph, order, connected, should_stop)
        goal = int(_colors_along(graph, order).max(initial=0))
        # The vertices that may yet go, each with the time for its next try. A clique has none.
        tries = dict.fromkeys(order.tolist() if len(order) > goal else (), _FIRST_TRY)
        while tries and not interrupted.is_set():
            if (time_left := deadline - clock.now()) <= 0:
                break
            line.count(len(order), "vertices in the witness")
            vertex = min(tries, key=tries.__getitem__)
            rest = order[order != vertex]
            limits = replace(settings, time_limit=min(tries[vertex], time_left), at_least=goal)
            result = Run(induced(graph, rest), limits).execute()
            if result.num_colors >= goal:
                order = _up_to(graph, rest[result.order], goal, connected, should_stop)
                # Neither number rises when vertices go, so a needed vertex stays so.
                tries = {v: tries[v] for v in order.tolist() if v in tries}
            elif result.upper_bound < goal:
                del tries[vertex]
            else:
                tries[vertex] *= _GROWTH
    return Shrunk(order, goal, is_minimal=not tries)


def _colors_along(graph: Adjacency, order: Indices) -> Indices:
    return first_fit(induced(graph, order), np.arange(len(order), dtype=np.uint32))


def _up_to(
    graph: Adjacency, order: Indices, goal: int, connected: bool, should_stop: Callable[[], bool]
) -> Indices:
    """Return the part of an order that forces its first vertex of color `goal`."""
    order = order[: int((_colors_along(graph, order) >= goal).argmax()) + 1]
    places = np.arange(len(order), dtype=np.uint32)
    return order[minimal_order(induced(graph, order), places, connected, should_stop)]
