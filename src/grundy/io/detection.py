"""Tell the format of a file: by its content first, and then by its extension."""

import io
import itertools

from grundy.io.formats import FORMATS, WORKBOOK, Sign
from grundy.io.sources.source import Source
from grundy.io.sources.text import Text, read_text, split_fields
from grundy.system.files import plain_suffix

_NAMES = ", ".join(FORMATS)
_DELIMITED = "csv", "tsv"
# A line of one word in these looks like graph6.
_LINES_OF_WORDS = *_DELIMITED, "sif", "tgf", "adjlist"
# Their readers apply a reading of tables to the rows that they find.
_HOLD_ROWS = "mtx", "json", "brackets"
# Text with these extensions splits into rows too, but is no table.
_FOREIGN = ".dl .gdf .gw .hb .html .lg .lgl .mmd .nt .rb .rsa .rua .tex .tlp .tsp .ttl .vna".split()


def detect(source: Source, suggested: str | None) -> tuple[str, Source | Text]:
    """Return the format of a source, and what the reader of that format takes."""
    hint = source.origin.hints.format
    if format := _stream_format(source.head, hint, suggested):
        return format, source
    text = read_text(source, suggested, formats=_NAMES)
    if format := _stream_format(text.data[:65536], hint, suggested):  # such as graph6 in UTF-16
        return format, Source(source.origin, io.BytesIO(text.data))
    if hint is not None and not (FORMATS[hint].is_table or hint == "adjlist"):
        is_stream = FORMATS[hint].sign == Sign.BYTES
        return hint, Source(source.origin, io.BytesIO(text.data)) if is_stream else text
    return _text_format(text) if hint is None else _table_format(text, hint), text


def _stream_format(head: bytes, hint: str | None, suggested: str | None) -> str | None:
    """Return the format that these first bytes have, if it is one that is read from bytes."""
    for name in FORMATS if hint is None else [hint]:
        if FORMATS[name].sign != Sign.BYTES:
            continue
        module = FORMATS[name].load()
        if name in ("graph6", "sparse6"):
            if (
                hint is None
                and suggested in _LINES_OF_WORDS
                and not module.has_census_columns(head)
            ):
                continue
        elif name == hint or (name == suggested == "planar_code" and b"\0" in head):
            return name
        if module.matches(head):
            return name
    return None


def _text_format(text: Text) -> str:
    suggested = text.suggested
    if found := _by_sign(text, Sign.SURE):
        return found
    if plain_suffix(text.name) in _FOREIGN:
        raise text.error(None, f"this is in another format than those that grundy reads: {_NAMES}")
    if text.hints.describe_a_table and (suggested is None or FORMATS[suggested].is_table):
        return "brackets" if FORMATS["brackets"].load().matches(text) else "edgelist"
    if suggested not in ("adjlist", "sif", "tgf", "json") and (found := _by_sign(text, Sign.WEAK)):
        return found
    if suggested in (None, "dimacs-binary", "planar_code", WORKBOOK):
        return "edgelist"
    is_misnamed = suggested not in ("mtx", "adjlist", "tgf") and not FORMATS[suggested].is_table
    return "edgelist" if is_misnamed and _is_bare_pairs(text) else suggested


def _table_format(text: Text, hint: str) -> str:
    """Return the format whose reader gets a text that the user has called a table.

    Nearly any text splits into rows of words, so one with a syntax of its own is refused.
    """
    own = "json" if text.suggested == "json" else _by_sign(text, Sign.SURE)
    if own is None and text.suggested in ("graph6", "sparse6"):
        own = _stream_format(text.data[:65536], None, text.suggested)
    if own is None and text.suggested is not None and FORMATS[text.suggested].sign == Sign.WEAK:
        own = text.suggested if FORMATS[text.suggested].load().matches(text) else None
    for name in ("brackets", "arrows"):
        if own is None and FORMATS[name].load().matches(text):
            own = name
    if own in _HOLD_ROWS or own in (None, hint):
        return own or hint
    option = text.option("format", hint)
    raise text.error(None, f"this is {own} and not a table, so leave out {option}")


def _by_sign(text: Text, sign: Sign) -> str | None:
    for name, format in FORMATS.items():
        is_excluded = name == "metis" and text.suggested in (*_DELIMITED, "matrix")
        if format.sign == sign and not is_excluded and format.load().matches(text):
            return name
    return None


def _is_bare_pairs(text: Text) -> bool:
    """Return whether a text is a plain edge list, whatever its extension says."""
    rows = (split_fields(content) for _, _, content in text.lines())
    first = list(itertools.islice((row for row in rows if row and row[0][0] not in "#%"), 100))
    return len(first) > 1 and all(len(row) == 2 and "".join(row).isdigit() for row in first)
