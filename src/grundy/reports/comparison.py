"""Find the values that a campaign is compared with: one of its methods, or a reference file."""

import logging
import math
import re
import unicodedata
from typing import Any, NamedTuple

from grundy.campaign.plan import PROBLEMS
from grundy.errors import GrundyError, excerpt, warn
from grundy.io.names import split_name
from grundy.io.sources.text import Text, load_text
from grundy.io.tables.cells import as_text_cell
from grundy.io.tables.delimited import table_rows
from grundy.reports.renaming import Renames
from grundy.reports.summary import Cell, Key
from grundy.system.files import PathLike
from grundy.system.limits import check_choice
from grundy.system.spelling import suggestion

_WIDE_MARKS = {"．": ".", "，": ","}  # typed with full-width digits
_OF_THE_GRAPH = "vertices nodes n v |v| edges m e |e| density class group".split()


class Comparison(NamedTuple):
    """The values that means and maxima are compared with."""

    name: str
    means: dict[Key, float]
    maxima: dict[Key, float]
    name_of_maxima: str
    own: frozenset[tuple[str, str]] = frozenset()  # the method and problems of a baseline

    def is_own(self, cells: list[Cell]) -> bool:
        return (cells[0].method, cells[0].problem) in self.own


class Reference(NamedTuple):
    path: PathLike | None = None
    column: str | None = None
    mean_column: str | None = None
    max_column: str | None = None


def choose_comparison(
    cells: list[Cell],
    shown: list[Cell],
    baseline: str | None,
    reference: Reference,
    renames: Renames,
) -> Comparison | None:
    """Return what the cells are compared with, or None.

    A baseline such as "brkga@plain" serves for both problems.
    """
    if reference.path is not None:
        return _from_file(reference.path, reference, baseline, shown)
    if any(reference):
        raise GrundyError("a reference column needs a file of reference values")
    if baseline is None:
        return None
    if "@" in str(baseline):
        check_choice("baseline", baseline, dict.fromkeys(f"{c.method}@{c.problem}" for c in cells))
        own = [cell for cell in cells if f"{cell.method}@{cell.problem}" == baseline]
        keyed = {(cell.instance, problem): cell for cell in own for problem in PROBLEMS}
    else:
        check_choice("baseline", baseline, dict.fromkeys(cell.method for cell in cells))
        own = [cell for cell in cells if cell.method == baseline]
        keyed = {cell.key: cell for cell in own}
    means, maxima = (
        {key: getattr(cell, name) for key, cell in keyed.items() if cell.runs}
        for name in ("mean", "max")
    )
    method = renames.get(own[0].method, own[0].method)
    name = baseline.replace(own[0].method, method, 1)
    problems = frozenset((method, cell.problem) for cell in own)
    return Comparison(f"the mean of {name}", means, maxima, f"the best of {name}", problems)


def best_found(cells: list[Cell]) -> Comparison:
    best: dict[Key, float] = {}
    for cell in cells:
        if cell.runs:
            best[cell.key] = max(best.get(cell.key, 0), cell.max)
    return Comparison("the best value found", best, best, "the best value found")


def _from_file(
    path: PathLike, reference: Reference, method: str | None, cells: list[Cell]
) -> Comparison:
    """Read a table with the columns "instance", perhaps "problem" and "method", and values."""
    text = load_text(path)
    rows = table_rows(text)
    header = next((row for _, row in rows if "instance" in map(str.casefold, row)), None)
    if header is None:
        raise text.error(None, 'there is no header with a column "instance"')
    header, lines = [name.casefold() for name in header], []
    for line, row in rows:
        fields = dict(zip(header, row, strict=False))
        if any(row[len(header) :]):
            raise text.error(line, f"{len(row)} cells under a header of {len(header)}")
        if fields.get("instance", "").casefold() not in ("", "instance"):
            lines.append((line, fields))
    columns = _value_columns(text, header, [fields for _, fields in lines], reference)
    if method is not None and "method" not in header:
        raise GrundyError("compare with a baseline method or with reference values, not both")
    if method is not None:
        check_choice("baseline", method, dict.fromkeys(f.get("method", "") for _, f in lines))
        lines = [(line, fields) for line, fields in lines if fields.get("method") == method]
    means, maxima = (_values(text, lines, column, cells) for column in columns)
    _say_coverage(path, dict(zip(columns, (means, maxima), strict=True)), cells)
    names = [f'the reference "{column}"' for column in columns]
    return Comparison(names[0], means, maxima, names[1])


