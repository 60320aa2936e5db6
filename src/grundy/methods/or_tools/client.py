"""Call a function in the process of OR-Tools. One process serves all threads and all runs."""

import atexit
import importlib.util
import itertools
import os
import pickle
import subprocess
import threading
from collections.abc import Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager, suppress
from typing import Any

from grundy.methods.or_tools.server import ERROR, NEWS, serve
from grundy.system.children import child_command
from grundy.system.clock import clock

HANDOVER_SECONDS = 0.3  # after a stop, for the solver's solution and bound
_LOADING_SECONDS = 120


def is_installed() -> bool:
    return importlib.util.find_spec("ortools") is not None


class Call:
    def __init__(self, process: "_Process", number: int) -> None:
        self._process, self._number = process, number
        self.future: Future[Any] = Future()
        self._is_stopped = False
        self.news: Any = None  # the latest

    def wait(self, seconds: float) -> bool:
        """Whether it has ended."""
        return bool(wait([self.future], seconds).done)

    def stop(self) -> bool:
        """Whether it has ended, if need be after a moment to hand over what it has."""
        if not (self._is_stopped or self.future.done()):
            self._is_stopped = True
            self._process.send(self._number, None, None)
            self.wait(HANDOVER_SECONDS)
        return self.future.done()


class _Process:
    def __init__(self) -> None:
        pipe = subprocess.PIPE
        # SCIP prints harmless errors. Real ones are raised.
        self.popen = subprocess.Popen(
            child_command(serve), stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL
        )
        self.calls: dict[int, Call] = {}
        self.modules: set[str] = set()
        self.has_ended = False
        self._numbers, self._lock = itertools.count(), threading.RLock()
        threading.Thread(target=self._listen, daemon=True).start()

    def start(self, module: str, arguments: bytes | None) -> Call:
        with self._lock:
            if self.has_ended:
                raise RuntimeError("the process of OR-Tools has ended")
            number = next(self._numbers)
            call = self.calls[number] = Call(self, number)
        self.send(number, module, arguments)
        return call

    def send(self, *request: object) -> None:
        assert self.popen.stdin
        with self._lock, suppress(OSError, ValueError):  # `_listen` tells of its end
            self.popen.stdin.write(pickle.dumps(request))
            self.popen.stdin.flush()

    def end(self) -> None:
        self.has_ended = True
        self.popen.kill()

    def _listen(self) -> None:
        assert self.popen.stdout
        with suppress(OSError, EOFError, pickle.UnpicklingError):
            while True:
                number, kind, value = pickle.load(self.popen.stdout)
                if kind == NEWS:
                    self.calls[number].news = value
                elif kind == ERROR:
                    self.calls.pop(number).future.set_exception(value)
                else:
                    self.calls.pop(number).future.set_result(value)
        self.end()
        with self._lock, suppress(OSError), self.popen:
            cause = f"the process of OR-Tools ended with status {self.popen.wait()}"
            for call in self.calls.values():
                call.future.set_exception(RuntimeError(cause))


_processes: dict[int, _Process] = {}  # by our own process id: a forked child needs its own


def _loaded(module: str) -> _Process:
    process = _processes.get(os.getpid())
    if process is None or process.has_ended:
        process = _processes[os.getpid()] = _Process()
    if module not in process.modules:
        process.start(module, None).future.result(_LOADING_SECONDS)
        process.modules.add(module)
    return process


@contextmanager
def calling(module: str, *arguments: Any) -> Iterator[Call]:
    """Run `solve(caller, *arguments)` of this module. It does not outlast the block by much."""
    process = _processes.get(os.getpid())
    if process is None or process.has_ended or module not in process.modules:
        process = clock.pause_for(lambda: _loaded(module))
    call = process.start(module, pickle.dumps(arguments))
    try:
        yield call
    finally:
        is_stuck = not call.stop()  # as HiGHS always is
        if is_stuck and list(process.calls.values()) == [call]:
            process.end()


@atexit.register
def _end() -> None:
    """A forked child that lives on would keep its pipe open."""
    if process := _processes.get(os.getpid()):
        process.end()
