"""Make runs in local processes.

The standard pool would run the user's script again in each process, and both it and loky's fail
all runs when one process dies. A pool for each process avoids that, at seven file descriptors each;
these take two.
"""

from concurrent.futures import BrokenExecutor, Future, ThreadPoolExecutor

from grundy.campaign.jobs import Job, execute
from grundy.campaign.store import Record
from grundy.errors import warn
from grundy.system.children import Child, ChildEndedError, Parent
from grundy.system.threads import starting_threads, threads_that_fit

_DESCRIPTORS_PER_PROCESS, _SPARE_DESCRIPTORS = 2, 64


class LocalPool:
    def __init__(self, processes: int) -> None:
        self._size = threads_that_fit(_processes_that_fit(processes))  # each has one here
        self._threads = ThreadPoolExecutor(self._size)
        self._idle: list[Child] = []
        self._started: set[Child] = set()

    def capacity(self) -> int:
        return self._size

    def submit(self, job: Job) -> "Future[Record]":
        while self._idle and not self._idle[0].is_alive():
            self._end(self._idle.pop(0))
        child = self._idle.pop() if self._idle else Child(serve)
        self._started.add(child)
        with starting_threads():
            return self._threads.submit(self._ask, child, job)

    def _ask(self, child: Child, job: Job) -> Record:
        child.send(job)
        try:
            record: Record = child.receive()
        except ChildEndedError:
            self._end(child)
            raise BrokenExecutor from None
        self._idle.append(child)
        return record

    def _end(self, child: Child) -> None:
        self._started.discard(child)
        child.close()

    def close(self) -> None:
        for child in list(self._started):
            child.kill()
        self._threads.shutdown()
        for child in list(self._started):
            self._end(child)


def _processes_that_fit(wanted: int) -> int:
    """Return how many processes the limit on open files allows, raising it if need be."""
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


def serve(parent: Parent) -> None:
    """Make each run that the campaign sends, and send back its record."""
    while True:
        parent.send(execute(parent.receive()))