def _value_columns(
    text: Text, header: list[str], rows: list[dict[str, str]], reference: Reference
) -> tuple[str, str]:
    """Return the columns for the means and the maxima: those so named, or else the only one."""
    choices = [name for name in header if name not in ("instance", "problem", "method", "")]
    given = [
        (each or reference.column or "").casefold()
        for each in (reference.mean_column, reference.max_column)
    ]
    if not any(given):
        values = [name for name in choices if name not in _OF_THE_GRAPH]
        if {"mean", "max"} <= set(values):
            return "mean", "max"
        if len(values) > 1:  # some may hold remarks
            values = [
                name for name in values if any(row.get(name, "")[:1].isdecimal() for row in rows)
            ]
        if len(values) != 1:
            cause = f"it is not clear which of the columns {excerpt(choices, 200)} has the values"
            raise text.error(None, f"{cause}: name it with --reference-column")
        return values[0], values[0]
    for column in filter(None, given):
        if column not in choices:
            cause = f"there is no column {excerpt(column)} of values, only {excerpt(choices, 200)}"
            raise text.error(None, cause + suggestion(column, choices))
    return given[0], given[1]


def _values(
    text: Text, lines: list[tuple[int, dict[str, str]]], column: str, cells: list[Cell]
) -> dict[Key, float]:
    names = {form(cell.instance): cell.instance for form in (as_text_cell, str) for cell in cells}
    if not column:
        return {}
    values = dict[Key, float]()
    for line, fields in lines:
        name = names.get(fields["instance"]) or split_name(fields["instance"])[0]
        value = _value(text, line, fields.get(column, ""))
        for problem in _problems(text, line, fields.get("problem", "")):
            if value is not None and values.setdefault((name, problem), value) != value:
                hint = "; name one of its methods as the baseline" if "method" in fields else ""
                raise text.error(line, f"a second, different value for {excerpt(name)}{hint}")
    return values


def _say_coverage(path: PathLike, columns: dict[str, dict[Key, float]], cells: list[Cell]) -> None:
    keys = {cell.key for cell in cells}
    if not any(keys & values.keys() for values in columns.values()):
        warn(f"{path}: has no value for any instance of the campaign", UserWarning)
        return
    unit = "instances" if len({problem for _, problem in keys}) == 1 else "instances and problems"
    subjects = ("means", "maxima") if len(columns) == 2 else ("both means and maxima",)
    uses = (
        f"{excerpt(column)} for {subject}, on {len(keys & values.keys()):,} of {len(keys):,} {unit}"
        for subject, (column, values) in zip(subjects, columns.items(), strict=True)
        if column
    )
    logging.getLogger("grundy").warning("%s: using the column %s", path, "; and ".join(uses))


def _problems(text: Text, line: int, cell: str) -> list[str]:
    if cell and cell.casefold() not in PROBLEMS:
        raise text.error(line, f'the problem must be "plain" or "connected", not {excerpt(cell)}')
    return [cell.casefold()] if cell else list(PROBLEMS)


def _value(text: Text, line: int, cell: str) -> float | None:
    cell = "".join(str(unicodedata.decimal(c, _WIDE_MARKS.get(c, c))) for c in cell)
    if cell.casefold() in ("", "-", "na", "n/a", "nan"):
        return None
    if re.fullmatch(r"[1-9][0-9]{0,2},[0-9]{3}", cell):
        raise text.error(
            line, f"{excerpt(cell)} could be thousands or decimals: write it with a point or none"
        )
    try:
        value = float(cell.replace(",", "."))
    except ValueError:
        value = math.nan
    if not 0 <= value < math.inf:
        raise text.error(line, f"expected a number of colors, not {excerpt(cell)}")
    return value


def percent_above(colors: Any, reference: float) -> Any:
    """Return by how many percent a number of colors, or each in an array, exceeds a reference."""
    return 100 * (colors / reference - 1)
