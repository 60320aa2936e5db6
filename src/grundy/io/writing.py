"""Write graphs so that they read back as they are, or refuse to."""

import io
import re
from collections.abc import Iterable

import numpy as np

from grundy.errors import GrundyError, warn
from grundy.io.files import named_graphs
from grundy.io.formats import FORMATS, WRITABLE
from grundy.io.labeled import LabeledGraph
from grundy.io.names import split_name
from grundy.io.sources.numbered import is_numbered
from grundy.io.sources.origin import Hints, Origin
from grundy.io.sources.source import Source
from grundy.system.files import PathLike, open_output
from grundy.system.limits import check_choice
from grundy.system.machine import check_memory

_BYTES_PER_VERTEX = 150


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
    lines = getattr(writer.load(), str(writer.writer))
    with open_output(path) as stream:
        for index, graph in enumerate(graphs):
            if index and not writer.holds_many:
                raise GrundyError(f"{format} holds only one graph: use graph6, sparse6 or lst")
            if format != "dimacs":  # the others hold a text for each vertex
                check_memory(f"{graph.name}: writing it", _BYTES_PER_VERTEX * graph.num_vertices)
            if not (warns_once and index):
                _check_labels(graph, format)
            pieces = (piece.encode() for piece in lines(graph))
            if writer.is_table:
                stream.write(_readable_table(graph, format, b"".join(pieces)))
            else:
                stream.writelines(pieces)


def _check_labels(graph: LabeledGraph, format: str) -> None:
    if isinstance(graph.labels, range):
        return
    if (first := FORMATS[format].numbers_from) is not None:
        if not is_numbered(graph.labels):
            remark = f"{format} has no labels, so the vertices are numbered in order from {first}"
            warn(f"{graph.name}: {remark}")
        return
    names = set(map(str, graph.labels))
    if len(names) < graph.num_vertices:
        cause = f"two labels have the same text, so {format} would merge them"
        raise GrundyError(f"{graph.name}: {cause}")
    if re.search("[\ud800-\udfff]", "".join(names)):
        raise GrundyError(f"{graph.name}: a label has half of a character, which no file can hold")


def _readable_table(graph: LabeledGraph, format: str, data: bytes) -> bytes:
    """Return a table if the rule reads it as the graph. An edge list may get a comment for that."""
    fault = _fault_in_reading(graph, format, data)
    if fault and format == "edgelist":
        data = FORMATS[format].load().declaration(graph).encode() + data
        fault = _fault_in_reading(graph, format, data)
    if fault:
        raise GrundyError(
            f"{graph.name}: as {format} it would not read back ({fault}): use GraphML"
        )
    return data


def _fault_in_reading(graph: LabeledGraph, format: str, data: bytes) -> str | None:
    """Return why a text does not read as a graph, or None if it does."""
    try:
        raw, *others = named_graphs(Source(Origin("", Hints()), io.BytesIO(data)), "", format)
    except GrundyError as error:
        return str(error).split(": ")[1]
    if others or np.size(raw.pairs) != 2 * graph.num_edges:
        return "it looks like another format"
    is_same = set(raw.labels) == set(graph.labels)
    return (
        None
        if is_same or set(map(str, raw.labels)) == set(map(str, graph.labels))
        else "labels would change"
    )
