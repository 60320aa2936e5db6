"""Where runs are made: in local processes, or on a Dask cluster."""

import os
import signal
import threading
import time
from collections.abc import Generator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, CancelledError, Future, wait
from contextlib import closing, suppress
from typing import Any, Protocol

from grundy.campaign.jobs import Job, execute
from grundy.campaign.store import Record
from grundy.errors import GrundyError, require_extra

_ATTEMPTS = 3  # of a run whose process dies
_CONNECT_SECONDS = 10


class Pool(Protocol):
    def capacity(self) -> int:
        """How many jobs to have under way."""

    def submit(self, job: Job) -> "Future[Record]": ...

    def release(self, future: "Future[Record]") -> None:
        """The job has ended, well or not."""

    def close(self) -> None: ...


def run_jobs(pool: Pool, jobs: list[Job]) -> Generator[Record, None, None]:
    """The record of each job, as soon as it ends."""
    waiting = [(job, 1) for job in reversed(jobs)]
    running: dict[Future[Record], tuple[Job, int]] = {}
    with closing(pool):
        while waiting or running:
            for _ in range(min(len(waiting), pool.capacity() - len(running))):
                running[pool.submit(waiting[-1][0])] = waiting[-1]
                del waiting[-1]
            for future in wait(running, timeout=5, return_when=FIRST_COMPLETED).done:
                job, attempt = running.pop(future)
                pool.release(future)
                try:
                    yield future.result()
                except (Exception, CancelledError) as error:
                    if attempt < _ATTEMPTS:
                        waiting.append((job, attempt + 1))
                    elif isinstance(error, BrokenExecutor):
                        yield job.failure("its process died each time; was it out of memory?")
                    else:
                        yield job.failure(repr(error))


class LocalPool:
    """An executor for each process, so that the death of one touches no other's run.

    They are loky's, since the standard ones would run the user's script again in each process.
    """

    def __init__(self, processes: int) -> None:
        self._processes = processes
        self._idle: list[Any] = []
        self._busy: dict[Future[Record], Any] = {}

    def capacity(self) -> int:
        return self._processes

    def submit(self, job: Job) -> "Future[Record]":
        import loky

        while True:
            executor = (
                self._idle.pop()
                if self._idle
                else loky.ProcessPoolExecutor(1, initializer=_serve, initargs=(os.getpid(),))
            )
            try:
                future: Future[Record] = executor.submit(execute, job)
            except BrokenExecutor:
                executor.shutdown(wait=False)
            else:
                self._busy[future] = executor
                return future

    def release(self, future: "Future[Record]") -> None:
        self._idle.append(self._busy.pop(future))

    def close(self) -> None:
        for executor in (*self._idle, *self._busy.values()):
            executor.shutdown(kill_workers=True)


def _serve(parent: int) -> None:
    """In a worker: leave Ctrl-C to the campaign, and do not outlive it."""

    def end_with_parent() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if os.name == "posix":
        threading.Thread(target=end_with_parent, daemon=True).start()


class DaskPool:
    """Graphs and results travel through the scheduler, so workers need no shared files."""

    def __init__(self, address: str) -> None:
        require_extra("distributed", "cluster", "a scheduler")
        from distributed import Client

        try:
            self._client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise GrundyError(f"cannot reach a Dask scheduler at {address}: {error}") from None
        self._address = address
        self._executor = self._client.get_executor(pure=False)

    def capacity(self) -> int:
        """More than the cluster can run, so that workers never wait and it may scale up."""
        with suppress(OSError):
            if self._client.status == "running":
                return 2 * int(sum(self._client.nthreads().values())) + 2
        raise GrundyError(f"lost the Dask scheduler at {self._address}; the same command resumes")

    def submit(self, job: Job) -> "Future[Record]":
        future: Future[Record] = self._executor.submit(execute, job)
        return future

    def release(self, future: "Future[Record]") -> None:
        pass

    def close(self) -> None:
        self._client.close()
