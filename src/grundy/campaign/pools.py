"""Hand the jobs of a campaign to a pool, which makes them locally or on a cluster."""

import logging
import time
from collections import deque
from collections.abc import Generator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, CancelledError, Future, wait
from contextlib import closing
from typing import Protocol

from grundy.campaign import store
from grundy.campaign.jobs import Job
from grundy.campaign.reservations import Reservations
from grundy.campaign.store import Record
from grundy.system.files import PathLike

_ATTEMPTS = 3  # of a run whose process dies
_POLL_SECONDS = 0.5


class Pool(Protocol):
    def capacity(self) -> int:
        """Return how many jobs should be under way at a time."""

    def submit(self, job: Job) -> "Future[Record]": ...

    def close(self) -> None: ...


def run_jobs(
    pool: Pool, jobs: list[Job], folder: PathLike, reservations: Reservations
) -> Generator[Record | None, None, None]:
    """Make and store each run. Yield its record, or None if another command has made it."""
    waiting, running = deque(jobs), dict[Future[Record], tuple[Job, int]]()
    has_waited = False
    with closing(pool):
        while waiting or running:
            room = pool.capacity() - len(running)
            for _ in range(len(waiting)):
                if room <= 0:
                    break
                job = waiting.popleft()
                if not reservations.take(job.id):
                    waiting.append(job)
                elif store.has_result(folder, job.id):
                    reservations.release(job.id)
                    yield None
                else:
                    running[pool.submit(job)] = job, 1
                    room -= 1
            if waiting and not running:
                if not has_waited:
                    logging.getLogger("grundy").warning("another command is making the last runs")
                has_waited = True
                time.sleep(_POLL_SECONDS)
            for future in wait(running, _POLL_SECONDS, FIRST_COMPLETED).done:
                job, attempt = running.pop(future)
                if (record := _record(future, job, attempt)) is None:
                    pool.capacity()  # which raises if the whole pool is lost
                    running[pool.submit(job)] = job, attempt + 1
                else:
                    store.save(folder, record)
                    reservations.release(job.id)
                    yield record


def _record(future: "Future[Record]", job: Job, attempt: int) -> Record | None:
    """Return the record of a finished job, or None if it is to be tried again."""
    try:
        return future.result()
    except (Exception, CancelledError) as error:
        if attempt < _ATTEMPTS:
            return None
        has_died = isinstance(error, BrokenExecutor) or type(error).__name__ == "KilledWorker"
        return job.failure(
            "its process died each time; was it out of memory?" if has_died else repr(error)
        )
