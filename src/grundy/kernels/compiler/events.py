"""Tell the user, and whoever watches, that a kernel is being compiled."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from grundy.errors import note_once

_watchers: list[Callable[[str], None]] = []
failures_to_save: list[str] = []  # why compiled code could not be written to the cache


@contextmanager
def watching_compiler(watcher: Callable[[str], None]) -> Iterator[None]:
    """Call `watcher` with the module of each kernel that is compiled during the block."""
    _watchers.append(watcher)
    try:
        yield
    finally:
        _watchers.remove(watcher)


def announce_compiling(module: str) -> None:
    """Report that a kernel of this module is missing from the cache."""
    note_once(
        "compiling parts that this machine has not needed before, outside the time limit; "
        "`grundy compile` does all parts ahead"
    )
    for watcher in _watchers.copy():
        watcher(module.removeprefix("grundy."))


def announce_failure_to_save(cause: str) -> None:
    """Report that a compiled kernel could not be written to the cache."""
    failures_to_save.append(cause)
    note_once(f"the compiled code cannot be kept ({cause}); set NUMBA_CACHE_DIR to keep it")
