"""Write graphs in the format that the user names."""

from collections.abc import Iterable

from grundy.errors import GrundyError, warn
from grundy.io.formats import FORMATS, WRITABLE
from grundy.io.labeled import LabeledGraph
from grundy.io.names import split_name
from grundy.system.files import PathLike, open_output
from grundy.system.limits import check_choice


def output_format(path: PathLike, format: str | None) -> str:
    format = format or ("dimacs" if path == "-" else split_name(path)[1])
    if format is None:
        raise GrundyError(
            f"{path}: the extension names no format: choose from {', '.join(WRITABLE)}"
        )
    check_choice("format for writing", format, WRITABLE)
    return format


def write_graphs(
    graphs: Iterable[LabeledGraph],
    path: PathLike,
    format: str | None = None,
    warns_once: bool = False,
) -> None:
    """Write to a file, compressed if its extension says so, or to standard output for "-"."""
    format = output_format(path, format)
    writer = FORMATS[format]
    lines = writer.load().write
    assert lines is not None
    with open_output(path) as stream:
        for index, graph in enumerate(graphs):
            if index and not writer.holds_many:
                raise GrundyError(f"{format} holds only one graph: use graph6, sparse6 or lst")
            if not (warns_once and index):
                _check_labels(graph, format)
            stream.writelines(piece.encode(errors="backslashreplace") for piece in lines(graph))


def _check_labels(graph: LabeledGraph, format: str) -> None:
    labels, first = graph.labels, FORMATS[format].numbers_from
    if first is None and len(set(map(str, labels))) < len(labels):
        raise GrundyError(
            f"{graph.name}: two labels have the same text, so {format} would merge them"
        )
    if first is not None and not any(
        list(labels) == list(range(start, start + len(labels))) for start in (0, 1)
    ):
        remark = f"{format} has no labels, so the vertices are numbered in order from {first}"
        warn(f"{graph.name}: {remark}")
