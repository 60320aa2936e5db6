"""Select the part of a campaign that a table or a figure shows, and what it is compared with."""

from collections.abc import Iterable
from typing import NamedTuple

from grundy.campaign.plan import listed
from grundy.errors import GrundyError, excerpt, warn
from grundy.reports.comparison import Comparison, Reference, choose_comparison
from grundy.reports.renaming import Renames, check_renames, fits, renamed
from grundy.reports.runs import RUN_COLUMNS, table_of_runs
from grundy.reports.side_by_side import side_by_side
from grundy.reports.summary import Cell, by_method, load_cells, natural
from grundy.reports.table import Table
from grundy.reports.tabulation import COLUMNS, GROUPINGS, chosen_columns, tabulate
from grundy.system.files import PathLike
from grundy.system.limits import check_choice

Names = str | Iterable[str] | None
_MOST_NAMED = 5  # methods in a warning


class Selection(NamedTuple):
    cells: list[Cell]
    comparison: Comparison | None

    def table(self, by: str, is_side_by_side: bool, columns: Names) -> Table:
        check_choice("grouping", by, [*GROUPINGS, "run"])
        known = RUN_COLUMNS if by == "run" else COLUMNS
        chosen = chosen_columns(columns, known, self.comparison is not None)
        if by != "run":
            lay_out = side_by_side if is_side_by_side else tabulate
            return lay_out(self.cells, by, self.comparison, chosen)
        if is_side_by_side:
            raise GrundyError("a table by run has one run in each row, and none side by side")
        return table_of_runs(self.cells, self.comparison, chosen)


def select(
    folders: PathLike | Iterable[PathLike],
    only: Names,
    problems: Names,
    methods: Names,
    baseline: str | None,
    reference: Reference,
    renames: Renames | None,
) -> Selection:
    """Return the chosen cells, with the methods in the order in which they are named.

    The baseline need not be among them.
    """
    cells = load_cells(listed(folders))
    renames = {} if renames is None else renames
    check_renames(cells, renames)
    if only is not None:
        wanted = list(map(str, listed(only)))
        cells = [cell for cell in cells if _is_among(cell, wanted, renames)]
        if not cells:
            raise GrundyError(f"no instance has the class or fits the pattern {excerpt(only)}")
    shown = cells
    for field, names in (("problem", problems), ("method", methods)):
        if names is not None:
            for name in listed(names):
                check_choice(field, name, dict.fromkeys(getattr(cell, field) for cell in shown))
            shown = [
                cell
                for name in dict.fromkeys(listed(names))
                for cell in shown
                if getattr(cell, field) == name
            ]
    if methods is None and baseline is not None:
        shown = sorted(shown, key=lambda cell: cell.method != baseline.partition("@")[0])
    _warn_of_unequal_runs(shown)
    comparison = choose_comparison(cells, shown, baseline, reference, renames)
    return Selection([renamed(cell, renames) for cell in shown], comparison)


def _warn_of_unequal_runs(cells: list[Cell]) -> None:
    """Warn if some method has fewer runs on an instance, as in a campaign that is half made."""
    most = max((len(cell.runs) for cell in cells), default=0)
    instances = {cell.instance for cell in cells}
    gaps = []
    for method, group in by_method(cells).items():
        runs = {cell.instance: len(cell.runs) for cell in group}
        short = sorted((name for name in instances if runs.get(name, 0) < most), key=natural)
        if short:
            others = f" and fewer than {most:,} on {len(short) - 1:,} more" if short[1:] else ""
            gaps.append(f"{method} has {runs.get(short[0], 0):,} on {excerpt(short[0])}{others}")
    if gaps:
        remark = (
            f"the numbers of runs are unequal: of up to {most:,}, {'; '.join(gaps[:_MOST_NAMED])}"
        )
        warn(remark + ("; ..." if gaps[_MOST_NAMED:] else ""), UserWarning)


def _is_among(cell: Cell, patterns: list[str], renames: Renames) -> bool:
    """Return whether a cell matches any pattern. A class may go by its old name or its new one."""
    return any(fits(cell, each) for each in patterns) or renamed(cell, renames).kind in patterns
