"""Read and write Matrix Market. By default every entry that a square matrix lists is an edge.

SciPy's reader refuses the files of the Network Repository, which misspell the banner and comment
out or omit the size line.
"""

import re
from collections.abc import Iterator

import numpy as np

from grundy.errors import excerpt
from grundy.io.labeled import LabeledGraph
from grundy.io.sources.matrices import (
    check_reading_of_entries,
    is_two_mode,
    not_square,
    two_mode_graph,
)
from grundy.io.sources.numbered import (
    edge_lines,
    label_comments,
    numbered_graph,
    scan_numbered,
    with_commented_labels,
)
from grundy.io.sources.raw_graph import RawGraph, are_symmetric
from grundy.io.sources.text import Text, split_fields
from grundy.kernels.arrays import Longs
from grundy.system.limits import MAX_VERTICES
from grundy.system.spelling import suggestion

_BANNER = re.compile(rb'(?im)^[ \t"]*%+ *MatrixMarket(.*)')
_FORTRAN = re.compile(r"(?<=[0-9.])([dDqQ]|(?=[-+]))")  # exponents such as 1.0D+00 and 1.0-300
_COMMENTS = b"%#"
_TRIANGLES = {"symmetric", "skew-symmetric", "hermitian"}
_BANNER_WORDS = _TRIANGLES | set(
    "matrix coordinate array real double complex integer unsigned-integer pattern general".split()
)


def matches(text: Text) -> bool:
    return bool(_BANNER.search(text.data, 0, 4096))


def read(text: Text) -> Iterator[RawGraph]:
    check_reading_of_entries(text)
    banner = _BANNER.search(text.data, 0, 4096)
    words = split_fields(banner[1].decode(errors="replace").lower()) if banner else []
    if "vector" in words:
        raise text.error(1, "this is a vector, not a matrix")
    if unknown := [word for word in words if word not in _BANNER_WORDS]:
        cause = f"the banner has the unknown word {excerpt(unknown[0])}"
        raise text.error(1, cause + suggestion(unknown[0], _BANNER_WORDS))
    commented_size: list[str] = []
    line, offset, fields = 1, len(text.data), []
    for line, start, content in text.lines(banner.end() if banner else 0):  # noqa: B007
        fields = split_fields(content)
        if fields and fields[0][0] not in "%#":
            offset = start
            break
        fields, commented = [], " ".join(split_fields(content.lstrip('%# "')))
        columns = "[0-9]+" if is_two_mode(text) else r"\1"
        if re.fullmatch(rf"([0-9]+) {columns} [0-9]+", commented):
            commented_size = commented.split()
    after = text.past_line(offset)
    if "array" in words:
        yield _read_array(text, line, fields, after, words)
    elif _is_size_line(text, fields, after, words, commented_size):
        raw = _read_entries(text, line, fields, after, words)
        yield with_commented_labels(text, raw, 0, offset) if raw.is_square_matrix else raw
    elif commented_size:
        yield _read_entries(text, line, commented_size, offset, words)
    else:
        pairs, _ = scan_numbered(text, offset, MAX_VERTICES, _COMMENTS)
        if len(pairs) == 0:
            raise text.error(None, "there is no size line and no entry")
        rows, columns = pairs.max(axis=0).tolist()
        if is_two_mode(text):
            yield _two_mode(text, (rows, columns), pairs - 1, words)
        else:
            yield numbered_graph(text, None, pairs)._replace(is_square_matrix=True)


def _is_triangle(words: list[str]) -> bool:
    """Return whether the banner says that only one half of the matrix is stored."""
    return not _TRIANGLES.isdisjoint(words)


def _two_mode(text: Text, shape: tuple[int, int], entries: Longs, words: list[str]) -> RawGraph:
    if _is_triangle(words):
        entries, shape = np.concatenate((entries, entries[:, ::-1])), (max(shape), max(shape))
    if entries.min(initial=0) < 0 or (entries >= shape).any():
        raise text.error(None, f"an entry is outside the {shape[0]:,} by {shape[1]:,} matrix")
    rows, columns = (range(1, size + 1) for size in shape)
    raw = two_mode_graph(text, rows, columns, entries)
    return raw if text.hints.wants_matrix else raw.noting(format=text.hints.format)


