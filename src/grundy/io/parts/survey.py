"""Read all parts of a data set, and let their content say which are graphs."""

import itertools
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from grundy.errors import GrundyError, excerpt, held_warnings, warn
from grundy.io.parts.part import Part, Promise
from grundy.io.parts.vertex_tables import (
    Keys,
    affinity,
    as_labels,
    is_headed,
    key_columns,
    names_vertices,
    with_vertices,
)
from grundy.io.sources.choices import a_few
from grundy.io.sources.origin import Origin, ParseError
from grundy.io.sources.sketch import Evidence, Sketch


class Chosen(NamedTuple):
    part: Part
    sketches: Iterator[Sketch]  # raises if the part is damaged


@dataclass(eq=False)
class _Trial:
    """What came of reading the start of a part."""

    part: Part
    is_likely: bool  # no other has a more promising name
    start: list[Sketch] = field(default_factory=list)  # up to two graphs
    rest: Iterator[Sketch] = field(default_factory=lambda: iter(()))
    doubts: list[str] = field(default_factory=list)
    error: GrundyError | None = None
    keys: list[Keys] = field(default_factory=list)
    is_table: bool = False

    @property
    def is_evident(self) -> bool:
        return bool(self.start) and self.start[0].evidence > Evidence.NONE

    @property
    def is_keyed(self) -> bool:
        """Whether it may be a table of attributes: no first cell repeats."""
        return any(keys.column == 0 and len(keys.values) > 1 for keys in self.keys)

    @property
    def is_damaged(self) -> bool:
        return self.is_likely and self.error is not None and not isinstance(self.error, ParseError)


class _Match(NamedTuple):
    table: _Trial
    graph: _Trial
    labels: list[Hashable]
    is_sure: bool  # by a name or a header


def survey(origin: Origin, parts: list[Part], wanted: str | None = None) -> list[Chosen]:
    """The parts that are graphs, the surest first; or the one whose path is `wanted`."""
    best = max((part.promise for part in parts), default=Promise.ASIDE)
    # The likely ones go first, since all share the limit on size.
    ranked = sorted(parts, key=lambda part: (part.path != wanted, -part.promise))
    trials = []
    for part in ranked:
        is_likely = part.path == wanted or part.promise == best > Promise.ASIDE
        trials.append(_try(part, is_likely, wants_keys=len(parts) > 1 and part.path != wanted))
        if wanted is not None and not trials[0].is_table:  # then it has no table of vertices
            break
    matches = _matches(trials)
    tables = {match.table for match in matches}
    graphs = trials[:1] if wanted is not None else _graphs([t for t in trials if t not in tables])
    if not graphs:
        errors = (trial.error for trial in trials if trial.error and trial.is_likely)
        raise next(errors, origin.error(None, "there is no graph file or sheet in it"))
    joined = {graph: _vertex_table(graph, matches) for graph in graphs}
    used = {*graphs, *(match.table for match in joined.values() if match)}
    left_out = [trial for trial in trials if trial not in used]
    if wanted is None:
        _warn_of(origin, [trial for trial in left_out if trial not in tables])
    paths = {trial.part.path for trial in used}
    unread = [part.path for part in parts if part.path not in paths]
    shown = [t.part.path for t in left_out if t.part.promise > Promise.ASIDE and wanted is None]
    is_choice = wanted is None and len(trials) > len(graphs) and (len(used) > len(graphs) or shown)
    return [
        Chosen(
            graph.part,
            _sketches(origin, graph, joined[graph], unread, shown if is_choice else None),
        )
        for graph in graphs
    ]


def _try(part: Part, is_likely: bool, wants_keys: bool) -> _Trial:
    trial, content = _Trial(part, is_likely), None
    with held_warnings() as trial.doubts:
        try:
            content = part.open()
            trial.is_table, trial.rest = content.table is not None, content.read()
            trial.start += itertools.islice(trial.rest, 2)
        except GrundyError as error:
            trial.error = error
    is_stated = any(sketch.evidence == Evidence.STATED for sketch in trial.start)
    if wants_keys and content and content.table and not is_stated:
        with held_warnings():
            try:
                trial.keys = key_columns(content.table(), part.path)
            except GrundyError:
                trial.keys = []
    return trial


