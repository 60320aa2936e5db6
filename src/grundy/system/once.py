"""Values that several threads need, and that only the first to ask computes."""

import threading
from collections.abc import Callable
from typing import Any, TypeVar

Owner = TypeVar("Owner")
Value = TypeVar("Value")


class BuiltOnce:
    def __init__(self) -> None:
        self._values: dict[object, Any] = {}
        self._lock = threading.RLock()

    def get(self, build: Callable[[Owner], Value], owner: Owner) -> Value:
        """`build(owner)`. The function itself is the key."""
        with self._lock:
            if build not in self._values:
                self._values[build] = build(owner)
            value: Value = self._values[build]
            return value

    def get_if_built(self, build: Callable[[Owner], Value]) -> Value | None:
        """It never waits."""
        return self._values.get(build)
