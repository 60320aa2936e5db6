"""Make a `Graph` from a file, a graph6 code or a Python object."""

import os
from collections.abc import Generator, Iterator
from contextlib import closing
from typing import Any

from grundy.errors import GrundyError
from grundy.graph import Graph, from_raw
from grundy.io.files import name_and_format, named_graphs
from grundy.io.objects.dispatch import read_object
from grundy.io.sources.opening import open_source
from grundy.io.sources.origin import Columns, make_hints
from grundy.io.sources.source import Source
from grundy.system.files import PathLike

GraphLike = Any  # a `Graph`, a path, or any object that `io.objects` reads


def as_graph(graph: GraphLike, conflicts: str = "edges", **options: Any) -> Graph:
    """Return a path or any object as a graph. The options are those of `read`."""
    is_plain = all(value is None or value is False for value in options.values())
    if isinstance(graph, Graph) and conflicts == "edges" and is_plain:
        return graph
    if isinstance(graph, str | os.PathLike):
        return read(graph, conflicts=conflicts, **options)
    return from_raw(read_object(graph, make_hints(conflicts=conflicts, **options)))


def read(
    path: PathLike,
    format: str | None = None,
    *,
    columns: Columns | None = None,
    header: bool | None = None,
    part: str | None = None,
    conflicts: str = "edges",
    allow_short: bool = False,
) -> Graph:
    """Read the graph in a file, or on standard input for "-".

    A file with several graphs is refused; see `read_all`.

    Parameters
    ----------
    format
        By default it is detected from the content, and then from the extension.
    columns
        The two columns of a table that hold the ends: names, integers that count from 0, or one
        string as on the command line, such as "from,to" or "1,3", which counts from 1.
    header
        Whether the first row of a table names its columns. By default the rows decide.
    part
        The file of an archive, the sheet of a workbook or the key of a JSON object to read.
    conflicts
        Which vertices may not share a color. With "edges", the ends of each edge. With "columns",
        the vertices are the columns of a matrix, and two conflict if a row has an entry in both;
        "rows" is the same for the transpose. With "distance-2", vertices of a graph conflict if
        they are adjacent or have a common neighbor.
    allow_short
        Read a file that holds less than it declares, with a warning. By default it is refused.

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
    hints = make_hints(format, columns, header, part, conflicts, allow_short)
    with closing(read_all(path, **hints._asdict())) as graphs:
        first = next(graphs)
        if next(graphs, None) is not None:
            raise GrundyError(
                f"{path}: has several graphs, and only one is taken here: pick one with --part "
                "or give it a file of its own, or read them all with grundy.read_all"
            )
        return first


def read_all(
    path: PathLike,
    format: str | None = None,
    *,
    columns: Columns | None = None,
    header: bool | None = None,
    part: str | None = None,
    conflicts: str = "edges",
    allow_short: bool = False,
) -> Generator[Graph, None, None]:
    """Yield each graph in a file. graph6, sparse6 and planar_code are read in constant memory.

    >>> from pathlib import Path
    >>> _ = Path("two.g6").write_text("Ch\\nC~\\n")
    >>> [graph.num_edges for graph in read_all("two.g6")]
    [3, 6]
    """
    name, suggested = name_and_format(path, format)
    hints = make_hints(format, columns, header, part, conflicts, allow_short)
    with open_source(path, hints) as source:
        yield from graphs_in(source, name, suggested)


def graphs_in(source: Source, name: str, suggested: str | None) -> Iterator[Graph]:
    return map(from_raw, named_graphs(source, name, suggested))


def from_graph6(code: str | bytes) -> Graph:
    """Return the graph of one line of graph6, sparse6 or digraph6, on the vertices 0 to n - 1.

    >>> from_graph6("Ch").edges
    [(0, 1), (1, 2), (2, 3)]
    """
    from grundy.io.formats.graph6 import read_code

    return from_raw(read_code(code).noting(format="graph6"))
