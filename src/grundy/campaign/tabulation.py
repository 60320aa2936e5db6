"""The paper's tables. A row of several instances holds means over them, and counts."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from statistics import fmean
from typing import Any

from grundy.campaign.comparison import Yardstick
from grundy.campaign.summary import Cell, class_of, group_of, natural
from grundy.campaign.table import Table

GROUPINGS: dict[str, Callable[[str], str]] = {
    "instance": str,
    "group": group_of,
    "class": class_of,
    "all": lambda _: "all",
}
_TOLERANCE = 1e-9


def tabulate(cells: list[Cell], by: str, yardstick: Yardstick | None) -> Table:
    groups = defaultdict(list)
    for cell in cells:
        groups[GROUPINGS[by](cell.instance), cell.problem, cell.method].append(cell)
    rows = []
    for names in sorted(groups, key=lambda names: [natural(name) for name in names]):
        row: dict[str, Any] = dict(zip((by, "problem", "method"), names, strict=True))
        row |= _figures(groups[names], is_single=by == "instance")
        rows.append(row | (_compared(groups[names], yardstick) if yardstick else {}))
    return Table(rows)


def _mean(values: Iterable[float]) -> float | None:
    present = list(values)
    return fmean(present) if present else None


def _figures(cells: list[Cell], is_single: bool) -> dict[str, Any]:
    solved = [cell for cell in cells if cell.runs]

    def overall(values: Iterable[int]) -> float | None:
        return next(iter(values), None) if is_single else _mean(values)

    return ({} if is_single else {"instances": len(cells)}) | {
        "runs": sum(len(cell.runs) for cell in cells),
        "failed": sum(cell.failed for cell in cells),
        "mean": _mean(cell.mean for cell in solved),
        "max": overall(cell.max for cell in solved),
        "bound": overall(cell.upper_bound for cell in solved),
        "gap": _mean(100 * (cell.upper_bound - cell.max) / max(cell.max, 1) for cell in solved),
        "proved": sum(cell.upper_bound == cell.max for cell in solved),
        "time_to_best": _mean(fmean(run.seconds_to_best for run in cell.runs) for cell in solved),
        "time": _mean(fmean(run.seconds for run in cell.runs) for cell in solved),
    }


def _compared(cells: list[Cell], yardstick: Yardstick) -> dict[str, Any]:
    """Percentage differences, and the instances that are won, tied and lost."""
    both = [cell for cell in cells if cell.runs and yardstick.means.get(cell.key)]
    figures: dict[str, Any] = {}
    for name, theirs in (("mean", yardstick.means), ("max", yardstick.maxima)):
        differences = [100 * (getattr(cell, name) / theirs[cell.key] - 1) for cell in both]
        figures |= {
            f"{name}_diff": _mean(differences),
            f"{name}_wins": sum(difference > _TOLERANCE for difference in differences),
            f"{name}_ties": sum(abs(difference) <= _TOLERANCE for difference in differences),
            f"{name}_losses": sum(difference < -_TOLERANCE for difference in differences),
        }
    return figures
