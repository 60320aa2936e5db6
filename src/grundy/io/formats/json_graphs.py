"""Read JSON: documents, lists of neighbors, records and columns. Values may follow each other."""

import dataclasses
import json
import re
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from grundy.errors import excerpt
from grundy.io.json_text import explain_json_error
from grundy.io.objects.documents import names_parts, read_document
from grundy.io.objects.edge_items import items_of, names_ends
from grundy.io.objects.edges import from_mapping, with_one_spelling
from grundy.io.objects.frames import read_columns
from grundy.io.objects.rows import read_rows
from grundy.io.sources.choices import a_few
from grundy.io.sources.origin import Origin
from grundy.io.sources.raw_graph import Fit, RawGraph, are_symmetric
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
    if not values:
        return
    data = values[0] if len(values) == 1 else values
    if (part := text.hints.part) is not None:
        if not isinstance(data, dict) or part not in data:
            keys = a_few(list(data), 10) if isinstance(data, dict) else "none"
            raise text.error(None, f"there is no part {excerpt(part)} among its keys: {keys}")
        inner = Origin(text.name, text.hints._replace(part=None))
        found = read_document(inner, data[part]) or read_document(text, data)
        raw_graphs = found or [_plain_graph(inner, data[part])]
        yield from (raw.noting(part=part) for raw in raw_graphs)
    elif values[1:] and isinstance(values[0], list):
        yield from (raw for value in values for raw in _graphs(text, value))
    else:
        yield from _graphs(text, data)


def _values(text: Text) -> Iterator[Any]:
    _check_nesting(text)
    content, offset, filled = text.decoded(), 0, re.compile(r"\S")
    while start := filled.search(content, offset):
        try:
            value, offset = json.JSONDecoder().raw_decode(content, start.start())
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


def _graphs(text: Text, data: Any) -> list[RawGraph]:
    return read_document(text, data) or [_plain_graph(text, data)]


def _plain_graph(origin: Origin, data: Any) -> RawGraph:
    """Read JSON that is no document: edge records, pandas' columns, or lists of neighbors."""
    first = data[0] if isinstance(data, list) and data else data
    if isinstance(first, dict) and "order" in first and "format_version" in first:
        raise origin.parse_error(None, "this is JSON, but a result, not a graph")
    if isinstance(data, dict) and not _has_collections(data):
        data = [data] if names_ends(data) else None
    elif isinstance(data, dict) and (names_ends(data) or origin.hints.columns):
        columns = [list(c.values()) if isinstance(c, dict) else c for c in data.values()]
        has_key_inside = any(key in c for c in (*columns, *data.values()) for key in data)
        if len(set(map(len, columns))) == 1 and not has_key_inside:
            return with_one_spelling(read_columns(origin, list(data), columns))
    elif isinstance(data, dict) and (records := items_of(data)) and names_ends(records[0]):
        data = records if data.keys().isdisjoint(next(iter(data.values()))) else data
    if isinstance(data, dict):
        return _from_neighbors(origin, data)
    if isinstance(data, list) and data and all(isinstance(item, dict | list) for item in data):
        return _from_records(origin, data)
    raise origin.parse_error(None, "this is JSON, but without a list of edges or of neighbors")


def _from_records(origin: Origin, items: list[Any]) -> RawGraph:
    """Read a list of rows or records. A list in a record is a tuple, or the ends of an edge."""
    first = items[0]
    has_lists = isinstance(first, dict) and any(isinstance(cell, list) for cell in first.values())
    if has_lists and (found := read_document(origin, {"edges": items})):
        return found[0]
    return with_one_spelling(read_rows(origin, items))


def _has_collections(data: Mapping[str, Any]) -> bool:
    return bool(data) and all(isinstance(value, list | dict) for value in data.values())


def _from_neighbors(origin: Origin, data: dict[str, Any]) -> RawGraph:
    """Read a mapping of lists as neighbors, with a warning if no key comes back in them."""
    if names_parts(data):
        raise origin.parse_error(None, "this is JSON with vertices, but without a list of edges")
    raw = with_one_spelling(from_mapping(origin, data))
    arcs = np.asarray(raw.pairs, np.int64).reshape(-1, 2)
    if len(arcs) and arcs[:, 1].min() >= len(data):
        origin.warn(None, "the keys are read as vertices, though none is a neighbor of another")
    return raw._replace(fit=Fit.LIKELY if len(arcs) and are_symmetric(arcs) else Fit.SHAPE)
