"""Read a file in whatever format it has, or take a graph from Python."""

import io
import os
from collections.abc import Generator, Iterator
from contextlib import closing
from functools import partial
from typing import Any

from grundy.errors import warn
from grundy.graph import Graph, from_indices
from grundy.io.detection import binary_format, text_format
from grundy.io.formats import FORMATS, TABLE, WORKBOOK, Sign
from grundy.io.members import graph_members
from grundy.io.names import nth_name, split_name
from grundy.io.objects.reading import read_object
from grundy.io.sources.archives import Archive, Member, is_archive, open_archive
from grundy.io.sources.origin import Columns, Hints, make_hints
from grundy.io.sources.parts import Part, read_parts
from grundy.io.sources.sketch import Sketch
from grundy.io.sources.source import Source, open_source
from grundy.io.sources.text import read_text
from grundy.system.files import PathLike
from grundy.system.limits import check_choice
from grundy.system.spelling import suggesting

GraphLike = Any  # a `Graph`, a path, or any object that `grundy.io.objects` reads


def as_graph(graph: GraphLike) -> Graph:
    if isinstance(graph, Graph):
        return graph
    if isinstance(graph, str | os.PathLike):
        return read(graph)
    sketch = read_object(graph, Hints())
    return from_indices(sketch.name or "graph", sketch.labels, sketch.pairs)


@suggesting
def read(
    path: PathLike,
    format: str | None = None,
    *,
    columns: Columns | None = None,
    header: bool | None = None,
) -> Graph:
    """The graph in a file, or on standard input for "-".

    Of a file with many graphs this gives the first, with a warning; see `read_all`.

    Parameters
    ----------
    format
        By default it is detected from the content, and then from the extension.
    columns
        The two columns of a table that hold the ends: names, integers that count from 0, or one
        string as on the command line, such as "from,to" or "1,3", which counts from 1.
    header
        Whether the first row of a table names its columns. By default the rows decide.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("path.col").write_text("p edge 3 2\\ne 1 2\\ne 2 3\\n")
    >>> read("path.col")
    <Graph 'path': 3 vertices, 2 edges>
    >>> _ = Path("calls.csv").write_text("day,caller,called\\nMon,Ann,Bo\\n")
    >>> read("calls.csv", columns=("caller", "called")).edges
    [('Ann', 'Bo')]
    """
    with closing(read_all(path, format, columns=columns, header=header)) as graphs:
        first = next(graphs)
        if next(graphs, None) is not None:
            warn(f"{path}: only the first of its graphs is used")
        return first


@suggesting
def read_all(
    path: PathLike,
    format: str | None = None,
    *,
    columns: Columns | None = None,
    header: bool | None = None,
) -> Generator[Graph, None, None]:
    """Each graph in a file. graph6, sparse6 and planar_code are read in constant memory.

    >>> from pathlib import Path
    >>> _ = Path("two.g6").write_text("Ch\\nC~\\n")
    >>> [graph.num_edges for graph in read_all("two.g6")]
    [3, 6]
    """
    name, suggested = name_and_format(path, format)
    with open_source(path, make_hints(format, columns, header)) as source:
        yield from graphs_in(source, name, suggested)


def name_and_format(path: PathLike, format: str | None) -> tuple[str, str | None]:
    """The name of its graph, and the format that its extension suggests."""
    if format is not None:
        check_choice("format", format, FORMATS)
    return ("stdin", None) if path == "-" else split_name(path)


def graphs_in(source: Source, name: str, suggested: str | None) -> Iterator[Graph]:
    index = -1
    for index, sketch in enumerate(_sketches(source, suggested)):
        source.origin.check_size(None, len(sketch.labels))
        where = sketch.where or source.origin.name
        yield from_indices(sketch.name or nth_name(name, index), *sketch[:2], where)
    if index < 0:
        raise source.error("there is no graph in it")


def _sketches(source: Source, suggested: str | None) -> Iterator[Sketch]:
    origin = source.origin
    if is_archive(source.head):
        return _from_archive(open_archive(source))
    if origin.hints.format == WORKBOOK:
        raise source.error("this is no Excel workbook")
    content: Any = source
    if (format := binary_format(source, suggested)) is None:
        content = read_text(source, suggested)
        format = origin.hints.format or text_format(content)
        if FORMATS[format].sign == Sign.BYTES:
            content = Source(origin, io.BytesIO(content.data))
    is_table = FORMATS[format].module == TABLE or format in ("brackets", "adjlist")
    if origin.hints.describe_a_table and not is_table:
        origin.warn(None, f"this is {format} and no table, so columns and header do not apply")
    sketches: Iterator[Sketch] = FORMATS[format].function("read")(content)
    return sketches


def _from_archive(archive: Archive) -> Iterator[Sketch]:
    workbook = FORMATS[WORKBOOK]
    if workbook.function("holds_workbook")(archive):
        sketches: Iterator[Sketch] = workbook.function("read")(archive)
        return sketches
    return read_parts(
        [
            Part(split_name(member.path)[0], partial(_from_member, archive, member))
            for member in graph_members(archive)
        ]
    )


def _from_member(archive: Archive, member: Member) -> Iterator[Sketch]:
    return _sketches(archive.open(member), split_name(member.path)[1])
