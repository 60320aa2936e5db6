"""Choose among the files of an archive or the sheets of a workbook, by their names."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import PurePosixPath
from typing import NamedTuple

import numpy as np

from grundy.errors import excerpt
from grundy.io.names import split_name
from grundy.io.sources.choices import a_few
from grundy.io.sources.origin import Hints, Origin
from grundy.io.sources.raw_graph import RawGraph, refuse_undeclared, typed
from grundy.io.tables.column_names import names_a_total, names_a_vertex
from grundy.io.tables.headers import names_ends
from grundy.io.tables.rule import trimmed
from grundy.io.tables.table import EMPTY, Table

_DOCUMENT = re.compile(
    r"(?i)(read ?me|notes|about|licen[cs]e|copying|citation)(\.(?!csv|tsv)\w+)?|meta\..*"
)
_GENERAL = re.compile(r"(?i).*\.(txt|csv|tsv|jsonl?|xml|mat)(\.(gz|bz2|xz))?")
_EDGES = re.compile(r"(?i)(?<![a-z])(edges|edge_?list|links|connections|arcs)(?![a-z])")
_VERTICES = re.compile(r"(?i)(?<![a-z])(nodes|node_?list|vertices|elements)(?![a-z])")


class Content(NamedTuple):
    """An opened file or sheet."""

    read: Callable[[], Iterator[RawGraph]]
    table: Callable[[], Table] | None = None  # if it is one
    is_evident: bool = True  # if it is no table: whether its syntax is that of a graph


class Part(NamedTuple):
    path: str
    name: str  # of its graph
    open: Callable[[], Content]
    is_sheet: bool = False

    @property
    def file(self) -> str:
        return self.path if self.is_sheet else PurePosixPath(self.path).name

    @property
    def folder(self) -> str:
        return self.path.removesuffix(self.file)

    @property
    def is_general(self) -> bool:
        """Whether it is a sheet, or has an extension that files without a graph have too."""
        return self.is_sheet or has_general_extension(self.file)


class Chosen(NamedTuple):
    part: Part
    raw_graphs: Iterator[RawGraph]  # raises if the part is damaged


def has_general_extension(file: str) -> bool:
    return bool(_GENERAL.fullmatch(file))


def is_document(file: str) -> bool:
    return bool(_DOCUMENT.fullmatch(file))


def pick(origin: Origin, paths: list[str], wanted: str) -> str:
    """Return the part with this path, or else with this name, with or without its extension."""
    spellings = [(p, PurePosixPath(p).name, split_name(p)[0]) for p in paths]
    for fold in (str, str.casefold):
        for level in range(3):
            found = [names[0] for names in spellings if fold(names[level]) == fold(wanted)]
            if found[1:]:
                raise origin.error(None, f"the part {excerpt(wanted)} may be {a_few(found)}")
            if found:
                return found[0]
    raise origin.error(None, f"there is no part {excerpt(wanted)} among {a_few(paths, 10)}")


def choose(origin: Origin, parts: list[Part], wanted: str | None = None) -> list[Chosen]:
    """Return the parts that are graphs, or the one whose path is `wanted`."""
    candidates = _candidates(parts)
    tables = [part for part in candidates if part.is_general and _VERTICES.search(part.file)]
    tables = [part for part in tables if not _EDGES.search(part.file)]
    if wanted is None:
        graphs = _graphs(origin, [part for part in candidates if part not in tables] or tables)
    else:
        graphs = [part for part in parts if part.path == wanted]
    joined = {graph: _vertex_table(origin, graph, tables) for graph in graphs}
    used = {*graphs, *joined.values()}
    unread = [part.path for part in parts if part not in used]
    notable = [] if wanted else [part.path for part in candidates if part not in used]
    return [
        Chosen(graph, _raw_graphs(origin, graph, table, unread, notable))
        for graph, table in joined.items()
    ]


def _candidates(parts: list[Part]) -> list[Part]:
    """Return the parts with the extension of a graph, or else all, but for documents.

    SuiteSparse has name/name.mtx, and beside it vectors such as name/name_b.mtx.
    """
    paths = [PurePosixPath(part.path) for part in parts]
    folders = {p.parent for p in paths if p.suffix == ".mtx" and p.stem == p.parent.name}
    kept = [
        part
        for part, path in zip(parts, paths, strict=True)
        if not (path.parent in folders and path.name.startswith(f"{path.parent.name}_"))
        and not (is_document(part.file) and (part.is_general or not _is_known(part)))
    ]
    return list(filter(_is_known, kept)) or kept


def _is_known(part: Part) -> bool:
    name, format = split_name(part.path)
    is_konect = part.file.startswith("out.")
    return part.is_sheet or format is not None or is_konect or name != part.file


def _graphs(origin: Origin, parts: list[Part]) -> list[Part]:
    """Return the parts that are graphs, unless a table beside them may hold more edges."""
    if len(parts) == 1 or (parts and origin.hints.format is not None):
        return parts
    graphs, doubtful = list[Part](), list[Part]()
    for part in filter(_is_known, parts):
        if not part.is_general:
            graphs.append(part)
        elif (content := part.open()).table is None:
            graphs += [part] if content.is_evident else []
        elif _EDGES.search(part.file):
            has_twin = any(
                g.folder == part.folder and g.open().table for g in graphs if g.is_general
            )
            (doubtful if has_twin else graphs).append(part)
        elif _may_hold_edges(content.table()):
            doubtful.append(part)
    if not parts:
        raise origin.error(None, "there is no graph file or sheet in it")
    if doubtful or not graphs:
        paths = [part.path for part in ([*graphs, *doubtful] if graphs else parts)]
        first = (graphs or doubtful or parts)[0].path
        cause = f"it is not clear which of {a_few(paths, 10)} hold the graph"
        raise origin.error(None, f"{cause}: pick one, as with {origin.option('part', first)}")
    return graphs


def _may_hold_edges(table: Table) -> bool:
    """Return whether a table names two ends, or has no id and a label in both first columns."""
    if not len(table := trimmed(table)):
        return False
    if names_ends(table) or names_a_vertex(table.texts_of(table.row(0))[0]):
        return names_ends(table)
    firsts = table.column(0)
    return bool(np.isin(firsts[firsts != EMPTY], table.column(1)).any())


def _vertex_table(origin: Origin, graph: Part, tables: list[Part]) -> Part | None:
    """Return the table of vertices that is named like a graph, or is called just "nodes"."""
    beside = [table for table in tables if table.folder == graph.folder and table != graph]
    if not beside or graph.open().table is None:
        return None
    stem = _EDGES.sub("", graph.name).lower()
    stems = {table: _VERTICES.sub("", table.name).lower() for table in beside}
    found = [table for table in beside if stems[table] == stem]
    found = found or [table for table in beside if not (stem and stems[table])]
    if found[1:]:
        cause = f"the vertices of {graph.path} may be those of {a_few([t.path for t in found])}"
        raise origin.error(None, f"{cause}: name one like the edges, as a_nodes and a_edges are")
    return next(iter(found), None)


def _raw_graphs(
    origin: Origin, graph: Part, table: Part | None, unread: list[str], notable: list[str]
) -> Iterator[RawGraph]:
    for raw in graph.open().read():
        choice = graph.path if notable else ""
        if table and raw.shared_rows is None and (vertices := table.open().table):
            raw = _with_vertices(raw, vertices()).noting(vertex_part=table.path)
            choice = f"{graph.path} with the vertices of {table.path}"
        if notable:
            choice += f"; left out {a_few(notable)}"
        where = raw.where or f"{origin.name}, {graph.path}"
        yield raw._replace(where=where).noting(choice, unread, part=graph.path)


def _with_vertices(raw: RawGraph, table: Table) -> RawGraph:
    """Return a graph with all vertices of a table, from the first column that has its ends."""
    table = trimmed(replace(table, origin=replace(table.origin, hints=Hints())))
    known, are_numbers = set(raw.labels), all(isinstance(label, int) for label in raw.labels)
    columns = (table.column(column) for column in range(table.width))
    texts = (table.texts_of(column[column != EMPTY]) for column in columns)
    listed = ([typed([text])[0] if are_numbers else text for text in each] for each in texts)
    labels = max(listed, key=lambda each: len(known.intersection(each)), default=[])
    refuse_undeclared(table.origin, sorted(known.difference(labels), key=str))
    has_header = raw.reading.columns is not None and isinstance(raw.reading.columns[0], str)
    top = labels[0] if labels else None
    if isinstance(top, str) and (has_header or are_numbers or names_a_vertex(top)):
        del labels[0]
    lone = [label for label in dict.fromkeys(labels) if label not in known]
    for label in lone:
        if names_a_total(label) or (are_numbers and isinstance(label, str)):
            raise table.origin.error(
                None, f"{excerpt(label)} is unlike the vertices: delete its row"
            )
    return raw._replace(labels=[*raw.labels, *lone])
