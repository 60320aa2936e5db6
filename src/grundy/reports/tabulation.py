"""Compute the figures of the paper's tables. A row of several instances has means and counts."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from statistics import fmean, stdev
from typing import Any

from grundy.campaign.plan import listed
from grundy.campaign.store import Quick
from grundy.errors import GrundyError
from grundy.reports.comparison import Comparison, percent_above
from grundy.reports.summary import Cell, group_of, natural
from grundy.reports.table import Layout, Table
from grundy.system.limits import check_choice

GROUPINGS: dict[str, Callable[[Cell], str]] = {
    "instance": lambda cell: cell.instance,
    "group": lambda cell: group_of(cell.instance),
    "class": lambda cell: cell.kind,
    "all": lambda _: "all",
}
OF_GRAPHS = "vertices", "edges", "density", "quick_bound", "greedy"
OF_INSTANCES = "instances", *OF_GRAPHS
OF_COLORS = "mean", "max"  # which are marked where a method stays at its greedy start
_OF_RUNS = "runs", "failed", "mean", "std", "max", "bound", "gap", "proved", "time_to_best", "time"
_OUTCOMES = [f"{n}_{c}" for n in ("mean", "max") for c in ("diff", "wins", "ties", "losses")]
COMPARED = *_OUTCOMES, "mean_at_least", "max_at_least", "p_value"
REFERENCES = "reference", "reference_mean"
COLUMNS = *OF_INSTANCES, *_OF_RUNS, "at_greedy", "bound_by", *COMPARED, *REFERENCES
# The headings of the paper's layout.
LABELS = {
    "time_to_best": "ttb",
    "quick_bound": "cub",
    "greedy": "h",
    "reference": "ref.",
    "reference_mean": "ref.\nmean",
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
_TOLERANCE = 1e-4  # percent, for values that were stored with six decimals


def chosen_columns(
    columns: str | Iterable[str] | None, known: Sequence[str], is_compared: bool
) -> list[str] | None:
    """Return the names of the columns that the user has asked for, each of them among `known`."""
    if columns is None:
        return None
    text = ",".join(map(str, listed(columns))).lower().replace("-", "_")
    parts = re.split("[,;]", text)
    names = list(dict.fromkeys(name for part in parts for name in _named(part, known)))
    for name in names or [""]:
        check_choice("column", name, known)
        if name in (*COMPARED, *REFERENCES, "diff") and not is_compared:
            raise GrundyError(f"the column {name} needs a baseline or a reference")
    return names


def _named(text: str, known: Sequence[str]) -> list[str]:
    """Return the column that has this heading in either layout, or else one for each word."""
    headings = {" ".join(label.split()): name for name, label in LABELS.items()}
    headings |= {name.replace("_", " "): name for name in known}
    words = text.split()
    if name := headings.get(" ".join(words)):
        return [name]
    return [headings.get(word, word) for word in words]


def tabulate(
    cells: list[Cell], by: str, comparison: Comparison | None, columns: list[str] | None
) -> Table:
    is_single, groups, rows = by == "instance", defaultdict(list), list[dict[str, Any]]()
    marked = set[tuple[int, str]]()
    columns = columns or _usual_columns(is_single, comparison, has_pairs(cells, by))
    for cell in cells:
        groups[GROUPINGS[by](cell), cell.problem, cell.method].append(cell)
    for names in sorted(groups, key=lambda names: [natural(name) for name in names]):
        row: dict[str, Any] = dict(zip((by, "problem", "method"), names, strict=True))
        figures = all_figures(groups[names], is_single, comparison)
        if any(cell.stays_at_greedy for cell in groups[names]):
            marked |= {(len(rows), name) for name in OF_COLORS}
        rows.append(row | {name: figures[name] for name in columns})
    return Table(rows, Layout(at_greedy=frozenset(marked)))


def has_pairs(cells: list[Cell], by: str) -> bool:
    """Return whether some row stands for several instances, as a test of significance needs."""
    return len(set(map(GROUPINGS[by], cells))) < len({cell.instance for cell in cells})


def _usual_columns(is_single: bool, comparison: Comparison | None, is_tested: bool) -> list[str]:
    columns = [*_OF_RUNS] if is_single else ["instances", *_OF_RUNS]
    if comparison:
        columns += _OUTCOMES
    if comparison and is_tested:
        columns.append("p_value")
    return columns + usual_references(comparison)


def usual_references(comparison: Comparison | None) -> list[str]:
    """Return the default columns of reference values: none for a baseline, which has its own."""
    if comparison is None or comparison.own:
        return []
    has_means = comparison.means and comparison.maxima and comparison.means != comparison.maxima
    return ["reference", "reference_mean"] if has_means else ["reference"]


def all_figures(
    cells: list[Cell], is_single: bool, comparison: Comparison | None
) -> dict[str, Any]:
    figures = of_instances(cells, is_single) | _figures(cells, is_single)
    if comparison:
        figures |= _compared(cells, comparison) | _references(cells, is_single, comparison)
    return figures


def _references(cells: list[Cell], is_single: bool, comparison: Comparison) -> dict[str, Any]:
    """Return the reference values that the maxima and the means are compared with."""
    keys = {cell.key for cell in cells}
    best, mean = (
        _mean(values[key] for key in keys if key in values)
        for values in (comparison.maxima or comparison.means, comparison.means)
    )
    is_whole = is_single and best is not None and best.is_integer()
    return {"reference": int(best or 0) if is_whole else best, "reference_mean": mean}


def of_instances(cells: list[Cell], is_single: bool) -> dict[str, Any]:
    sizes = {cell.instance: cell.runs[0] for cell in cells if cell.runs}.values()
    quick = {cell.instance: cell.quick for cell in cells if cell.quick}.values()
    count = len({cell.instance for cell in cells})
    return {
        "instances": count,
        "vertices": _overall((run.num_vertices for run in sizes), is_single),
        "edges": _overall((run.num_edges for run in sizes), is_single),
        "density": _mean(run.num_edges / max(math.comb(run.num_vertices, 2), 1) for run in sizes),
        **{
            name: _overall((getattr(q, name) for q in quick), is_single)
            if len(quick) == count
            else None
            for name in Quick._fields
        },
    }


def _overall(values: Iterable[int], is_single: bool) -> float | None:
    return next(iter(values), None) if is_single else _mean(values)


def _mean(values: Iterable[float]) -> float | None:
    present = list(values)
    return fmean(present) if present else None


def _figures(cells: list[Cell], is_single: bool) -> dict[str, Any]:
    solved = [cell for cell in cells if cell.runs]
    spreads = (stdev(run.num_colors for run in cell.runs) for cell in solved if len(cell.runs) > 1)
    return {
        "runs": sum(len(cell.runs) for cell in cells),
        "failed": sum(len(cell.failed_seeds) for cell in cells),
        "at_greedy": sum(cell.is_at_greedy(run) for cell in cells for run in cell.runs),
        "mean": _mean(cell.mean for cell in solved),
        "max": _overall((cell.max for cell in solved), is_single),
        "std": _mean(spreads),
        "bound": _overall((cell.upper_bound for cell in solved), is_single),
        "bound_by": ", ".join(sorted(set(filter(None, (cell.bound_by for cell in solved)))))
        or None,
        "gap": _mean(100 * (cell.upper_bound - cell.max) / max(cell.max, 1) for cell in solved),
        "proved": sum(cell.upper_bound == cell.max for cell in solved),
        "time_to_best": _mean(fmean(run.seconds_to_best for run in cell.runs) for cell in solved),
        "time": _mean(fmean(run.seconds for run in cell.runs) for cell in solved),
    }


def _compared(cells: list[Cell], comparison: Comparison) -> dict[str, Any]:
    """Return the differences in percent, and how many instances are won, tied and lost."""
    figures: dict[str, Any] = {}
    for name, theirs in (("mean", comparison.means), ("max", comparison.maxima)):
        both = [cell for cell in cells if cell.runs and theirs.get(cell.key)]
        differences = [percent_above(getattr(cell, name), theirs[cell.key]) for cell in both]
        figures |= {
            f"{name}_diff": _mean(differences),
            f"{name}_wins": sum(difference > _TOLERANCE for difference in differences),
            f"{name}_ties": sum(abs(difference) <= _TOLERANCE for difference in differences),
            f"{name}_losses": sum(difference < -_TOLERANCE for difference in differences),
            f"{name}_at_least": sum(difference >= -_TOLERANCE for difference in differences),
        }
        if name == "mean":
            figures["p_value"] = _signed_rank_p(differences) if len(differences) > 1 else None
    return figures


def _signed_rank_p(differences: list[float]) -> float:
    """Return the two-sided p-value of Wilcoxon's signed-rank test, which drops the ties."""
    from scipy.stats import wilcoxon  # which takes half a second

    # Rounding lets equal differences share their rank.
    changes = [round(each, 6) for each in differences if abs(each) > _TOLERANCE]
    return float(wilcoxon(changes).pvalue) if len(changes) > 1 else 1.0
