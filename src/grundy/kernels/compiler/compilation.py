"""Keep compiling and loading off the clock of a run, and out of the way of Ctrl-C and of fork."""

import atexit
import importlib
import os
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from typing import Any, TypeVar

from grundy.errors import note_once

Returned = TypeVar("Returned")


class _Compilation:
    def __init__(self) -> None:
        self._turn = threading.RLock()  # of the thread that compiles
        # When the pause began, if there is one, and the length of all before it.
        self._pause: tuple[float | None, float] = None, 0.0
        self.is_awaited = False  # by the main thread
        self.failure_to_save = ""
        self._imported: dict[str, Any] = {}
        self._watchers: list[Callable[[str], None]] = []
        # A thread that is copied or shut down in the compiler would leave its locks taken.
        atexit.register(self._wait)
        if hasattr(os, "register_at_fork"):
            release = self._turn.release
            os.register_at_fork(
                before=self._turn.acquire, after_in_parent=release, after_in_child=release
            )

    def off_the_clock(self, function: Callable[[], Returned]) -> Returned:
        """Never on the main thread, where an interrupt could strike between any two lines.

        That thread only waits. If it is interrupted, the work ends without it.
        """
        if threading.current_thread() is not threading.main_thread():
            return self._paused(function)
        future: Future[Returned] = Future()

        def work() -> None:
            try:
                future.set_result(self._paused(function))
            except BaseException as error:
                future.set_exception(error)

        try:
            self.is_awaited = True
            thread = threading.Thread(target=work, name="grundy", daemon=True)
            thread.start()
            thread.join()
            return future.result()
        finally:
            self.is_awaited = False

    def _paused(self, function: Callable[[], Returned]) -> Returned:
        with self._turn:
            if self.is_running():  # one kernel needs another
                return function()
            since, total = self._pause = time.perf_counter(), self._pause[1]
            try:
                return function()
            finally:
                self._pause = None, total + time.perf_counter() - since

    def _wait(self) -> None:
        with self._turn:
            pass

    def imported(self, module: str) -> Any:
        """Loading a module is no more part of a run than compiling is."""
        if module not in self._imported:
            self._imported[module] = self.off_the_clock(lambda: importlib.import_module(module))
        return self._imported[module]

    def is_running(self) -> bool:
        return self._pause[0] is not None

    def time_outside(self) -> float:
        """A clock in seconds that stands still while anything is off the clock."""
        since, total = self._pause
        return (time.perf_counter() if since is None else since) - total

    @contextmanager
    def watched_by(self, watcher: Callable[[str], None]) -> Iterator[None]:
        """It is told the module of each kernel that is not in the cache."""
        self._watchers.append(watcher)
        try:
            yield
        finally:
            self._watchers.remove(watcher)

    def announce(self, module: str) -> None:
        note_once(
            "compiling parts that this machine has not needed before, outside the time limit; "
            "`grundy compile` does all parts ahead"
        )
        for watcher in self._watchers.copy():
            watcher(module.removeprefix("grundy."))


compilation = _Compilation()
