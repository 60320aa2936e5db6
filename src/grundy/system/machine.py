"""Find the cores and the memory that this process may use, often less than the machine has."""

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path, PurePosixPath

from grundy.errors import GrundyError

_ROOT = Path("/")
_ALWAYS_FREE = 2**26  # bytes; work that needs less is never checked
# The limit, the use, and the part of that in memory.stat which the kernel can take back.
_MEMORY_FILES = [
    ("memory.max", "memory.current", "file"),
    ("memory.limit_in_bytes", "memory.usage_in_bytes", "total_cache"),
]


def available_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return math.ceil(min(cores or 1, _cpu_quota(_ROOT)))


def available_memory() -> int:
    """Return the bytes that can still be allocated, within control groups and ulimit."""
    import psutil

    free = [psutil.virtual_memory().available, *_free_in_groups(_ROOT), free_under_ulimit()]
    return max(0, int(min(free)))


def free_under_ulimit() -> float:
    """Return the bytes of address space that `ulimit -v` and `-d` leave, or infinity."""
    free = math.inf
    with suppress(ImportError):  # Windows has no such limits
        import resource

        for kind, field in ((resource.RLIMIT_AS, "vms"), (resource.RLIMIT_DATA, "data")):
            if (limit := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
                import psutil

                free = min(free, limit - getattr(psutil.Process().memory_info(), field, 0))
    return free


def check_memory(what: str, needed: float, remedy: str = "allow it more memory") -> None:
    """Refuse work that needs more bytes than there are."""
    if needed > _ALWAYS_FREE and needed > (available := available_memory()):
        raise GrundyError(
            f"{what} needs about {needed / 1e9:,.1f} GB of memory "
            f"and {available / 1e9:,.1f} GB are free: {remedy}"
        )


@cache
def _cpu_quota(root: Path) -> float:
    """Return the cores that control groups allow. Their versions 1 and 2 use different files."""
    quota = math.inf
    for folder in _groups(root, "cpu"):
        for names in (["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"]):
            with suppress(OSError, ValueError, ZeroDivisionError):  # also "max", for no limit
                share, period = map(int, " ".join((folder / n).read_text() for n in names).split())
                if share > 0:
                    quota = min(quota, share / period)
    return quota


def _free_in_groups(root: Path) -> Iterator[int]:
    for folder in _groups(root, "memory"):
        for limit_file, use_file, cached in _MEMORY_FILES:
            with suppress(OSError, ValueError):
                limit, used = int((folder / limit_file).read_text()), 0
                with suppress(OSError, ValueError):
                    figures = dict(
                        map(str.split, (folder / "memory.stat").read_text().splitlines())
                    )
                    used = int((folder / use_file).read_text()) - int(figures.get(cached, 0))
                yield limit - max(used, 0)


def _groups(root: Path, controller: str) -> set[Path]:
    """Return the folders of this process's control groups, and of all groups above them."""
    paths = {}
    for line in _lines(root / "proc/self/cgroup"):
        _, controllers, path = [*line.split(":", 2), "", ""][:3]
        if not controllers or controller in controllers.split(","):
            paths["cgroup" if controllers else "cgroup2"] = PurePosixPath(path)
    mounts = [("cgroup2", "/", "/sys/fs/cgroup"), ("cgroup", "/", f"/sys/fs/cgroup/{controller}")]
    for line in _lines(root / "proc/self/mountinfo"):
        place, _, source = (part.split() for part in line.partition(" - "))
        if len(place) < 5 or not source:
            continue
        if source[0] == "cgroup2" or controller in source[-1].split(","):
            mounts.append((source[0], place[3], place[4]))
    folders = set()
    for kind, top, mount in mounts:
        own = paths.get(kind, PurePosixPath(top))
        # A container sees its own group at the top of the mount.
        inner = own.relative_to(top) if own.is_relative_to(top) else PurePosixPath()
        folders |= {root / mount.lstrip("/") / part for part in (inner, *inner.parents)}
    return folders


def _lines(path: Path) -> list[str]:
    try:
        return path.read_text(errors="replace").splitlines()
    except OSError:
        return []
