"""Hold back a fork until other threads have left no lock that its child would wait for."""

# These take locks of their own before a fork. Ours must come first, so it is registered later.
import concurrent.futures.thread  # noqa: F401
import logging  # noqa: F401
import os
import sys
import threading
import time
import traceback

_PATIENCE = 60  # seconds

# Held while a kernel is compiled or loaded, since Numba's own locks are then taken.
compiler_lock = threading.RLock()


def _before_fork() -> None:
    compiler_lock.acquire()
    deadline = time.monotonic() + _PATIENCE
    while _is_importing_elsewhere() and time.monotonic() < deadline:
        time.sleep(0.01)


def _is_importing_elsewhere() -> bool:
    """Return whether another thread imports a module for us, and so holds that module's lock."""
    for thread, innermost in sys._current_frames().items():
        modules = [f.f_globals.get("__name__") or "" for f, _ in traceback.walk_stack(innermost)]
        packages = {module.partition(".")[0] for module in modules}
        if thread != threading.get_ident() and {"grundy", "importlib"} <= packages:
            return True
    return False


if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=_before_fork,
        after_in_parent=compiler_lock.release,
        after_in_child=compiler_lock.release,
    )
