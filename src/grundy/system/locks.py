"""Lock files, so that processes can share a folder. The system frees a killed process's locks."""

from pathlib import Path

import filelock

from grundy.errors import warn
from grundy.system.files import PathLike

LockedError = filelock.Timeout
NO_LOCKS = OSError, NotImplementedError  # what a file system without locks raises


def file_lock(path: Path) -> filelock.BaseFileLock:
    """Return a lock that other users can take too. A soft lock would outlive a killed process."""
    return filelock.FileLock(path, mode=0o666, fallback_to_soft=False)


def warn_of_no_locks(folder: PathLike, error: Exception) -> None:
    cause = str(getattr(error, "strerror", None) or "no locks").lower()
    remark = f"cannot be locked ({cause}), so take care that no two commands overlap in it"
    warn(f"{folder}: {remark}", UserWarning)
