"""Resolve paths that go on inside an archive, such as instances.zip/instances/dimacs."""

import fnmatch
import os
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

from grundy.errors import GrundyError
from grundy.graph import Graph, from_raw
from grundy.graph.reading import read_all
from grundy.io.files import finished, parts_of
from grundy.io.names import is_archive_name
from grundy.io.parts import Part, choose, pick
from grundy.io.sources.archives import is_archive, open_archive
from grundy.io.sources.opening import open_source
from grundy.io.sources.origin import Hints, Origin
from grundy.io.sources.raw_graph import RawGraph


class _Opened(NamedTuple):
    origin: Origin
    parts: list[Part]
    found: dict[Path, list[Graph | GrundyError]]  # so that no file is read twice


def archive_of(path: Path) -> Path | None:
    found = (each for each in (path, *path.parents) if is_archive_name(each))
    return next(filter(os.path.isfile, found), None)


@cache
def _opened(path: Path, hints: Hints) -> _Opened | None:
    with open_source(path, hints) as source:
        if not is_archive(source.head):
            return None
        archive = open_archive(source)
    return _Opened(archive.source.origin, parts_of(archive), {})


def forget_archives() -> None:
    _opened.cache_clear()


def expand_inside(archive: Path, path: Path, hints: Hints) -> list[Path]:
    """Return the graph files in an archive that `path` names, holds or matches.

    An archive with a single graph stands for that graph.
    """
    opened = _opened(archive.absolute(), hints)
    if opened is None:
        return [path] if path == archive else []
    if path != archive and path.absolute() in opened.found:  # named by a campaign file
        return [path]
    inner = path.relative_to(archive).parts
    parts = [part for part in opened.parts if _matches(Path(part.path).parts, (*inner, "**"))]
    if not parts:
        return []
    wanted = None
    if exact := [part for part in parts if Path(part.path).parts == inner]:
        if hints.part is not None:  # it is a part of that file
            return [path]
        parts, wanted = exact, exact[0].path
    elif hints.part is not None:
        wanted = pick(opened.origin, [part.path for part in parts], hints.part)
    try:
        chosen = choose(opened.origin, parts, wanted)
    except GrundyError:  # then it fails as one instance, and the others go on
        return [path] if path == archive else [archive / part.path for part in parts]
    for part, raw_graphs in chosen:
        if (key := archive.absolute() / part.path) not in opened.found:
            opened.found[key] = list(_graphs(finished(opened.origin, part.name, raw_graphs)))
    if path == archive and len(chosen) == 1:
        opened.found[archive.absolute()] = opened.found[key]
        return [path]
    return sorted(archive / part.path for part, _ in chosen)


def _graphs(raw_graphs: Iterator[RawGraph]) -> Iterator[Graph | GrundyError]:
    try:
        yield from map(from_raw, raw_graphs)
    except GrundyError as error:
        yield error


def _matches(parts: Sequence[str], pattern: Sequence[str]) -> bool:
    if not pattern or (not parts and pattern[0] != "**"):
        return not parts and not pattern
    if pattern[0] == "**":
        return any(_matches(parts[skip:], pattern[1:]) for skip in range(len(parts) + 1))
    return fnmatch.fnmatchcase(parts[0], pattern[0]) and _matches(parts[1:], pattern[1:])


def graphs_at(path: Path, hints: Hints) -> Iterator[Graph]:
    """Yield the graphs of a file, which may be an archive or lie in one."""
    archive = archive_of(path)
    opened = _opened(archive.absolute(), hints) if archive else None
    if opened is None or path.absolute() not in opened.found:
        yield from read_all(path, **hints._asdict())
        return
    for found in opened.found[path.absolute()]:
        if isinstance(found, GrundyError):
            raise found
        yield found