def _matches(trials: list[_Trial]) -> list[_Match]:
    """Each table that describes vertices, with the graphs closest to it by name."""
    found: list[_Match] = []
    candidates = [t for t in trials if t.keys and _may_describe(t)]
    # Evident graphs are preferred, but the edges of a bipartite graph are not evident.
    graphs = [t for t in trials if t.start and t not in candidates]
    graphs = (
        graphs or [t for t in candidates if t.start and not any(k.is_named for k in t.keys)][:1]
    )
    for table in candidates:
        by_affinity: dict[int, list[_Match]] = {}
        for graph in graphs:
            if graph is not table and (match := _match(table, graph)):
                by_affinity.setdefault(affinity(table.part.path, graph.part.path), []).append(match)
        if by_affinity:
            found += by_affinity[max(by_affinity)]
    return found


def _may_describe(table: _Trial) -> bool:
    """Ids and classes share their small numbers, but there are few classes."""
    if not table.is_evident:
        return True
    sketch, pairs = table.start[0], np.asarray(table.start[0].pairs).reshape(-1, 2)
    is_keyed = len(np.unique(pairs[:, 0])) == len(pairs) == len(sketch.labels)
    has_classes = is_keyed and 2 * len(np.unique(pairs[:, 1])) <= len(pairs)
    return has_classes or (table.keys[0].is_named and (is_keyed or not table.is_likely))


def _match(table: _Trial, graph: _Trial) -> _Match | None:
    """By name, half of the vertices will do. Else it has them all, and at most as many more."""
    sketch = graph.start[0]
    vertices = set(sketch.labels)
    for keys in table.keys:
        labels = as_labels(keys, sketch)
        common = len(vertices.intersection(labels))
        if keys.is_named or not table.is_likely:
            fits = 2 * common > min(len(vertices), len(labels))
        else:
            fits = common == len(vertices) and 2 * common >= len(labels)
        if fits and common:
            return _Match(
                table, graph, labels, keys.is_named or keys.has_header or is_headed(sketch)
            )
    return None


def _vertex_table(graph: _Trial, matches: list[_Match]) -> _Match | None:
    """Only a table of edges lacks vertices. A longer table may have a row for each edge."""
    own = [match for match in matches if match.graph is graph and graph.start[0].reading.columns]
    vertices = set(graph.start[0].labels) if own else set()
    return min(
        own,
        key=lambda m: (
            not names_vertices(m.table.part.path),
            not vertices <= set(m.labels),
            len(m.labels),
        ),
        default=None,
    )


def _graphs(trials: list[_Trial]) -> list[_Trial]:
    """Without evidence, a part needs a likely name, and a reading that leaves no doubt."""
    readable = [trial for trial in trials if trial.start or trial.is_damaged]
    graphs = (
        [t for t in readable if t.is_evident or (t.is_likely and (t.error or not t.doubts))]
        or [t for t in readable if t.is_likely]
        or [t for t in readable if not t.doubts]
    )
    return sorted(graphs, key=lambda trial: trial.is_keyed and not trial.is_evident)


def _warn_of(origin: Origin, left_out: list[_Trial]) -> None:
    """Of those that might have been graphs: neither documents nor tables of attributes."""
    for trial in left_out:
        is_attributes = trial.is_keyed and (trial.start or trial.keys[0].is_named)
        if trial.part.promise == Promise.ASIDE or is_attributes:
            continue
        if trial.error:
            warn(f"passed over {trial.error}")
        elif trial.start:
            option = origin.option("part", trial.part.path)
            origin.warn(None, f"passed over {trial.part.path}, which {option} reads as a graph")


def _sketches(
    origin: Origin, graph: _Trial, match: _Match | None, unread: list[str], shown: list[str] | None
) -> Iterator[Sketch]:
    path, choice = graph.part.path, ""
    for doubt in graph.doubts:
        warn(doubt)
    if match:
        choice = f"{path} with the vertices of {match.table.part.path}"
    elif shown is not None:
        choice = path
    if shown:
        choice += f"; left out {a_few(shown)}"
    for sketch in itertools.chain(graph.start, graph.rest):
        sketch = sketch._replace(where=sketch.where or f"{origin.name}, {path}")
        if match:
            sketch = _joined(origin, sketch, match)
        yield sketch.noting(choice, unread, part=path)
    if graph.error:
        raise graph.error


def _joined(origin: Origin, sketch: Sketch, match: _Match) -> Sketch:
    whole, path = with_vertices(sketch, match.labels), match.table.part.path
    if len(whole.labels) > len(sketch.labels) and not match.is_sure:
        origin.warn(None, f"{path} is read as a table of vertices, so some are in no edge")
    words = [label for label in whole.labels[len(sketch.labels) :] if isinstance(label, str)]
    if words and isinstance(sketch.labels[0], int):
        remark = (
            f"{excerpt(words[0])} in {path} is not a number like the other labels, but is a vertex"
        )
        origin.warn(None, remark)
    return whole.noting(vertex_part=path)
