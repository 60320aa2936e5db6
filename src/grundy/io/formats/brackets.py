"""Read rows in brackets, as programs print them: "(1, 2)" or "[[0, 1], [1, 2]]".

They are read as a table, so they may be edges or a matrix.
"""

import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple

from grundy.errors import GrundyError, excerpt
from grundy.io.sources.raw_graph import RawGraph
from grundy.io.sources.text import Text
from grundy.io.tables.cells import is_number, quoted_cell, whole_number
from grundy.io.tables.chooser import read_table
from grundy.io.tables.neighbor_lists import as_neighbor_lists
from grundy.io.tables.table import Table
from grundy.system.limits import MAX_NESTING

_START = re.compile(r"(?:\s*+[#%].*\n)*+\s*+(?:\w+\s*:?=\s*)?(?:array|tensor|EdgeView)?(?=[(\[{])")
_TOKEN = re.compile(
    r"""(?m)^\s*+[#%].*|(\{(?:'[^']*'|"[^"]*"):[^{}]*\}|'[^'\n]*'|"[^"\n]*"|[^\s,;()\[\]{}]+)|([(\[{])|([)\]}])"""
)
_CLOSERS = {"(": ")", "[": "]", "{": "}"}


class _Group(NamedTuple):
    line: int
    items: list["str | _Group"]

    def __str__(self) -> str:
        return f"({', '.join(map(str, self.items))})"


def _groups(text: Text, content: str, allows_weights: bool) -> Iterator[_Group]:
    """Yield the outermost groups."""
    start = _START.match(content)
    if start is None:
        raise text.error(None, 'expected rows in brackets, such as "(1, 2)"')
    path, line, offset = list[tuple[str, _Group]](), 1, 0
    for token in _TOKEN.finditer(content, start.end()):
        line, offset = line + content.count("\n", offset, token.start()), token.start()
        word, opener, closer = token.groups()
        if opener:
            path.append((_CLOSERS[opener], _Group(line, [])))
            if len(path) > MAX_NESTING:
                raise text.error(line, f"nested deeper than the limit of {MAX_NESTING}")
        elif closer and path and path[-1][0] == closer:
            group = path.pop()[1]
            if path:
                path[-1][1].items.append(group)
            else:
                yield group
        elif word and path and word != "...":
            path[-1][1].items.append(word)
        elif closer or (word and not (allows_weights and is_number(word.strip(":") or "0"))):
            raise text.error(
                line, f"{excerpt(token[0])} is in no row in brackets; is it cut short?"
            )
    if path:
        raise text.error(path[-1][1].line, "a bracket is never closed; is it cut off?")


def matches(text: Text) -> bool:
    """Return whether a text is rows in brackets. Two on each line count as an edge of tuples."""
    content = text.data[:65536].decode(errors="replace")
    if not _START.match(content):
        return False
    if re.match(r"\s*(\w+\()?[\[{]\s*[\[{(][^()\[\]{}]*[, ]", content):  # a list of rows
        return True
    if len(text.data) > 65536:
        content = content.rpartition("\n")[0]
    try:
        groups = list(itertools.islice(_groups(text, content, allows_weights=False), 200))
    except GrundyError:
        return False
    lines = [len(list(same)) for _, same in itertools.groupby(group.line for group in groups)]
    is_paired = set(lines) == {2} and not re.search(r",\s*\n", content)
    is_flat = len(groups) == 1 and not any(isinstance(item, _Group) for item in groups[0].items)
    if is_flat and len(groups[0].items) > 3:
        return False
    return all(len(group.items) > 1 for group in groups) and bool(groups) and not is_paired


def read(text: Text) -> Iterator[RawGraph]:
    groups = list(_groups(text, text.decoded(), allows_weights=text.hints.format == "brackets"))
    while len(groups) == 1 and len(groups[0].items) == 1 and _holds_rows(groups[0].items[0]):
        groups = [item for item in groups[0].items if isinstance(item, _Group)]
    is_lists = all(map(_holds_rows, groups)) and (
        len(groups) == 1 or any(len(group.items) != 2 for group in groups)
    )
    for items in [group.items for group in groups] if is_lists else [list(groups)]:
        rows = [(g.line, list(map(_cell, g.items))) for g in items if isinstance(g, _Group)]
        lists = [list(map(whole_number, cells)) for _, cells in rows]
        if neighbors := as_neighbor_lists(text, lists):
            yield neighbors
            continue
        if not all(any(cells) for _, cells in rows):
            raise text.error(None, "a row in brackets is empty; are these lists of neighbors?")
        yield from read_table(_Rows(text, rows.__iter__))


class _Rows(Table):
    has_titles = False


def _holds_rows(group: "str | _Group") -> bool:
    return isinstance(group, _Group) and all(isinstance(item, _Group) for item in group.items)


def _cell(item: "str | _Group") -> str:
    if isinstance(item, _Group):
        return str(item) if item.items else "{}"
    if len(item) > 1 and item[0] == item[-1] in "'\"":
        return quoted_cell(item[1:-1])
    return "" if item in ("None", "null") else item
