"""Read a file in whatever format it has."""

import io
from collections.abc import Iterator
from functools import partial
from typing import Any

from grundy.io.detection import binary_format, text_format
from grundy.io.formats import FORMATS, TABLE, WORKBOOK, Sign
from grundy.io.members import graph_members
from grundy.io.names import nth_name, split_name
from grundy.io.sources.archives import Archive, Member, is_archive, open_archive
from grundy.io.sources.parts import Part, read_parts
from grundy.io.sources.sketch import Sketch
from grundy.io.sources.source import Source
from grundy.io.sources.text import read_text
from grundy.system.files import PathLike
from grundy.system.limits import check_choice


def name_and_format(path: PathLike, format: str | None) -> tuple[str, str | None]:
    """The name of its graph, and the format that its extension suggests."""
    if format is not None:
        check_choice("format", format, FORMATS)
    return ("stdin", None) if path == "-" else split_name(path)


def named_sketches(source: Source, name: str, suggested: str | None) -> Iterator[Sketch]:
    """Each graph in a source, with its name and with where it stands."""
    index = -1
    for index, sketch in enumerate(_sketches(source, suggested)):
        source.origin.check_size(None, len(sketch.labels))
        yield sketch._replace(
            name=sketch.name or nth_name(name, index), where=sketch.where or source.origin.name
        )
    if index < 0:
        raise source.error("there is no graph in it")


def _sketches(source: Source, suggested: str | None) -> Iterator[Sketch]:
    origin = source.origin
    if is_archive(source.head):
        return _from_archive(open_archive(source))
    if origin.hints.format == WORKBOOK:
        raise source.error("this is no Excel workbook")
    content: Any = source
    if (format := binary_format(source, suggested)) is None:
        content = read_text(source, suggested)
        format = origin.hints.format or text_format(content)
        if FORMATS[format].sign == Sign.BYTES:
            content = Source(origin, io.BytesIO(content.data))
    is_table = FORMATS[format].module == TABLE or format in ("brackets", "adjlist")
    if origin.hints.describe_a_table and not is_table:
        origin.warn(None, f"this is {format} and no table, so columns and header do not apply")
    sketches: Iterator[Sketch] = FORMATS[format].function("read")(content)
    return sketches


def _from_archive(archive: Archive) -> Iterator[Sketch]:
    workbook = FORMATS[WORKBOOK]
    if workbook.function("holds_workbook")(archive):
        sketches: Iterator[Sketch] = workbook.function("read")(archive)
        return sketches
    return read_parts(
        [
            Part(split_name(member.path)[0], partial(_from_member, archive, member))
            for member in graph_members(archive)
        ]
    )


def _from_member(archive: Archive, member: Member) -> Iterator[Sketch]:
    return _sketches(archive.open(member), split_name(member.path)[1])
