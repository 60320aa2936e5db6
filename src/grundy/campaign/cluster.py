"""Make runs on a Dask cluster. Graphs and results travel through it, so no files are shared."""

import dataclasses
import logging
import pickle
import time
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import ExitStack, suppress
from typing import Any

from grundy.campaign.jobs import Job
from grundy.campaign.store import Record
from grundy.errors import GrundyError, require_extra
from grundy.version import __version__

_CONNECT_SECONDS = 10
_REMINDER_SECONDS = 60
_log = logging.getLogger("grundy")


def _remote_function() -> Callable[[bytes], tuple[str | None, bytes | str]]:
    """A nested function is sent by value. With bytes for a job, the scheduler needs no grundy."""

    def grundy_run(job: bytes) -> tuple[str | None, bytes | str]:
        """The worker's version, and the record or else why there is none."""
        import pickle

        try:
            from grundy.version import __version__ as version
        except ImportError as error:
            return None, str(error)
        try:
            from grundy.campaign.jobs import execute

            return version, pickle.dumps(execute(pickle.loads(job)))
        except Exception as error:
            return version, repr(error)

    return grundy_run


class DaskPool:
    def __init__(self, address: str) -> None:
        require_extra("distributed", "cluster", "a scheduler")
        from distributed import Client

        self._address, self._versions = address, {__version__}
        self._reminded = -float(_REMINDER_SECONDS)
        with ExitStack() as stack:
            # Dask logs a traceback for each lost connection, and we say the same in a line.
            for logger in map(logging.getLogger, ("distributed", "distributed.client")):
                stack.callback(logger.setLevel, logger.level)
                logger.setLevel(logging.CRITICAL + 1)
            try:
                self._client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
            except (OSError, ValueError) as error:
                raise GrundyError(f"cannot reach a Dask scheduler at {address}: {error}") from None
            stack.callback(self._client.close)
            self._stack = stack.pop_all()

    def capacity(self) -> int:
        """More than the cluster can run, so that workers never wait and it may scale up."""
        threads = None
        with suppress(OSError, RuntimeError, AttributeError):  # as the client closes under us
            if self._client.status == "running":
                threads = int(sum(self._client.nthreads().values()))
        if threads is None:
            raise GrundyError(
                f"lost the Dask scheduler at {self._address}; the same command resumes"
            )
        if threads == 0 and time.monotonic() - self._reminded > _REMINDER_SECONDS:
            self._reminded = time.monotonic()
            _log.warning("waiting for a worker: start one with dask worker %s", self._address)
        return 2 * threads + 2

    def submit(self, job: Job) -> "Future[Record]":
        future: Future[Record] = Future()

        def settle(remote: Any) -> None:
            try:
                future.set_result(self._record(job, *remote.result()))
            except BaseException as error:
                future.set_exception(error if isinstance(error, Exception) else RuntimeError(error))

        remote = self._client.submit(_remote_function(), pickle.dumps(job), pure=False)
        remote.add_done_callback(settle)
        return future

    def _record(self, job: Job, version: str | None, answer: bytes | str) -> Record:
        if version is None:
            return job.failure(
                f"the Dask worker cannot import grundy ({answer!s}): install it there"
            )
        if version not in self._versions:
            self._versions.add(version)
            _log.warning("a Dask worker has grundy %s, and this is %s", version, __version__)
        if isinstance(answer, str):
            failure = job.failure(f"the Dask worker, with grundy {version}, failed: {answer}")
            return dataclasses.replace(failure, version=version)
        record: Record = pickle.loads(answer)
        return record

    def close(self) -> None:
        self._stack.close()
