"""The figures of a campaign. Methods differ in dashes or hatching as well as in hue."""

import itertools
from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import numpy as np

from grundy.campaign.summary import Cell, Key, class_of
from grundy.plots.canvas import PALETTE, plain

_DASHES = ("-", "--", "-.", ":")
_HATCHES = ("", "///", "...", "xxx")


def _series(cells: list[Cell], levels: Mapping[Key, float]) -> dict[str, list[Cell]]:
    """The cells that have a level to be measured against, by method."""
    has_both = len({cell.problem for cell in cells}) > 1
    series = defaultdict(list)
    for cell in cells:
        if cell.runs and levels.get(cell.key):
            series[plain(f"{cell.method} ({cell.problem})" if has_both else cell.method)].append(
                cell
            )
    return series


def _style(index: int) -> dict[str, Any]:
    return {"color": PALETTE[index % len(PALETTE)], "linestyle": _DASHES[index % len(_DASHES)]}


def _finish(ax: Any, handles: list[Any], names: list[str], **texts: str) -> None:
    ax.set(**texts)
    ax.grid(axis="y", color="0.9")
    ax.set_axisbelow(True)
    ax.spines[["top", "right"]].set_visible(False)
    if handles:
        ax.legend(handles, names, fontsize=9 if len(names) < 10 else 6)


def deviation(ax: Any, cells: list[Cell], levels: Mapping[Key, float], against: str) -> None:
    """The paper's boxplots: how far each run is from its instance's level, by class."""
    series = _series(cells, levels)
    classes = sorted({class_of(cell.instance) for group in series.values() for cell in group})
    width, handles = 0.8 / max(len(series), 1), []
    for index, group in enumerate(series.values()):
        samples: list[list[float]] = [[] for _ in classes]
        for cell in group:
            values = (100 * (run.num_colors / levels[cell.key] - 1) for run in cell.runs)
            samples[classes.index(class_of(cell.instance))] += values
        boxes = ax.boxplot(
            samples,
            positions=np.arange(len(classes)) - 0.4 + width * (index + 0.5),
            widths=0.8 * width,
            patch_artist=True,
            manage_ticks=False,
            boxprops={
                "facecolor": (_style(index)["color"], 0.7),
                "hatch": _HATCHES[index % len(_HATCHES)],
            },
            medianprops={"color": "black", "linewidth": 2},
            flierprops={"markersize": 3},
        )
        handles.append(boxes["boxes"][0])
    ax.axhline(0, color="0.4", linewidth=0.8, zorder=0)
    ax.set_xticks(range(len(classes)), [plain(name) for name in classes])
    _finish(
        ax, handles, list(series), xlabel="class", ylabel=f"deviation from {plain(against)} (%)"
    )


def convergence(ax: Any, cells: list[Cell], levels: Mapping[Key, float], against: str) -> None:
    """The mean deviation of the best order so far, over time."""
    series, handles = _series(cells, levels), []
    times = _time_axis(ax, cells)
    for index, group in enumerate(series.values()):
        curves = []
        for cell in group:
            for run in cell.runs:
                seconds, values = np.array(run.trace).T
                reached = values[np.maximum(np.searchsorted(seconds, times, side="right") - 1, 0)]
                curves.append(100 * (reached / levels[cell.key] - 1))
        handles += ax.plot(times, np.mean(curves, axis=0), **_style(index))
    _finish(ax, handles, list(series), ylabel=f"mean deviation from {plain(against)} (%)")


def time_to_target(ax: Any, cells: list[Cell], levels: Mapping[Key, float], against: str) -> None:
    """The share of runs that have reached their instance's level, over time."""
    series, handles = _series(cells, levels), []
    times = _time_axis(ax, cells)
    for index, group in enumerate(series.values()):
        arrivals = sorted(
            next((seconds for seconds, value in run.trace if value >= levels[cell.key]), np.inf)
            for cell in group
            for run in cell.runs
        )
        shares = 100 * np.searchsorted(arrivals, times, side="right") / len(arrivals)
        handles += ax.step(times, shares, where="post", **_style(index))
    ax.set_ylim(-2, 102)
    _finish(ax, handles, list(series), ylabel=f"runs that reached {plain(against)} (%)")


def _time_axis(ax: Any, cells: list[Cell]) -> Any:
    runs = itertools.chain.from_iterable(cell.runs for cell in cells)
    end = max((run.seconds for run in runs), default=0) + 1e-4
    ax.set(xscale="log", xlabel="seconds")
    return np.geomspace(end / 2000, end, 400)


FIGURES = {"deviation": deviation, "convergence": convergence, "time-to-target": time_to_target}
