"""Tell the user how a run is going: through a callback, and in a live line on the terminal."""

import itertools
import math
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager
from typing import Any

from grundy.kernels.compiler.compilation import compilation
from grundy.result import Result, describe_cost
from grundy.solver.run import Run
from grundy.system.terminal import StatusLine, can_show_progress

_QUIET_SECONDS = 0.3  # a run that is over by then shows nothing


@contextmanager
def observed(
    run: Run, callback: Callable[[Result], object] | None, shows_progress: bool
) -> Iterator[Callable[[], None]]:
    """The function for the run to call on each tick."""
    reported, line, outlook = 0, None, _Outlook(run)

    def on_tick() -> None:
        nonlocal callback, reported, line
        if callback and run.incumbent.value > reported:
            result = run.result()
            reported = result.num_colors
            try:
                callback(result)
            except StopIteration:
                callback = None
                run.interrupt()
        if shows_progress and run.seconds() > _QUIET_SECONDS and not compilation.is_running():
            line = line or stack.enter_context(_live_line(run.settings.time_limit))
            text = f"{run.incumbent.value} colors, at most {run.incumbent.bound}{outlook.text()}"
            line.update(line.task_ids[0], description=text, completed=run.seconds(), refresh=True)

    shows_progress = shows_progress and can_show_progress()
    with showing_compilation(shows_progress), ExitStack() as stack:
        yield on_tick


class _Outlook:
    """The cost of the next step of the bound, estimated anew as the run gets longer."""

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
    """A line that names each kernel's module while it is compiled, and is wiped at the end."""
    numbers = itertools.count(1)

    def show(module: str) -> None:
        line.show(f"compiling, {line.seconds():.0f} s: kernel {next(numbers)}, in {module}")

    with closing(line := StatusLine(is_wanted)), compilation.watched_by(show):
        yield


def _live_line(time_limit: float) -> Any:
    from rich.console import Console
    from rich.progress import BarColumn, Progress

    columns = "{task.description}", BarColumn(10), "{task.completed:.1f} s  (Ctrl-C keeps the best)"
    line = Progress(
        *columns,
        console=Console(stderr=True),
        transient=True,
        auto_refresh=False,
        redirect_stdout=False,
    )
    line.add_task("", total=None if math.isinf(time_limit) else time_limit)
    return line
