"""Record how an input was read."""

from dataclasses import dataclass

from grundy.io.sources.origin import Column


@dataclass(frozen=True, kw_only=True)
class Reading:
    """How a graph was read. Printed, it gives the choices that were made, or nothing.

    Attributes
    ----------
    format
        As `format` would name it, or the library of an object. None for a graph that grundy made.
    part, vertex_part
        The file, sheet or key that held the edges, and the one that listed the vertices.
    columns
        Of the two ends in a table: their names, or else their positions from 0.
    left_out
        The other columns, files, sheets and keys.
    """

    format: str | None = None
    part: str | None = None
    vertex_part: str | None = None
    columns: tuple[Column, Column] | None = None
    left_out: tuple[str, ...] = ()
    summary: str = ""

    def __str__(self) -> str:
        return self.summary


def a_few(names: list[str], most: int = 3) -> str:
    """Return a short list such as "a, b, c and 4 more", with each name short and on one line."""
    shown = [" ".join(name.split()) for name in names[:most]]
    text = ", ".join(name if len(name) <= 40 else f"{name[:37]}..." for name in shown)
    return f"{text} and {len(names) - most:,} more" if names[most:] else text
