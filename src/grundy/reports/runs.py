"""Make the table with a row for each run, for the user's own statistics."""

from typing import Any

from grundy.reports.comparison import Comparison, percent_above
from grundy.reports.summary import Cell, Outcome, natural
from grundy.reports.table import Layout, Table
from grundy.reports.tabulation import OF_GRAPHS, of_instances

_USUAL = "colors", "bound", "proved", "time_to_best", "time", "at_greedy"
_COMPARED = "reference", "diff"
RUN_COLUMNS = *_USUAL, "bound_by", "iterations", "stop_reason", "class", *OF_GRAPHS, *_COMPARED


def table_of_runs(
    cells: list[Cell], comparison: Comparison | None, columns: list[str] | None
) -> Table:
    """Return a row for each run. One that has failed has no figures."""
    columns = columns or [*_USUAL, *(_COMPARED if comparison else ())]
    rows, marked = list[dict[str, Any]](), set[tuple[int, str]]()
    for cell in sorted(cells, key=lambda c: [natural(name) for name in (*c.key, c.method)]):
        names = {"instance": cell.instance, "problem": cell.problem, "method": cell.method}
        reference = comparison.means.get(cell.key) if comparison else None
        shared = {"class": cell.kind, "reference": reference} | of_instances([cell], is_single=True)
        runs = {seed: {"stop_reason": "failed"} for seed in cell.failed_seeds}
        runs |= {run.seed: _figures(cell, run, reference) for run in cell.runs}
        for seed in sorted(runs):
            figures = shared | runs[seed]
            if figures.get("at_greedy") and not figures["proved"] and "at_greedy" not in columns:
                marked.add((len(rows), "colors"))
            rows.append(names | {"seed": seed} | {name: figures.get(name) for name in columns})
    return Table(rows, Layout(at_greedy=frozenset(marked)))


def _figures(cell: Cell, run: Outcome, reference: float | None) -> dict[str, Any]:
    return {
        "colors": run.num_colors,
        "bound": run.upper_bound,
        "proved": int(run.num_colors == run.upper_bound),
        "time_to_best": run.seconds_to_best,
        "time": run.seconds,
        "at_greedy": int(cell.is_at_greedy(run)),
        "bound_by": run.bound_by,
        "iterations": run.iterations,
        "stop_reason": run.stop_reason,
        "diff": percent_above(run.num_colors, reference) if reference else None,
    }
