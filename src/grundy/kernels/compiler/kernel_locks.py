"""Let processes share the compiling: the first that needs a kernel locks it.

A lock only saves time. Our own cache is safe without it, so whatever goes wrong here is ignored.
"""

import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from grundy.kernels.compiler.cache_folders import cache_roots, load_file

_PATIENCE = 30  # seconds, after which a process that was suspended holds up the others no longer


class LockedError(Exception):
    """Another process is compiling this kernel."""


class KernelLocks:
    """The locks of this process. Only the thread that has paused the clock may use them."""

    def __init__(self) -> None:
        self.has_other_work = False  # if so, a locked kernel raises and is not waited for
        self._depth = 0

    @contextmanager
    def on(self, name: Path) -> Iterator[None]:
        with ExitStack() as stack:
            if cache_roots() and load_file(name, 0) is None:
                self._take(cache_roots()[-1] / f"{'-'.join(name.parts)}.lock", stack)
            self._depth += 1
            try:
                yield
            finally:
                self._depth -= 1

    def _take(self, path: Path, stack: ExitStack) -> None:
        gives_way = self.has_other_work and not self._depth
        deadline = time.monotonic() + _PATIENCE
        with suppress(OSError):
            file = stack.enter_context(path.open("ab"))  # closing it releases the lock
            while not _try_lock(file.fileno()):
                if gives_way:
                    raise LockedError
                if time.monotonic() > deadline:
                    return
                time.sleep(0.02)
            stack.callback(_remove, path)


def _try_lock(descriptor: int) -> bool:
    """Lock a file unless another process has.

    filelock would not do: during a fork it stops its users, and a fork waits for the compiler.
    """
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    return True


def _remove(path: Path) -> None:
    with suppress(OSError):
        path.unlink()


kernel_locks = KernelLocks()
