"""Read rows in brackets, as programs print them: "(1, 2)" or "[[0, 1], [1, 2]]".

They are read like Python's rows, so they may be edges or a matrix.
"""

import itertools
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from grundy.errors import GrundyError, excerpt
from grundy.io.objects.rows import read_rows
from grundy.io.sources.raw_graph import RawGraph, typed
from grundy.io.sources.text import Text
from grundy.io.tables.cells import is_number
from grundy.system.limits import MAX_NESTING

_START = re.compile(r"(?:\s*+[#%].*\n)*+\s*+(?:\w+\s*:?=\s*)?(?:array|tensor|EdgeView)?(?=[(\[{])")
_DATA = r"""\{(?:'[^']*'|"[^"]*"):[^{}]*\}|\{\}"""
_TOKEN = re.compile(
    rf"""(?m)^\s*+[#%].*|({_DATA}|'[^'\n]*'|"[^"\n]*"|[^\s,;()\[\]{{}}]+)|([(\[{{])|([)\]}}])"""
)
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_CONSTANTS = {"None": None, "null": None, "True": 1, "true": 1, "False": 0, "false": 0}
_SAMPLE_BYTES = 65536

Group = tuple[Any, ...]


def _groups(text: Text, content: str, allows_weights: bool) -> Iterator[tuple[int, Group]]:
    """Yield each outermost group with its line."""
    start = _START.match(content)
    if start is None:
        raise text.error(None, 'expected rows in brackets, such as "(1, 2)"')
    path, line, offset = list[tuple[str, list[Any]]](), 1, 0
    for token in _TOKEN.finditer(content, start.end()):
        line, offset = line + content.count("\n", offset, token.start()), token.start()
        word, opener, closer = token.groups()
        if opener:
            path.append((_CLOSERS[opener], []))
            if len(path) > MAX_NESTING:
                raise text.error(line, f"nested deeper than the limit of {MAX_NESTING}")
        elif closer and path and path[-1][0] == closer:
            group = tuple(path.pop()[1])
            if path:
                path[-1][1].append(group)
            else:
                yield line, group
        elif word and path and word != "..." and not word.endswith(":"):
            path[-1][1].append(_value(word))
        elif closer or (word and not (allows_weights and is_number(word.strip(":") or "0"))):
            cause = f"{excerpt(token[0])} is in no row in brackets; is it cut short?"
            raise text.error(line, cause)
    if path:
        raise text.error(line, "a bracket is never closed; is it cut off?")


def _value(word: str) -> Any:
    if word[0] == "{":
        return {}
    if len(word) > 1 and word[0] == word[-1] in "'\"":
        return word[1:-1]
    value = _CONSTANTS.get(word, typed([word])[0])
    return float(word) if isinstance(value, str) and "." in word and is_number(word) else value


def matches(text: Text) -> bool:
    """Return whether a text is rows in brackets. Two on each line count as an edge of tuples."""
    content = text.data[:_SAMPLE_BYTES].decode(errors="replace")
    if not _START.match(content):
        return False
    if re.match(r"\s*(\w+\()?(\[\s*\[|[\[{]\s*[\[{(][^()\[\]{}]*[, ]|\{\s*\S+:)", content):
        return True  # a list of rows; or a dictionary, which `read` refuses
    if len(text.data) > _SAMPLE_BYTES:
        content = content.rpartition("\n")[0]
    try:
        groups = list(itertools.islice(_groups(text, content, allows_weights=False), 200))
    except GrundyError:
        return False
    lines = [len(list(same)) for _, same in itertools.groupby(line for line, _ in groups)]
    is_paired = set(lines) == {2} and not re.search(r",\s*\n", content)
    if len(groups) == 1 and len(groups[0][1]) > 3 and not _holds_rows(groups[0][1]):
        return False  # such as "{1 <-> 2, 2 <-> 3}"
    return bool(groups) and all(len(group) > 1 for _, group in groups) and not is_paired


def read(text: Text) -> Iterator[RawGraph]:
    is_asked_for = text.hints.format == "brackets"
    groups = [group for _, group in _groups(text, text.decoded(), allows_weights=is_asked_for)]
    if is_asked_for:  # which says nothing about the rows
        text = replace(text, hints=text.hints._replace(format=None))
    while len(groups) == 1 and len(groups[0]) == 1 and _holds_rows(groups[0][0]):
        groups = list(groups[0])
    is_lists = all(map(_holds_rows, groups))
    if is_lists and (len(groups) == 1 or any(len(group) != 2 for group in groups)):
        yield from (read_rows(text, rows) for rows in groups if rows)
    else:
        yield read_rows(text, groups)


def _holds_rows(group: Any) -> bool:
    return isinstance(group, tuple) and all(isinstance(item, tuple) for item in group)
