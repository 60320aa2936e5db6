"""The process: it runs each call on a thread, until its parent ends."""

import importlib
import os
import pickle
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import IO, Any

from grundy.errors import GrundyError
from grundy.system.children import take_pipes

NEWS, RESULT, ERROR = range(3)  # the kinds of answer
_POLL_SECONDS = 0.01


class Caller:
    """What a function `solve(caller, ...)` knows of the one who waits for it."""

    def __init__(self, send: Callable[[Any], None] = lambda _: None) -> None:
        self.send = send  # news before the result
        self.has_stopped = threading.Event()

    @contextmanager
    def stopping(self, interrupt: Callable[[], object]) -> Iterator[None]:
        """Interrupt again and again, since a solver that has not begun would miss it."""
        has_ended = threading.Event()

        def watch() -> None:
            while not has_ended.wait(_POLL_SECONDS):
                if self.has_stopped.is_set():
                    interrupt()

        threading.Thread(target=watch, daemon=True).start()
        try:
            yield
        finally:
            has_ended.set()


class _Server:
    def __init__(self, answers: IO[bytes]) -> None:
        self._answers, self._lock = answers, threading.Lock()
        self._callers: dict[int, Caller] = {}

    def take(self, number: int, module: str | None, arguments: bytes | None) -> None:
        """Without a module it stops that call, and without arguments it only loads the module."""
        if module is not None:
            self._callers[number] = Caller(lambda news: self._send(number, NEWS, news))
            threading.Thread(
                target=self._run, args=(number, module, arguments), daemon=True
            ).start()
        elif caller := self._callers.get(number):
            caller.has_stopped.set()

    def _run(self, number: int, module: str, arguments: bytes | None) -> None:
        try:
            solve = importlib.import_module(module).solve
            result = solve(self._callers[number], *pickle.loads(arguments)) if arguments else None
            self._send(number, RESULT, result)
        except GrundyError as error:
            self._send(number, ERROR, error)
        except Exception as error:  # its class may be one that the parent must not import
            self._send(number, ERROR, RuntimeError(f"in OR-Tools, {error!r}"))
        finally:
            del self._callers[number]

    def _send(self, *answer: object) -> None:
        with self._lock:
            self._answers.write(pickle.dumps(answer))
            self._answers.flush()


def serve() -> None:
    # OR-Tools imports pandas, which would load pyarrow (github.com/google/or-tools/issues/5301).
    sys.modules["pyarrow"] = None  # type: ignore[assignment]
    requests, answers = take_pipes()
    server = _Server(answers)
    try:
        while True:
            server.take(*pickle.load(requests))
    finally:
        os._exit(0)
