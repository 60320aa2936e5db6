"""Read Excel workbooks with openpyxl. Each sheet that has cells is a table."""

import datetime
import io
import re
import unicodedata
import warnings
from typing import Any, NoReturn

from grundy.errors import GrundyError, excerpt
from grundy.io.sources.archives import Archive
from grundy.io.sources.markup import walk
from grundy.io.sources.origin import Origin
from grundy.io.sources.text import Text
from grundy.io.tables.cells import filled
from grundy.io.tables.table import Row, Table

_MOST_ROWS = 2**20  # of Excel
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
    return {
        title: Table(Origin(f"{origin.name}, sheet {excerpt(title)}", hints), rows.__iter__)
        for title, rows in _sheets(archive).items()
        if rows
    }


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


def _sheets(archive: Archive) -> dict[str, list[Row]]:
    import openpyxl

    try:
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions that it drops
            book = openpyxl.load_workbook(io.BytesIO(archive.data), read_only=True, data_only=True)
            return {sheet.title: _rows(archive, sheet) for sheet in book.worksheets}
    except GrundyError:
        raise
    except Exception:  # openpyxl lets those of XML, zip and its own parsing through
        raise archive.source.error("this Excel workbook is damaged") from None


def _rows(archive: Archive, sheet: Any) -> list[Row]:
    """Return a sheet's rows at equal length, without the empty columns at either side."""
    sheet.reset_dimensions()  # some programs state them wrongly
    rows = []
    for line, cells in enumerate(sheet.iter_rows(), 1):
        archive.source.charge(8 * len(cells))
        if line > _MOST_ROWS:
            raise archive.source.error(f"a sheet has more rows than the limit of {_MOST_ROWS:,}")
        if texts := filled([_text(cell) for cell in cells]):
            rows.append((line, texts))
    width = max((len(cells) for _, cells in rows), default=0)
    archive.source.charge(8 * width * len(rows))
    margins = (next(i for i, cell in enumerate(cells) if cell) for _, cells in rows)
    margin = 0 if archive.source.origin.hints.columns else min(margins, default=0)
    return [(line, (cells + [""] * (width - len(cells)))[margin:]) for line, cells in rows]


def _text(cell: Any) -> str:
    value = cell.value
    if cell.data_type == "e":  # an error such as #REF!
        return "#N/A"
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        value = value.date()
    return "" if value is None else unicodedata.normalize("NFC", str(value)).strip()
