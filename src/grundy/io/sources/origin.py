"""Record where an input comes from and what the user said about it, for messages."""

import numbers
import shlex
from collections.abc import Iterable
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

from grundy.errors import GrundyError, counted, excerpt, warn
from grundy.system.limits import check_choice, check_graph_size

Column = str | int  # a name or "1" for the first; or a position from 0
Columns = str | Iterable[Column]
CONFLICTS = "edges", "columns", "rows", "distance-2"


class Hints(NamedTuple):
    """The options that settle how an input is read; None leaves it to the content."""

    format: str | None = None
    columns: tuple[Column, Column] | None = None
    header: bool | None = None
    part: str | None = None
    conflicts: str = "edges"
    allow_short: bool = False

    @property
    def wants_matrix(self) -> bool:
        """Whether the vertices are to be the columns or the rows of a matrix."""
        return self.conflicts in ("columns", "rows")

    @property
    def wants_edges(self) -> bool:
        """Whether the user has said that each row of a table is an edge."""
        return self.columns is not None or self.format == "edgelist"

    @property
    def are_given(self) -> bool:
        """Whether the user has said how to read a table."""
        return self.describe_a_table or self.format is not None or self.wants_matrix

    @property
    def describe_a_table(self) -> bool:
        return self.columns is not None or self.header is not None


def make_hints(
    format: str | None = None,
    columns: Columns | None = None,
    header: bool | None = None,
    part: str | None = None,
    conflicts: str | None = None,
    allow_short: bool | None = None,
) -> Hints:
    """Check the options for reading, as a user gives them, and return them as `Hints`."""
    conflicts = "edges" if conflicts is None else conflicts
    check_choice("kind of conflicts", conflicts, CONFLICTS)
    if part is not None and not isinstance(part, str):
        raise GrundyError(f"the part must be a name, not {excerpt(part)}")
    for name, value in (("header", header), ("allow_short", allow_short)):
        if value not in (None, True, False):
            raise GrundyError(f"{name} must be True, False or None, not {excerpt(value)}")
    pair = None if columns is None else _two_columns(columns)
    return Hints(format, pair, header, part, conflicts, bool(allow_short))


def _two_columns(columns: Columns) -> tuple[Column, Column]:
    parts = columns.split(",") if isinstance(columns, str) else columns
    pair = list(parts) if isinstance(parts, Iterable) else []
    if len(pair) != 2 or not all(isinstance(part, str | numbers.Integral) for part in pair):
        raise GrundyError(f"the columns must be two names or numbers, not {excerpt(columns)}")
    first, second = (part.strip() if isinstance(part, str) else int(part) for part in pair)
    return first, second


@dataclass(frozen=True)
class Origin:
    """The name of an input and the user's options for it, with the means to word errors."""

    name: str  # as messages call it
    hints: Hints
    is_object: ClassVar[bool] = False

    def where(self, line: int | None) -> str:
        return self.name if line is None else f"{self.name}, line {line}"

    def option(self, name: str, value: str | bool) -> str:
        """Return an option as the user would type it."""
        if isinstance(value, bool):
            return f"--{name}" if value else f"--no-{name}"
        return f"--{name} {shlex.quote(value)}"

    def error(self, line: int | None, cause: object) -> GrundyError:
        return GrundyError(f"{self.where(line)}: {cause}")

    def warn(self, line: int | None, remark: str) -> None:
        warn(f"{self.where(line)}: {remark}")

    def refuse_short(self, cause: str) -> None:
        """Refuse an input that holds less than it declares, or only warn if the user allows it."""
        if not self.hints.allow_short:
            raise self.error(None, f"{cause}; is it cut off? --allow-short reads it as it is")
        self.warn(None, f"{cause}; it is read as it is")

    def check_count(self, found: int, declared: int, noun: str, plural: str = "") -> None:
        """Refuse an input that has fewer of something than it declares."""
        if found < declared:
            self.refuse_short(f"{counted(found, noun, plural)} found, {declared:,} declared")

    def check_size(self, line: int | None, vertices: int, edges: int = 0) -> None:
        try:
            check_graph_size(vertices, edges)
        except GrundyError as error:
            raise self.error(line, error) from None


class ObjectOrigin(Origin):
    """The origin of a Python object, which has rows for lines and options for `Graph`."""

    is_object: ClassVar[bool] = True

    def where(self, line: int | None) -> str:
        return f"{self.name}, row {line}" if line else self.name

    def option(self, name: str, value: str | bool) -> str:
        return f"its [{value!r}]" if name == "part" else f"grundy.Graph(..., {name}={value!r})"
