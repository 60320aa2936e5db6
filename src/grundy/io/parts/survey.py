"""Read all parts of a data set, and let their content say which are graphs."""

import itertools
from collections.abc import Iterator
from typing import NamedTuple

from grundy.errors import warn
from grundy.io.parts.part import NameScore, Part
from grundy.io.parts.trial import Trial, try_part
from grundy.io.parts.vertex_tables import Match, find_matches, vertex_table, with_vertices
from grundy.io.sources.choices import a_few
from grundy.io.sources.origin import Origin
from grundy.io.sources.raw_graph import RawGraph


class Chosen(NamedTuple):
    part: Part
    raw_graphs: Iterator[RawGraph]  # raises if the part is damaged


def survey(origin: Origin, parts: list[Part], wanted: str | None = None) -> list[Chosen]:
    """Return the parts that are graphs, the surest first; or the one whose path is `wanted`."""
    trials = list(_trials(parts, wanted))
    matches = find_matches(trials)
    tables = {match.table for match in matches}
    graphs = _graphs(trials, tables) if wanted is None else trials[:1]
    if not graphs:
        errors = (trial.error for trial in trials if trial.error and trial.is_likely)
        raise next(errors, origin.error(None, "there is no graph file or sheet in it"))
    joined = {graph: vertex_table(graph, matches) for graph in graphs}
    used = {*graphs, *(match.table for match in joined.values() if match)}
    notable = []  # of what is left out; whoever picks a part expects that
    if wanted is None:
        notable = [t for t in trials if t not in used and t.part.name_score > NameScore.ASIDE]
        _warn_of(origin, [trial for trial in notable if trial not in tables])
    paths = {trial.part.path for trial in used}
    unread = tuple(part.path for part in parts if part.path not in paths)
    return [
        Chosen(
            graph.part, _raw_graphs(origin, graph, match, _choice(graph, match, notable), unread)
        )
        for graph, match in joined.items()
    ]


def _trials(parts: list[Part], wanted: str | None) -> Iterator[Trial]:
    """Try to read each part. The likely ones go first, since all share the limit on size."""
    best = max((part.name_score for part in parts), default=NameScore.ASIDE)
    for part in sorted(parts, key=lambda part: (part.path != wanted, -part.name_score)):
        is_wanted = part.path == wanted
        is_likely = is_wanted or part.name_score == best > NameScore.ASIDE
        yield (trial := try_part(part, is_likely, wants_keys=len(parts) > 1 and not is_wanted))
        if is_wanted and not trial.is_table:  # then it has no table of vertices
            return


def _graphs(trials: list[Trial], tables: set[Trial]) -> list[Trial]:
    def is_graph(trial: Trial) -> bool:
        """Return whether a part is a graph.

        Its content decides, or else its name and a reading without warnings.
        """
        if tables and trial.is_keyed and trial.pending_warnings:  # one more table of a database
            return False
        is_attributes = trial.is_keyed and trial.keys[0].has_header
        is_plain = trial.is_likely and not (trial.pending_warnings or is_attributes)
        return trial.is_evident or trial.is_damaged or is_plain

    readable = [t for t in trials if t not in tables and (t.start or t.is_damaged)]
    graphs = (
        list(filter(is_graph, readable))
        or [trial for trial in readable if trial.is_likely]
        or [trial for trial in readable if not trial.pending_warnings]
    )
    return sorted(graphs, key=lambda trial: trial.is_keyed and not trial.is_evident)


def _warn_of(origin: Origin, left_out: list[Trial]) -> None:
    """Warn of the parts that were left out but might have been graphs."""
    for trial in left_out:
        if trial.is_keyed and not trial.is_evident and (trial.start or trial.keys[0].is_named):
            continue
        if trial.error:
            warn(f"passed over {trial.error}")
        elif trial.start:
            option = origin.option("part", trial.part.path)
            origin.warn(None, f"passed over {trial.part.path}, which {option} reads as a graph")


def _choice(graph: Trial, match: Match | None, left_out: list[Trial]) -> str:
    if not (match or left_out):
        return ""
    choice = graph.part.path
    if match:
        choice += f" with the vertices of {match.table.part.path}"
    if left_out:
        choice += f"; left out {a_few([trial.part.path for trial in left_out])}"
    return choice


def _raw_graphs(
    origin: Origin, graph: Trial, match: Match | None, choice: str, unread: tuple[str, ...]
) -> Iterator[RawGraph]:
    for warning in graph.pending_warnings:
        warn(warning)
    for raw in itertools.chain(graph.start, graph.rest):
        if match:
            raw = with_vertices(origin, raw, match)
        where = raw.where or f"{origin.name}, {graph.part.path}"
        yield raw._replace(where=where).noting(choice, unread, part=graph.part.path)
    if graph.error:
        raise graph.error
