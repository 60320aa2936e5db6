"""Draw the figures of a campaign. Methods differ in dashes or marks as well as in hue."""

import itertools
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from grundy.errors import counted
from grundy.plots.canvas import PALETTE, plain
from grundy.plots.lettering import choose_fonts
from grundy.reports.comparison import Comparison, best_found, percent_above
from grundy.reports.selection import Selection
from grundy.reports.summary import Cell, Key, by_method

_DASHES = ("-", "--", "-.", ":")
_MARKS = "osD^vPX"


def _series(cells: list[Cell], levels: Mapping[Key, float]) -> dict[str, list[Cell]]:
    """Return, by method, the cells that have a value to be compared with."""
    series = by_method(cells, lambda cell: bool(cell.runs and levels.get(cell.key)))
    return {plain(name): group for name, group in series.items()}


def _style(index: int) -> dict[str, Any]:
    return {"color": PALETTE[index % len(PALETTE)], "linestyle": _DASHES[index % len(_DASHES)]}


def _finish(ax: Any, handles: list[Any], names: list[str], **texts: str) -> None:
    ax.set(**texts)
    ax.grid(axis="y", color="0.9")
    ax.set_axisbelow(True)
    ax.spines[["top", "right"]].set_visible(False)
    if handles:
        ax.legend(handles, names, fontsize=9 if len(names) < 10 else 6)


def deviation(ax: Any, cells: list[Cell], comparison: Comparison) -> None:
    """Draw how far each run is from the value that its instance is compared with."""
    _boxplots(ax, cells, comparison.means, lambda cell: [run.num_colors for run in cell.runs])
    ax.set_ylabel(f"deviation from {plain(comparison.name)} (%)")


def mean(ax: Any, cells: list[Cell], comparison: Comparison) -> None:
    """Draw how far the mean of each instance is from the value that it is compared with."""
    _boxplots(ax, cells, comparison.means, lambda cell: [cell.mean])
    ax.set_ylabel(f"deviation of the mean from {plain(comparison.name)} (%)")


def best(ax: Any, cells: list[Cell], comparison: Comparison) -> None:
    """Draw the deviation of the best values, on the instances where they are not all equal."""
    levels = comparison.maxima
    keys = {cell.key for cell in cells if cell.runs and cell.max != levels.get(cell.key, cell.max)}
    _boxplots(ax, [cell for cell in cells if cell.key in keys], levels, lambda cell: [cell.max])
    ax.set_ylabel(f"deviation of the best from {plain(comparison.name_of_maxima)} (%)")
    ax.set_title(f"{counted(len(keys), 'instance')} on which the best values differ", size=10)


def _boxplots(
    ax: Any, cells: list[Cell], levels: Mapping[Key, float], values: Callable[[Cell], list[float]]
) -> None:
    """Draw a box for each class and method. Its median has the method's hue and mark."""
    series = _series(cells, levels)
    classes = sorted({cell.kind for group in series.values() for cell in group})
    width, handles = 0.8 / max(len(series), 1), []
    for index, group in enumerate(series.values()):
        samples: list[list[float]] = [[] for _ in classes]
        for cell in group:
            deviations = (percent_above(value, levels[cell.key]) for value in values(cell))
            samples[classes.index(cell.kind)] += deviations
        color = _style(index)["color"]
        places = np.arange(len(classes)) - 0.4 + width * (index + 0.5)
        ax.boxplot(
            samples,
            positions=places,
            widths=0.8 * width,
            patch_artist=True,
            manage_ticks=False,
            boxprops={"facecolor": (color, 0.3), "edgecolor": color},
            medianprops={"color": color, "linewidth": 3.5, "zorder": 3},
            flierprops={"markersize": 3, "markeredgecolor": color},
        )
        medians = [np.median(sample) if sample else np.nan for sample in samples]
        mark = _MARKS[index % len(_MARKS)]
        handles += ax.plot(places, medians, mark, color=color, markeredgecolor="black", zorder=4)
    ax.axhline(0, color="0.4", linewidth=0.8, zorder=0)
    ax.set_xticks(range(len(classes)), [plain(name) for name in classes])
    _finish(ax, handles, list(series), xlabel="class")


def convergence(ax: Any, cells: list[Cell], comparison: Comparison) -> None:
    """Draw the mean deviation of the best order so far, from when each run has an order."""
    levels, against = comparison.means, comparison.name
    series, handles = _series(cells, levels), []
    for index, group in enumerate(series.values()):
        traces = [(run.trace, levels[cell.key]) for cell in group for run in cell.runs]
        times = _times(cells, traces)
        times = times[times >= max(trace[0][0] for trace, _ in traces)]
        total = np.zeros(len(times))
        for trace, level in traces:
            seconds, values = np.array(trace).T
            total += percent_above(values[np.searchsorted(seconds, times, "right") - 1], level)
        start = {"marker": _MARKS[index % len(_MARKS)], "markevery": [0]}  # it may have no length
        handles += ax.step(times, total / len(traces), where="post", **start, **_style(index))
    ax.set(xscale="log", xlabel="seconds")
    _finish(ax, handles, list(series), ylabel=f"mean deviation from {plain(against)} (%)")


def time_to_target(ax: Any, cells: list[Cell], comparison: Comparison) -> None:
    """Draw the share of runs that have reached the value of comparison. A failed one never does."""
    levels, against = comparison.means, comparison.name
    series, handles = by_method(cells, lambda cell: bool(levels.get(cell.key))), []
    for index, group in enumerate(series.values()):
        traces = [(run.trace, levels[cell.key]) for cell in group for run in cell.runs]
        arrivals = sorted(
            next((seconds for seconds, value in trace if value >= level), np.inf)
            for trace, level in traces
        )
        times, runs = _times(cells, traces), len(traces) + sum(len(c.failed_seeds) for c in group)
        shares = 100 * np.searchsorted(arrivals, times, side="right") / runs
        handles += ax.step(times, shares, where="post", **_style(index))
    ax.set(xscale="log", xlabel="seconds", ylim=(-2, 102))
    _finish(ax, handles, list(map(plain, series)), ylabel=f"runs that reached {plain(against)} (%)")


def _times(cells: list[Cell], traces: list[tuple[list[tuple[float, int]], float]]) -> Any:
    """Return the times at which a curve is drawn: a grid, and where some of its steps are."""
    runs = itertools.chain.from_iterable(cell.runs for cell in cells)
    end = max((run.seconds for run in runs), default=0) + 1e-4
    steps = np.unique([seconds for trace, _ in traces for seconds, _ in trace])
    times = np.union1d(np.geomspace(end / 2000, end, 400), steps[:: 1 + len(steps) // 1000])
    return times[times >= end / 2000]


FIGURES = {
    "deviation": deviation,
    "mean": mean,
    "best": best,
    "convergence": convergence,
    "time-to-target": time_to_target,
}


def draw_figure(ax: Any, kind: str, selection: Selection) -> Any:
    FIGURES[kind](ax, selection.cells, selection.comparison or best_found(selection.cells))
    choose_fonts(ax)
    return ax
