"""Processes for tests and benchmarks: any module, and a Dask cluster on the loopback address."""

import contextlib
import json
import subprocess
import sys
import time
from pathlib import Path

import psutil

_LOOPBACK = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"


def wait_for(condition):
    deadline = time.monotonic() + 200
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@contextlib.contextmanager
def running(*arguments, **options):
    with psutil.Popen(
        [sys.executable, "-m", *arguments], stderr=subprocess.DEVNULL, **options
    ) as process:
        try:
            yield process
        finally:
            with contextlib.suppress(psutil.NoSuchProcess):
                for each in [*process.children(recursive=True), process]:
                    each.kill()


@contextlib.contextmanager
def dask_scheduler(folder, **options):
    """Its address and its process."""
    file = Path(folder, "scheduler.json").absolute()
    line = "dask", "scheduler", "--port", "0", *_LOOPBACK, "--scheduler-file", str(file)
    with running(*line, cwd=folder, **options) as process:
        wait_for(lambda: file.exists() and file.read_text().endswith("}"))
        yield json.loads(file.read_text())["address"], process


def dask_worker(address, *arguments, **options):
    return running("dask", "worker", address, "--nthreads", "1", *_LOOPBACK, *arguments, **options)


def limiting(name, amount):
    """Return a function that sets a limit of POSIX in a child, before its program starts."""
    import resource

    return lambda: resource.setrlimit(getattr(resource, name), (amount, amount))
