"""Matrix Market: every entry that a square matrix lists is an edge.

SciPy's reader refuses the files of the Network Repository, which misspell the banner and comment
out or omit the size line.
"""

import re
from collections.abc import Iterator

import numpy as np

from grundy.errors import excerpt
from grundy.io.labeled import LabeledGraph
from grundy.io.sources.numbered import edge_lines, numbered_graph, scan_numbered
from grundy.io.sources.sketch import Sketch
from grundy.io.sources.text import Text, split_fields
from grundy.system.limits import MAX_VERTICES

_BANNER = re.compile(rb'(?im)^[ \t"]*%+ *MatrixMarket(.*)')
_FORTRAN = re.compile(r"(?<=[0-9.])([dDqQ]|(?=[-+]))")  # exponents such as 1.0D+00 and 1.0-300
_COMMENTS = b"%#"


def matches(text: Text) -> bool:
    return bool(_BANNER.search(text.data, 0, 4096))


def read(text: Text) -> Iterator[Sketch]:
    banner = _BANNER.search(text.data, 0, 4096)
    words = split_fields(banner[1].decode(errors="replace").lower()) if banner else []
    if "vector" in words:
        raise text.error(1, "this is a vector, not a matrix")
    commented_size: list[str] = []
    line, offset, fields = 1, len(text.data), []
    for line, start, content in text.lines(banner.end() if banner else 0):  # noqa: B007
        fields = split_fields(content)
        if fields and fields[0][0] not in "%#":
            offset = start
            break
        fields, commented = [], " ".join(split_fields(content.lstrip('%# "')))
        if re.fullmatch(r"([0-9]+) \1 [0-9]+", commented):
            commented_size = commented.split()
    after = text.past_line(offset)
    if "array" in words:
        yield _read_array(text, line, fields, after, words)
    elif _is_size_line(fields, words, commented_size) or _counts_the_rest(text, fields, after):
        yield _read_entries(text, line, fields, after)
    elif commented_size:
        yield _read_entries(text, line, commented_size, offset)
    else:
        pairs, _ = scan_numbered(text, offset, MAX_VERTICES, _COMMENTS)
        if len(pairs) == 0:
            raise text.error(None, "there is no size line and no entry")
        yield numbered_graph(text, None, pairs)


def _is_size_line(fields: list[str], words: list[str], commented_size: list[str]) -> bool:
    """An entry with a value has three fields too; it is one if the size stands in a comment."""
    if len(fields) != 3:
        return False
    if "pattern" in words:
        return True
    if commented_size:
        return fields[:2] == commented_size[:2] and fields[2].isdigit()
    return "." not in fields[2] or fields[0] == fields[1]


def _counts_the_rest(text: Text, fields: list[str], after: int) -> bool:
    """Then it is the size line, even under a comment that looks like one."""
    if len(fields) != 3 or fields[0] != fields[1]:
        return False
    return fields[2] == str(len(re.findall(rb"(?m)^ *[0-9]", text.data[after:])))


def _square_size(text: Text, line: int, fields: list[str]) -> int:
    if len(fields) < 2:
        raise text.error(line, "expected the numbers of rows and columns")
    rows, columns = (text.whole_number(line, field, "the size") for field in fields[:2])
    if rows != columns:
        raise text.error(line, f"a {rows:,} by {columns:,} matrix is not square, so it is no graph")
    text.check_size(line, rows)
    return rows


def _read_entries(text: Text, line: int, size_fields: list[str], offset: int) -> Sketch:
    size = _square_size(text, line, size_fields)
    declared = text.whole_number(line, size_fields[2], "the number of entries")
    text.check_size(line, size, declared // 2)
    pairs, _ = scan_numbered(text, offset, size, _COMMENTS)
    text.check_count(len(pairs), declared)
    if len(pairs) > declared and len(pairs) != 2 * declared:
        text.warn(line, f"{len(pairs):,} entries found, {declared:,} declared; all are read")
    return numbered_graph(text, size, pairs)


def _read_array(
    text: Text, line: int, size_fields: list[str], offset: int, words: list[str]
) -> Sketch:
    """A dense matrix, column by column; zeros are not edges."""
    size = _square_size(text, line, size_fields)
    is_entry: list[bool] = []
    for line, _, content in text.lines(offset):
        if not content.lstrip().startswith("%"):
            try:
                numbers = [float(_FORTRAN.sub("e", field)) for field in content.split()]
            except ValueError:
                raise text.error(line, f"expected a number, not {excerpt(content)}") from None
            is_entry += [any(numbers)] if "complex" in words else map(bool, numbers)
    is_full = not {"symmetric", "skew-symmetric", "hermitian"} & set(words)
    shift = 1 if "skew-symmetric" in words else 0
    expected = size * size if is_full else (size - shift) * (size - shift + 1) // 2
    if len(is_entry) != expected:
        raise text.error(
            None, f"{len(is_entry):,} values found where the size asks for {expected:,}"
        )
    places = np.indices((size, size)).reshape(2, -1) if is_full else np.triu_indices(size, shift)
    return Sketch(range(1, size + 1), np.transpose(places)[np.array(is_entry, bool)])


def write(graph: LabeledGraph) -> Iterator[str]:
    yield "%%MatrixMarket matrix coordinate pattern symmetric\n"
    yield f"{graph.num_vertices} {graph.num_vertices} {graph.num_edges}\n"
    yield from edge_lines(graph.adjacency, "%d %d\n", is_falling=True)
