"""The part of a campaign that a table or a figure shows, and what it is held against."""

import fnmatch
from collections.abc import Iterable
from typing import NamedTuple

from grundy.campaign.plan import listed
from grundy.errors import GrundyError, excerpt
from grundy.reports.comparison import Comparison, Reference, choose_comparison
from grundy.reports.side_by_side import side_by_side
from grundy.reports.summary import Cell, class_of, load_cells
from grundy.reports.table import Table
from grundy.reports.tabulation import GROUPINGS, chosen_columns, tabulate
from grundy.system.files import PathLike
from grundy.system.limits import check_choice

Names = str | Iterable[str] | None


class Selection(NamedTuple):
    cells: list[Cell]
    comparison: Comparison | None

    def table(self, by: str, is_side_by_side: bool, columns: Names) -> Table:
        check_choice("grouping", by, GROUPINGS)
        chosen = chosen_columns(columns, self.comparison is not None)
        lay_out = side_by_side if is_side_by_side else tabulate
        return lay_out(self.cells, by, self.comparison, chosen)


def select(
    folders: PathLike | Iterable[PathLike],
    only: Names,
    problems: Names,
    methods: Names,
    baseline: str | None,
    reference: Reference,
) -> Selection:
    """The baseline need not be among the methods. These keep the order in which they are named."""
    cells = load_cells(listed(folders))
    if only is not None:
        cells = [cell for cell in cells if any(_fits(cell.instance, str(p)) for p in listed(only))]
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
    return Selection(shown, choose_comparison(cells, shown, baseline, reference))


def _fits(instance: str, pattern: str) -> bool:
    return pattern in (instance, class_of(instance)) or fnmatch.fnmatchcase(instance, pattern)
