"""Lay a table out as the paper does: methods side by side, the best in bold, and totals."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from grundy.reports.comparison import Comparison
from grundy.reports.summary import Cell, by_method, natural
from grundy.reports.table import Layout, Table
from grundy.reports.tabulation import (
    COMPARED,
    GROUPINGS,
    LABELS,
    OF_COLORS,
    OF_INSTANCES,
    REFERENCES,
    all_figures,
    has_pairs,
    usual_references,
)

_USUAL = "mean", "max", "time_to_best"
_USUAL_COMPARED = "mean_diff", "max_diff"
_USUAL_POOLED = "mean_diff", "mean_at_least", "max_diff", "max_at_least", "max_wins"
_BEST = {"mean": max, "max": max, "proved": max, "bound": min, "gap": min}
# The endings of the figures in the row of totals: counts, and the test on all instances together.
_TOTALS = (
    *("instances", "runs", "failed", "proved", "at_greedy", "p_value"),
    *("_wins", "_ties", "_losses", "_at_least"),
)


def side_by_side(
    cells: list[Cell], by: str, comparison: Comparison | None, columns: Sequence[str] | None
) -> Table:
    compared: tuple[str, ...] = _USUAL_COMPARED if by == "instance" else _USUAL_POOLED
    if has_pairs(cells, by):
        compared = *compared, "p_value"
    if not columns:
        columns = [*_USUAL, *compared, *usual_references(comparison)] if comparison else _USUAL
    has_one_problem = len({cell.problem for cell in cells}) == 1
    shared = [n for n in columns if n in OF_INSTANCES or (n in REFERENCES and has_one_problem)]
    series = by_method(cells)
    own = {
        (method, name): f"{method} {name}"
        for method, group in series.items()
        for name in columns
        if name not in shared and not (name in COMPARED and comparison and comparison.is_own(group))
    }
    groups: dict[str, set[str]] = defaultdict(set)
    for cell in cells:
        groups[GROUPINGS[by](cell)].add(cell.instance)
    lines = [(name, groups[name]) for name in sorted(groups, key=natural)]
    if len(groups) > 1:
        everything = {cell.instance for cell in cells}
        lines += [("Mean", everything), ("Total", everything)]
    rows, bold, marked = list[dict[str, Any]](), set[tuple[int, str]](), set[tuple[int, str]]()
    for index, (title, instances) in enumerate(lines):
        is_summary = index >= len(groups)
        is_single = by == "instance" and not is_summary
        parts = {m: [c for c in group if c.instance in instances] for m, group in series.items()}
        figures = {m: all_figures(part, is_single, comparison) for m, part in parts.items() if part}
        overall = all_figures([c for part in parts.values() for c in part], is_single, comparison)
        named = [(name, name, overall[name]) for name in shared]
        named += [(key, name, figures.get(m, {}).get(name)) for (m, name), key in own.items()]
        row = {key: value for key, _, value in named}
        if is_summary:
            row |= {
                key: ""
                for key, name, _ in named
                if name == "bound_by" or name.endswith(_TOTALS) != (title == "Total")
            }
        if any(value != "" for value in row.values()):
            bold |= {(len(rows), key) for key in _best(row, own, parts)}
            if not is_summary:
                marked |= {(len(rows), key) for key in _at_greedy(own, parts)}
            rows.append({by: title} | row)
    heads = {key: (method, LABELS.get(name, name)) for (method, name), key in own.items()}
    heads |= {name: ("", LABELS.get(name, name)) for name in shared}
    return Table(rows, Layout(heads, frozenset(bold), len(groups), frozenset(marked)))


def _at_greedy(own: dict[tuple[str, str], str], parts: dict[str, list[Cell]]) -> list[str]:
    """Return the columns of colors of each method that stays at its start on some instance."""
    return [
        key
        for (method, name), key in own.items()
        if name in OF_COLORS and any(cell.stays_at_greedy for cell in parts[method])
    ]


def _best(
    row: dict[str, Any], own: dict[tuple[str, str], str], parts: dict[str, list[Cell]]
) -> list[str]:
    """Return the columns of a row that are best, among methods that ran on the same instances.

    Where they all tie, none is the best.
    """
    rivals = defaultdict(list)
    for (method, name), key in own.items():
        if name in _BEST and isinstance(row[key], int | float):
            rivals[name, frozenset(cell.key for cell in parts[method] if cell.runs)].append(key)
    best = []
    for (name, _), keys in rivals.items():
        shown = {key: round(row[key], 2) for key in keys}
        if len(set(shown.values())) > 1:
            best += [key for key in keys if shown[key] == _BEST[name](shown.values())]
    return best
