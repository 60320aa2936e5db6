"""Start a function of this package in a new Python process."""

import os
import sys
from collections.abc import Callable
from typing import IO


def child_command(function: Callable[..., None], *arguments: str) -> list[str]:
    """The child finds the modules that we find, and starts out leaving Ctrl-C to us."""
    end = 1 + len(arguments)
    code = (
        "import signal, sys; signal.signal(signal.SIGINT, signal.SIG_IGN); "
        f"arguments, sys.path[:] = sys.argv[1:{end}], sys.argv[{end}:]; "
        f"from {function.__module__} import {function.__name__} as function; function(*arguments)"
    )
    return [sys.executable, "-P", "-c", code, *arguments, *map(str, sys.path)]


def take_pipes() -> tuple[IO[bytes], IO[bytes]]:
    """In a child: standard input and output for itself alone, to talk to its parent.

    What a library prints then goes to standard error. And on Windows, loading SciPy hangs while a
    thread waits for a pipe on standard input (github.com/numpy/numpy/issues/24290).
    """
    pipes = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    with open(os.devnull, "rb") as nothing:  # noqa: PTH123
        os.dup2(nothing.fileno(), 0)
    os.dup2(2, 1)
    return pipes
