"""Read and write DIMACS text, and PACE, which is the same without the "e" before an edge."""

import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from grundy.core.adjacency import from_pairs
from grundy.errors import excerpt
from grundy.io.labeled import LabeledGraph
from grundy.io.sources.numbered import (
    edge_lines,
    label_comments,
    numbered_graph,
    scan_numbered,
    with_commented_labels,
)
from grundy.io.sources.raw_graph import RawGraph
from grundy.io.sources.text import Text, split_fields

# Besides comments: vertex weights, allowed colors, coordinates, dimensions, generator parameters,
# and the lines of a solution.
_PASSED_OVER = b"cCnNfFvVdDxXsSlLbB#%"
_EDGE_TAGS = b"eEaA"
_PROBLEM_LINE = re.compile(rb'(?im)^[ \t",;]*p(?:[ \t",;]+[a-z][a-z_-]*)?[ \t",;]+[0-9-]')
_COMMENT_LINES = re.compile(rb"(?:[c%] .*\n)++")  # there may be one for each vertex
_EDGE_LINE = re.compile(rb"(?im)^[ \t]*[ea][ \t]+[0-9]+[ \t]+[0-9]+")
_NOT_GRAPHS = {"cnf", "wcnf", "sat", "hs"}
_DIMACS_KINDS = {"edge", "edges", "col", "clq"}
_KINDS = _NOT_GRAPHS | _DIMACS_KINDS | set("tw td tdp sp band ocr max min asn mat ds cep".split())


def matches(text: Text) -> bool:
    return _has_header(text) or _lacks_only_its_header(text)


def _has_header(text: Text) -> bool:
    """Return whether a "p" line comes before the data; a title or comments may precede it."""
    titles, comments = 0, _COMMENT_LINES.match(text.data)
    for _, _, content in text.lines(comments.end() if comments else 0):
        fields = split_fields(content.lower())
        if fields[:1] == ["p"] and _PROBLEM_LINE.match(content.encode()):
            is_named = len(fields) > 3 and fields[1][0].isalpha()
            # Under other lines, it could be a row of a table that has a vertex "p".
            is_plausible = is_named and (not titles or fields[1] in _KINDS)
            return is_plausible or fields[1] in _DIMACS_KINDS
        if fields and fields[0][0] not in "c#%":
            titles += 1
        if titles > 3:
            break
    return False


def _lacks_only_its_header(text: Text) -> bool:
    lines = (content for _, _, content in text.lines() if content.lower().split()[:1] != ["c"])
    first = list(itertools.islice(lines, 20))
    return bool(first) and all(re.fullmatch(r"(?i)\s*e(\s+[\d.]+){2,3}\s*", line) for line in first)


class Problem(NamedTuple):
    """What a "p" line declares."""

    kind: str
    size: int
    edges: int


def read(text: Text) -> Iterator[RawGraph]:
    header = _PROBLEM_LINE.search(text.data)
    if header is None:
        raise text.error(None, 'there is no line "p edge VERTICES EDGES": add one above the edges')
    if early := _EDGE_LINE.search(text.data, 0, header.start()):
        raise text.error(text.line_of(early.start()), 'an edge comes before the "p" line')
    above, offset = 0, header.start()
    while found := next(text.lines(offset), None):
        line, start, content = found
        problem = parse_problem_line(text, line, content)
        after = text.past_line(start)
        pairs, offset = scan_numbered(text, after, problem.size, _PASSED_OVER, _EDGE_TAGS, "p")
        raw = numbered_graph(text, problem.size, pairs)
        check_is_whole(text, problem, raw)
        yield with_commented_labels(text, raw, above, start)
        above = after


def parse_problem_line(text: Text, line: int, content: str) -> Problem:
    fields = split_fields(content.lower())[1:]
    kind = fields.pop(0) if fields and fields[0][0].isalpha() else "edge"
    if kind in _NOT_GRAPHS:
        raise text.error(line, f'"p {kind}" does not describe a graph')
    if len(fields) < (3 if kind == "ocr" else 2):
        raise text.error(line, f'expected "p edge VERTICES EDGES", not {excerpt(content)}')
    size = text.whole_number(line, fields.pop(0), "the number of vertices")
    if kind == "ocr":  # PACE 2024 counts the two sides apart
        size += text.whole_number(line, fields.pop(0), "the number of vertices")
    edges = text.whole_number(line, fields[0], "the number of edges")
    text.check_size(line, size, edges // 2)
    return Problem(kind, size, edges)


def check_is_whole(text: Text, problem: Problem, raw: RawGraph) -> None:
    """Refuse a graph with fewer edges than its "p" line declares, as the checker does.

    That line may count the lines below it, the distinct edges, or each of those twice.
    """
    pairs = np.asarray(raw.pairs)
    if problem.edges == len(pairs):
        return
    edges = len(from_pairs(problem.size, pairs).targets) // 2
    if problem.kind not in _DIMACS_KINDS or problem.edges != 2 * edges:
        text.check_count(edges, problem.edges, "edge")


def write(graph: LabeledGraph) -> Iterator[str]:
    yield from label_comments(graph.labels, "c")
    yield f"p edge {graph.num_vertices} {graph.num_edges}\n"
    yield from edge_lines(graph.adjacency, "e %d %d\n")


def write_pace(graph: LabeledGraph) -> Iterator[str]:
    yield from label_comments(graph.labels, "c")
    yield f"p tw {graph.num_vertices} {graph.num_edges}\n"
    yield from edge_lines(graph.adjacency, "%d %d\n")
