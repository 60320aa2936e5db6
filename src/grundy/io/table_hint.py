"""Check a `--format` that names a reading of tables against a file with a syntax of its own.

Nearly any text splits into rows of words, so such a file would else give another graph in silence.
"""

import dataclasses
import io
from typing import Any

from grundy.errors import GrundyError, held_warnings, warn
from grundy.io.detection import binary_format, text_format
from grundy.io.formats import FORMATS, Sign
from grundy.io.sources.origin import Hints, ParseError
from grundy.io.sources.source import Source
from grundy.io.sources.text import Text

_HOLD_ROWS = "mtx", "json", "brackets"  # their readers apply the hint to the rows that they find


def format_under_hint(text: Text, hint: str) -> str:
    """Return the format whose reader gets the text. Refuse or warn if the hint does not fit it."""
    if not FORMATS[hint].is_table and hint != "adjlist":
        return hint
    unhinted = dataclasses.replace(text, hints=Hints())
    try:
        own = binary_format(_as_source(unhinted), text.suggested) or text_format(unhinted)
    except ParseError as error:
        warn(f"{error}; it is read as {hint}, as asked")
        return hint
    if own == hint or FORMATS[own].is_table:
        return hint
    format = FORMATS[own]
    content = unhinted.data[:4096] if format.sign == Sign.BYTES else unhinted
    has_sign = format.sign is not None and format.load().matches(content)
    if own in _HOLD_ROWS and has_sign:
        return own
    is_sure = has_sign and (format.sign != Sign.WEAK or text.suggested == own)
    is_readable = _is_readable(unhinted, own)
    option = text.option("format", hint)
    if is_sure and is_readable:
        raise text.error(None, f"this is {own} and not a table, so leave out {option}")
    if is_sure or is_readable:
        text.warn(None, f"read as with {option}, though it looks like {own}")
    return hint


def _as_source(text: Text) -> Source:
    return Source(text, io.BytesIO(text.data))


def _is_readable(text: Text, format: str) -> bool:
    content: Any = _as_source(text) if FORMATS[format].sign == Sign.BYTES else text
    try:
        with held_warnings():
            return next(FORMATS[format].load().read(content), None) is not None
    except GrundyError:
        return False
