"""Run a function of this package in a new Python process."""

import importlib
import os
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import IO, Any


def child_command(function: Callable[..., None], *arguments: str) -> list[str]:
    """Return the command line that calls a function with these arguments.

    The process finds the modules that we find, and starts out ignoring Ctrl-C.
    """
    end = 1 + len(arguments)
    code = (
        "import signal, sys; signal.signal(signal.SIGINT, signal.SIG_IGN); "
        f"arguments, sys.path[:] = sys.argv[1:{end}], sys.argv[{end}:]; "
        f"from {function.__module__} import {function.__name__} as function; function(*arguments)"
    )
    return [sys.executable, "-P", "-c", code, *arguments, *map(str, sys.path)]


class ChildEndedError(Exception):
    """The child process has ended, so no message will come from it."""


class Child:
    """A process that runs `serve(parent)`, exchanges messages with us, and ends when we do."""

    def __init__(self, serve: Callable[["Parent"], None], is_quiet: bool = False) -> None:
        self.process = subprocess.Popen(
            child_command(run_child, serve.__module__, serve.__name__),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL if is_quiet else None,
        )
        self._sending = threading.Lock()

    def send(self, message: object) -> None:
        """Send a message. If the child has ended, it is `receive` that says so."""
        assert self.process.stdin
        data = pickle.dumps(message)
        with self._sending, suppress(OSError, ValueError):
            self.process.stdin.write(data)
            self.process.stdin.flush()

    def receive(self) -> Any:
        """Wait for the child's next message and return it."""
        assert self.process.stdout
        try:
            return pickle.load(self.process.stdout)
        except (OSError, ValueError, EOFError, pickle.UnpicklingError):
            raise ChildEndedError from None

    def is_alive(self) -> bool:
        return self.process.poll() is None

    def kill(self) -> None:
        """Kill the process, which wakes any thread that waits in `receive`."""
        self.process.kill()

    def close(self) -> int:
        """Kill the process, free its pipes, and return its exit status."""
        with suppress(OSError), self.process:
            self.kill()
        return self.process.wait()


class Parent:
    """A child's view of the process that started it. When that ends, the child exits at once."""

    def __init__(self) -> None:
        self._requests, self._answers = take_pipes()
        self._messages, self._sending = queue.SimpleQueue[Any](), threading.Lock()
        threading.Thread(target=self._listen, daemon=True).start()

    def _listen(self) -> None:
        try:
            while True:
                self._messages.put(pickle.load(self._requests))
        finally:
            os._exit(1)

    def receive(self) -> Any:
        """Wait for the parent's next message and return it."""
        return self._messages.get()

    def send(self, message: object) -> None:
        data = pickle.dumps(message)
        with self._sending:
            self._answers.write(data)
            self._answers.flush()


def run_child(module: str, function: str) -> None:
    """Serve the parent with this function, and then exit. A `Child` starts here."""
    serve = getattr(importlib.import_module(module), function)
    serve(Parent())
    os._exit(0)


def take_pipes() -> tuple[IO[bytes], IO[bytes]]:
    """Return standard input and output as private pipes, and point the usual streams elsewhere.

    What a library prints then goes to standard error. And on Windows, loading SciPy hangs while a
    thread waits for a pipe on standard input (github.com/numpy/numpy/issues/24290).
    """
    pipes = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    with open(os.devnull, "rb") as nothing:  # noqa: PTH123
        os.dup2(nothing.fileno(), 0)
    os.dup2(2, 1)
    return pipes
