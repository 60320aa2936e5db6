"""Make the runs of a campaign on a Dask cluster."""

import dataclasses
import logging
from concurrent.futures import Future
from functools import partial

from grundy.campaign.jobs import Job, execute
from grundy.campaign.store import Record
from grundy.errors import GrundyError
from grundy.system.cluster import Cluster, Reply
from grundy.system.dask_client import Scheduler
from grundy.version import __version__


class DaskPool:
    def __init__(self, scheduler: Scheduler) -> None:
        self._cluster, self._versions = Cluster(scheduler), {None, __version__}

    def capacity(self) -> int:
        """Return more than the cluster can run, so that workers never wait and it may grow."""
        try:
            return 2 * self._cluster.threads() + 2
        except GrundyError as error:
            raise GrundyError(f"{error}; the same command resumes") from None

    def submit(self, job: Job) -> "Future[Record]":
        return self._cluster.call(execute, job, then=partial(self._record, job))

    def _record(self, job: Job, reply: Reply) -> Record:
        if reply.version not in self._versions:
            self._versions.add(reply.version)
            remark = "a Dask worker has grundy %s, and this is %s"
            logging.getLogger("grundy").warning(remark, reply.version, __version__)
        if reply.failure:
            failure = job.failure(reply.failure)
            return dataclasses.replace(failure, version=reply.version or __version__)
        record: Record = reply.value
        return record

    def close(self) -> None:
        self._cluster.close()
