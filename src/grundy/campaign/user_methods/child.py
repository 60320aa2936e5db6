"""Run a user's program so that its lines can be read as they come, and it never outlives us."""

import io
import json
import os
import queue
import re
import signal
import subprocess
import threading
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import Future, wait
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import IO, Any

from grundy.campaign.user_methods.supervisor import ERRORS, supervise
from grundy.errors import GrundyError
from grundy.system.children import child_command

_ESCAPES = re.compile(rb"\x1b\[[0-9;?]*[A-Za-z]")  # programs color what they print to a terminal
_POLL_SECONDS = 0.02


class _Output(io.FileIO):
    def readinto(self, buffer: Any) -> int:
        """Read as a file does.

        A terminal ends with an error, which counts as the end of the file.
        """
        try:
            return super().readinto(buffer) or 0
        except OSError:
            return 0


class Program:
    """A user's program that is running."""

    def __init__(self, started: float, errors: Path) -> None:
        self.started, self._errors = started, errors
        self.has_ended = self.is_closed = False
        self._status: Future[int] = Future()
        self._lines = queue.Queue[tuple[float, bytes]](64)

    def await_status(self, reports: IO[bytes], their_end: int) -> None:
        """Wait for the program's exit status on a thread, and then close its end of the output.

        A killed supervisor counts as SIGTERM.
        """
        with reports:
            status = _next_report(reports).get("status", -signal.SIGTERM)
        _close_when_read(their_end)
        self._status.set_result(status)

    def read(self, output: IO[bytes], longest: int) -> None:
        """Queue each line of the output with the time at which it came. This runs on a thread."""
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
        """Return the next line with the time at which it came, or None at the deadline or end."""
        is_quiet = False
        while True:
            had_exited = self._status.done()
            with suppress(queue.Empty):
                came, line = self._lines.get(timeout=_POLL_SECONDS)
                if line:
                    return (came, _ESCAPES.sub(b"", line)) if came <= deadline else None
                is_quiet = True
                wait([self._status], _POLL_SECONDS)
                continue
            # Its own children may hold the output open, so its end is not waited for.
            if had_exited and is_quiet:
                self.has_ended = True
                return None
            is_quiet |= had_exited
            if time.perf_counter() > deadline and not had_exited:
                return None

    def check_status(self) -> None:
        if self._status.done() and (status := self._status.result()):
            name = signal.strsignal(-status) if status < 0 else None
            ending = (
                f"it was ended by a signal ({name})" if name else f"it ended with status {status}"
            )
            raise GrundyError(": ".join(filter(None, (ending, self.last_words()))))

    def last_words(self) -> str:
        end = self._errors.read_bytes() if self._errors.exists() else b""
        lines = _ESCAPES.sub(b"", end).decode(errors="replace").strip().splitlines()
        return lines[-1][:300] if lines else ""


@contextmanager
def running(words: Sequence[str], folder: Path, longest_line: int) -> Iterator[Program]:
    with ExitStack() as stack:
        ours, theirs = _channel()
        output = io.BufferedReader(_Output(ours))
        try:
            # In a session of its own, the signals that end us do not reach it.
            supervisor = subprocess.Popen(
                child_command(supervise, str(folder), *words),
                stdin=subprocess.PIPE,
                stdout=theirs,
                stderr=subprocess.PIPE,
                start_new_session=True,
            )
            assert supervisor.stdin and supervisor.stderr
            stack.callback(supervisor.wait)
            stack.callback(supervisor.stdin.close)
            report = _next_report(supervisor.stderr)
        except (OSError, ValueError) as error:
            report = {"cause": str(getattr(error, "strerror", error)).lower()}
        if "started" not in report:
            os.close(theirs)
            output.close()
            raise GrundyError(f"{words[0]} cannot be started: {report.get('cause', 'unknown')}")
        child = Program(report["started"], folder / ERRORS)
        stack.callback(setattr, child, "is_closed", True)
        reports = supervisor.stderr
        threading.Thread(target=child.await_status, args=(reports, theirs), daemon=True).start()
        threading.Thread(target=child.read, args=(output, longest_line), daemon=True).start()
        yield child


def _next_report(reports: IO[bytes]) -> dict[str, Any]:
    """Return the supervisor's next report, skipping any warning that Python has printed."""
    return next((json.loads(line) for line in reports if line.startswith(b"{")), {})


def _close_when_read(descriptor: int) -> None:
    """Close the program's end of a channel. On macOS that would discard what is not yet read."""
    if os.name == "posix" and os.isatty(descriptor):
        import termios

        with suppress(termios.error):
            termios.tcdrain(descriptor)
    os.close(descriptor)


def _channel() -> tuple[int, int]:
    """Return a terminal, or else a pipe. Into a pipe, C and Python hold their lines back."""
    with suppress(ImportError, OSError):
        import tty

        ours, theirs = os.openpty()
        tty.setraw(theirs)
        return ours, theirs
    return os.pipe()
