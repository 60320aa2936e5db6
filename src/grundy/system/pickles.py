"""Keep users' pickles readable after a class has moved."""

import importlib
import sys
from types import ModuleType
from typing import Any


def forward(old: str, *, to: str, names: list[str]) -> None:
    """Let pickles find these names in the module `old`. `to` is imported only when one does."""

    def look_up(name: str) -> Any:
        if name not in names:
            raise AttributeError(f"module {old!r} has no attribute {name!r}")
        return getattr(importlib.import_module(to), name)

    sys.modules[old] = ModuleType(old)
    vars(sys.modules[old])["__getattr__"] = look_up
