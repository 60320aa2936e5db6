"""Output files that appear whole or not at all."""

import bz2
import gzip
import lzma
import os
import secrets
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, Any

from grundy.errors import GrundyError

PathLike = str | os.PathLike[str]
COMPRESSIONS: dict[str, Any] = {".gz": gzip, ".bz2": bz2, ".xz": lzma}


def plain_suffix(path: PathLike) -> str:
    """The extension in lower case, looking past one for compression."""
    file = Path(path)
    return Path(file.stem if file.suffix.lower() in COMPRESSIONS else file.name).suffix.lower()


@contextmanager
def open_output(path: PathLike) -> Iterator[IO[bytes]]:
    """Standard output for "-", or else an atomic file, compressed if its extension says so."""
    with ExitStack() as stack:
        stream = sys.stdout.buffer if path == "-" else stack.enter_context(atomic_output(path))
        compression = COMPRESSIONS.get(Path(path).suffix.lower())
        yield stack.enter_context(compression.open(stream, "wb")) if compression else stream


@contextmanager
def atomic_output(path: PathLike) -> Iterator[IO[bytes]]:
    """A stream that replaces `path` once the block ends well, and else leaves it untouched."""
    try:
        if _is_special(Path(path)):
            with Path(path).open("wb") as stream:
                yield stream
            return
        target = Path(path).resolve()
        draft = _draft_beside(target)
        try:
            with draft.open("xb") as stream:
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            if target.exists():
                draft.chmod(target.stat().st_mode)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise _cannot_write(path, error.strerror) from None


def check_writable(path: PathLike) -> None:
    """Refuse an output path now, rather than after the work that fills it."""
    if path == "-":
        return
    try:
        if Path(path).is_dir():
            raise _cannot_write(path, "it is a folder")
        if Path(path).exists() and not os.access(path, os.W_OK):
            raise _cannot_write(path, "it is read-only")
        if not _is_special(Path(path)):
            draft = _draft_beside(Path(path).resolve())
            draft.touch()
            draft.unlink()
    except OSError as error:
        raise _cannot_write(path, error.strerror) from None


def _is_special(path: Path) -> bool:
    """Whether it is a device or a pipe, which must be written in place."""
    return path.exists() and not path.is_file()


def _draft_beside(target: Path) -> Path:
    return target.with_name(f".grundy-{secrets.token_hex(8)}.tmp")


def _cannot_write(path: PathLike, reason: str | None) -> GrundyError:
    return GrundyError(f"{path}: cannot be written: {(reason or 'unknown error').lower()}")
