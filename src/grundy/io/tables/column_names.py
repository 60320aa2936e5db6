"""Recognize what people call the columns of a table."""

import re
from collections import Counter
from collections.abc import Sequence

# The names of the two ends are these words, with the same text before or after each.
_SIDES = [
    ("source src from origin sender", "target tgt dst dest destination to receiver recipient"),
    *(("start", "end"), ("head", "tail"), ("parent", "child"), ("subject", "object")),
    *(("left", "right"), ("first", "second"), ("row", "col column")),
]
_NOUNS = (
    "node|vertex|id|name|label|index|character|user|person|player|team|author|protein|gene"
    "|interactor|airport|city|station|bus|item"
)
# Or they are a noun with these marks after it. Labels may look the same, as "node1" does.
_MARKED = re.compile(rf"(.*(?:{_NOUNS})|[vn](?=[0-9])|(?=[uvij]))([012abuvij])")
_MARKS = ("1", "2"), ("0", "1"), ("a", "b"), ("u", "v"), ("i", "j")
_ROW_NUMBER = "(edge|link|row)(id|no|number|index)?|no|number|index|unnamed0"
_ATTRIBUTE = re.compile(
    "(edge|link|row)?(weight|value|cost|length|distance|capacity|count|score|time|timestamp|date"
    "|year|type|kind|relation|interaction|predicate|label|color|colour|size|degree|group|category"
    f"|class|cluster|community|age|lat|latitude|lon|lng|longitude)|{_ROW_NUMBER}"
)
TOTAL = r"(?i:(?:sub|grand )?totals?|sum):?"


def bare(name: object) -> str:
    """Return a name in lower case, with only its letters and digits."""
    return re.sub(r"[\W_]", "", str(name).lower())


def stem(name: object) -> str:
    """Return a bare name without the digits at its end."""
    return bare(name).rstrip("0123456789")


def named_ends(names: Sequence[object]) -> list[tuple[int, int]]:
    """Return each pair of columns that is named like the two ends of an edge."""
    return sorted({*ends_named_in_words(names), *_ends_named_by_marks(names)})


def ends_named_in_words(names: Sequence[object]) -> list[tuple[int, int]]:
    """Return each pair of columns with names such as "source,target" or "from_bus,to_bus"."""
    columns = {bare(name): column for column, name in enumerate(names)}
    return [
        (column, columns[other])
        for name, column in columns.items()
        for firsts, seconds in _SIDES
        for first in firsts.split()
        if first in name
        for second in seconds.split()
        if (other := _replaced(name, first, second)) in columns
    ]


def _replaced(name: str, word: str, other: str) -> str | None:
    if name.startswith(word):
        return other + name.removeprefix(word)
    return name.removesuffix(word) + other if name.endswith(word) else None


def _ends_named_by_marks(names: Sequence[object]) -> list[tuple[int, int]]:
    """Return each pair of columns with names such as "node1,node2" or "u,v"."""
    matches = (_MARKED.fullmatch(bare(name)) for name in names)
    columns = {match.groups(): column for column, match in enumerate(matches) if match}
    return [
        (column, columns[noun, second])
        for (noun, mark), column in columns.items()
        for first, second in _MARKS
        if mark == first and (noun, second) in columns
    ]


def numbered_columns(names: Sequence[object]) -> list[int]:
    """Return the columns whose names differ only in a number, such as "Exam 1" to "Exam 6"."""
    stems = [stem(name) for name in names]
    common, count = Counter(filter(None, stems)).most_common(1)[0] if any(stems) else ("", 0)
    return [column for column, each in enumerate(stems) if each == common] if count > 1 else []


def names_an_attribute(name: object) -> bool:
    """Return whether a column with this name describes an edge, and so is no end."""
    return bool(_ATTRIBUTE.fullmatch(bare(name)))


def names_a_vertex(name: object) -> bool:
    """Return whether a column with this name lists vertices, as "id" or "Node name" does."""
    return bool(re.fullmatch(f"({_NOUNS}|vertices|column)+s?", bare(name)))


def names_a_total(name: object) -> bool:
    return bool(re.fullmatch(TOTAL, str(name)))
