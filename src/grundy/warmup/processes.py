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
from grundy.kernels.compiler.claims import TakenError, claims
from grundy.kernels.compiler.compilation import compilation
from grundy.system.children import child_command
from grundy.system.machine import available_memory

Scene = Callable[[], object]  # runs some kernels for a moment
Script = Callable[[], list[Scene]]

_MOST_HELPERS = 7  # the longest kernel takes about as long as an eighth of all
_BYTES_PER_HELPER = 2**29


@contextmanager
def helped(cores: int, script: Script | None) -> Iterator[None]:
    """If a kernel is missing from the cache, the other cores play the scenes of the script."""
    with closing(_Helpers(cores, script)) as helpers, compilation.watched_by(helpers.start):
        yield


class _Helpers:
    """They only fill the cache, so one that fails or cannot start costs nothing but time."""

    def __init__(self, cores: int, script: Script | None) -> None:
        self._count, self._script = min(cores - 1, _MOST_HELPERS), script
        self._processes: list[subprocess.Popen[bytes]] = []

    def start(self, _module: str) -> None:
        """Only the first call counts."""
        count, self._count = self._count, 0
        can_start = sys.executable and not getattr(sys, "frozen", False)
        if not (count > 0 and self._script and can_start and can_keep_code()):
            return
        message = pickle.dumps(self._script)
        command, quiet = child_command(serve), subprocess.DEVNULL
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


def play_all(scenes: Iterable[Scene]) -> None:
    """A scene whose kernel another process is compiling is taken up again later."""
    left, claims.has_other_work = list(scenes), True
    try:
        while left:
            for scene in left.copy():
                with suppress(TakenError):
                    scene()
                    left.remove(scene)
            time.sleep(0.02 * bool(left))
    finally:
        claims.has_other_work = False


def serve() -> None:
    script = pickle.load(sys.stdin.buffer)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    play_all(script())
    os._exit(0)


def _end_with_parent() -> None:
    sys.stdin.buffer.read()
    os._exit(0)
