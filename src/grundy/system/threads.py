"""Keep the number of threads within what the system allows this process."""

from collections.abc import Iterator
from contextlib import contextmanager

from grundy.errors import GrundyError, warn
from grundy.system.machine import free_under_ulimit

_BYTES_PER_THREAD = 2**27  # its stack, the heap that the C library reserves for it, and its arrays


def threads_that_fit(wanted: int) -> int:
    """Return `wanted`, or with a warning as many threads as `ulimit` leaves memory for."""
    if wanted == 1 or wanted * _BYTES_PER_THREAD <= (free := free_under_ulimit()):
        return wanted
    fitting = max(1, int(free // _BYTES_PER_THREAD))
    warn(f"the limit on memory (ulimit) allows {fitting:,} of {wanted:,} threads", UserWarning)
    return fitting


@contextmanager
def starting_threads() -> Iterator[None]:
    """Turn the system's refusal to start a thread inside the block into a `GrundyError`."""
    try:
        yield
    except RuntimeError as error:
        if "can't start new thread" not in str(error):
            raise
        remedy = "ask for fewer, or raise its limits (ulimit -u and -v)"
        raise GrundyError(f"the system starts no more threads: {remedy}") from None
