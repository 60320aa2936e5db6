"""Call functions on a Dask cluster. Their data travels through it, so no files are shared."""

import logging
import math
import pickle
import secrets
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import ExitStack, suppress
from typing import Any, NamedTuple

from grundy.errors import GrundyError
from grundy.system.dask_client import Scheduler, connected_client

_REMINDER_SECONDS = 60
_CLOSING_SECONDS = 2  # the longest that we wait for the cluster once the work is over


class Reply(NamedTuple):
    """What a worker answered to a call."""

    worker: str  # its address
    version: str | None  # of grundy there
    value: Any
    failure: str  # why there is no value


def _remote_function() -> Callable[[bytes], tuple[str, str | None, bytes | str]]:
    """Return the function that a worker runs for each call.

    A nested function is sent by value. With that, and the call as bytes, the scheduler need not
    have grundy installed.
    """

    def grundy_run(call: bytes) -> tuple[str, str | None, bytes | str]:
        """Return the worker, its version, and the pickled value or else why there is none."""
        import pickle

        from distributed import get_worker

        worker = get_worker().address
        try:
            from grundy.version import __version__ as version
        except ImportError as error:
            return worker, None, f"the Dask worker cannot import grundy ({error}): install it there"
        try:
            function, argument = pickle.loads(call)
            return worker, version, pickle.dumps(function(argument))
        except Exception as error:
            return worker, version, f"the Dask worker, with grundy {version}, failed: {error!r}"

    return grundy_run


class Cluster:
    """A connection to a Dask cluster. Closing it withdraws all calls that are still under way."""

    def __init__(self, scheduler: Scheduler) -> None:
        self._stack = ExitStack()
        self._client = self._stack.enter_context(connected_client(scheduler))
        self.address: str = self._client.scheduler.address
        self.token = secrets.token_hex(16)  # workers tell its calls from those of others by this
        self.replies = 0
        self._reminded = -float(_REMINDER_SECONDS)
        self._calls: set[Any] = set()
        self._placeholders: list[Any] = []
        self._fetching, self._is_closed = threading.Lock(), False

    def threads(self) -> int:
        """Return the number of threads of all workers, or raise if the scheduler is lost."""
        threads = None
        with suppress(OSError, RuntimeError, AttributeError):  # as the client closes under us
            if self._client.status == "running":
                threads = int(sum(self._client.nthreads().values()))
        if threads is None:
            raise GrundyError(f"lost the Dask scheduler at {self.address}")
        if threads == 0 and time.monotonic() - self._reminded > _REMINDER_SECONDS:
            self._reminded = time.monotonic()
            remark = (
                "waiting for a worker: unless the cluster adapts, start one with dask worker %s"
            )
            logging.getLogger("grundy").warning(remark, self.address)
        return threads

    def ask_for(self, threads: int) -> None:
        """Make an adaptive cluster grow to so many threads. Other clusters take no notice.

        Dask sizes a cluster by the tasks that wait, but short jobs that are sent one at a time
        never wait. So we add placeholders, which need a resource that no worker has.
        """
        from dask import config
        from dask.utils import parse_timedelta

        settings = "adaptive.target-duration", "scheduler.unknown-task-duration"
        target, each = (parse_timedelta(config.get(f"distributed.{name}")) for name in settings)
        missing = math.floor(threads * target / each) - len(self._placeholders)
        if missing > 0:
            self._placeholders += self._client.map(
                int, range(missing), key="grundy-wants-workers", pure=False, resources={"grundy": 1}
            )

    def call(
        self,
        function: Callable[[Any], Any],
        argument: Any,
        worker: str | None = None,
        then: Callable[[Reply], Any] = lambda reply: reply,
    ) -> "Future[Any]":
        """Start `function(argument)`, on `worker` if that is still there.

        Returns the future of `then(reply)`.
        """
        future: Future[Any] = Future()

        def fetch(remote: Any) -> None:
            try:
                future.set_result(then(self._fetch(remote)))
            except BaseException as error:
                future.set_exception(error if isinstance(error, Exception) else RuntimeError(error))

        where = {"workers": [worker], "allow_other_workers": True} if worker else {}
        call = pickle.dumps((function, argument))
        remote = self._client.submit(_remote_function(), call, pure=False, **where)
        self._calls.add(remote)
        remote.add_done_callback(fetch)
        return future

    def _fetch(self, remote: Any) -> Reply:
        # A client that closes in the middle of a fetch leaves a failed task, which asyncio reports.
        with self._fetching:
            self._calls.discard(remote)
            if self._is_closed:
                raise GrundyError("the connection to the cluster is closed")
            address, version, answer = remote.result()
        self.replies += 1
        if isinstance(answer, str):
            return Reply(address, version, None, answer)
        return Reply(address, version, pickle.loads(answer), "")

    def notify_workers(self, function: Callable[[str], None], argument: str) -> None:
        """Run a quick function on each worker that has loaded its module, even on a busy one."""

        def notify(module: str, name: str, argument: str) -> None:
            import sys

            if module in sys.modules:
                getattr(sys.modules[module], name)(argument)

        words = function.__module__, function.__name__, argument
        with suppress(Exception):  # a lost scheduler or worker has nothing left to be told
            if self._client.status == "running":
                self._client.run(
                    notify, *words, on_error="ignore", callback_timeout=_CLOSING_SECONDS
                )

    def close(self) -> None:
        self._is_closed = True
        if self._fetching.acquire(timeout=_CLOSING_SECONDS):
            self._fetching.release()
        for remote in (*self._calls.copy(), *self._placeholders):
            remote.release()
        self._stack.close()
