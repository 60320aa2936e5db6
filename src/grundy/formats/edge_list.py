"""Edge lists: SNAP, KONECT, CSV and TSV, with or without a header, with numbers or names."""

import itertools
import re
from collections.abc import Iterator

import numpy as np

from grundy.errors import counted, excerpt
from grundy.formats.cells import WHITESPACE, split_rows
from grundy.formats.edge_layout import Layout, find_layout, is_comment, is_number
from grundy.formats.labels import NamedGraph, typed
from grundy.formats.scanner import make_syntax, room_for_pairs, scan_pairs
from grundy.formats.text import Text
from grundy.graph import Graph
from grundy.kernels.arrays import Longs

_DECLARED_EDGES = re.compile(
    rb"(?im)^#\s*Nodes:\s*\d+\s+Edges:\s*(\d{1,18})|\A%.*\n%\s*(\d{1,18}) \d+ \d+\s*$"
)


def read(text: Text) -> Iterator[Graph]:
    layout = find_layout(text)
    pairs = _scan_numbers(text, layout)
    if pairs is None:
        named = _read_names(text, layout)
        labels = typed(list(named.index), may_merge=True)
        if not all(isinstance(label, int) and abs(label) < 2**62 for label in labels):
            yield _checked(text, named.build(text), len(named.ends) // 2)
            return
        pairs = np.array(labels, np.int64)[named.ends].reshape(-1, 2)
    if len(pairs):
        yield _checked(text, _from_numbers(text, layout, pairs), len(pairs))


def _checked(text: Text, graph: Graph, rows: int) -> Graph:
    """SNAP and KONECT state the number of edges in a comment."""
    if declared := _DECLARED_EDGES.search(text.data, 0, 4096):
        text.check_count(rows, int(declared[1] or declared[2]))
    return graph


def _scan_numbers(text: Text, layout: Layout) -> Longs | None:
    """The quick way, if every row has two plain numbers and the usual number of cells."""
    if layout.columns != (0, 1) or layout.width < 2:
        return None
    offset = next((start for line, start, _ in text.lines() if line >= layout.first_line), None)
    gaps = b' \t"' + layout.delimiter.encode()
    syntax, pairs = make_syntax(b"#%", gaps=gaps, columns=layout.width), room_for_pairs(text)
    count, stop = scan_pairs(text, len(text.data) if offset is None else offset, syntax, pairs)
    return pairs[:count] if stop == len(text.data) else None


def _read_names(text: Text, layout: Layout) -> NamedGraph:
    graph = NamedGraph()
    words: list[tuple[int, str]] = []  # the first few lines with a label that is no number
    lines = text.decoded().split("\n")[layout.first_line - 1 :]
    # Under a header, a full row of a table is data, whatever it starts with.
    is_table = layout.header is not None and layout.delimiter != WHITESPACE
    for line, cells in split_rows(text, lines, layout.delimiter, layout.first_line):
        is_full, is_numeric = len(cells) == layout.width, bool(graph.ends) and not words
        is_remark = not (is_table and is_full) and is_comment(cells, layout.width, is_numeric)
        if is_remark or cells == layout.header:
            continue
        ends = _ends(text, line, cells, layout)
        if not is_full and (graph.ends or len(cells) > 3):  # else it may hold the sizes
            _check_extra_cells(text, line, cells, layout)
        if len(words) < 3:
            words += [(line, end) for end in ends if not is_number(end)][:1]
        graph.add_edge(*ends)
    _warn_of_odd_rows(text, layout, graph.ends, words)
    return graph


def _ends(text: Text, line: int, cells: list[str], layout: Layout) -> tuple[str, str]:
    first, second = (cells[column] if column < len(cells) else "" for column in layout.columns)
    if "\n" in first + second:
        raise text.error(line, "a label runs over several lines; is a quote not closed?")
    if not (first and second):
        row = excerpt(layout.delimiter.join(cells))
        raise text.error(line, f"an edge needs two vertices, not {row}")
    return first, second


def _check_extra_cells(text: Text, line: int, cells: list[str], layout: Layout) -> None:
    """A weight may come and go. Anything else suggests names with spaces, or adjacency lists."""
    if layout.delimiter != WHITESPACE and (layout.header or not any(cells[layout.width :])):
        return
    extra = list(itertools.takewhile(lambda cell: not cell.startswith(("#", "%", "{")), cells[2:]))
    if max(len(extra) + 2, layout.width) > 3 or not all(map(is_number, extra)):
        raise text.error(
            line,
            f"{counted(len(cells), 'column')} where other rows have {layout.width}; quote names "
            "that hold the separator, or use --format adjlist for lists of neighbors",
        )


def _warn_of_odd_rows(
    text: Text, layout: Layout, ends: list[int], words: list[tuple[int, str]]
) -> None:
    """A footer among numbers, or a header among names, cannot be told from an edge for sure."""
    is_first_edge_apart = len(ends) > 6 and min(ends[2:]) == 2
    if 0 < len(words) < 3 and len(ends) > 4 * len(words):
        line, word = words[0]
        text.warn(line, f"{excerpt(word)} is not a number like the other labels, but is a vertex")
    elif words and layout.header is None and is_first_edge_apart:
        remark = 'read as an edge; if it is a header, name the columns "source" and "target"'
        text.warn(layout.first_line, remark)


def _from_numbers(text: Text, layout: Layout, pairs: Longs) -> Graph:
    if re.match(rb"\s*%\s*bip\b", text.data):
        shift = int(pairs[:, 0].max()) + int(pairs[:, 1].min() == 0)
        text.warn(
            None, f"the two sides are numbered apart, so {shift} is added to the second column"
        )
        pairs[:, 1] += shift
    elif layout.header is None and _starts_with_sizes(text, layout, pairs):
        text.warn(layout.first_line, "read as the numbers of vertices and edges, not as an edge")
        pairs = pairs[1:]
    text.check_size(None, 0, len(pairs))
    if pairs.min() >= 0 and pairs.max() < 4 * pairs.size:
        is_used = np.zeros(int(pairs.max()) + 1, np.bool_)
        is_used[pairs] = True
        labels, positions = np.flatnonzero(is_used), np.cumsum(is_used, dtype=np.uint32) - 1
        return text.graph(labels.tolist(), positions[pairs])
    labels = np.unique(pairs)
    return text.graph(labels.tolist(), np.searchsorted(labels, pairs))


def _starts_with_sizes(text: Text, layout: Layout, pairs: Longs) -> bool:
    """A first row "n m" or "n n m", where m rows follow and no reading as an edge is likely."""
    (first, second), rest = pairs[0].tolist(), pairs[1:]
    may_count_rows = len(rest) > 0 and second in (first, len(rest))
    if not may_count_rows or rest.max() > first:
        return False
    content = next(content for line, _, content in text.lines() if line >= layout.first_line)
    cells = next(split_rows(text, [content], layout.delimiter))[1]
    if cells[-1] != str(len(rest)):
        return False
    return bool(len(cells) != layout.width or (len(cells) == 2 and second > first + 1))
