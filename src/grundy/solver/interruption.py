"""Turn Ctrl-C and SIGTERM into a request to stop, without hiding them from the host program."""

import os
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Any


@contextmanager
def on_interrupt(stop: Callable[[], None]) -> Iterator[None]:
    """Call `stop` if SIGINT or SIGTERM arrives inside the block.

    The signal is passed on to the program's own handler when the block ends. By then the work is
    saved, and nothing of ours can catch what that handler raises. An ignored signal stays ignored.
    """
    if threading.current_thread() is not threading.main_thread():  # it never gets a signal
        yield
        return
    received: list[tuple[int, FrameType | None]] = []
    previous: dict[int, Any] = {}
    process = os.getpid()

    def receive(number: int, frame: FrameType | None) -> None:
        if os.getpid() == process:
            received.append((number, frame))
            stop()
        else:  # a child that was forked inside the block has inherited this handler
            signal.signal(number, previous[number])
            signal.raise_signal(number)

    try:
        for number in (signal.SIGINT, signal.SIGTERM):
            handler = signal.getsignal(number)
            if handler not in (
                signal.SIG_IGN,
                None,
            ):  # None is a handler in C: it cannot be put back
                previous[number] = handler
                signal.signal(number, receive)
        yield
    finally:
        for taken, handler in previous.items():
            signal.signal(taken, handler)
        for arrived, frame in received:
            _pass_on(arrived, frame, previous[arrived])


def _pass_on(number: int, frame: FrameType | None, handler: Any) -> None:
    """Give a signal to the handler that we replaced, unless the stop has taken its place."""
    from multiprocessing import parent_process

    if handler not in (signal.SIG_DFL, signal.default_int_handler):
        handler(number, frame)
    elif number == signal.SIGTERM and parent_process() is not None:
        signal.raise_signal(number)  # this is how a pool ends its workers, and it waits for them
