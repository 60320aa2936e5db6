"""Read and write DIMACS text, and PACE, which is the same without the "e" before an edge."""

import itertools
import re
from collections.abc import Iterator

from grundy.errors import excerpt
from grundy.io.labeled import LabeledGraph
from grundy.io.sources.numbered import edge_lines, numbered_graph, scan_numbered
from grundy.io.sources.raw_graph import RawGraph
from grundy.io.sources.text import Text, split_fields
from grundy.system.limits import MAX_VERTICES

# Besides comments: vertex weights, allowed colors, coordinates, dimensions, generator parameters,
# and the lines of a solution.
_PASSED_OVER = b"cCnNfFvVdDxXsSlLbB#%"
_EDGE_TAGS = b"eEaA"
_PROBLEM_LINE = re.compile(rb'(?im)^[ \t",;]*p(?:[ \t",;]+[a-z][a-z_-]*)?[ \t",;]+[0-9-]')
_EDGE_LINE = re.compile(rb"(?im)^[ \t]*[ea][ \t]+[0-9]+[ \t]+[0-9]+")
_NOT_GRAPHS = {"cnf", "wcnf", "sat", "hs"}
_KINDS = _NOT_GRAPHS | set("tw td tdp sp band ocr max min asn mat clq ds cep".split())


def matches(text: Text) -> bool:
    return _has_header(text) or _lacks_only_its_header(text)


def _has_header(text: Text) -> bool:
    """Return whether a "p" line comes before the data; a title or comments may precede it."""
    titles = 0
    for _, _, content in text.lines():
        fields = split_fields(content.lower())
        if fields[:1] == ["p"] and _PROBLEM_LINE.match(content.encode()):
            is_named = len(fields) > 3 and fields[1][0].isalpha()
            # Under other lines, it could be a row of a table that has a vertex "p".
            is_plausible = is_named and (not titles or fields[1] in _KINDS)
            return is_plausible or fields[1] in ("edge", "edges", "col")
        if fields and fields[0][0] not in "c#%":
            titles += 1
        if titles > 3:
            break
    return False


def _lacks_only_its_header(text: Text) -> bool:
    lines = (content for _, _, content in text.lines() if content.lower().split()[:1] != ["c"])
    first = list(itertools.islice(lines, 20))
    return bool(first) and all(re.fullmatch(r"(?i)\s*e\s+\d+\s+\d+\s*", line) for line in first)


def read(text: Text) -> Iterator[RawGraph]:
    header = _PROBLEM_LINE.search(text.data)
    if header is None:
        yield _read_without_header(text)
        return
    if early := _EDGE_LINE.search(text.data, 0, header.start()):
        raise text.error(text.line_of(early.start()), 'an edge comes before the "p" line')
    offset = header.start()
    while found := next(text.lines(offset), None):
        line, offset, content = found
        size, declared = parse_problem_line(text, line, content)
        after = text.past_line(offset)
        pairs, offset = scan_numbered(text, after, size, _PASSED_OVER, _EDGE_TAGS, until="p")
        text.check_count(len(pairs), declared)
        yield numbered_graph(text, size, pairs)


def parse_problem_line(text: Text, line: int, content: str) -> tuple[int, int]:
    """Return the numbers of vertices and of edges that a "p" line declares."""
    fields = split_fields(content.lower())[1:]
    kind = fields.pop(0) if fields and fields[0][0].isalpha() else "edge"
    if kind in _NOT_GRAPHS:
        raise text.error(line, f'"p {kind}" does not describe a graph')
    if not fields:
        raise text.error(line, f'expected "p edge VERTICES EDGES", not {excerpt(content)}')
    size = text.whole_number(line, fields.pop(0), "the number of vertices")
    if kind == "ocr" and fields:  # PACE 2024 counts the two sides apart
        size += text.whole_number(line, fields.pop(0), "the number of vertices")
    edges = text.whole_number(line, fields[0], "the number of edges") if fields else 0
    text.check_size(line, size, edges // 2)
    return size, edges


def _read_without_header(text: Text) -> RawGraph:
    pairs, _ = scan_numbered(text, 0, MAX_VERTICES, _PASSED_OVER, _EDGE_TAGS)
    if len(pairs) == 0:
        raise text.error(None, 'there is no "p edge VERTICES EDGES" line')
    text.warn(None, 'there is no "p" line, so the highest vertex in an edge is taken as the last')
    return numbered_graph(text, None, pairs)


def write(graph: LabeledGraph) -> Iterator[str]:
    yield f"p edge {graph.num_vertices} {graph.num_edges}\n"
    yield from edge_lines(graph.adjacency, "e %d %d\n")


def write_pace(graph: LabeledGraph) -> Iterator[str]:
    yield f"p tw {graph.num_vertices} {graph.num_edges}\n"
    yield from edge_lines(graph.adjacency, "%d %d\n")
