"""Write graphs in the format that the user names."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from grundy.errors import GrundyError, warn
from grundy.files import PathLike, open_output
from grundy.formats import (
    adjacency_list,
    dimacs,
    edge_list_writer,
    gml,
    graph6,
    graphml,
    matrix_market,
    metis,
    pajek,
)
from grundy.formats.names import split_name
from grundy.graph import Graph
from grundy.limits import check_choice


class _Writer(NamedTuple):
    lines: Callable[[Graph], Iterator[str]]
    numbers_from: int | None = None  # None if it keeps labels
    holds_many: bool = False


WRITERS = {
    "dimacs": _Writer(dimacs.write, 1),
    "pace": _Writer(dimacs.write_pace, 1),
    "mtx": _Writer(matrix_market.write, 1),
    "metis": _Writer(metis.write, 1),
    "graph6": _Writer(graph6.write, 0, holds_many=True),
    "sparse6": _Writer(graph6.write_sparse, 0, holds_many=True),
    "graphml": _Writer(graphml.write),
    "gml": _Writer(gml.write),
    "pajek": _Writer(pajek.write),
    "lst": _Writer(adjacency_list.write, 1, holds_many=True),
    "edgelist": _Writer(edge_list_writer.write_plain),
    "csv": _Writer(edge_list_writer.write_csv),
    "tsv": _Writer(edge_list_writer.write_tsv),
}


def output_format(path: PathLike, format: str | None) -> str:
    format = format or ("dimacs" if path == "-" else split_name(path)[1])
    if format is None:
        raise GrundyError(
            f"{path}: the extension names no format: choose from {', '.join(WRITERS)}"
        )
    check_choice("format for writing", format, WRITERS)
    return format


def write_graphs(graphs: Iterable[Graph], path: PathLike, format: str | None = None) -> None:
    """Write to a file, compressed if its extension says so, or to standard output for "-"."""
    format = output_format(path, format)
    writer = WRITERS[format]
    with open_output(path) as stream:
        for index, graph in enumerate(graphs):
            if index and not writer.holds_many:
                raise GrundyError(f"{format} holds only one graph: use graph6, sparse6 or lst")
            _check_labels(graph, format)
            stream.writelines(
                piece.encode(errors="backslashreplace") for piece in writer.lines(graph)
            )


def _check_labels(graph: Graph, format: str) -> None:
    labels, first = graph._labels, WRITERS[format].numbers_from
    if first is None and len(set(map(str, labels))) < len(labels):
        raise GrundyError(
            f"{graph.name}: two labels have the same text, so {format} would merge them"
        )
    if first is not None and not any(
        list(labels) == list(range(start, start + len(labels))) for start in (0, 1)
    ):
        remark = f"{format} has no labels, so the vertices are numbered in order from {first}"
        warn(f"{graph.name}: {remark}")
