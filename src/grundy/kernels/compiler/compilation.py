"""Watch Numba compile, so that the wait is not charged to a time limit."""

import importlib
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from numba.core import event


class _Stopwatch(event.Listener):
    """Runs while any thread compiles a kernel or loads one from the cache."""

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._threads: list[int] = []
        self._since = 0.0
        self._total = 0.0
        self.failure_to_save = ""
        self._imported: set[str] = set()
        self._watchers: list[Callable[[str], None]] = []

    @contextmanager
    def watched_by(self, watcher: Callable[[str], None]) -> Iterator[None]:
        """It is told the module of each kernel that is not in the cache."""
        self._watchers.append(watcher)
        try:
            yield
        finally:
            self._watchers.remove(watcher)

    def announce(self, module: str) -> None:
        for watcher in self._watchers.copy():
            watcher(module)

    def on_start(self, event: Any) -> None:
        with self._lock:
            if not self._threads:
                self._since = time.perf_counter()
            self._threads.append(threading.get_ident())

    def on_end(self, event: Any) -> None:
        with self._lock:
            if threading.get_ident() in self._threads:
                self._threads.remove(threading.get_ident())
                if not self._threads:
                    self._total += time.perf_counter() - self._since

    def imported(self, module: str) -> Any:
        """Loading a library is no more part of a run than compiling is."""
        if module in self._imported:
            return importlib.import_module(module)
        self.on_start(None)
        try:
            return importlib.import_module(module)
        finally:
            self._imported.add(module)
            self.on_end(None)

    def is_running(self) -> bool:
        return bool(self._threads)

    def is_running_here(self) -> bool:
        return threading.get_ident() in self._threads

    def time_outside(self) -> float:
        """A clock in seconds that stands still while this stopwatch runs."""
        with self._lock:
            return (self._since if self._threads else time.perf_counter()) - self._total


compilation = _Stopwatch()
event.register("numba:compiler_lock", compilation)