def _is_size_line(
    text: Text, fields: list[str], after: int, words: list[str], commented_size: list[str]
) -> bool:
    """Return whether the first fields give the size, and are no entry with its value.

    They are an entry only if a comment has the size, and counts the lines with this one.
    """
    if len(fields) != 3:
        return False
    if "pattern" in words:
        return True
    if not commented_size:
        return "." not in fields[2] or fields[0] == fields[1]
    lines_below = len(re.findall(rb'(?m)^[ \t"]*[0-9]', text.data[after:]))
    return fields[2] == str(lines_below) or commented_size[2] != str(lines_below + 1)


def _shape(text: Text, line: int, fields: list[str]) -> tuple[int, int]:
    if len(fields) < 2:
        raise text.error(line, "expected the numbers of rows and columns")
    rows, columns = (text.whole_number(line, field, "the size") for field in fields[:2])
    if rows != columns and not is_two_mode(text):
        raise text.error(line, not_square(text, (rows, columns)))
    text.check_size(line, max(rows, columns))
    return rows, columns


def _read_entries(
    text: Text, line: int, size_fields: list[str], offset: int, words: list[str]
) -> RawGraph:
    shape = _shape(text, line, size_fields)
    declared = text.whole_number(line, size_fields[2], "the number of entries")
    text.check_size(line, max(shape), declared // 2)
    pairs, _ = scan_numbered(text, offset, max(shape), _COMMENTS)
    text.check_count(len(pairs), declared, "entry", "entries")
    is_listed_twice = len(pairs) == 2 * declared and are_symmetric(pairs)
    if len(pairs) > declared and not is_listed_twice:
        cause = f"{len(pairs):,} entries found, {declared:,} declared"
        raise text.error(line, f"{cause}: correct this line, if all belong to the matrix")
    if is_two_mode(text):
        return _two_mode(text, shape, pairs - 1, words)
    return numbered_graph(text, shape[0], pairs)._replace(is_square_matrix=True)


def _read_array(
    text: Text, line: int, size_fields: list[str], offset: int, words: list[str]
) -> RawGraph:
    """Read a dense matrix, which is stored column by column. Its zeros are no entries."""
    size, columns = shape = _shape(text, line, size_fields)
    is_entry: list[bool] = []
    for line, _, content in text.lines(offset):
        if not content.lstrip().startswith("%"):
            try:
                numbers = [float(_FORTRAN.sub("e", field)) for field in content.split()]
            except ValueError:
                raise text.error(line, f"expected a number, not {excerpt(content)}") from None
            is_entry += [any(numbers)] if "complex" in words else map(bool, numbers)
    is_full = not _is_triangle(words)
    shift = 1 if "skew-symmetric" in words else 0
    expected = size * columns if is_full else (size - shift) * (size - shift + 1) // 2
    if len(is_entry) != expected:
        raise text.error(
            None, f"{len(is_entry):,} values found where the size asks for {expected:,}"
        )
    places = np.indices((columns, size)).reshape(2, -1) if is_full else np.triu_indices(size, shift)
    entries = np.transpose(places)[np.array(is_entry, bool), ::-1]
    if is_two_mode(text):
        return _two_mode(text, shape, entries, words)
    return RawGraph(range(1, size + 1), entries, is_square_matrix=True)


def write(graph: LabeledGraph) -> Iterator[str]:
    yield "%%MatrixMarket matrix coordinate pattern symmetric\n"
    yield from label_comments(graph.labels, "%")
    yield f"{graph.num_vertices} {graph.num_vertices} {graph.num_edges}\n"
    yield from edge_lines(graph.adjacency, "%d %d\n", is_falling=True)
