"""Where compiled kernels are kept.

Numba notices a change to a kernel's own file only, and would go on running a stale callee. So
each module gets a folder named by a hash of its source and of all that it imports from here.
"""

import hashlib
import os
import re
import tempfile
from functools import cache
from pathlib import Path

from numba.core import config

_SOURCE_ROOT = Path(__file__).parents[2]
_IMPORT = re.compile(rb"^from (grundy[\w.]*) import", re.MULTILINE)


def cache_folder(module: str) -> Path | None:
    """The folder for the kernels of `module`, or None if nowhere can be written."""
    root = _cache_root()
    checked = "-checked" if getattr(config, "BOUNDSCHECK", None) else ""
    return root and root / f"{_fingerprint(module)}{checked}"


@cache
def _fingerprint(module: str) -> str:
    path = _SOURCE_ROOT.joinpath(*module.split("."))
    source = (path / "__init__.py" if path.is_dir() else path.with_suffix(".py")).read_bytes()
    imported = "".join(_fingerprint(name.decode()) for name in _IMPORT.findall(source))
    return hashlib.sha256(source + imported.encode()).hexdigest()[:16]


@cache
def _cache_root() -> Path | None:
    user = os.getuid() if hasattr(os, "getuid") else 0
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111
    for parent in filter(None, (os.environ.get("NUMBA_CACHE_DIR"), home)):
        if _is_usable(Path(parent, "grundy")):
            return Path(parent, "grundy")
    try:
        shared = Path(tempfile.gettempdir(), f"grundy-{user}")
    except OSError:
        return None
    # Cached code is executed, so a folder that someone else put there will not do.
    return shared if _is_usable(shared) and shared.lstat().st_uid == user else None


def _is_usable(folder: Path) -> bool:
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False
    return True
