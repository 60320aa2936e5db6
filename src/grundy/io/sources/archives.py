"""Read the files of a zip or tar archive, in memory and within the limits of the whole."""

import io
import re
import tarfile
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import PurePosixPath
from typing import IO, NamedTuple

from grundy.errors import GrundyError, excerpt
from grundy.io.sources.origin import Origin
from grundy.io.sources.source import Source
from grundy.system.limits import MAX_ARCHIVE_MEMBERS

_ZIP_MAGIC = b"PK\x03\x04", b"PK\x05\x06"
_HIDDEN = re.compile(r"(^|/)(\.[^/.]|__MACOSX/)")


class Member(NamedTuple):
    path: PurePosixPath
    open: Callable[[], IO[bytes]]


class Archive(NamedTuple):
    source: Source
    data: bytes
    members: list[Member]

    def open(self, member: Member, part: str | None = None) -> Source:
        outer = self.source.origin
        with _damage_named(self.source):
            stream = member.open()
        origin = Origin(f"{outer.name}, {member.path}", outer.hints._replace(part=part))
        return Source(origin, stream, archive=self.source)


def is_archive(head: bytes) -> bool:
    return head.startswith(_ZIP_MAGIC) or head[257:263] in (b"ustar\0", b"ustar ")


def open_archive(source: Source) -> Archive:
    data, members = source.read(), []
    list_members = _zip_members if data.startswith(_ZIP_MAGIC) else _tar_members
    with _damage_named(source):
        for count, member in enumerate(list_members(source, data), 1):
            if count > MAX_ARCHIVE_MEMBERS:
                raise source.error(f"has more files than the limit of {MAX_ARCHIVE_MEMBERS:,}")
            if not _HIDDEN.search(str(member.path)) or member.path.suffix == ".rels":
                members.append(member)
    return Archive(source, data, members)


def _zip_members(source: Source, data: bytes) -> Iterator[Member]:
    archive = zipfile.ZipFile(io.BytesIO(data))
    for entry in archive.infolist():
        if entry.flag_bits & 1:
            raise source.error("this zip archive is encrypted: unpack it first")
        # Python cannot expand the other methods a piece at a time, so no limit would hold.
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise source.error(f"{excerpt(entry.filename)} is not deflated: unpack the zip first")
        if not entry.is_dir():
            yield Member(PurePosixPath(entry.filename), partial(archive.open, entry))


def _tar_members(source: Source, data: bytes) -> Iterator[Member]:
    archive = tarfile.TarFile(fileobj=io.BytesIO(data))
    for entry in archive:
        if entry.isfile() and (stream := archive.extractfile(entry)):
            yield Member(PurePosixPath(entry.name), partial(_rewound, stream))
    # Python takes a damaged header after the first for the end.
    if data[archive.offset :].strip(b"\0") or archive.offset >= len(data):
        raise source.error("this tar archive is damaged or cut off")


def _rewound(stream: IO[bytes]) -> IO[bytes]:
    stream.seek(0)
    return stream


@contextmanager
def _damage_named(source: Source) -> Iterator[None]:
    try:
        yield
    except GrundyError:
        raise
    except Exception:  # the two libraries raise a dozen kinds on damaged headers
        kind = "zip" if source.head.startswith(_ZIP_MAGIC) else "tar"
        raise source.error(f"this {kind} archive is damaged or cut off") from None
