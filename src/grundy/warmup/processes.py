"""Compile ahead in other processes, since Numba itself compiles on one core."""

import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager, suppress

from grundy.kernels.compiler.cache_folders import can_keep_code
from grundy.kernels.compiler.events import (
    watching_compiler,
)
from grundy.kernels.compiler.kernel_locks import LockedError, kernel_locks
from grundy.system.children import Child, Parent
from grundy.system.machine import available_memory

Job = Callable[[], object]  # runs some kernels for a moment
Plan = Callable[[], list[Job]]

_MOST_PROCESSES = 7  # the longest kernel takes about as long as an eighth of all
_BYTES_PER_PROCESS = 2**29
_RETRY_SECONDS = 0.02


@contextmanager
def with_other_cores(cores: int, plan: Plan | None) -> Iterator[None]:
    """Have the other cores run a plan's jobs, as soon as a kernel is missing from the cache."""
    with closing(_Processes(cores, plan)) as processes, watching_compiler(processes.start):
        yield


class _Processes:
    """Processes that only fill the cache, so that one which fails costs nothing but time."""

    def __init__(self, cores: int, plan: Plan | None) -> None:
        self._count, self._plan = min(cores - 1, _MOST_PROCESSES), plan
        self._children: list[Child] = []

    def start(self, _module: str) -> None:
        """Start the processes. Only the first call does anything."""
        count, self._count = self._count, 0
        can_start = sys.executable and not getattr(sys, "frozen", False)
        if not (count > 0 and self._plan and can_start and can_keep_code()):
            return
        for _ in range(min(count, available_memory() // _BYTES_PER_PROCESS - 1)):
            with suppress(OSError):
                self._children.append(child := Child(serve, is_quiet=True))
                # The child reads only after its imports, and we must not wait for those.
                threading.Thread(target=child.send, args=(self._plan,), daemon=True).start()

    def close(self) -> None:
        self._count = 0
        for child in self._children:
            child.close()


def run_all(jobs: Iterable[Job]) -> None:
    """Run each job. One whose kernel another process is compiling is put off until later."""
    left, kernel_locks.has_other_work = list(jobs), True
    try:
        while left:
            for job in left.copy():
                with suppress(LockedError):
                    job()
                    left.remove(job)
            if left:
                time.sleep(_RETRY_SECONDS)
    finally:
        kernel_locks.has_other_work = False


def serve(parent: Parent) -> None:
    """Run the jobs of the plan that the parent sends."""
    plan: Plan = parent.receive()
    run_all(plan())
