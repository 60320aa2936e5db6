"""Inputs with several parts, such as the files of an archive or the sheets of a workbook."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from grundy.errors import warn
from grundy.io.sources.origin import ParseError
from grundy.io.sources.sketch import Sketch


class Part(NamedTuple):
    name: str
    read: Callable[[], Iterable[Sketch]]


def read_parts(parts: list[Part]) -> Iterator[Sketch]:
    """The graphs of all parts. One that is no graph gets a warning, unless all are such."""
    if len(parts) == 1:
        yield from parts[0].read()
        return
    found, errors = [], []
    for part in parts:
        try:
            found.append((part.name, list(part.read())))
        except ParseError as error:
            errors.append(error)
    if errors and not found:
        raise errors[0]
    for fault in errors:
        warn(f"passed over {fault}")
    for name, sketches in found:
        if len(found) > 1 and len(sketches) == 1:
            yield sketches[0]._replace(name=name)
        else:
            yield from sketches
