"""Recognize what people call the columns of an edge list."""

import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple

_NOUN = "(node|vertex|id|name|label|index|character|user|protein|gene|airport)"
_SURE = "source|src|from|origin|sender", "target|tgt|dst|dest|destination|to|receiver|recipient"
_LIKELY = "start|head|tail|parent|left|first|subject", "end|head|tail|child|right|second|object"
_PATTERNS = [
    *([f"{_NOUN}*({words}){_NOUN}*" for words in pair] for pair in (_SURE, _LIKELY)),
    *([f"({_NOUN}+|[vn]){mark}" for mark in pair] for pair in ("12", "01", "ab", "uv", "ij")),
    ["u", "v"],
    ["i", "j"],
    ["row", "col|column"],
]
_ATTRIBUTE = re.compile(
    "(edge|link|row)?(weight|cost|length|distance|capacity|count|score|time|timestamp|date|year"
    "|type|kind|relation|interaction|predicate|label|color|colour|size|degree|group|category"
    "|lat|latitude|lon|lng|longitude|unnamed0)|(edge|link|row)(id|no|number|index)?"
)
_ROLE = re.compile(
    "source|target|from|to|person|friend|neighbou?r|author|actor|city|country|subject|object|item"
)
_MOST_COLUMNS = 1000


class NamedColumns(NamedTuple):
    ends: tuple[int, int]
    is_sure: bool  # as for "source" and "target"


def named_columns(cells: list[str]) -> NamedColumns | None:
    """Return the columns of the two ends, if this row names them."""
    names = [_bare(cell) for cell in cells if len(cells) <= _MOST_COLUMNS]
    for patterns in _PATTERNS:
        sources, targets = (_matching(names, pattern) for pattern in patterns)
        if sources and (others := [column for column in targets if column != sources[0]]):
            return NamedColumns((sources[0], others[0]), is_sure=patterns is _PATTERNS[0])
    return None


def surely_names_ends(cells: list[str]) -> bool:
    named = named_columns(cells)
    return named is not None and named.is_sure


def named_pairs(cells: list[str]) -> Iterator[tuple[int, int]]:
    """Yield all pairs that are named like ends, as in "start,end,user1,user2"."""
    names = [_bare(cell) for cell in cells if len(cells) <= _MOST_COLUMNS]
    for patterns in _PATTERNS:
        sources, targets = (_matching(names, f"({pattern})[0-9]?") for pattern in patterns)
        yield from itertools.product(sources, targets)


def _matching(names: list[str], pattern: str) -> list[int]:
    return [column for column, name in enumerate(names) if re.fullmatch(pattern, name)]


def names_an_attribute(cell: str) -> bool:
    """Return whether a column with this name describes an edge or a vertex, and is no end."""
    return bool(_ATTRIBUTE.fullmatch(_bare(cell)))


def names_an_id(cell: str) -> bool:
    """Return whether a column with this name identifies its rows, and not a vertex."""
    return bool(
        re.fullmatch("(edge|link|row)?(id|no|number|index)|edge|link|unnamed0", _bare(cell))
    )


def names_a_key(cell: str) -> bool:
    """Return whether a table of vertices might begin with a column of this name."""
    return bool(re.fullmatch(f"{_NOUN}+", _bare(cell)))


def names_a_column(cell: str) -> bool:
    return names_a_key(cell) or names_an_attribute(cell) or bool(_ROLE.fullmatch(_bare(cell)))


def _bare(cell: str) -> str:
    return re.sub(r"[\W_]", "", cell.lower())
