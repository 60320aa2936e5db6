"""Describe a file of an archive or a sheet of a workbook, and what its name suggests."""

import re
from collections.abc import Callable, Iterator, Sequence
from enum import IntEnum
from pathlib import PurePosixPath
from typing import NamedTuple

from grundy.errors import excerpt
from grundy.io.names import split_name
from grundy.io.sources.choices import a_few
from grundy.io.sources.origin import Origin
from grundy.io.sources.raw_graph import RawGraph
from grundy.io.tables.table import Table

_DOCUMENT = re.compile(
    r"(?i)(readme|licen[cs]e|copying|citation|meta\.|ent\.).*|.*\.(html?|md|pdf|bib|png|jpe?g|svg)"
)


class NameScore(IntEnum):
    """How much a name suggests a graph. That only settles what the content leaves open."""

    ASIDE = 0  # a document, or the companion of a graph
    UNKNOWN = 1
    TEXT = 2  # an extension that other files have too
    GRAPH = 3


class Content(NamedTuple):
    read: Callable[[], Iterator[RawGraph]]
    table: Callable[[], Table] | None = None  # if it is one


class Part(NamedTuple):
    path: str
    name: str  # of its graph
    name_score: NameScore
    open: Callable[[], Content]


def name_scores(paths: Sequence[PurePosixPath]) -> list[NameScore]:
    own = {path: _own_score(path.name) for path in paths}
    best = max(own.values(), default=NameScore.ASIDE)
    stems = {path.with_suffix("") for path in paths if own[path] == best}
    # SuiteSparse has name/name.mtx, and beside it vectors such as name_b.mtx.
    folders = {p.parent for p in paths if p.suffix == ".mtx" and p.stem == p.parent.name}
    for path in paths:
        is_vector = path.parent in folders and path.name.startswith(f"{path.parent.name}_")
        if is_vector or (own[path] < best and path.with_suffix("") in stems):
            own[path] = NameScore.ASIDE
    return [own[path] for path in paths]


def _own_score(name: str) -> NameScore:
    is_known = split_name(name)[1] is not None
    if is_known and not re.search(r"(?i)\.(txt|json|xml|mat)(\.\w+)?$", name):
        return NameScore.GRAPH
    if name.startswith("out."):  # KONECT
        return NameScore.GRAPH
    if _DOCUMENT.fullmatch(name):
        return NameScore.ASIDE
    return NameScore.TEXT if is_known else NameScore.UNKNOWN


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
