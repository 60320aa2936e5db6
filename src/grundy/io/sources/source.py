"""Turn a stream into bytes, decompressing it within the limits on size."""

import bz2
import gzip
import io
import lzma
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from tarfile import TarError
from typing import Any
from zipfile import BadZipFile

from grundy.errors import GrundyError
from grundy.io.sources.origin import Origin
from grundy.system.limits import (
    EXPANSION_FROM_BYTES,
    MAX_BYTES,
    MAX_COMPRESSION_LAYERS,
    MAX_EXPANSION,
)
from grundy.system.machine import check_memory

STANDARD_INPUT = "standard input"
_MAGIC = {b"\x1f\x8b": gzip, b"\xfd7zXZ": lzma} | {b"BZh%d" % level: bz2 for level in range(1, 10)}
_BYTES_PER_STORED_BYTE = 3  # the text and the numbers in it
_CHUNK = 2**20
_SHORTEST_HEAD = 6


@dataclass
class Allowance:
    """What a file has used of the limits. The members of an archive share it."""

    size: int = 0  # on disk, if that is known
    stored_bytes: int = 0
    expanded_bytes: int = 0


class Source:
    """The decompressed bytes of a file or of a member of an `archive`, as they arrive."""

    def __init__(
        self, origin: Origin, stream: Any, size: int = 0, archive: "Source | None" = None
    ) -> None:
        self.origin = origin
        self._allowance: Allowance = archive._allowance if archive else Allowance(size)
        self._layers: int = archive._layers + 1 if archive else 0
        chunks = _chunks(stream) if archive else self._counted(_chunks(stream))
        while self._layers <= MAX_COMPRESSION_LAYERS:
            self.head, self._rest = self._peek(chunks), chunks
            module = next((m for magic, m in _MAGIC.items() if self.head.startswith(magic)), None)
            if module is None:
                return
            chunks = _chunks(module.open(io.BufferedReader(_Reader(self.chunks()))))
            self._layers += 1
        raise self.error(f"compressed more than the limit of {MAX_COMPRESSION_LAYERS} times over")

    def error(self, cause: object) -> GrundyError:
        return self.origin.error(None, cause)

    def chunks(self) -> Iterator[bytes]:
        """Yield all the bytes, `head` included. Only one pass is possible."""
        return self._guarded(_after(self.head, self._rest))

    def read(self) -> bytes:
        data, size = io.BytesIO(), self._allowance.size
        self.charge(0)
        check_memory(f"{self.origin.name}: reading it", _BYTES_PER_STORED_BYTE * size)
        for chunk in self.chunks():
            self.charge(len(chunk))
            data.write(chunk)
        return data.getvalue()

    def charge(self, expanded_bytes: int) -> None:
        """Count bytes against the limits on size and expansion."""
        used = self._allowance
        used.expanded_bytes += expanded_bytes
        if max(used.expanded_bytes, used.size) > MAX_BYTES:
            raise self.error(f"larger than the limit of {MAX_BYTES >> 30} GiB")
        if used.expanded_bytes > max(EXPANSION_FROM_BYTES, MAX_EXPANSION * used.stored_bytes):
            raise self.error(f"expands past the limit of {MAX_EXPANSION} times its size")

    def _counted(self, chunks: Iterator[bytes]) -> Iterator[bytes]:
        for chunk in chunks:
            self._allowance.stored_bytes += len(chunk)
            yield chunk

    def _peek(self, chunks: Iterator[bytes]) -> bytes:
        """Return enough bytes to tell the format by, but of a slow pipe no more than one line."""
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
        except (OSError, zlib.error, lzma.LZMAError, BadZipFile, TarError) as error:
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
