"""From a path to bytes: standard input, decompression, and the limits on size."""

import bz2
import gzip
import io
import lzma
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from grundy.errors import GrundyError
from grundy.files import PathLike
from grundy.limits import EXPANSION_FROM_BYTES, MAX_BYTES, MAX_COMPRESSION_LAYERS, MAX_EXPANSION

_MAGIC = {b"\x1f\x8b": gzip, b"\xfd7zXZ": lzma} | {b"BZh%d" % level: bz2 for level in range(1, 10)}
_CHUNK = 2**20
_SHORTEST_HEAD = 6


class Source:
    """The decompressed bytes of a file, as they arrive."""

    def __init__(self, name: str, stream: Any, size: int = 0) -> None:
        self.name, self._size = name, size
        self._stored_bytes = 0
        chunks = self._counted(_chunks(stream))
        for _ in range(MAX_COMPRESSION_LAYERS + 1):
            self.head, self._rest = self._peek(chunks), chunks
            module = next((m for magic, m in _MAGIC.items() if self.head.startswith(magic)), None)
            if module is None:
                return
            chunks = _chunks(module.open(io.BufferedReader(_Reader(self.chunks()))))
        raise self.error(f"compressed more than the limit of {MAX_COMPRESSION_LAYERS} times over")

    def error(self, cause: object) -> GrundyError:
        return GrundyError(f"{self.name}: {cause}")

    def chunks(self) -> Iterator[bytes]:
        """All the bytes, `head` included; only one pass is possible."""
        return self._guarded(_after(self.head, self._rest))

    def read(self) -> bytes:
        data = io.BytesIO()
        for chunk in self.chunks():
            data.write(chunk)
            if max(data.tell(), self._size) > MAX_BYTES:
                raise self.error(f"larger than the limit of {MAX_BYTES >> 30} GiB")
            if data.tell() > max(EXPANSION_FROM_BYTES, MAX_EXPANSION * self._stored_bytes):
                raise self.error(f"expands past the limit of {MAX_EXPANSION} times its size")
        return data.getvalue()

    def _counted(self, chunks: Iterator[bytes]) -> Iterator[bytes]:
        for chunk in chunks:
            self._stored_bytes += len(chunk)
            yield chunk

    def _peek(self, chunks: Iterator[bytes]) -> bytes:
        """Enough to tell the format by; of a slow pipe, no more than its first line."""
        head = b""
        for chunk in self._guarded(chunks):
            head += chunk
            if len(head) >= _CHUNK or (b"\n" in head.lstrip() and head.isascii()):
                break
            if len(head) >= _SHORTEST_HEAD and not head.isascii():
                break
        return head

    def _guarded(self, chunks: Iterator[bytes]) -> Iterator[bytes]:
        try:
            # Not `yield from`, which would close `chunks` when this pass is left early.
            for chunk in chunks:  # noqa: UP028
                yield chunk
        except EOFError:
            raise self.error("the compressed data is cut off") from None
        except (OSError, zlib.error, lzma.LZMAError) as error:
            raise self.error(
                getattr(error, "strerror", "") or "the compressed data is damaged"
            ) from None


class _Reader(io.RawIOBase):
    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks, self._pending = chunks, memoryview(b"")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        self._pending = self._pending or memoryview(next(self._chunks, b""))
        size = min(len(buffer), len(self._pending))
        buffer[:size], self._pending = self._pending[:size], self._pending[size:]
        return size


def _chunks(stream: Any) -> Iterator[bytes]:
    read: Callable[[int], bytes] = stream.read1
    return iter(lambda: read(_CHUNK), b"")


def _after(head: bytes, rest: Iterator[bytes]) -> Iterator[bytes]:
    if head:
        yield head
    yield from rest


@contextmanager
def open_source(path: PathLike) -> Iterator[Source]:
    """Open a file, or standard input for "-"."""
    if path == "-":
        if sys.stdin is None:
            raise GrundyError("standard input is closed")
        yield Source("standard input", sys.stdin.buffer)
        return
    with ExitStack() as stack:
        try:
            stream = stack.enter_context(Path(path).open("rb"))
            size = Path(path).stat().st_size
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", None) or "not a valid path"
            raise GrundyError(f"{path}: {cause.lower()}") from None
        yield Source(str(path), stream, size)
