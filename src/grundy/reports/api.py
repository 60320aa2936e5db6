"""Provide the public functions that report on stored campaigns."""

from collections.abc import Iterable, Mapping
from typing import Any

from grundy.errors import require_extra
from grundy.reports.comparison import Reference
from grundy.reports.selection import Names, select
from grundy.reports.table import Table
from grundy.system.files import PathLike
from grundy.system.limits import check_choice


def report(
    folders: PathLike | Iterable[PathLike],
    *,
    by: str = "instance",
    side_by_side: bool = False,
    columns: Names = None,
    only: Names = None,
    problems: Names = None,
    methods: Names = None,
    baseline: str | None = None,
    reference: PathLike | None = None,
    reference_column: str | None = None,
    reference_mean: str | None = None,
    reference_max: str | None = None,
    rename: Mapping[str, str] | None = None,
) -> Table:
    """Return a campaign's table, with a row for each problem, method and instance, or as `by` says.

    Parameters
    ----------
    by
        "instance", "group" or "class"; "all" pools all instances, and "run" lists each run.
    side_by_side
        The paper's layout: columns for each method, the best in bold, and means and totals below.
    columns
        The figures to show, such as "mean,std,max".
    only, problems, methods
        Keep only these classes or patterns of instances, problems, and methods.
    baseline
        A method to compare with. "brkga@plain" compares both problems with its plain runs.
    reference, reference_column, reference_mean, reference_max
        A CSV file to compare with, and its column for both means and maxima, or for either.
    rename
        New names for methods and classes, as in {"other": "DIMACS"}. A pattern of instances, such
        as "le450_*", makes a class of them.

    Examples
    --------
    >>> import grundy
    >>> _ = grundy.bench([grundy.generate("hamming", 3, 2)], output="one", methods="greedy")
    >>> report("one", by="all").render("csv").split(",")[:5]
    ['all', 'problem', 'method', 'instances', 'runs']
    """
    file = Reference(reference, reference_column, reference_mean, reference_max)
    return select(folders, only, problems, methods, baseline, file, rename).table(
        by, side_by_side, columns
    )


def draw_campaign(
    folders: PathLike | Iterable[PathLike],
    kind: str,
    *,
    ax: Any = None,
    only: Names = None,
    problems: Names = None,
    methods: Names = None,
    baseline: str | None = None,
    reference: PathLike | None = None,
    reference_column: str | None = None,
    reference_mean: str | None = None,
    reference_max: str | None = None,
    rename: Mapping[str, str] | None = None,
) -> Any:
    """Draw a figure on Matplotlib axes, and return them. This needs the extra "plot".

    `kind` is "deviation", "mean" or "best" for boxplots of the runs, the means or the best values,
    "convergence", or "time-to-target". Runs are measured against `baseline` or `reference`, as in
    `report`, or else against the best value of the campaign on each instance.

    >>> import grundy
    >>> _ = grundy.bench([grundy.generate("hamming", 3, 2)], output="one", methods="greedy")
    >>> draw_campaign("one", "convergence").figure.savefig("convergence.png")
    """
    require_extra("matplotlib", "plot", "drawing")
    from grundy.plots.canvas import pyplot_axes
    from grundy.reports.figures import FIGURES, draw_figure

    check_choice("kind of figure", kind, FIGURES)
    file = Reference(reference, reference_column, reference_mean, reference_max)
    selection = select(folders, only, problems, methods, baseline, file, rename)
    return draw_figure(ax or pyplot_axes(), kind, selection)
