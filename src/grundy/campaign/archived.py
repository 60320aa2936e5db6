"""Paths that go on inside an archive, such as instances.zip/instances/dimacs."""

import fnmatch
import os
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

from grundy.graph import Graph
from grundy.graph.reading import graphs_in
from grundy.io.members import graph_members
from grundy.io.names import is_archive_name, split_name
from grundy.io.sources.archives import Archive, Member, is_archive, open_archive
from grundy.io.sources.opening import open_source
from grundy.io.sources.origin import Hints


class _Opened(NamedTuple):
    archive: Archive
    members: dict[Path, Member]


def archive_of(path: Path) -> Path | None:
    found = (each for each in (path, *path.parents) if is_archive_name(each))
    return next(filter(os.path.isfile, found), None)


@cache
def _opened(path: Path, hints: Hints) -> _Opened | None:
    with open_source(path, hints) as source:
        if not is_archive(source.head):
            return None
        archive = open_archive(source)
    return _Opened(archive, {path / member.path: member for member in graph_members(archive)})


def forget_archives() -> None:
    _opened.cache_clear()


def expand_inside(archive: Path, path: Path, hints: Hints) -> list[Path]:
    """The graph files that `path` names, holds or matches. An archive of one is that graph."""
    opened = _opened(archive.absolute(), hints)
    members = opened.members if opened else {}
    if path.absolute() in members or (path == archive and len(members) <= 1):
        return [path]
    pattern = (*path.relative_to(archive).parts, "**")
    inner = sorted(member.relative_to(archive.absolute()) for member in members)
    return [archive / each for each in inner if _matches(each.parts, pattern)]


def _matches(parts: Sequence[str], pattern: Sequence[str]) -> bool:
    if not pattern or (not parts and pattern[0] != "**"):
        return not parts and not pattern
    if pattern[0] == "**":
        return any(_matches(parts[skip:], pattern[1:]) for skip in range(len(parts) + 1))
    return fnmatch.fnmatchcase(parts[0], pattern[0]) and _matches(parts[1:], pattern[1:])


def graphs_inside(archive: Path, path: Path, hints: Hints) -> Iterator[Graph]:
    opened = _opened(archive.absolute(), hints)
    assert opened is not None
    return graphs_in(opened.archive.open(opened.members[path.absolute()]), *split_name(path))
