"""Processes that compile ahead of this one. Numba itself compiles on one core."""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress

from grundy.kernels.cache_folders import can_keep_code
from grundy.kernels.compilation import compilation
from grundy.machine import available_memory
from grundy.solver.rehearsal import Scene, play_all

_MOST_HELPERS = 7  # the longest kernel takes about as long as an eighth of all
_BYTES_PER_HELPER = 2**29
_START = (
    "import signal, sys; signal.signal(signal.SIGINT, signal.SIG_IGN); sys.path[:] = sys.argv[1:]; "
    "from grundy.solver.helpers import serve; serve()"
)


@contextmanager
def helped(cores: int, scenes: Callable[[], list[Scene]]) -> Iterator[None]:
    """If a kernel is missing from the cache, the other cores play these scenes."""
    with closing(_Helpers(cores, scenes)) as helpers, compilation.watched_by(helpers.start):
        yield


class _Helpers:
    """They only fill the cache, so one that fails or cannot start costs nothing but time."""

    def __init__(self, cores: int, scenes: Callable[[], list[Scene]]) -> None:
        self._count, self._scenes = min(cores - 1, _MOST_HELPERS), scenes
        self._processes: list[subprocess.Popen[bytes]] = []

    def start(self, _module: str) -> None:
        """Only the first call counts."""
        count, self._count = self._count, 0
        can_start = sys.executable and not getattr(sys, "frozen", False)
        if not (count > 0 and can_start and can_keep_code() and (scenes := self._scenes())):
            return
        message = pickle.dumps(scenes)
        command = [sys.executable, "-P", "-c", _START, *map(str, sys.path)]
        quiet = subprocess.DEVNULL
        for _ in range(min(count, available_memory() // _BYTES_PER_HELPER - 1)):
            with suppress(OSError):
                process = subprocess.Popen(
                    command, stdin=subprocess.PIPE, stdout=quiet, stderr=quiet
                )
                self._processes.append(process)
                threading.Thread(target=_brief, args=(process, message), daemon=True).start()

    def close(self) -> None:
        self._count = 0
        for process in self._processes:
            with suppress(OSError), process:
                process.kill()


def _brief(process: "subprocess.Popen[bytes]", message: bytes) -> None:
    """On a thread, since the helper reads only after its imports."""
    assert process.stdin
    with suppress(OSError, ValueError):
        process.stdin.write(message)
        process.stdin.flush()


def serve() -> None:
    scenes = pickle.load(sys.stdin.buffer)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    play_all(scenes)
    os._exit(0)


def _end_with_parent() -> None:
    sys.stdin.buffer.read()
    os._exit(0)
