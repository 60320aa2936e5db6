"""Turn bytes as people save them into lines of UTF-8."""

import logging
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from grundy.errors import excerpt
from grundy.io.sources.opening import open_source
from grundy.io.sources.origin import Hints, Origin
from grundy.io.sources.source import Source
from grundy.system.files import PathLike

_NUMBER = re.compile(r"\+?([0-9]{1,30})(\.0*)?")


def read_text(source: Source, suggested: str | None = None, formats: str = "text") -> "Text":
    """Return all of a source as UTF-8 with plain line ends, or refuse it as none of `formats`."""
    data, is_damaged = source.read(), False
    if not data.isascii():  # ASCII is UTF-8 already, and the library takes 0.08 s to import
        from bs4.dammit import UnicodeDammit

        logging.getLogger("bs4.dammit").disabled = True  # our refusal says what it would log
        decoding = UnicodeDammit(data, user_encodings=["utf-8", "windows-1252"])
        data = normalized(decoding.unicode_markup or "").encode()
        is_damaged = decoding.contains_replacement_characters  # they could merge labels
    if b"\r" in data:
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    text = Text(source.origin.name, source.origin.hints, data.removesuffix(b"\x1a"), suggested)
    if b"\0" in data:
        cause = "this has zero bytes, as binary data or UTF-16 without its byte-order mark has"
        raise text.error(None, f"{cause}; grundy reads {formats}")
    if is_damaged:
        raise text.error(None, "this is no text in UTF-8, UTF-16 or Windows-1252: save it as UTF-8")
    return text


def normalized(content: str) -> str:
    """Return text with one spelling for accents and blanks, and without byte-order marks."""
    content = content.replace("\N{BYTE ORDER MARK}", "").replace("\N{NO-BREAK SPACE}", " ")
    return unicodedata.normalize("NFC", content)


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

    def count_lines(self) -> int:
        """Return the number of lines, twice as fast as `bytes.count` would."""
        return int(np.count_nonzero(np.frombuffer(self.data, np.uint8) == ord("\n"))) + 1

    def past_line(self, offset: int) -> int:
        """Return where the line after the one at `offset` starts."""
        return self.data.find(b"\n", offset) + 1 or len(self.data)

    def decoded(self) -> str:
        return self.data.decode()

    def lines(self, offset: int = 0) -> Iterator[tuple[int, int, str]]:
        """Yield the number, offset and text of each line that is not blank. This is slow."""
        number, start = 1, 0
        for match in re.compile(rb"[^\s][^\n]*").finditer(self.data, offset):
            number += self.data.count(b"\n", start, match.start())
            start = self.data.rfind(b"\n", 0, match.start()) + 1
            yield number, start, self.data[start : match.end()].decode(errors="replace")

    def whole_number(self, line: int | None, field: str, what: str) -> int:
        if match := _NUMBER.fullmatch(field):
            return int(match[1])
        raise self.error(line, f"{what} must be a whole number, not {excerpt(field)}")


def split_fields(line: str) -> list[str]:
    """Return the fields of a line of numbers, even if a spreadsheet has added commas or quotes."""
    return re.sub(r'[,;"]', " ", line).split()
