"""Read and write METIS: a header "n m [fmt [ncon]]", and a line of neighbors for each vertex."""

import dataclasses
import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from grundy.errors import GrundyError, excerpt
from grundy.io.labeled import LabeledGraph
from grundy.io.sources.numbered import (
    label_comments,
    neighbor_lines,
    numbered_graph,
    with_commented_labels,
)
from grundy.io.sources.raw_graph import RawGraph, are_symmetric
from grundy.io.sources.scanner import make_syntax, scan_rows
from grundy.io.sources.text import Text, split_fields
from grundy.kernels.arrays import Longs

_COMMENTS = b"%#"
_NOT_WHOLE = re.compile(
    rb"(?<!\S)(?![0-9]+(?!\S))[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?(?!\S)"
)
_NO_VERTEX = 10**10
_SPARE_LINES = 100  # of titles and blank rows


class _Header(NamedTuple):
    size: int
    edges: int
    skipped: int  # the sizes and weights that open each line
    stride: int  # 2 if a weight follows each neighbor
    end: int


def matches(text: Text) -> bool:
    """Return whether the counts agree and each arc has its reverse. Else it may be an edge list."""
    try:
        header = _read_header(text)
        lines = text.count_lines()
        if lines <= header.size or 4 * header.edges > len(text.data):
            return False
        has_comments = any(mark in text.data for mark in _COMMENTS)
        if lines > 2 * header.size + _SPARE_LINES and not has_comments:
            return False  # which spares reading a long edge list twice
        arcs, rows = _read_arcs(text, header)
    except GrundyError:
        return False
    if len(arcs) == 0 and rows != header.size:
        return False
    is_counted = len(arcs) in (header.edges, 2 * header.edges)
    return bool(is_counted and rows and are_symmetric(arcs))


def read(text: Text) -> Iterator[RawGraph]:
    header = _read_header(text)
    arcs, rows = _read_arcs(text, header)
    is_symmetric = are_symmetric(arcs)
    is_counted_twice = len(arcs) == header.edges and rows == header.size
    is_whole = is_symmetric and (len(arcs) == 2 * header.edges or is_counted_twice)
    if not is_whole and len(arcs) < 2 * header.edges:
        text.check_count(len(arcs), 2 * header.edges, "neighbor")
    elif not is_symmetric:
        raise text.error(None, "some edges are listed at one end only; is a line missing or extra?")
    elif not is_whole:
        cause = f"{len(arcs) // 2:,} edges found, {header.edges:,} declared"
        raise text.error(None, f"{cause}: correct the header, if all belong to the graph")
    yield with_commented_labels(text, numbered_graph(text, header.size, arcs), 0, header.end)


def _read_header(text: Text) -> _Header:
    for line, offset, content in text.lines():
        fields = split_fields(content)
        if not fields or not fields[0][0].isdigit():  # a comment or a title
            continue
        if not 2 <= len(fields) <= 4 or not re.fullmatch("0*[01]{0,3}", "".join(fields[2:3])):
            raise text.error(line, f'expected "VERTICES EDGES [FORMAT]", not {excerpt(content)}')
        numbers = [text.whole_number(line, field, "each part of the header") for field in fields]
        size, edges, flags, weights = numbers + [0, 1][len(numbers) - 2 :]
        text.check_size(line, size, edges)
        has_size, has_weights, has_edge_weights = (digit == "1" for digit in f"{flags:03}")
        skipped = 1 if has_size else 0
        if has_weights:
            skipped += min(max(weights, 1), len(text.data))
        stride = 2 if has_edge_weights else 1
        return _Header(size, edges, skipped, stride, end=text.past_line(offset))
    raise text.error(None, 'there is no header "VERTICES EDGES"')


def _read_arcs(text: Text, header: _Header) -> tuple[Longs, int]:
    """Return the pairs of a vertex and a neighbor, and the number of vertex lines."""
    numbers, lengths = _read_numbers(text, header)
    vertices = np.arange(1, len(lengths) + 1)
    if np.count_nonzero(lengths) == header.size:  # then blank lines are not vertices
        vertices = np.cumsum(lengths > 0)
    is_odd = (lengths > 0) & (
        (lengths < header.skipped) | ((lengths - header.skipped) % header.stride > 0)
    )
    if is_odd.any():
        raise text.error(_line_of_row(text, header, int(is_odd.argmax())), "a weight is missing")
    rows = np.repeat(np.arange(len(lengths)), lengths)
    if header.skipped or header.stride > 1:
        place = np.arange(len(rows)) - (np.cumsum(lengths) - lengths)[rows] - header.skipped
        is_neighbor = (place >= 0) & (place % header.stride == 0)
        rows, numbers = rows[is_neighbor], numbers[is_neighbor]
    if len(numbers) and numbers.min() == 0 and numbers.max() < header.size:
        vertices, lowest, highest = vertices - 1, 0, header.size - 1
    else:
        lowest, highest = 1, header.size
    arcs = np.column_stack((vertices[rows], numbers))
    if len(arcs) and not lowest <= arcs.min() <= arcs.max() <= highest:
        arc, end = divmod(int(((arcs < lowest) | (arcs > highest)).argmax()), 2)
        cause = f"vertex {arcs[arc, end]} is outside the range 1 to {header.size}"
        if arcs[arc, end] == _NO_VERTEX:
            cause = "a neighbor is no whole number; is a weight missing?"
        raise text.error(_line_of_row(text, header, int(rows[arc])), cause)
    return arcs, min(len(lengths), header.size)


def _read_numbers(text: Text, header: _Header) -> tuple[Longs, Longs]:
    """Return all numbers, and how many each line has. Weights may be fractions, and are ignored."""
    numbers, lengths, stop = scan_rows(text, header.end, make_syntax(_COMMENTS))
    if stop < len(text.data) and (header.skipped or header.stride > 1):
        rest = _NOT_WHOLE.sub(b"%d" % _NO_VERTEX, text.data[stop:])
        whole = dataclasses.replace(text, data=text.data[:stop] + rest)
        numbers, lengths, end = scan_rows(whole, header.end, make_syntax(_COMMENTS))
        if end == len(whole.data):
            return numbers, lengths
    for line, _, content in text.lines(stop):
        raise text.error(line, f"expected whole numbers, not {excerpt(content)}")
    return numbers, lengths


def _line_of_row(text: Text, header: _Header, row: int) -> int:
    lines = enumerate(text.data[header.end :].split(b"\n"), text.line_of(header.end))
    return [number for number, line in lines if not line.lstrip().startswith((b"%", b"#"))][row]


def write(graph: LabeledGraph) -> Iterator[str]:
    yield from label_comments(graph.labels, "%")
    yield f"{graph.num_vertices} {graph.num_edges}\n"
    yield from (f"{line}\n" for line in neighbor_lines(graph.adjacency))
