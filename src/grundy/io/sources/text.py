"""Turn bytes as people save them into lines of UTF-8."""

import codecs
import re
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from grundy.errors import excerpt
from grundy.io.sources.opening import open_source
from grundy.io.sources.origin import Hints, Origin
from grundy.io.sources.source import Source
from grundy.system.files import PathLike

_WIDE_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_NOT_TEXT = {
    b"PK\x03\x04": "a zip archive or a spreadsheet: unpack it, or save it as CSV",
    b"\xd0\xcf\x11\xe0": "an old or encrypted spreadsheet: save it as .xlsx or CSV",
    b"\x93NUMPY": "a NumPy array: load it in Python, or write it with numpy.savetxt",
    b"\x80\x04\x95": "a Python pickle: load it in Python",
    b"\x80\x05\x95": "a Python pickle: load it in Python",
    b"MATLAB 5.0": "a MATLAB file: save the matrix as Matrix Market or CSV",
    b"MATLAB 7.3": "a MATLAB file: save the matrix as Matrix Market or CSV",
    b"PAR1\x15": "a Parquet table: load it as a DataFrame, or save it as CSV",
    b"7z\xbc\xaf": "a 7z archive: unpack it first",
    b"\x28\xb5\x2f\xfd": "compressed with zstd: decompress it first",
    b"%PDF-": "a PDF document, not a graph",
}
_CHUNK = 2**16
_NUMBER = re.compile(r"\+?([0-9]{1,30})(\.0*)?")


def wide_encoding(head: bytes) -> str | None:
    """Return UTF-16 or UTF-32 if a byte-order mark or the zero bytes show it, or else None."""
    for mark, encoding in _WIDE_MARKS.items():
        if head.startswith(mark):
            return encoding
    even, odd = head[0:400:2], head[1:400:2]
    for encoding, zeros, others in (("utf-16-le", odd, even), ("utf-16-be", even, odd)):
        if 2 * zeros.count(0) > len(zeros) and 10 * others.count(0) < len(others):
            return encoding
    return None


def check_is_text(source: Source) -> None:
    for magic, what in _NOT_TEXT.items():
        if source.head.startswith(magic):
            raise source.error(f"this is {what}")
    if b"\0" in source.head and not wide_encoding(source.head):
        raise source.error("this is binary data, in no format that grundy reads")


def normalized(data: bytes, origin: Origin) -> bytes:
    """Return text as UTF-8, without byte-order marks and carriage returns."""
    if encoding := wide_encoding(data):
        try:
            data = data.decode(encoding).encode()
        except UnicodeError:
            raise origin.error(None, f"the {encoding.upper()} text is damaged or cut off") from None
    if not data.isascii():
        data = data.replace(codecs.BOM_UTF8, b"").replace("\N{NO-BREAK SPACE}".encode(), b" ")
    if b"\r" in data:
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return data.removesuffix(b"\x1a")


def read_text(source: Source, suggested: str | None = None) -> "Text":
    check_is_text(source)
    origin = source.origin
    return Text(origin.name, origin.hints, normalized(source.read(), origin), suggested)


def load_text(path: PathLike) -> "Text":
    """Read a file that holds no graph: a solution, a campaign, or reference values."""
    with open_source(path, Hints()) as source:
        return read_text(source)


@dataclass(frozen=True)
class Text(Origin):
    """The whole text of an input, with its origin."""

    data: bytes
    suggested: str | None = None  # the format of the file's extension

    def line_of(self, offset: int) -> int:
        return self.data.count(b"\n", 0, offset) + 1

    def past_line(self, offset: int) -> int:
        """Return where the line after the one at `offset` starts."""
        return self.data.find(b"\n", offset) + 1 or len(self.data)

    def decoded(self) -> str:
        """Return all of the text, for formats whose labels may be any text."""
        self.warn_of_encoding()
        return _decoded(self.data)

    def decoded_lines(self) -> Iterator[str]:
        """Yield each line, decoded when it is needed. The caller may have to `warn_of_encoding`."""
        start = 0
        while start < len(self.data):
            stop = self.past_line(start + _CHUNK)
            yield from _decoded(self.data[start:stop]).removesuffix("\n").split("\n")
            start = stop

    def warn_of_encoding(self) -> None:
        try:
            _ = self.data.isascii() or self.data.decode()
        except UnicodeDecodeError as error:
            remark = "not UTF-8, so read as Windows-1252; save it as UTF-8 if labels look wrong"
            self.warn(self.line_of(error.start), remark)

    def lines(self, offset: int = 0) -> Iterator[tuple[int, int, str]]:
        """Yield the number, offset and text of each line that is not blank. This is slow."""
        number = self.line_of(offset)
        for match in re.compile(rb"[^\s][^\n]*").finditer(self.data, offset):
            number += self.data.count(b"\n", offset, match.start())
            offset = match.start()
            start = self.data.rfind(b"\n", 0, offset) + 1
            yield number, start, self.data[start : match.end()].decode(errors="replace")

    def whole_number(self, line: int | None, field: str, what: str) -> int:
        if match := _NUMBER.fullmatch(field):
            return int(match[1])
        raise self.error(line, f"{what} must be a whole number, not {excerpt(field)}")


def _decoded(data: bytes) -> str:
    try:
        content = data.decode()
    except UnicodeDecodeError:
        content = "\n".join(map(_decoded_line, data.split(b"\n")))
    return unicodedata.normalize("NFC", content)  # an accent can be stored in two ways


def _decoded_line(line: bytes) -> str:
    """Decode one line. Files that were pasted together may mix their encodings."""
    for encoding in ("utf-8", "cp1252"):
        with suppress(UnicodeDecodeError):
            return line.decode(encoding)
    return line.decode("latin-1")


def split_fields(line: str) -> list[str]:
    """Return the fields of a line of numbers, even if a spreadsheet has added commas or quotes."""
    return re.sub(r'[,;"]', " ", line).split()
