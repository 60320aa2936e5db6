"""Read a file in whatever format it has."""

import io
from collections.abc import Iterator
from functools import partial
from typing import Any

from grundy.io.detection import binary_format, text_format
from grundy.io.formats import FORMATS, WORKBOOK, Sign
from grundy.io.names import nth_name, split_name
from grundy.io.parts.part import Content, NameScore, Part, name_scores, pick
from grundy.io.parts.survey import survey
from grundy.io.sources.archives import Archive, Member, is_archive, open_archive
from grundy.io.sources.choices import Reading
from grundy.io.sources.conflicts import with_conflicts
from grundy.io.sources.origin import Origin
from grundy.io.sources.raw_graph import UNREAD, RawGraph
from grundy.io.sources.source import Source
from grundy.io.sources.text import read_text
from grundy.io.table_hint import format_under_hint
from grundy.io.tables.chooser import read_table
from grundy.io.tables.delimited import TextTable
from grundy.io.tables.table import Table
from grundy.system.files import PathLike
from grundy.system.limits import check_choice

_OTHER_PACKAGES = {
    "mimetype": "an OpenDocument file: save it as .xlsx or CSV",
    "xl/workbook.bin": "a binary Excel workbook: save it as .xlsx or CSV",
    "[Content_Types].xml": "an Office document, but no workbook",
}


def name_and_format(path: PathLike, format: str | None) -> tuple[str, str | None]:
    """Return the name of a file's graph, and the format that its extension suggests."""
    if format is not None:
        check_choice("format", format, FORMATS)
    return ("stdin", None) if path == "-" else split_name(path)


def named_graphs(source: Source, name: str, suggested: str | None) -> Iterator[RawGraph]:
    """Yield each graph in a source, with its name and with where it stands."""
    return finished(source.origin, name, _content(source, suggested).read())


def finished(origin: Origin, name: str, raw_graphs: Iterator[RawGraph]) -> Iterator[RawGraph]:
    """Yield the graphs of a reader with their names, and with the conflicts that are asked for."""
    return (with_conflicts(origin, raw) for raw in named(origin, name, raw_graphs))


def named(origin: Origin, name: str, raw_graphs: Iterator[RawGraph]) -> Iterator[RawGraph]:
    index = -1
    for index, raw in enumerate(raw_graphs):
        origin.check_size(None, len(raw.labels))
        yield raw._replace(name=raw.name or nth_name(name, index), where=raw.where or origin.name)
    if index < 0:
        raise origin.error(None, "there is no graph in it")


def _content(source: Source, suggested: str | None) -> Content:
    origin = source.origin
    if is_archive(source.head):
        return Content(partial(_from_archive, open_archive(source)))
    content: Any = source
    if (format := binary_format(source, suggested)) is None:
        content = read_text(source, suggested)
        hint = origin.hints.format
        format = text_format(content) if hint is None else format_under_hint(content, hint)
        if FORMATS[format].sign == Sign.BYTES:
            content = Source(origin, io.BytesIO(content.data))
    is_table = FORMATS[format].is_table
    if origin.hints.part is not None and not FORMATS[format].has_parts:
        raise source.error(f"this is {format}, which has no parts to pick from")
    if origin.hints.describe_a_table and not (is_table or FORMATS[format].has_columns):
        remark = f"this is {format}, which has no table, so columns and header do not apply"
        origin.warn(None, remark)
    read = partial(_in_format, format, partial(FORMATS[format].load().read, content))
    return Content(read, partial(TextTable, content) if is_table else None)


def _in_format(format: str, read: Any) -> Iterator[RawGraph]:
    """Yield the graphs of a reader, marked with this format unless they name their own."""
    plain = Reading(format=format)  # made once, since a stream has millions of graphs
    for raw in read():
        if raw.reading is UNREAD:
            yield raw._replace(reading=plain)
        else:
            yield raw.noting(format=raw.reading.format or format)


def _from_archive(archive: Archive) -> Iterator[RawGraph]:
    from grundy.io.formats import npz, workbook  # the second loads a parser of XML

    origin = archive.source.origin
    if npz.holds_matrix(archive):
        yield npz.read(archive).noting(format="npz")
        return
    if workbook.holds_workbook(archive):
        sheets = workbook.tables(archive).items()
        parts = [
            Part(name, name, NameScore.GRAPH, partial(_sheet, table)) for name, table in sheets
        ]
    else:
        parts = parts_of(archive)
    wanted = origin.hints.part
    if wanted is not None:
        wanted = pick(origin, [part.path for part in parts], wanted)
    chosen = survey(origin, parts, wanted)
    for part, raw_graphs in chosen:
        if wanted is None and len(chosen) == 1:
            yield from raw_graphs
        else:
            yield from named(origin, part.name, raw_graphs)


def _sheet(table: Table) -> Content:
    return Content(partial(_in_format, WORKBOOK, partial(read_table, table)), lambda: table)


def parts_of(archive: Archive) -> list[Part]:
    paths = [member.path for member in archive.members]
    for path, what in _OTHER_PACKAGES.items():
        if path in map(str, paths):
            raise archive.source.error(f"this is {what}")
    return [
        Part(
            str(member.path),
            split_name(member.path)[0],
            name_score,
            partial(_file, archive, member),
        )
        for member, name_score in zip(archive.members, name_scores(paths), strict=True)
    ]


def _file(archive: Archive, member: Member) -> Content:
    return _content(archive.open(member), split_name(member.path)[1])
