"""Call a function in the process of OR-Tools. One process serves all threads and all runs."""

import atexit
import importlib.util
import itertools
import os
import pickle
import threading
from collections.abc import Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager, suppress
from typing import Any

from grundy.methods.or_tools.server import ERROR, NEWS, Loader, serve
from grundy.system.children import Child, ChildEndedError
from grundy.system.clock import clock

_HANDOVER_SECONDS = 0.3  # after a stop, for the solver's solution and bound
_LOADING_SECONDS = 120


def is_installed() -> bool:
    return importlib.util.find_spec("ortools") is not None


def less_handover(seconds: float) -> float:
    """Return how much of a time limit a solver may use, so that its answer still comes in time."""
    return seconds - min(_HANDOVER_SECONDS, seconds / 10)


class Call:
    """A function that is running in the process of OR-Tools."""

    def __init__(self, process: "_Process", number: int) -> None:
        self._process, self._number = process, number
        self.future: Future[Any] = Future()
        self._is_stopped = False
        self.news: Any = None  # the latest interim result

    def wait(self, seconds: float) -> bool:
        """Wait up to so many seconds, and return whether the call has ended."""
        return bool(wait([self.future], seconds).done)

    def stop(self) -> bool:
        """Ask the call to stop and hand over what it has, and return whether it has ended."""
        if not (self._is_stopped or self.future.done()):
            self._is_stopped = True
            self._process.child.send((self._number, None, None))
            self.wait(_HANDOVER_SECONDS)
        return self.future.done()


class _Process:
    def __init__(self) -> None:
        # SCIP prints harmless errors. Real ones are raised.
        self.child = Child(serve, is_quiet=True)
        self.calls: dict[int, Call] = {}
        self.loaded: set[Loader] = set()
        self.has_ended = False
        self._numbers, self._lock = itertools.count(), threading.Lock()
        threading.Thread(target=self._listen, daemon=True).start()

    def start(self, load: Loader, arguments: bytes | None) -> Call:
        with self._lock:
            if self.has_ended:
                raise RuntimeError("the process of OR-Tools has ended")
            number = next(self._numbers)
            call = self.calls[number] = Call(self, number)
        self.child.send((number, load, arguments))
        return call

    def end(self) -> None:
        self.has_ended = True
        self.child.kill()

    def _listen(self) -> None:
        with suppress(ChildEndedError):
            while True:
                number, kind, value = self.child.receive()
                if kind == NEWS:
                    self.calls[number].news = value
                elif kind == ERROR:
                    self.calls.pop(number).future.set_exception(value)
                else:
                    self.calls.pop(number).future.set_result(value)
        self.end()
        with self._lock:
            cause = f"the process of OR-Tools ended with status {self.child.close()}"
            for call in self.calls.values():
                call.future.set_exception(RuntimeError(cause))


_processes: dict[int, _Process] = {}  # by our own process id: a forked child needs its own


def _loaded(load: Loader) -> _Process:
    process = _processes.get(os.getpid())
    if process is None or process.has_ended:
        process = _processes[os.getpid()] = _Process()
    if load not in process.loaded:
        process.start(load, None).future.result(_LOADING_SECONDS)
        process.loaded.add(load)
    return process


@contextmanager
def calling(load: Loader, *arguments: Any) -> Iterator[Call]:
    """Start the function that `load` returns. It is stopped when the block ends."""
    process = _processes.get(os.getpid())
    if process is None or process.has_ended or load not in process.loaded:
        process = clock.pause_for(lambda: _loaded(load))
    call = process.start(load, pickle.dumps(arguments))
    try:
        yield call
    finally:
        is_stuck = not call.stop()  # as HiGHS always is
        if is_stuck and list(process.calls.values()) == [call]:
            process.end()


@atexit.register
def _end() -> None:
    """End this process's OR-Tools child at exit.

    It would not end by itself while a forked process keeps its pipe open.
    """
    if process := _processes.get(os.getpid()):
        process.end()
