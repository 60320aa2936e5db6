"""Call functions on a Dask cluster. Their data travels through it, so no files are shared."""

import logging
import pickle
import time
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import ExitStack, suppress
from typing import Any, NamedTuple

from grundy.errors import GrundyError, require_extra

_CONNECT_SECONDS = 10
_REMINDER_SECONDS = 60


class Reply(NamedTuple):
    worker: str  # its address
    version: str | None  # of grundy there
    value: Any
    failure: str  # why there is no value


def _remote_function() -> Callable[[bytes], tuple[str, str | None, bytes | str]]:
    """A nested function is sent by value. With bytes for a call, the scheduler needs no grundy."""

    def grundy_run(call: bytes) -> tuple[str, str | None, bytes | str]:
        """The worker, its version, and the value or else why there is none."""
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
    def __init__(self, address: str) -> None:
        require_extra("distributed", "cluster", "a scheduler")
        from distributed import Client

        self._address, self._reminded = address, -float(_REMINDER_SECONDS)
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

    def threads(self) -> int:
        """Of all its workers. It raises if the scheduler is lost."""
        threads = None
        with suppress(OSError, RuntimeError, AttributeError):  # as the client closes under us
            if self._client.status == "running":
                threads = int(sum(self._client.nthreads().values()))
        if threads is None:
            raise GrundyError(f"lost the Dask scheduler at {self._address}")
        if threads == 0 and time.monotonic() - self._reminded > _REMINDER_SECONDS:
            self._reminded = time.monotonic()
            remark = "waiting for a worker: start one with dask worker %s"
            logging.getLogger("grundy").warning(remark, self._address)
        return threads

    def call(
        self,
        function: Callable[[Any], Any],
        argument: Any,
        worker: str | None = None,
        then: Callable[[Reply], Any] = lambda reply: reply,
    ) -> "Future[Any]":
        """The future of `then(reply)`. It runs on that `worker`, if it is still there."""
        future: Future[Any] = Future()

        def settle(remote: Any) -> None:
            try:
                address, version, answer = remote.result()
                if isinstance(answer, str):
                    future.set_result(then(Reply(address, version, None, answer)))
                else:
                    future.set_result(then(Reply(address, version, pickle.loads(answer), "")))
            except BaseException as error:
                future.set_exception(error if isinstance(error, Exception) else RuntimeError(error))

        where = {"workers": [worker], "allow_other_workers": True} if worker else {}
        call = pickle.dumps((function, argument))
        self._client.submit(_remote_function(), call, pure=False, **where).add_done_callback(settle)
        return future

    def close(self) -> None:
        self._stack.close()
