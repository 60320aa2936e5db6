"""Edge lists: SNAP, KONECT, CSV and TSV, with or without a header, with numbers or names."""

import re
import warnings
from collections.abc import Iterator

import numpy as np

from grundy.errors import GraphWarning, GrundyError, counted, excerpt
from grundy.formats.cells import WHITESPACE, as_text_cell, split_rows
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
        labels = typed(list(named.index))
        if not all(isinstance(label, int) and abs(label) < 2**62 for label in labels):
            yield _checked(text, text.graph(labels, named.ends), len(named.ends) // 2)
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
    graph, (source, target) = NamedGraph(), layout.columns
    lines = text.decoded().split("\n")[layout.first_line - 1 :]
    rows_with_words: list[tuple[int, str]] = []
    is_numeric = True
    for line, cells in split_rows(text, lines, layout.delimiter, layout.first_line):
        is_marked = (
            layout.header is None or layout.delimiter == WHITESPACE or len(cells) != layout.width
        )
        if cells == layout.header or (
            is_marked and is_comment(cells, layout.width, is_numeric and bool(graph.ends))
        ):
            continue
        if len(cells) <= max(source, target) or not (cells[source] and cells[target]):
            raise text.error(
                line, f"an edge needs two vertices, not {excerpt(lines[line - layout.first_line])}"
            )
        if "\n" in cells[source] + cells[target]:
            raise text.error(line, "a label runs over several lines; is a quote not closed?")
        if len(cells) != layout.width and (graph.ends or len(cells) > 3):  # else maybe sizes
            _check_extra_cells(text, line, cells, layout)
        if len(rows_with_words) < 3:
            rows_with_words += [
                (line, c) for c in (cells[source], cells[target]) if not is_number(c)
            ][:1]
            is_numeric = not rows_with_words
        graph.add_edge(cells[source], cells[target])
    if 0 < len(rows_with_words) < 3 and len(graph.ends) > 4 * len(rows_with_words):
        line, word = rows_with_words[0]
        text.warn(
            line, f"{excerpt(word)} is not a number like the other labels, but counts as a vertex"
        )
    elif (
        layout.header is None
        and len(graph.ends) > 6
        and min(graph.ends[2:]) == 2
        and not is_numeric
    ):
        remark = 'read as an edge; if it is a header, name the columns "source" and "target"'
        text.warn(layout.first_line, remark)
    return graph


def _check_extra_cells(text: Text, line: int, cells: list[str], layout: Layout) -> None:
    """A weight may come and go. Anything else suggests names with spaces, or adjacency lists."""
    extra = cells[2:]
    extra = extra[
        : next((i for i, cell in enumerate(extra) if cell.startswith(("#", "%", "{"))), None)
    ]
    if layout.delimiter != WHITESPACE and (layout.header or not any(cells[layout.width :])):
        return
    if max(len(extra) + 2, layout.width) > 3 or not all(map(is_number, extra)):
        raise text.error(
            line,
            f"{counted(len(cells), 'column')} where other rows have {layout.width}; quote names "
            "that hold the separator, or use --format adjlist for lists of neighbors",
        )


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
    if (
        len(rest) == 0
        or len(rest) not in (second, len(rest) * (first == second))
        or rest.max() > first
    ):
        return False
    content = next(content for line, _, content in text.lines() if line >= layout.first_line)
    cells = next(split_rows(text, [content], layout.delimiter))[1]
    if cells[-1] != str(len(rest)):
        return False
    return bool(len(cells) != layout.width or (len(cells) == 2 and second > first + 1))


def _named_edges(graph: Graph, names: list[str], separator: str) -> Iterator[str]:
    if isolated := int(np.count_nonzero(graph._adjacency.degrees() == 0)):
        lost = counted(isolated, "isolated vertex", "isolated vertices")
        warnings.warn(f"{graph.name}: an edge list leaves out {lost}", GraphWarning, stacklevel=2)
    for u, v in graph._adjacency.edges().tolist():
        yield f"{names[u]}{separator}{names[v]}\n"


def write_plain(graph: Graph) -> Iterator[str]:
    names = [str(label) for label in graph.vertices]
    for name in names:
        if not re.fullmatch(r'[^\s#%/{",;|][^\s{",;|]*', name):
            raise GrundyError(f"a plain edge list cannot hold the label {excerpt(name)}: use CSV")
    yield from _named_edges(graph, names, " ")


def write_csv(graph: Graph, separator: str = ",") -> Iterator[str]:
    yield f"source{separator}target\n"
    yield from _named_edges(graph, [_cell(label) for label in graph.vertices], separator)


def write_tsv(graph: Graph) -> Iterator[str]:
    return write_csv(graph, "\t")


def _cell(label: object) -> str:
    if isinstance(label, int):
        return str(label)
    name = str(label)
    if not name or name != name.strip() or re.search(r"[\r\n]", name):
        raise GrundyError(f"a table cannot hold the label {excerpt(name)}: use GraphML")
    name = as_text_cell(name)
    return '"' + name.replace('"', '""') + '"' if re.search(r'[",;|\t{]', name) else name
