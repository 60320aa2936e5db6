"""Processes that compile ahead of this one. Numba itself compiles on one core."""

import os
import pickle
import subprocess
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
from grundy.system.children import child_command, take_pipes
from grundy.system.machine import available_memory

Job = Callable[[], object]  # runs some kernels for a moment
Plan = Callable[[], list[Job]]

_MOST_PROCESSES = 7  # the longest kernel takes about as long as an eighth of all
_BYTES_PER_PROCESS = 2**29
_RETRY_SECONDS = 0.02


@contextmanager
def with_other_cores(cores: int, plan: Plan | None) -> Iterator[None]:
    """If a kernel is missing from the cache, the other cores run the jobs of the plan."""
    with closing(_Processes(cores, plan)) as processes, watching_compiler(processes.start):
        yield


class _Processes:
    """They only fill the cache, so one that fails or cannot start costs nothing but time."""

    def __init__(self, cores: int, plan: Plan | None) -> None:
        self._count, self._plan = min(cores - 1, _MOST_PROCESSES), plan
        self._processes: list[subprocess.Popen[bytes]] = []

    def start(self, _module: str) -> None:
        """Only the first call counts."""
        count, self._count = self._count, 0
        can_start = sys.executable and not getattr(sys, "frozen", False)
        if not (count > 0 and self._plan and can_start and can_keep_code()):
            return
        message = pickle.dumps(self._plan)
        command, quiet = child_command(serve), subprocess.DEVNULL
        for _ in range(min(count, available_memory() // _BYTES_PER_PROCESS - 1)):
            with suppress(OSError):
                process = subprocess.Popen(
                    command, stdin=subprocess.PIPE, stdout=quiet, stderr=quiet
                )
                self._processes.append(process)
                threading.Thread(target=_send, args=(process, message), daemon=True).start()

    def close(self) -> None:
        self._count = 0
        for process in self._processes:
            with suppress(OSError), process:
                process.kill()


def _send(process: "subprocess.Popen[bytes]", message: bytes) -> None:
    """On a thread, since the process reads only after its imports."""
    assert process.stdin
    with suppress(OSError, ValueError):
        process.stdin.write(message)
        process.stdin.flush()


def run_all(jobs: Iterable[Job]) -> None:
    """A job whose kernel another process is compiling is taken up again later."""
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


def serve() -> None:
    from_parent, _ = take_pipes()
    plan = pickle.load(from_parent)

    def end_with_parent() -> None:
        from_parent.read()
        os._exit(0)

    threading.Thread(target=end_with_parent, daemon=True).start()
    run_all(plan())
    os._exit(0)
