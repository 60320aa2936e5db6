"""Open a path as a `Source`: a file, standard input, or a file inside an archive."""

import io
import os
import re
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path, PurePosixPath
from typing import IO

from grundy.errors import GrundyError
from grundy.io.sources.archives import is_archive, open_archive
from grundy.io.sources.origin import Hints, Origin
from grundy.io.sources.source import STANDARD_INPUT, Source
from grundy.system.files import PathLike

_GRAPH6 = re.compile(r":[?-~]+|[?-~]{2,}")


@contextmanager
def open_source(path: PathLike, hints: Hints) -> Iterator[Source]:
    """Open a file, or standard input for "-". A path may go on inside an archive."""
    if path == "-":
        yield Source(Origin(STANDARD_INPUT, hints), _standard_input())
        return
    if outer := next(filter(os.path.isfile, Path(path).parents), None):
        with open_source(outer, hints) as source:
            yield _member(source, PurePosixPath(Path(path).relative_to(outer).as_posix()), path)
        return
    with ExitStack() as stack:
        try:
            stream = stack.enter_context(Path(path).open("rb"))
            size = Path(path).stat().st_size
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", None) or "not a valid path"
            if os.path.isdir(path):  # noqa: PTH112 (Windows says only that permission is denied)
                cause = "is a directory"
            raise GrundyError(f"{path}: {cause.lower()}{_advice(str(path))}") from None
        yield Source(Origin(str(path), hints), stream, size)


def _standard_input() -> IO[bytes]:
    """Return standard input as bytes. A host program may have put a stream of text in its place."""
    if sys.stdin is None:
        raise GrundyError("standard input is closed")
    if hasattr(sys.stdin, "buffer"):
        return sys.stdin.buffer
    return io.BytesIO(sys.stdin.read().encode())


def _member(source: Source, inner: PurePosixPath, path: PathLike) -> Source:
    if not is_archive(source.head):
        raise GrundyError(f"{path}: not a directory")
    archive = open_archive(source)
    for member in archive.members:
        if member.path == inner:
            return archive.open(member, source.origin.hints.part)
    is_folder = any(inner in member.path.parents for member in archive.members)
    raise GrundyError(f"{path}: {'is a folder' if is_folder else 'no such file'} in the archive")


def _advice(name: str) -> str:
    """Return a hint for a missing file whose name is a code of graph6 or sparse6, or nothing."""
    if not _GRAPH6.fullmatch(name) or os.path.exists(name):  # noqa: PTH110
        return ""
    size = ord(name[0]) - ord("?")
    if name[0] not in ":~" and len(name) != 1 + (size * (size - 1) // 2 + 5) // 6:
        return ""
    return f"; for a graph6 code, use echo '{name}' | grundy COMMAND -, or grundy.from_graph6"
