"""Compile with Numba's own pipeline and cache, on versions that we have not tested."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
from numba.core import event

from grundy.kernels.compiler.cache_folders import private_folder
from grundy.kernels.compiler.events import (
    announce_compiling,
)
from grundy.kernels.compiler.fingerprints import fingerprint, short_hash

_numba: Any = numba


def _can_drop_reference_counts() -> bool:
    """Return whether this Numba still has the option that leaves out its runtime."""
    try:
        from numba.core.options import DefaultOptions
    except ImportError:
        return False
    return hasattr(DefaultOptions, "_nrt")


# With its runtime, Numba counts the references to each array in a named tuple at every call of a
# helper. That makes the descent up to three times as slow.
HELPER_OPTIONS: dict[str, Any] = {"error_model": "numpy"}
if _can_drop_reference_counts():
    HELPER_OPTIONS["_nrt"] = False


def make_kernel(function: Callable[..., Any]) -> Any:
    """Return the function as a cached kernel.

    Numba's cache does not notice a changed callee, so each fingerprint gets a folder of its own.
    """
    usual_folder = _numba.config.CACHE_DIR
    try:
        version = short_hash(numba.__version__, os.environ.get("NUMBA_BOUNDSCHECK"))
        if folder := private_folder(f"plain-{version}"):
            _numba.config.CACHE_DIR = str(folder / fingerprint(function.__module__))
            return _numba.njit(function, nogil=True, cache=True, **HELPER_OPTIONS)
    except RuntimeError:  # Numba finds no place for it
        pass
    finally:
        _numba.config.CACHE_DIR = usual_folder
    return _numba.njit(function, nogil=True, **HELPER_OPTIONS)


def lock_name(compiled: Any, signature: Any) -> Path:
    """Return one name for all signatures of a kernel, since they share an unlocked index."""
    return Path(f"{compiled.py_func.__module__}.{compiled.py_func.__name__}")


class _Announcer(event.Listener):
    def on_start(self, started: Any) -> None:
        options = started.data["dispatcher"].targetoptions
        module = started.data["dispatcher"].py_func.__module__ or ""
        if module.startswith("grundy.") and options.get("nogil"):  # a kernel, and no helper
            announce_compiling(module)

    def on_end(self, ended: Any) -> None:
        pass


event.register("numba:compile", _Announcer())
