"""Serve calls in the process of OR-Tools, each on a thread, until the parent ends."""

import pickle
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from grundy.errors import GrundyError
from grundy.system.children import Parent

NEWS, RESULT, ERROR = range(3)  # the kinds of answer
_POLL_SECONDS = 0.01


class Caller:
    """The parent, as a running function sees it. It takes interim results, and may stop a call."""

    def __init__(self, send: Callable[[Any], None] = lambda _: None) -> None:
        self.send = send  # news before the result
        self.has_stopped = threading.Event()

    @contextmanager
    def stopping(self, interrupt: Callable[[], object]) -> Iterator[None]:
        """Call `interrupt` again and again after a stop, since a solver may not yet have begun."""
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


Solve = Callable[..., Any]  # it gets a `Caller`, and then the arguments of the call
Loader = Callable[[], Solve]


class _Server:
    def __init__(self, parent: Parent) -> None:
        self._parent = parent
        self._callers: dict[int, Caller] = {}

    def take(self, number: int, load: Loader | None, arguments: bytes | None) -> None:
        """Start a call. Without arguments, only load its code; without a loader, stop it."""
        if load is not None:
            self._callers[number] = Caller(lambda news: self._parent.send((number, NEWS, news)))
            threading.Thread(target=self._run, args=(number, load, arguments), daemon=True).start()
        elif caller := self._callers.get(number):
            caller.has_stopped.set()

    def _run(self, number: int, load: Loader, arguments: bytes | None) -> None:
        try:
            solve = load()
            result = solve(self._callers[number], *pickle.loads(arguments)) if arguments else None
            self._parent.send((number, RESULT, result))
        except GrundyError as error:
            self._parent.send((number, ERROR, error))
        except Exception as error:  # its class may be one that the parent must not import
            self._parent.send((number, ERROR, RuntimeError(f"in OR-Tools, {error!r}")))
        finally:
            del self._callers[number]


def serve(parent: Parent) -> None:
    """Take the parent's requests for as long as it lives."""
    # OR-Tools imports pandas, which would load pyarrow (github.com/google/or-tools/issues/5301).
    sys.modules["pyarrow"] = None  # type: ignore[assignment]
    server = _Server(parent)
    while True:
        server.take(*parent.receive())
