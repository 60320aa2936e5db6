"""Read Excel workbooks with openpyxl. Each sheet that has cells is a table."""

import csv
import datetime
import io
import re
import warnings
from typing import Any, NoReturn

from grundy.errors import GrundyError, excerpt
from grundy.io.sources.archives import Archive
from grundy.io.sources.markup import walk
from grundy.io.sources.text import Text, normalized
from grundy.io.tables.delimited import text_table
from grundy.io.tables.table import Table

MOST_ROWS = 2**20  # of Excel
_UNCOMPUTED = re.compile(
    rb'<c r="(\w+)"(?![^>]*t="str")[^>]*><f[ >][^<]*</f>(?:<v ?/>|<v></v>)?</c>'
)


def read(text: Text) -> NoReturn:
    """Refuse a text that was called a workbook. A real one is an archive; see `tables`."""
    raise text.error(None, "this is no Excel workbook")


def holds_workbook(archive: Archive) -> bool:
    return any(str(member.path) == "xl/workbook.xml" for member in archive.members)


def tables(archive: Archive) -> dict[str, Table]:
    """Return the sheets that have cells, by their titles."""
    _check_parts(archive)
    origin = archive.source.origin
    hints = origin.hints._replace(part=None)
    texts = {
        title: Text(f"{origin.name}, sheet {excerpt(title)}", hints, content.encode())
        for title, content in _sheets(archive).items()
    }
    found = {title: text_table(text, ",") for title, text in texts.items()}
    return {title: table for title, table in found.items() if len(table)}


def only_sheet(archive: Archive) -> Text:
    """Return the one sheet that has cells, as CSV."""
    _check_parts(archive)
    sheets = [content for content in _sheets(archive).values() if content.strip(',\n"')]
    if len(sheets) != 1:
        raise archive.source.error(f"has {len(sheets)} sheets with cells, and one is needed")
    origin = archive.source.origin
    return Text(origin.name, origin.hints, sheets[0].encode())


def _check_parts(archive: Archive) -> None:
    """Refuse a workbook beyond our limits, or with a formula that has no stored value."""
    for member in archive.members:
        source = archive.open(member)
        data = source.read()
        if member.path.suffix in (".xml", ".rels") or data.lstrip().startswith(b"<?xml"):
            walk(source.origin, data, lambda *_: None)
        if formula := _UNCOMPUTED.search(data):
            cause = f"the formula in {formula[1].decode()} has no value: open and save it in Excel"
            raise archive.source.error(cause)


def _sheets(archive: Archive) -> dict[str, str]:
    import openpyxl

    try:
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions that it drops
            book = openpyxl.load_workbook(io.BytesIO(archive.data), read_only=True, data_only=True)
            return {sheet.title: _as_csv(archive, sheet) for sheet in book.worksheets}
    except GrundyError:
        raise
    except Exception:  # openpyxl lets those of XML, zip and its own parsing through
        raise archive.source.error("this Excel workbook is damaged") from None


def _as_csv(archive: Archive, sheet: Any) -> str:
    """Return a sheet as CSV with rows of equal length, so that it is read as that file would be."""
    sheet.reset_dimensions()  # some programs state them wrongly
    rows = []
    for line, cells in enumerate(sheet.iter_rows(values_only=True), 1):
        archive.source.charge(8 * len(cells))
        if line > MOST_ROWS:
            raise archive.source.error(f"a sheet has more rows than the limit of {MOST_ROWS:,}")
        rows.append([_text(value) for value in cells])
    width, content = max(map(len, rows), default=0), io.StringIO()
    archive.source.charge(width * len(rows))
    csv.writer(content, lineterminator="\n").writerows(
        row + [""] * (width - len(row)) for row in rows
    )
    return normalized(content.getvalue())


def _text(value: Any) -> str:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        value = value.date()
    return "" if value is None else str(value)
