"""Make runs in local processes.

The standard pool would run the user's script again in each process, and both it and loky's fail
all runs when one process dies. A pool for each process avoids that, at seven file descriptors each;
these take two.
"""

import os
import pickle
import queue
import subprocess
import threading
from concurrent.futures import BrokenExecutor, Future, ThreadPoolExecutor
from contextlib import suppress

from grundy.campaign.jobs import Job, execute
from grundy.campaign.store import Record
from grundy.errors import warn
from grundy.system.children import child_command, take_pipes
from grundy.system.threads import starting_threads, threads_that_fit

_DESCRIPTORS_PER_PROCESS, _SPARE_DESCRIPTORS = 2, 64


class LocalPool:
    def __init__(self, processes: int) -> None:
        self._size = threads_that_fit(_processes_that_fit(processes))  # each has one here
        self._threads = ThreadPoolExecutor(self._size)
        self._idle: list[subprocess.Popen[bytes]] = []
        self._started: set[subprocess.Popen[bytes]] = set()

    def capacity(self) -> int:
        return self._size

    def submit(self, job: Job) -> "Future[Record]":
        while self._idle and self._idle[0].poll() is not None:
            self._end(self._idle.pop(0))
        if not self._idle:
            command = child_command(serve)
            self._idle.append(
                subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
            )
        process = self._idle.pop()
        self._started.add(process)
        with starting_threads():
            return self._threads.submit(self._ask, process, job)

    def _ask(self, process: "subprocess.Popen[bytes]", job: Job) -> Record:
        assert process.stdin and process.stdout
        message = pickle.dumps(job)
        try:
            process.stdin.write(message)
            process.stdin.flush()
            record: Record = pickle.load(process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            self._end(process)
            raise BrokenExecutor from None
        self._idle.append(process)
        return record

    def _end(self, process: "subprocess.Popen[bytes]") -> None:
        self._started.discard(process)
        with suppress(OSError), process:
            process.kill()

    def close(self) -> None:
        for process in list(self._started):
            process.kill()
        self._threads.shutdown()
        for process in list(self._started):
            self._end(process)


def _processes_that_fit(wanted: int) -> int:
    """Raise the limit on open files if that is needed and allowed."""
    try:
        import resource
    except ImportError:  # on Windows
        return wanted
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    needed = _DESCRIPTORS_PER_PROCESS * wanted + _SPARE_DESCRIPTORS
    if soft == resource.RLIM_INFINITY or needed <= soft:
        return wanted
    allowed = needed if hard == resource.RLIM_INFINITY else min(needed, hard)
    resource.setrlimit(resource.RLIMIT_NOFILE, (allowed, hard))
    fitting = max(1, (allowed - _SPARE_DESCRIPTORS) // _DESCRIPTORS_PER_PROCESS)
    if fitting < wanted:
        remark = f"{allowed:,} open files (ulimit -n) allow {fitting:,} jobs, not {wanted:,}"
        warn(remark, UserWarning)
    return fitting


def serve() -> None:
    """In a worker: answer each job on standard input. Ctrl-C is left to the campaign."""
    requests, answers = take_pipes()
    jobs = queue.SimpleQueue[Job]()

    def listen() -> None:
        try:
            while True:
                jobs.put(pickle.load(requests))
        finally:  # the campaign has ended or was killed
            os._exit(1)

    threading.Thread(target=listen, daemon=True).start()
    while True:
        pickle.dump(execute(jobs.get()), answers)
        answers.flush()
