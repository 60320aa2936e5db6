"""Tell the user how a run is going: through a callback, and in a live line on the terminal."""

import itertools
import math
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager

from grundy.graph import Graph
from grundy.kernels.compiler.events import (
    watching_compiler,
)
from grundy.result import Result, describe_cost
from grundy.solver.outcome import make_result
from grundy.solver.run import Run
from grundy.system.clock import clock
from grundy.system.terminal import StatusLine, progress_bar

_QUIET_SECONDS = 0.3  # a run that is over by then shows nothing


@contextmanager
def observed(
    run: Run, graph: Graph, callback: Callable[[Result], object] | None, shows_progress: bool
) -> Iterator[Callable[[], None]]:
    """Yield the function for a run to call on each tick, which feeds the callback and the line."""
    reported, line, outlook = 0, StatusLine(shows_progress), _Outlook(run)

    def on_tick() -> None:
        nonlocal callback, reported
        if callback and run.incumbent.value > reported:
            result = make_result(graph, run.settings, run.outcome())
            reported = result.num_colors
            line.close()  # the callback may print
            try:
                callback(result)
            except StopIteration:
                callback = None
                run.interrupt()
        if run.seconds() > _QUIET_SECONDS and not clock.is_paused() and line.is_due():
            line.show(_status(run, outlook.text()))

    with showing_compilation(shows_progress), closing(line):
        yield on_tick


def _status(run: Run, outlook: str) -> str:
    best, seconds, limit = run.incumbent, run.seconds(), run.settings.time_limit
    bar = f"{progress_bar(seconds / limit)} " if 0 < limit < math.inf else ""
    standing = f"{best.value} colors, at most {best.bound}{outlook}"
    return f"{bar}{seconds:.1f} s: {standing}  (Ctrl-C keeps the best)"


class _Outlook:
    """The estimated cost of the next step of the bound, renewed as the run gets longer."""

    def __init__(self, run: Run) -> None:
        self._run, self._due, self._bound, self._text = run, 1.0, 0, ""

    def text(self) -> str:
        run = self._run
        if run.seconds() >= self._due and not run.has_ended():
            self._due, self._bound = 1.1 * run.seconds() + 1, run.incumbent.bound
            hours = run.next_bound_hours()
            self._text = "" if hours is None else f" ({self._bound - 1}: {describe_cost(hours)})"
        return self._text if self._bound == run.incumbent.bound else ""


@contextmanager
def showing_compilation(is_wanted: bool) -> Iterator[None]:
    """Show the module of each kernel that is compiled during the block, if that is wanted."""
    numbers = itertools.count(1)

    def show(module: str) -> None:
        line.show(f"compiling, {line.seconds():.0f} s: kernel {next(numbers)}, in {module}")

    with closing(line := StatusLine(is_wanted)), watching_compiler(show):
        yield
