"""Node-link JSON, as NetworkX and D3 write it. A file may hold one document after another."""

import json
import re
from collections.abc import Iterator

import numpy as np

from grundy.io.json_text import explain_json_error
from grundy.io.objects.node_link import is_node_link, read_node_link
from grundy.io.sources.sketch import Sketch
from grundy.io.sources.text import Text
from grundy.system.limits import MAX_NESTING

_START = re.compile(rb'(?:\s*//.*\n)*\s*(\[\s*)?\{\s*"(?:[^"\\]|\\.)*"\s*:')
_ALL_BUT_BRACKETS = re.compile(rb'"(?:[^"\\]++|\\.)*+"?|[^"\[\]{}]+')


def matches(text: Text) -> bool:
    return bool(_START.match(text.data))


def read(text: Text) -> Iterator[Sketch]:
    brackets = np.frombuffer(_ALL_BUT_BRACKETS.sub(b"", text.data), np.uint8)
    if np.cumsum(np.where(np.isin(brackets, list(b"[{")), 1, -1)).max(initial=0) > MAX_NESTING:
        raise text.error(None, f"nested deeper than the limit of {MAX_NESTING}")
    content, offset, filled = text.decoded(), 0, re.compile(r"\S")
    while start := filled.search(content, offset):
        try:
            document, offset = json.JSONDecoder().raw_decode(content, start.start())
        except ValueError as error:
            raise text.error(getattr(error, "lineno", None), explain_json_error(error)) from None
        for item in document if isinstance(document, list) else [document]:
            if not is_node_link(item):
                raise text.parse_error(None, f"this is JSON, but {_what_else(item)}")
            yield read_node_link(text, item)


def _what_else(item: object) -> str:
    if isinstance(item, dict) and "order" in item:
        return "a result, not a graph"
    return 'without "nodes" and "edges" or "links"'
