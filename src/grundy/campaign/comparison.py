"""What a campaign is held against: one of its methods, or a file of reference values."""

import math
import re
from typing import NamedTuple

from grundy.campaign.plan import PROBLEMS
from grundy.campaign.summary import Cell, Key
from grundy.errors import GrundyError, excerpt, warn
from grundy.files import PathLike
from grundy.graph_files.names import split_name
from grundy.inputs.text import Text, load_text
from grundy.limits import check_choice
from grundy.tables.delimited import table_rows


class Yardstick(NamedTuple):
    name: str
    means: dict[Key, float]
    maxima: dict[Key, float]


def choose_yardstick(
    cells: list[Cell], baseline: str | None, reference: PathLike | None, column: str | None
) -> Yardstick | None:
    if baseline is not None and reference is not None:
        raise GrundyError("compare with a baseline method or with reference values, not both")
    if reference is not None:
        return _from_file(reference, column, cells)
    if column is not None:
        raise GrundyError("a reference column needs a file of reference values")
    if baseline is None:
        return None
    check_choice("baseline", baseline, dict.fromkeys(cell.method for cell in cells))
    own = [cell for cell in cells if cell.method == baseline and cell.runs]
    return Yardstick(
        f"the mean of {baseline}", {c.key: c.mean for c in own}, {c.key: c.max for c in own}
    )


def best_found(cells: list[Cell]) -> Yardstick:
    best: dict[Key, float] = {}
    for cell in cells:
        if cell.runs:
            best[cell.key] = max(best.get(cell.key, 0), cell.max)
    return Yardstick("the best value found", best, best)


def _from_file(path: PathLike, column: str | None, cells: list[Cell]) -> Yardstick:
    """A table with the columns "instance", perhaps "problem", and values: by default the next."""
    text = load_text(path)
    rows = table_rows(text, text.decoded())
    header = next((row for _, row in rows if "instance" in map(str.casefold, row)), None)
    if header is None:
        raise text.error(None, 'there is no header with a column "instance"')
    header = [name.casefold() for name in header]
    choices = [name for name in header if name not in ("instance", "problem", "")]
    column = column.casefold() if column else next(iter(choices), "value")
    if column not in choices:
        listed = excerpt(choices, 200)
        raise text.error(None, f"there is no column {excerpt(column)} of values, only {listed}")
    known, values = {cell.instance for cell in cells}, dict[Key, float]()
    for line, row in rows:
        fields = dict(zip(header, row, strict=False))
        if any(row[len(header) :]):
            raise text.error(line, f"{len(row)} cells under a header of {len(header)}")
        if (name := fields.get("instance", "")).casefold() in ("", "instance"):
            continue
        name = name if name in known else split_name(name)[0]
        value = _value(text, line, fields.get(column, ""))
        for problem in _problems(text, line, fields.get("problem", "")):
            if value is not None and values.setdefault((name, problem), value) != value:
                raise text.error(line, f"a second, different value for {excerpt(name)}")
    if not any(cell.key in values for cell in cells):
        warn(f"{path}: has no value for any instance of the campaign", UserWarning)
    return Yardstick(f'the reference "{column}"', values, values)


def _problems(text: Text, line: int, cell: str) -> list[str]:
    if cell and cell.casefold() not in PROBLEMS:
        raise text.error(line, f'the problem must be "plain" or "connected", not {excerpt(cell)}')
    return [cell.casefold()] if cell else list(PROBLEMS)


def _value(text: Text, line: int, cell: str) -> float | None:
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
