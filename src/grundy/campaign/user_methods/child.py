"""A process whose lines we read as they come, and which never outlives us."""

import io
import os
import queue
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import IO, Any

from grundy.errors import GrundyError

# It leads the child's process group, and wakes when we close its pipe or are killed.
_GUARD = (
    "import os, shutil, sys; sys.stdin.read(); "
    "shutil.rmtree(sys.argv[1], ignore_errors=True); os.killpg(0, 9)"
)
_POLL_SECONDS = 0.02


class _Output(io.FileIO):
    def readinto(self, buffer: Any) -> int:
        """A terminal ends with an error, which would lose a last line without a newline."""
        try:
            return super().readinto(buffer) or 0
        except OSError:
            return 0


class Child:
    def __init__(self, process: "subprocess.Popen[bytes]", errors: Path) -> None:
        self._process, self._errors = process, errors
        self.started, self.has_ended, self.is_closed = time.perf_counter(), False, False
        self._lines = queue.Queue[tuple[float, bytes]](64)

    def read(self, output: IO[bytes], longest: int) -> None:
        """On a thread, which notes when each line came."""
        with output:
            line = b"\n"
            while line and not self.is_closed:
                line = output.readline(longest)
                item = time.perf_counter(), line
                while not self.is_closed:
                    with suppress(queue.Full):
                        self._lines.put(item, timeout=_POLL_SECONDS)
                        break

    def next_line(self, deadline: float) -> tuple[float, bytes] | None:
        """With its time. None at the deadline, or once the process `has_ended`."""
        is_quiet = False
        while True:
            had_exited = self._process.poll() is not None
            with suppress(queue.Empty):
                came, line = self._lines.get(timeout=_POLL_SECONDS)
                if line:
                    return (came, line) if came <= deadline else None
                is_quiet = True
                with suppress(subprocess.TimeoutExpired):
                    self._process.wait(_POLL_SECONDS)
                continue
            # Its own children may hold the output open, so its end is not waited for.
            if had_exited and is_quiet:
                self.has_ended = True
                return None
            is_quiet |= had_exited
            if time.perf_counter() > deadline and not had_exited:
                return None

    def check_status(self) -> None:
        if status := self._process.returncode:
            name = signal.strsignal(-status) if status < 0 else None
            ending = (
                f"it was ended by a signal ({name})" if name else f"it ended with status {status}"
            )
            raise GrundyError(": ".join(filter(None, (ending, self.last_words()))))

    def last_words(self) -> str:
        with self._errors.open("rb") as file:
            file.seek(max(0, file.seek(0, os.SEEK_END) - 2000))
            lines = file.read().decode(errors="replace").strip().splitlines()
        return lines[-1][:300] if lines else ""


@contextmanager
def running(words: Sequence[str], folder: Path, longest_line: int) -> Iterator[Child]:
    with ExitStack() as stack:
        group: dict[str, Any] = {}
        if os.name == "posix":
            command = [sys.executable, "-I", "-S", "-c", _GUARD, str(folder)]
            guard = stack.enter_context(
                subprocess.Popen(command, stdin=subprocess.PIPE, process_group=0)
            )
            stack.callback(os.killpg, guard.pid, signal.SIGKILL)
            group["process_group"] = guard.pid
        ours, theirs = _channel()
        output, errors = io.BufferedReader(_Output(ours)), folder / "errors"
        try:
            with errors.open("wb") as file:
                process = subprocess.Popen(
                    words, stdin=subprocess.DEVNULL, stdout=theirs, stderr=file, **group
                )
        except (OSError, ValueError) as error:
            output.close()
            cause = str(getattr(error, "strerror", error)).lower()
            raise GrundyError(f"{words[0]} cannot be started: {cause}") from None
        finally:
            os.close(theirs)
        stack.callback(_kill_with_descendants, process)
        child = Child(process, errors)
        stack.callback(setattr, child, "is_closed", True)
        threading.Thread(target=child.read, args=(output, longest_line), daemon=True).start()
        yield child


def _channel() -> tuple[int, int]:
    """A terminal if there is one: into a pipe, C and Python would hold their lines back."""
    with suppress(ImportError, OSError):
        import tty

        ours, theirs = os.openpty()
        tty.setraw(theirs)
        return ours, theirs
    return os.pipe()


def _kill_with_descendants(process: "subprocess.Popen[bytes]") -> None:
    """Also those that have left its group."""
    import psutil

    if process.poll() is None:
        with suppress(psutil.Error):
            for descendant in psutil.Process(process.pid).children(recursive=True):
                with suppress(psutil.Error):
                    descendant.kill()
    process.kill()
    process.wait()
