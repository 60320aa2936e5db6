"""The clock of a solve, which stands still while kernels are compiled or modules are loaded.

There is one for the whole process, because all threads wait for the same compiler.
"""

import atexit
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

from grundy.system.forks import compiler_lock

Returned = TypeVar("Returned")


class PausableClock:
    """Measures seconds, without the time that any thread spends in `pause_for`."""

    def __init__(self) -> None:
        self._lock = compiler_lock  # held by the thread that has paused the clock
        # When the present pause began, if there is one, and the length of all pauses before it.
        self._pause: tuple[float | None, float] = None, 0.0
        self._loaders_run: set[Callable[[], object]] = set()
        self._is_main_thread_waiting = False
        atexit.register(self._wait)  # an exit in the middle of compiling would crash

    def now(self) -> float:
        """Return the seconds since some fixed moment."""
        since, total = self._pause
        return (time.perf_counter() if since is None else since) - total

    def is_paused(self) -> bool:
        return self._pause[0] is not None

    def pause_for(self, function: Callable[[], Returned]) -> Returned:
        """Call a function while the clock stands still, and return its result.

        It never runs on the main thread, where Ctrl-C could strike between any two lines. That
        thread only waits, and if it is interrupted, the function finishes without it.
        """
        if threading.current_thread() is not threading.main_thread():
            return self._call_paused(function)
        future: Future[Returned] = Future()

        def work() -> None:
            try:
                future.set_result(self._call_paused(function))
            except BaseException as error:
                future.set_exception(error)

        try:
            self._is_main_thread_waiting = True
            thread = threading.Thread(target=work, name="grundy", daemon=True)
            thread.start()
            thread.join()
            return future.result()
        finally:
            self._is_main_thread_waiting = False

    def stop_waiting(self) -> None:
        """Raise `KeyboardInterrupt` if this is the main thread, and it waits in `pause_for`.

        A signal's handler calls this, since the compiler cannot be asked to stop.
        """
        if self._is_main_thread_waiting and threading.current_thread() is threading.main_thread():
            raise KeyboardInterrupt

    def load(self, loader: Callable[[], Returned]) -> Returned:
        """Call a function that imports something. Its first call, the slow one, is not timed."""
        if loader in self._loaders_run:
            return loader()
        loaded = self.pause_for(loader)
        self._loaders_run.add(loader)
        return loaded

    def _call_paused(self, function: Callable[[], Returned]) -> Returned:
        with self._lock:
            if self.is_paused():  # one kernel needs another
                return function()
            since, total = self._pause = time.perf_counter(), self._pause[1]
            try:
                return function()
            finally:
                self._pause = None, total + time.perf_counter() - since

    def _wait(self) -> None:
        with self._lock:
            pass


clock = PausableClock()
