"""Start a function of this package in a new Python process."""

import sys
from collections.abc import Callable


def child_command(function: Callable[..., None], *arguments: str) -> list[str]:
    """The child finds the modules that we find, and starts out leaving Ctrl-C to us."""
    end = 1 + len(arguments)
    code = (
        "import signal, sys; signal.signal(signal.SIGINT, signal.SIG_IGN); "
        f"arguments, sys.path[:] = sys.argv[1:{end}], sys.argv[{end}:]; "
        f"from {function.__module__} import {function.__name__} as function; function(*arguments)"
    )
    return [sys.executable, "-P", "-c", code, *arguments, *map(str, sys.path)]
