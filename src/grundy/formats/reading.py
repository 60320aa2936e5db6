"""Read a file in whatever format it has."""

import io
import itertools
import re
from collections.abc import Callable, Generator, Iterator
from contextlib import closing

from grundy.errors import warn
from grundy.files import PathLike
from grundy.formats import (
    adjacency_list,
    dimacs,
    dimacs_binary,
    edge_list,
    gml,
    graph6,
    graphml,
    matrix_market,
    metis,
    pajek,
)
from grundy.formats.names import EXTENSIONS, split_name
from grundy.formats.source import Source, open_source
from grundy.formats.text import Text, read_text, split_fields
from grundy.graph import Graph
from grundy.limits import check_choice

_TEXT_READERS: dict[str, Callable[[Text], Iterator[Graph]]] = {
    "dimacs": dimacs.read,
    "pace": dimacs.read,
    "mtx": matrix_market.read,
    "metis": metis.read,
    "graphml": graphml.read,
    "gml": gml.read,
    "pajek": pajek.read,
    "lst": adjacency_list.read_house_of_graphs,
    "adjlist": adjacency_list.read_plain,
    "edgelist": edge_list.read,
    "csv": edge_list.read,
    "tsv": edge_list.read,
}
# The surest signs come first.
_SIGNS: list[tuple[str, Callable[[Text], bool]]] = [
    ("graphml", graphml.matches),
    ("mtx", matrix_market.matches),
    ("dimacs", dimacs.matches),
    ("pajek", pajek.matches),
    ("gml", gml.matches),
    ("lst", adjacency_list.matches),
    ("dimacs", dimacs.lacks_only_its_header),
]
_FOREIGN = {
    rb'\s*(\{\s*"|\[\s*[\[{"]|\[\s*[0-9]+\s*,)': "JSON",
    rb'\s*(strict\s+)?(di)?graph(\s+("[^"]*"|\w+))?\s*\{': "Graphviz DOT",
    rb"version https://git-lfs": "a Git LFS pointer",
}


def read(path: PathLike, format: str | None = None) -> Graph:
    """The graph in a file, or on standard input for "-".

    The format is detected from the content and then the extension, unless `format` names it. Of a
    file with many graphs this gives the first, with a warning; see `read_all`.

    >>> from pathlib import Path
    >>> _ = Path("path.col").write_text("p edge 3 2\\ne 1 2\\ne 2 3\\n")
    >>> read("path.col")
    <Graph 'path': 3 vertices, 2 edges>
    """
    with closing(read_all(path, format)) as graphs:
        first = next(graphs)
        if next(graphs, None) is not None:
            warn(f"{path}: only the first of its graphs is used")
        return first


def read_all(path: PathLike, format: str | None = None) -> Generator[Graph, None, None]:
    """Each graph in a file. graph6 and sparse6 are read line by line, in constant memory.

    >>> from pathlib import Path
    >>> _ = Path("two.g6").write_text("Ch\\nC~\\n")
    >>> [graph.num_edges for graph in read_all("two.g6")]
    [3, 6]
    """
    if format is not None:
        check_choice("format", format, EXTENSIONS)
    with open_source(path) as source:
        is_empty = True
        name, suggested = (None, None) if path == "-" else split_name(path)
        for graph in _read_source(source, name, suggested, format):
            is_empty = False
            yield graph
        if is_empty:
            raise source.error("there is no graph in it")


def _read_source(
    source: Source, name: str | None, suggested: str | None, format: str | None
) -> Iterator[Graph]:
    if format == "dimacs-binary" or (format is None and dimacs_binary.matches(source.head)):
        return dimacs_binary.read(Text(source.read(), source.name, name or "stdin"))
    is_table = suggested in ("csv", "tsv")
    if format in ("graph6", "sparse6") or (
        format is None and not is_table and graph6.matches(source.head)
    ):
        return graph6.read(source, name)
    text = read_text(source, name or "stdin")
    format = format or _detect(text, suggested)
    if format in ("graph6", "sparse6"):
        return graph6.read(Source(source.name, io.BytesIO(text.data)), name)
    return _TEXT_READERS[format](text)


def _detect(text: Text, suggested: str | None) -> str:
    for format, matches in _SIGNS:
        if matches(text):
            return format
    for pattern, what in _FOREIGN.items():
        if re.match(pattern, text.data):
            raise text.error(None, f"this is {what}, not a graph format that grundy reads")
    if suggested not in ("csv", "tsv", "adjlist") and metis.matches(text):
        return "metis"
    if suggested in (None, "dimacs-binary") or (
        suggested not in ("mtx", "adjlist") and _is_bare_pairs(text)
    ):
        return "edgelist"
    return suggested or "edgelist"


def _is_bare_pairs(text: Text) -> bool:
    """Whether it is an edge list under another format's extension."""
    rows = (split_fields(content) for _, _, content in text.lines())
    first = list(itertools.islice((row for row in rows if row and row[0][0] not in "#%"), 100))
    return len(first) > 1 and all(len(row) == 2 and "".join(row).isdigit() for row in first)
