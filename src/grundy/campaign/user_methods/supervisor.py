"""Supervise a user's program, and kill all that it has started when the run ends.

It wakes when its standard input closes, which also happens if the campaign is killed. On standard
error it reports, in lines of JSON. It keeps only the end of the program's own standard error.
"""

import ctypes
import json
import os
import shutil
import signal
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import IO

import psutil

ERRORS = "errors"  # the file
_KEPT_BYTES = 2000
_PR_SET_CHILD_SUBREAPER = 36


def supervise(folder: str, *words: str) -> None:
    # A handler, unlike an ignored signal, is not passed on to the program.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.default_int_handler)
    if sys.platform == "linux":  # orphans then come to us, however they have left their group
        ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
    started, program = time.perf_counter(), None
    try:
        program = subprocess.Popen(
            words,
            stdin=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            bufsize=0,
            process_group=0 if os.name == "posix" else None,
        )
        _report(started=started)
        threading.Thread(target=_watch, args=(program, Path(folder, ERRORS)), daemon=True).start()
        os.close(1)  # so that the output ends with the program's
        sys.stdin.buffer.read()
    except (OSError, ValueError) as error:
        _report(cause=str(getattr(error, "strerror", error)).lower())
    finally:
        _kill_all(program)
        shutil.rmtree(folder, ignore_errors=True)
        os._exit(0)


def _report(**facts: object) -> None:
    print(json.dumps(facts), file=sys.stderr, flush=True)


def _watch(program: "subprocess.Popen[bytes]", path: Path) -> None:
    keeper = threading.Thread(target=_keep_end, args=(program.stderr, path), daemon=True)
    keeper.start()
    status = program.wait()
    keeper.join(0.2)  # its children may hold the pipe open
    _report(status=status)


def _keep_end(errors: IO[bytes], path: Path) -> None:
    end = b""
    with path.open("wb", buffering=0) as file:
        while chunk := errors.read(2**16):
            end = (end + chunk)[-_KEPT_BYTES:]
            file.seek(0)
            file.write(end)


def _kill_all(program: "subprocess.Popen[bytes] | None") -> None:
    """Kill all descendants until none is left, since one may start another before it dies."""
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_IGN)
    descendants = _living_descendants()  # before the group, whose end would orphan some
    if program and hasattr(os, "killpg"):
        with suppress(OSError):
            os.killpg(program.pid, signal.SIGKILL)
    deadline = time.monotonic() + 5  # for one that we may not kill
    while descendants and time.monotonic() < deadline:
        for descendant in descendants:
            with suppress(psutil.Error):
                descendant.kill()
        descendants = _living_descendants()


def _living_descendants() -> list[psutil.Process]:
    living = []
    for descendant in psutil.Process().children(recursive=True):
        with suppress(psutil.Error):
            if descendant.status() != psutil.STATUS_ZOMBIE:
                living.append(descendant)
    return living
