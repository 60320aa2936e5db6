"""Find the tables that have a row for each vertex of a graph in another part."""

import re
from collections.abc import Hashable
from typing import NamedTuple

import numpy as np

from grundy.errors import excerpt
from grundy.io.parts.keys import Keys
from grundy.io.parts.trial import Trial
from grundy.io.sources.origin import Origin
from grundy.io.sources.raw_graph import RawGraph
from grundy.io.tables.cells import whole_number


class Match(NamedTuple):
    table: Trial
    graph: Trial
    labels: list[Hashable]
    is_sure: bool  # enough to add vertices without a warning


def find_matches(trials: list[Trial]) -> list[Match]:
    """Return each table that describes vertices, with the graphs closest to it by name."""
    tables = dict.fromkeys(trial for trial in trials if trial.keys and _may_describe(trial))
    graphs = [trial for trial in trials if trial.start and trial not in tables]
    if not graphs:  # the edges of a bipartite graph may look like attributes
        graphs = [trial for trial in tables if trial.start and not _is_named(trial)][:1]
    found: list[Match] = []
    for table in tables:
        by_affinity: dict[int, list[Match]] = {}
        for graph in graphs:
            if graph is not table and (match := _match(table, graph)):
                by_affinity.setdefault(_affinity(table, graph), []).append(match)
        if by_affinity:
            found += by_affinity[max(by_affinity)]
    return found


def _path_has(table: Trial, words: str) -> bool:
    return bool(re.search(words, table.part.path.rpartition("/")[2].lower()))


def _path_names_vertices(table: Trial) -> bool:
    return _path_has(table, "node|vert|element")


def _is_named(table: Trial) -> bool:
    return _path_names_vertices(table) or any(keys.is_named for keys in table.keys)


def _affinity(table: Trial, graph: Trial) -> int:
    """Return how many words two paths share, as "a/b_nodes.csv" and "a/b_edges.csv" do."""
    stems = (trial.part.path.rsplit(".", 1)[0].lower() for trial in (table, graph))
    first, second = (set(re.findall(r"[^\W_]+", stem)) for stem in stems)
    return len(first & second)


def _may_describe(table: Trial) -> bool:
    """Return whether a table may describe vertices, even though it can be read as edges.

    Ids and classes share their small numbers, but there are few classes.
    """
    if not table.is_evident:
        return True
    raw, pairs = table.start[0], np.asarray(table.start[0].pairs).reshape(-1, 2)
    has_all_rows = len(np.unique(pairs[:, 0])) == len(pairs) == len(raw.labels)
    has_classes = has_all_rows and 2 * len(np.unique(pairs[:, 1])) <= len(pairs)
    return has_classes or (_is_named(table) and (has_all_rows or not table.is_likely))


def _match(table: Trial, graph: Trial) -> Match | None:
    """Return the match of a table of vertices with a graph, or None.

    One that is named so needs half of the vertices. Any other needs them all, and at most as many
    more.
    """
    raw, is_called_so = graph.start[0], _path_names_vertices(table)
    vertices = set(raw.labels)
    for keys in table.keys:
        labels = _as_labels(keys, raw)
        common = len(vertices.intersection(labels))
        is_close = 2 * common >= len(labels)
        if is_called_so or keys.is_named or not table.is_likely:
            fits = 2 * common > min(len(vertices), len(labels))
        else:
            fits = common == len(vertices) and is_close
        if fits and common:
            has_header = keys.has_header or _has_header(raw)
            is_per_edge = len(labels) == np.size(raw.pairs) // 2 and isinstance(labels[0], int)
            is_sure = is_called_so or (has_header and is_close and not is_per_edge)
            if is_sure or not (is_per_edge and _path_has(table, "edge|link|weight")):
                return Match(table, graph, labels, is_sure)
    return None


def _has_header(graph: RawGraph) -> bool:
    return graph.reading.columns is not None and isinstance(graph.reading.columns[0], str)


def _as_labels(keys: Keys, graph: RawGraph) -> list[Hashable]:
    """Return the keys as the graph spells its labels. If its edges have a header, so do they."""
    values = list(keys.values)
    is_odd = whole_number(values[0]) is None and values[0] not in graph.labels
    if is_odd and _has_header(graph) and not keys.has_header:
        del values[0]
    if not (graph.labels and isinstance(graph.labels[0], int)):
        return list(values)
    numbers = {text: whole_number(text) for text in values}
    return [text if number is None else number for text, number in numbers.items()]


def vertex_table(graph: Trial, matches: list[Match]) -> Match | None:
    """Return the table of vertices for a table of edges: the shortest that has them all."""
    own = [match for match in matches if match.graph is graph]
    if not own or graph.start[0].reading.columns is None:
        return None
    vertices = set(graph.start[0].labels)

    def rank(match: Match) -> tuple[bool, bool, int]:
        lacks_some = not vertices.issubset(match.labels)
        return not _path_names_vertices(match.table), lacks_some, len(match.labels)

    return min(own, key=rank)


def with_vertices(origin: Origin, raw: RawGraph, match: Match) -> RawGraph:
    """Return the graph with the table's further vertices added at the end."""
    known, path = set(raw.labels), match.table.part.path
    isolated = [label for label in dict.fromkeys(match.labels) if label not in known]
    words = [label for label in isolated if isinstance(label, str)]
    if words and isinstance(raw.labels[0], int):
        cell = f"{excerpt(words[0])} in {path}"
        origin.warn(None, f"{cell} is not a number like the other labels, but is a vertex")
    elif isolated and not match.is_sure:
        origin.warn(None, f"{path} is read as a table of vertices, so some are in no edge")
    return raw._replace(labels=[*raw.labels, *isolated]).noting(vertex_part=path)
