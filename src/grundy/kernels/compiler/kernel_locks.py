"""Let processes share the compiling: the first that needs a kernel locks it.

A lock only saves time. Our own cache is safe without it, so whatever goes wrong here is ignored.
"""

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
        from filelock import FileLock, Timeout

        gives_way = self.has_other_work and not self._depth
        try:
            stack.enter_context(FileLock(path).acquire(0 if gives_way else _PATIENCE, 0.02))
        except Timeout:
            if gives_way:
                raise LockedError from None
        except (OSError, NotImplementedError):
            pass
        else:
            stack.callback(_remove, path)


def _remove(path: Path) -> None:
    with suppress(OSError):
        path.unlink()


kernel_locks = KernelLocks()
