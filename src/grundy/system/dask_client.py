"""Get a Dask client from whatever the user has: an address, a file, a cluster or a client."""

import json
import logging
import os
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

from grundy.errors import GrundyError, excerpt, require_extra

Scheduler = Any  # an address, the path of a scheduler file, a cluster object or a `Client`

_CONNECT_SECONDS = 10


@contextmanager
def connected_client(scheduler: Scheduler) -> Iterator[Any]:
    """Yield a client that is connected to the scheduler. The user's own client stays open."""
    require_extra("distributed", "cluster", "a scheduler")
    from distributed import Client

    if getattr(scheduler, "asynchronous", False):
        raise GrundyError("the Dask client or cluster is asynchronous: pass its address instead")
    if isinstance(scheduler, Client):
        if scheduler.status != "running":
            raise GrundyError(f"the Dask client is {scheduler.status}")
        yield scheduler
        return
    address = _address_of(scheduler)
    security = getattr(scheduler, "security", None) or _configured_security(address)
    with ExitStack() as stack:
        # Dask logs a traceback for each lost connection, and we say the same in a line.
        for logger in map(logging.getLogger, ("distributed", "distributed.client")):
            stack.callback(logger.setLevel, logger.level)
            logger.setLevel(logging.CRITICAL + 1)
        try:
            client = Client(
                address, timeout=_CONNECT_SECONDS, set_as_default=False, security=security
            )
        except Exception as error:  # each protocol raises its own kinds
            cause = " ".join(str(error).split())
            raise GrundyError(f"cannot reach a Dask scheduler at {address}: {cause}") from None
        stack.callback(client.close)
        yield client


def _address_of(scheduler: Scheduler) -> str:
    if hasattr(scheduler, "scheduler_address"):
        return str(scheduler.scheduler_address)
    if not isinstance(scheduler, str | os.PathLike):
        raise GrundyError(
            "the scheduler must be an address, a scheduler file, a Dask cluster or a Client, "
            f"not {excerpt(scheduler)}"
        )
    name = str(os.fspath(scheduler))
    is_file = isinstance(scheduler, os.PathLike) or name.endswith(".json") or Path(name).is_file()
    return _address_in_file(name) if is_file else name


def _address_in_file(path: str) -> str:
    """Read the address from a scheduler file, which a scheduler that is starting may yet write."""
    deadline = time.monotonic() + _CONNECT_SECONDS
    while True:
        with suppress(OSError, ValueError, KeyError, TypeError):
            return str(json.loads(Path(path).read_bytes())["address"])
        if time.monotonic() > deadline:
            raise GrundyError(
                f"{path}: not a file that dask scheduler --scheduler-file has written"
            )
        time.sleep(0.1)


def _configured_security(address: str) -> Any:
    """Return the TLS settings of Dask's configuration, or refuse if the address lacks them."""
    from distributed.security import Security

    try:
        security = Security()
        has_certificates = security.get_connection_args("client")["ssl_context"] is not None
    except (OSError, ValueError) as error:
        raise GrundyError(f"Dask's settings for TLS cannot be used: {error}") from None
    if address.startswith(("tls://", "wss://")) and not has_certificates:
        raise GrundyError(
            f"{address} needs certificates: set ca-file, client.cert and client.key under "
            "distributed.comm.tls in Dask's configuration, or in Python pass a Client"
        )
    return security
