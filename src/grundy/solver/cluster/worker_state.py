"""Keep the tables and searches of a solve on a Dask worker, between its jobs.

They only save time, so any of them may be dropped: when the solve ends, when memory runs short,
or when no job has come for a while because the client was killed.
"""

import threading
from collections import deque
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

import psutil

from grundy.methods.provers.shared.table_size import DEFAULT_TABLE_BYTES, max_table_bytes

State = TypeVar("State")

_IDLE_SECONDS = 60
# Shares of a worker's memory limit. Dask pauses the worker at 0.8.
_GROW_UP_TO, _DROP_FROM = 0.65, 0.75
_TABLES_PER_JOB = 3  # that may grow before the memory is measured again

_lock = threading.Lock()
_idle: dict[tuple[str, Hashable], Any] = {}  # by solve and key, the least recently used first
_timers: dict[str, threading.Timer] = {}
_ended = deque[str](maxlen=1000)


@contextmanager
def kept(solve: str, key: Hashable, make: Callable[[], State]) -> Iterator[State]:
    """Lend a job the state that an earlier one left under this key, or else a new one."""
    with _lock:
        state = _idle.pop((solve, key), None)
    if state is None:
        state = make()
    yield state
    with _lock:
        if not has_ended(solve):
            _idle[solve, key] = state
            _cancel_timer(solve)
            timer = _timers[solve] = threading.Timer(_IDLE_SECONDS, _drop, (solve,))
            timer.daemon = True
            timer.start()


def end_solve(solve: str) -> None:
    """Drop all that is kept for a solve, and stop its jobs that still run."""
    _ended.append(solve)
    _drop(solve)


def has_ended(solve: str) -> bool:
    return solve in _ended


def _drop(solve: str) -> None:
    with _lock:
        _cancel_timer(solve)
        for key in [key for key in _idle if key[0] == solve]:
            del _idle[key]


def _cancel_timer(solve: str) -> None:
    if timer := _timers.pop(solve, None):
        timer.cancel()


@contextmanager
def within_memory(limit: int | None, threads: int) -> Iterator[None]:
    """Keep a job within the memory limit of a worker that runs so many jobs at a time."""
    table_bytes = DEFAULT_TABLE_BYTES
    if limit:
        with _lock:
            while (used := psutil.Process().memory_info().rss) > _DROP_FROM * limit and _idle:
                del _idle[next(iter(_idle))]
        room = int(_GROW_UP_TO * limit) - used
        table_bytes = min(table_bytes, room // (_TABLES_PER_JOB * threads))
    token = max_table_bytes.set(table_bytes)
    try:
        yield
    finally:
        max_table_bytes.reset(token)
