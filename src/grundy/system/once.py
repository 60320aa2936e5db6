"""Compute a value once, however many threads ask for it."""

import threading
from collections.abc import Callable
from typing import Any, TypeVar

Owner = TypeVar("Owner")
Value = TypeVar("Value")


class BuiltOnce:
    """A thread-safe store of values, each under the function that builds it."""

    def __init__(self) -> None:
        self._values: dict[object, Any] = {}
        self._lock = threading.RLock()

    def get(self, build: Callable[[Owner], Value], owner: Owner) -> Value:
        """Return `build(owner)`, which is computed only on the first call with this function."""
        with self._lock:
            if build not in self._values:
                self._values[build] = build(owner)
            value: Value = self._values[build]
            return value

    def get_if_built(self, build: Callable[[Owner], Value]) -> Value | None:
        """Return the value of this function if it is ready, or None. This never waits."""
        return self._values.get(build)
