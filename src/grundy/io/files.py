"""Read a file in whatever format it has."""

from collections.abc import Iterator
from functools import cache, partial
from typing import Any

from grundy.io.detection import detect
from grundy.io.formats import FORMATS, WORKBOOK
from grundy.io.names import nth_name, split_name
from grundy.io.parts import Content, Part, choose, pick
from grundy.io.sources.archives import Archive, Member, is_archive, open_archive
from grundy.io.sources.choices import Reading
from grundy.io.sources.matrices import with_conflicts
from grundy.io.sources.origin import Origin
from grundy.io.sources.raw_graph import UNREAD, RawGraph
from grundy.io.sources.source import Source
from grundy.io.sources.text import Text
from grundy.io.tables.delimited import text_table
from grundy.io.tables.rule import read_table
from grundy.io.tables.table import Table
from grundy.system.files import PathLike
from grundy.system.limits import check_choice

_OFFICE_FILES = "mimetype", "[Content_Types].xml"  # one of which each such package has


def name_and_format(path: PathLike, format: str | None) -> tuple[str, str | None]:
    """Return the name of a file's graph, and the format that its extension suggests."""
    if format is not None:
        check_choice("format", format, FORMATS)
    return ("stdin", None) if path == "-" else split_name(path)


def named_graphs(source: Source, name: str, suggested: str | None) -> Iterator[RawGraph]:
    """Yield each graph in a source, with its name and with where it stands."""
    return finished(source.origin, name, open_content(source, suggested).read())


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


def open_content(source: Source, suggested: str | None) -> Content:
    if is_archive(source.head):
        return Content(partial(_from_archive, open_archive(source)))
    return content_of(source.origin, *detect(source, suggested))


def content_of(origin: Origin, name: str, content: Source | Text) -> Content:
    """Return the means to read a file whose format is known."""
    format = FORMATS[name]
    if origin.hints.part is not None and name != "json":
        raise origin.error(None, f"this is {name}, which has no parts to pick from")
    if origin.hints.describe_a_table and not (format.is_table or format.has_columns):
        origin.warn(None, f"this is {name} and not a table, so columns and header do not apply")
    read = partial(_in_format, name, partial(format.load().read, content))
    if format.is_table and isinstance(content, Text):
        return Content(read, table=partial(text_table, content))
    return Content(read, is_evident=name != "json" or format.load().names_a_graph(content))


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
        parts = [Part(name, name, partial(_sheet, table), is_sheet=True) for name, table in sheets]
    else:
        parts = parts_of(archive)
    wanted = origin.hints.part
    if wanted is not None:
        wanted = pick(origin, [part.path for part in parts], wanted)
    chosen = choose(origin, parts, wanted)
    for part, raw_graphs in chosen:
        if wanted is None and len(chosen) == 1:
            yield from raw_graphs
        else:
            yield from named(origin, part.name, raw_graphs)


def _sheet(table: Table) -> Content:
    return Content(partial(_in_format, WORKBOOK, partial(read_table, table)), lambda: table)


def parts_of(archive: Archive) -> list[Part]:
    if any(str(member.path) in _OFFICE_FILES for member in archive.members):
        raise archive.source.error(
            "this is a document but no Excel workbook: save it as .xlsx or CSV"
        )
    return [
        Part(str(member.path), split_name(member.path)[0], cache(partial(_file, archive, member)))
        for member in archive.members
    ]


def _file(archive: Archive, member: Member) -> Content:
    return open_content(archive.open(member), split_name(member.path)[1])
