"""Choose the folders that keep compiled kernels, and read and write files in them.

Cached code is executed, so a file or a folder that another user can write is never used.
"""

import logging
import os
import stat
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path

from grundy.system.files import replacing


def is_trusted(status: os.stat_result) -> bool:
    """Return whether only this user and the administrator can change a file."""
    if not hasattr(os, "geteuid"):
        return True
    return status.st_uid in (0, os.geteuid()) and not status.st_mode & (stat.S_IWGRP | stat.S_IWOTH)


@cache
def cache_roots() -> list[Path]:
    """Return the folders to load from, up to the first that can be written.

    A container image may have prepared one that is read-only.
    """
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111
    parents = filter(None, (os.environ.get("NUMBA_CACHE_DIR"), home))
    folders = [Path(parent, "grundy").absolute() for parent in parents]
    with suppress(OSError):
        user = os.geteuid() if hasattr(os, "geteuid") else 0
        folders.append(Path(tempfile.gettempdir(), f"grundy-{user}"))
    roots = []
    for folder in folders:
        with suppress(OSError):
            folder.mkdir(mode=0o755, parents=True, exist_ok=True)
            if not is_trusted(folder.stat()) or folder.lstat().st_uid != folder.stat().st_uid:
                remark = "%s: not used for compiled code, since other users can write to it"
                logging.getLogger("grundy").warning(remark, folder)
                continue
            roots.append(folder)
            tempfile.TemporaryFile(dir=folder).close()
            break
    return roots


def can_keep_code() -> bool:
    return bool(cache_roots()) and os.access(cache_roots()[-1], os.W_OK)


@cache
def private_folder(name: str) -> Path | None:
    """Return a folder in the cache that no other user can enter, or None.

    Numba's own cache loads what it finds, and the umask may leave its files open to all.
    """
    if not can_keep_code():
        return None
    folder = cache_roots()[-1] / name
    with suppress(OSError):
        folder.mkdir(mode=0o700, exist_ok=True)
        status = folder.lstat()
        if is_trusted(status) and not (os.name == "posix" and status.st_mode & 0o077):
            return folder
        remark = "%s: not used for compiled code, since other users can enter it"
        logging.getLogger("grundy").warning(remark, folder)
    return None


def load_file(name: Path, length: int = -1) -> bytes | None:
    """Return the content of `name`, or its first `length` bytes, from the first root with it."""
    for root in cache_roots():
        with suppress(OSError), (root / name).open("rb") as file:
            folders = (root / folder for folder in name.parents)
            if is_trusted(os.fstat(file.fileno())) and all(is_trusted(f.stat()) for f in folders):
                return file.read(length)
    return None


def save_file(name: Path, content: bytes) -> None:
    """Write a file to the cache so that it appears whole, or raise `OSError`."""
    if not cache_roots():
        raise OSError(0, "no folder can be written")
    root = cache_roots()[-1]
    for folder in (root / folder for folder in reversed(name.parents)):
        folder.mkdir(mode=0o755, parents=True, exist_ok=True)
        if not is_trusted(folder.stat()):
            raise OSError(0, f"other users can write to {folder}")
    with replacing(root / name, 0o644) as file:
        file.write(content)
