"""Inputs with several parts, such as the files of an archive or the sheets of a workbook."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from grundy.errors import warn
from grundy.io.sources.origin import Misfit
from grundy.io.sources.sketch import Sketch


class Part(NamedTuple):
    name: str
    read: Callable[[], Iterable[Sketch]]


def read_parts(parts: list[Part]) -> Iterator[Sketch]:
    """The graphs of all parts. One that is no graph gets a warning, unless all are such."""
    if len(parts) == 1:
        yield from parts[0].read()
        return
    found, misfits = [], []
    for part in parts:
        try:
            found.append((part.name, list(part.read())))
        except Misfit as misfit:
            misfits.append(misfit)
    if misfits and not found:
        raise misfits[0]
    for fault in misfits:
        warn(f"passed over {fault}")
    for name, sketches in found:
        yield from (
            sketch._replace(name=name) if found[1:] and not sketches[1:] else sketch
            for sketch in sketches
        )
