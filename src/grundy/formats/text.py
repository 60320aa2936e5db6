"""From bytes as people save them to lines of UTF-8, and messages that say where."""

import codecs
import re
import unicodedata
from collections.abc import Hashable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from grundy.errors import GrundyError, counted, excerpt, warn
from grundy.files import PathLike
from grundy.formats.names import nth_name
from grundy.formats.source import Source, open_source
from grundy.graph import Graph, from_indices
from grundy.limits import check_graph_size

_WIDE_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_NOT_TEXT = {
    b"PK\x03\x04": "a zip archive or a spreadsheet: unpack it, or save it as CSV",
    b"\xd0\xcf\x11\xe0": "a spreadsheet: save it as CSV",
    b"\x28\xb5\x2f\xfd": "compressed with zstd: decompress it first",
    b"%PDF-": "a PDF document, not a graph",
}
_NUMBER = re.compile(r"\+?([0-9]{1,30})(\.0*)?")


def wide_encoding(head: bytes) -> str | None:
    """UTF-16 or UTF-32, from a byte-order mark or from where the zero bytes are."""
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
    if source.head[257:262] == b"ustar":
        raise source.error("this is a tar archive: unpack it first")
    if b"\0" in source.head and not wide_encoding(source.head):
        raise source.error("this is binary data, in no format that grundy reads")


def normalized(data: bytes, source: str) -> bytes:
    """Without byte-order marks, wide characters and carriage returns."""
    if encoding := wide_encoding(data):
        try:
            data = data.decode(encoding).encode()
        except UnicodeError:
            raise GrundyError(
                f"{source}: the {encoding.upper()} text is damaged or cut off"
            ) from None
    if not data.isascii():
        data = data.replace(codecs.BOM_UTF8, b"").replace("\N{NO-BREAK SPACE}".encode(), b" ")
    if b"\r" in data:
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return data.removesuffix(b"\x1a")


def read_text(source: Source, graph_name: str = "") -> "Text":
    check_is_text(source)
    return Text(normalized(source.read(), source.name), source.name, graph_name)


def load_text(path: PathLike) -> "Text":
    """A file that holds no graph: a solution, a campaign, or reference values."""
    with open_source(path) as source:
        return read_text(source)


@dataclass(frozen=True)
class Text:
    data: bytes
    source: str  # the file, as messages call it
    graph_name: str

    def where(self, line: int | None) -> str:
        return self.source if line is None else f"{self.source}, line {line}"

    def error(self, line: int | None, cause: object) -> GrundyError:
        return GrundyError(f"{self.where(line)}: {cause}")

    def warn(self, line: int | None, remark: str) -> None:
        warn(f"{self.where(line)}: {remark}")

    def line_of(self, offset: int) -> int:
        return self.data.count(b"\n", 0, offset) + 1

    def past_line(self, offset: int) -> int:
        """Where the line after the one at `offset` starts."""
        return self.data.find(b"\n", offset) + 1 or len(self.data)

    def decoded(self) -> str:
        """All of the text, for formats whose labels may be any text."""
        try:
            content = self.data.decode()
        except UnicodeDecodeError as error:
            remark = "not UTF-8, so read as Windows-1252; save it as UTF-8 if labels look wrong"
            self.warn(self.line_of(error.start), remark)
            content = "\n".join(map(_decoded_line, self.data.split(b"\n")))
        return unicodedata.normalize("NFC", content)  # an accent can be stored in two ways

    def lines(self, offset: int = 0) -> Iterator[tuple[int, int, str]]:
        """The number, offset and text of each line that is not blank. For headers: it is slow."""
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

    def check_size(self, line: int | None, vertices: int, edges: int = 0) -> None:
        try:
            check_graph_size(vertices, edges)
        except GrundyError as error:
            raise self.error(line, error) from None

    def check_count(self, found: int, declared: int, noun: str = "edge") -> None:
        """Warn of a cut-off file. Many files count each edge in both directions."""
        if found < declared and not (noun == "edge" and declared == 2 * found):
            self.warn(None, f"{counted(found, noun)} found, {declared:,} declared; is it cut off?")

    def graph(
        self, labels: Sequence[Hashable], pairs: NDArray[Any] | list[int], index: int = 0
    ) -> Graph:
        """Graph number `index` of the file, from pairs of positions in `labels`."""
        self.check_size(None, len(labels))
        name = nth_name(self.graph_name, index)
        return from_indices(name, labels, np.asarray(pairs), self.source)


def _decoded_line(line: bytes) -> str:
    """Line by line, since files that were pasted together mix their encodings."""
    for encoding in ("utf-8", "cp1252"):
        with suppress(UnicodeDecodeError):
            return line.decode(encoding)
    return line.decode("latin-1")


def split_fields(line: str) -> list[str]:
    """The fields of a line of numbers, even if a spreadsheet has been at it."""
    return re.sub(r'[,;"]', " ", line).split()
