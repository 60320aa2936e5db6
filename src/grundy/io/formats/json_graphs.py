"""Read JSON: documents, lists of neighbors, records and columns. Values may follow each other."""

import dataclasses
import json
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from grundy.errors import GrundyError
from grundy.io.json_text import explain_json_error, without_repeats
from grundy.io.objects.documents import read_data
from grundy.io.sources.raw_graph import RawGraph
from grundy.io.sources.text import Text
from grundy.system.limits import MAX_NESTING

_START = re.compile(rb'(?:\s*//.*\n)*\s*(\[\s*)?\{\s*"(?:[^"\\]|\\.)*"\s*:')
_ALL_BUT_MARKS = bytes(set(range(256)) - set(b'[]{}"'))


def matches(text: Text) -> bool:
    return bool(_START.match(text.data))


def read(text: Text) -> Iterator[RawGraph]:
    if text.hints.format == "json":  # it says nothing about the rows inside
        text = dataclasses.replace(text, hints=text.hints._replace(format=None))
    values = list(_values(text))
    if values[1:] and all(isinstance(value, dict) for value in values):  # a record on each line
        values = [values]
    for value in values:
        first = value[0] if isinstance(value, list) and value else value
        if isinstance(first, dict) and "order" in first and "format_version" in first:
            raise text.error(None, "this is JSON, but a result and not a graph")
        yield from read_data(text, value)


def names_a_graph(text: Text) -> bool:
    """Return whether JSON has a key that only graphs have."""
    return bool(re.search(rb'(?i)"(edges|links|arcs|adjacency|source)"\s*:', text.data))


def _values(text: Text) -> Iterator[Any]:
    _check_nesting(text)
    content, offset, filled = text.decoded(), 0, re.compile(r"\S")
    decoder = json.JSONDecoder(object_pairs_hook=without_repeats)
    while start := filled.search(content, offset):
        try:
            value, offset = decoder.raw_decode(content, start.start())
        except GrundyError as error:
            raise text.error(None, error) from None
        except ValueError as error:
            raise text.error(getattr(error, "lineno", None), explain_json_error(error)) from None
        yield value


def _check_nesting(text: Text) -> None:
    plain = re.sub(rb"(?s)\\.", b"", text.data) if b"\\" in text.data else text.data
    marks = np.frombuffer(plain.translate(None, _ALL_BUT_MARKS), np.uint8)
    is_quote = marks == ord('"')
    brackets = marks[~(is_quote | np.logical_xor.accumulate(is_quote))]
    steps = np.where((brackets == ord("[")) | (brackets == ord("{")), np.int8(1), np.int8(-1))
    if np.cumsum(steps, dtype=np.int32).max(initial=0) > MAX_NESTING:
        raise text.error(None, f"nested deeper than the limit of {MAX_NESTING}")
