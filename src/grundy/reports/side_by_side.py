"""The paper's layout: methods side by side, the best in bold, and rows of means and totals."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from grundy.reports.comparison import Yardstick
from grundy.reports.summary import Cell, natural
from grundy.reports.table import Layout, Table
from grundy.reports.tabulation import COMPARED, GROUPINGS, OF_INSTANCES, all_figures

_USUAL = "mean", "max", "time_to_best"
_USUAL_COMPARED = "mean_diff", "max_diff"
_USUAL_POOLED = "mean_diff", "mean_at_least", "max_diff", "max_at_least", "max_wins", "p_value"
_BEST = {"mean": max, "max": max, "proved": max, "bound": min, "gap": min}
_COUNTS = "instances", "runs", "failed", "proved", "_wins", "_ties", "_losses", "_at_least"
_LABELS = {
    "time_to_best": "ttb",
    "quick_bound": "cub",
    "greedy": "h",
    "proved": "#opt",
    "p_value": "p",
    "gap": "gap %",
    **{
        f"{name}_{column}": f"{label}\n{name}"
        for name in ("mean", "max")
        for column, label in (
            ("diff", "diff %"),
            ("at_least", "≥"),
            ("wins", ">"),
            ("ties", "="),
            ("losses", "<"),
        )
    },
}


def side_by_side(
    cells: list[Cell], by: str, yardstick: Yardstick | None, columns: Sequence[str] | None
) -> Table:
    compared = _USUAL_COMPARED if by == "instance" else _USUAL_POOLED
    columns = columns or (*_USUAL, *(compared if yardstick else ()))
    shared = [name for name in columns if name in OF_INSTANCES]
    series = _series(cells)
    own = {
        (method, name): f"{method} {name}"
        for method, group in series.items()
        for name in columns
        if name not in OF_INSTANCES
        and not (name in COMPARED and yardstick and yardstick.is_own(group))
    }
    groups: dict[str, set[str]] = defaultdict(set)
    for cell in cells:
        groups[GROUPINGS[by](cell.instance)].add(cell.instance)
    lines = [(name, groups[name]) for name in sorted(groups, key=natural)]
    lines += [
        (name, {cell.instance for cell in cells}) for name in ("Mean", "Total") if len(groups) > 1
    ]
    rows, bold = list[dict[str, Any]](), set[tuple[int, str]]()
    for index, (title, instances) in enumerate(lines):
        is_summary = index >= len(groups)
        is_single = by == "instance" and not is_summary
        parts = {m: [c for c in group if c.instance in instances] for m, group in series.items()}
        figures = {m: all_figures(part, is_single, yardstick) for m, part in parts.items() if part}
        overall = all_figures([c for part in parts.values() for c in part], is_single, None)
        named = [(name, name, overall[name]) for name in shared]
        named += [(key, name, figures.get(m, {}).get(name)) for (m, name), key in own.items()]
        row = {
            key: "" if is_summary and name.endswith(_COUNTS) != (title == "Total") else value
            for key, name, value in named
        }
        if any(value != "" for value in row.values()):
            bold |= {(len(rows), key) for key in _best(row, own, parts)}
            rows.append({by: title} | row)
    heads = {key: (method, _LABELS.get(name, name)) for (method, name), key in own.items()}
    heads |= {name: ("", _LABELS.get(name, name)) for name in shared}
    return Table(rows, Layout(heads, frozenset(bold), len(groups)))


def _series(cells: list[Cell]) -> dict[str, list[Cell]]:
    has_both, series = len({cell.problem for cell in cells}) > 1, defaultdict(list)
    for cell in cells:
        series[f"{cell.method} ({cell.problem})" if has_both else cell.method].append(cell)
    return series


def _best(
    row: dict[str, Any], own: dict[tuple[str, str], str], parts: dict[str, list[Cell]]
) -> list[str]:
    """Only among methods that have solved the same problem on the same instances."""
    rivals = defaultdict(list)
    for (method, name), key in own.items():
        if name in _BEST and isinstance(row[key], int | float):
            rivals[name, frozenset(cell.key for cell in parts[method] if cell.runs)].append(key)
    return [
        key
        for (name, _), keys in rivals.items()
        for key in keys
        if len(keys) > 1 and round(row[key], 2) == round(_BEST[name](row[k] for k in keys), 2)
    ]
