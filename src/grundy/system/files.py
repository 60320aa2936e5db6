"""Write output files so that they appear whole or not at all."""

import bz2
import errno
import gzip
import io
import lzma
import os
import re
import secrets
import stat
import sys
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import IO, Any

from grundy.errors import GrundyError

PathLike = str | os.PathLike[str]
COMPRESSIONS: dict[str, Any] = {".gz": gzip, ".bz2": bz2, ".xz": lzma}
_DESCRIPTOR = re.compile(r"/(?:dev|proc/(?:self|thread-self))/fd/([0-9]{1,9})")


def plain_suffix(path: PathLike) -> str:
    """Return the extension of a path in lower case, ignoring one for compression."""
    file = Path(path)
    return Path(file.stem if file.suffix.lower() in COMPRESSIONS else file.name).suffix.lower()


@contextmanager
def open_output(path: PathLike) -> Iterator[IO[bytes]]:
    """Open standard output for "-", or else a file, compressed if its extension says so."""
    with ExitStack() as stack:
        stream: Any = stack.enter_context(
            _standard_output() if path == "-" else atomic_output(path)
        )
        compression = COMPRESSIONS.get(Path(path).suffix.lower())
        if compression is gzip:  # which would record the name of the draft
            stream = stack.enter_context(gzip.GzipFile(Path(path).stem, "wb", fileobj=stream))
        elif compression:
            stream = stack.enter_context(compression.open(stream, "wb"))
        yield stream


@contextmanager
def _standard_output() -> Iterator[IO[bytes]]:
    """Yield a stream of bytes to standard output, which in a notebook takes only text."""
    if sys.stdout is None:
        raise GrundyError("standard output is closed")
    if hasattr(sys.stdout, "buffer"):
        sys.stdout.flush()  # what was printed before must come first
        yield sys.stdout.buffer
    else:
        yield (collected := io.BytesIO())
        sys.stdout.write(collected.getvalue().decode())


@contextmanager
def atomic_output(path: PathLike) -> Iterator[IO[bytes]]:
    """Open a stream that replaces `path` if the block ends well, and else leaves it as it is."""
    with write_errors_named(path):
        if (descriptor := open_descriptor(path)) is not None:
            with os.fdopen(os.dup(descriptor), "wb") as stream:
                yield stream
        elif _is_special(path):
            with Path(path).open("wb") as stream:
                yield stream
        else:
            target = Path(os.path.realpath(path))
            mode = stat.S_IMODE(target.stat().st_mode) if target.exists() else None
            with replacing(target, mode) as stream:
                yield stream
                stream.flush()
                os.fsync(stream.fileno())


@contextmanager
def replacing(target: Path, mode: int | None) -> Iterator[IO[bytes]]:
    """Open a draft that takes the place of `target` if the block ends well.

    It has the permissions `mode` from the start, or else those of any new file.
    """
    draft = _draft_beside(target)
    opener = partial(os.open, mode=0o666 if mode is None else mode)
    try:
        with open(draft, "xb", opener=opener) as stream:
            yield stream
        if mode is not None:
            draft.chmod(mode)  # the umask may have taken some away
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


@contextmanager
def write_errors_named(path: PathLike) -> Iterator[None]:
    """Turn an `OSError` inside the block into one line that names the path."""
    try:
        yield
    except OSError as error:
        if is_closed_pipe(error):
            raise
        raise _cannot_write(path, error.strerror) from None


def is_closed_pipe(error: OSError) -> bool:
    """Return whether a write failed because its reader has gone."""
    is_windows_pipe = os.name == "nt" and error.errno == errno.EINVAL and error.filename is None
    return isinstance(error, BrokenPipeError) or is_windows_pipe


def check_writable(path: PathLike) -> None:
    """Refuse an output path now, rather than after the work that fills it."""
    with write_errors_named(path):
        if path == "-" or open_descriptor(path) is not None:
            return
        is_special = _is_special(path)
        if Path(path).is_dir():
            raise _cannot_write(path, "it is a folder")
        if Path(path).exists() and not os.access(path, os.W_OK):
            raise _cannot_write(path, "it is read-only")
        if not is_special:
            draft = _draft_beside(Path(os.path.realpath(path)))
            draft.touch()
            draft.unlink()


def open_descriptor(path: PathLike) -> int | None:
    """Return the open file descriptor that a path stands for, as /dev/stdout does, or None.

    Such a file may be open for appending, and to replace it would lose what it holds.
    """
    if "\0" in os.fspath(path):
        raise _cannot_write(path, "not a valid path")
    if named := _DESCRIPTOR.fullmatch(os.path.abspath(path)):  # noqa: PTH100
        os.fstat(int(named[1]))
        return int(named[1])
    for descriptor in (1, 2):
        with suppress(OSError):
            status = Path(path).stat()
            # On Windows, all devices and pipes have the number 0.
            if status.st_ino and os.path.samestat(status, os.fstat(descriptor)):
                return descriptor
    return None


def _is_special(path: PathLike) -> bool:
    """Return whether a path is a device or a pipe, which must be written in place."""
    try:
        return not stat.S_ISREG(Path(path).stat().st_mode)
    except FileNotFoundError:
        return False


def _draft_beside(target: Path) -> Path:
    return target.with_name(f"{_draft_prefix(target)}{secrets.token_hex(8)}.tmp")


def _draft_prefix(target: Path) -> str:
    """Return how the names of a file's drafts begin. Its own name may be too long to be part."""
    return f".grundy-{zlib.crc32(os.fsencode(target.name)):08x}-"


def remove_drafts(path: PathLike) -> None:
    """Delete the drafts of a file that killed writers left. No writer may be alive."""
    target = Path(os.path.realpath(path))
    for draft in target.parent.glob(f"{_draft_prefix(target)}*.tmp"):
        draft.unlink(missing_ok=True)


def _cannot_write(path: PathLike, reason: str | None) -> GrundyError:
    return GrundyError(f"{path}: cannot be written: {(reason or 'unknown error').lower()}")
