"""Rename methods and classes of instances in a table or a figure."""

import fnmatch
from collections.abc import Mapping
from dataclasses import replace

from grundy.errors import GrundyError, excerpt
from grundy.reports.summary import Cell
from grundy.system.spelling import suggestion

Renames = Mapping[str, str]


def fits(cell: Cell, pattern: str) -> bool:
    """Return whether a pattern matches a cell's class, or the name of its instance."""
    return pattern in (cell.instance, cell.kind) or fnmatch.fnmatchcase(cell.instance, pattern)


def check_renames(cells: list[Cell], renames: Renames) -> None:
    is_mapping = isinstance(renames, Mapping)
    if not is_mapping or not all(
        isinstance(n, str) and n for pair in renames.items() for n in pair
    ):
        raise GrundyError(f"rename must map old names to new ones, not {excerpt(renames)}")
    methods = {cell.method for cell in cells}
    for old in renames:
        if old not in methods and not any(fits(cell, old) for cell in cells):
            hint = suggestion(old, methods | {cell.kind for cell in cells})
            raise GrundyError(
                f"{excerpt(old)} is not a method, class or pattern of instances{hint}"
            )
    if len({renames.get(method, method) for method in methods}) < len(methods):
        raise GrundyError("two methods would get the same name")


def renamed(cell: Cell, renames: Renames) -> Cell:
    """Return a cell under its new names. A pattern of instances outranks their class's name."""
    by_pattern = (new for old, new in renames.items() if old != cell.kind and fits(cell, old))
    kind = next(by_pattern, renames.get(cell.kind, cell.kind))
    return replace(cell, method=renames.get(cell.method, cell.method), kind=kind)
