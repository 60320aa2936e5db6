"""Keep each thread of a cluster busy with one job. This process only hands out the jobs."""

import queue
from concurrent.futures import Future

from grundy.errors import GrundyError, warn
from grundy.methods.portfolio import make_tree
from grundy.methods.protocol import NOTHING, Offer, Slices, Task, Worker
from grundy.solver.cluster.dispatcher import Assignment, Dispatcher
from grundy.solver.cluster.jobs import run_job
from grundy.solver.cluster.worker_state import end_solve
from grundy.solver.settings import Settings
from grundy.system.cluster import Cluster, Reply
from grundy.version import __version__

_POLL_SECONDS = 0.05
_COUNT_SECONDS = 1.0  # between two counts of the workers
_MOST_THREADS_ASKED = 256  # of an adaptive cluster
_MOST_LOSSES = 10  # in a row, beyond the jobs under way; Dask has itself tried each four times


class ClusterSolve:
    """The part of one solve that runs on a cluster."""

    def __init__(self, cluster: Cluster, settings: Settings) -> None:
        self._cluster, self._settings, self._has_started = cluster, settings, False

    def slices(self, task: Task, worker: Worker) -> Slices:
        """Yield what the jobs find. Trouble with the cluster ends the run, but loses no answer."""
        self._has_started = True
        try:
            yield from _Loop(task, worker, self._settings, self._cluster).slices()
        except GrundyError as error:
            task.failures.append(str(error))

    def finish(self, was_cut_short: bool) -> None:
        """Free what the workers keep for this solve, and warn if it has waited for them in vain."""
        cluster = self._cluster
        if not self._has_started:
            return
        cluster.notify_workers(end_solve, cluster.token)
        if was_cut_short and not cluster.replies:
            warn(
                f"no job came back from the Dask cluster at {cluster.address}, so the answer has "
                "none of its work; are its workers missing, busy, compiling, or short of memory?",
                RuntimeWarning,
            )


class _Loop:
    """Sends jobs to free workers, and yields what comes back."""

    def __init__(self, task: Task, worker: Worker, settings: Settings, cluster: Cluster) -> None:
        self._task, self._worker, self._cluster = task, worker, cluster
        self._tree = task.shared(make_tree)
        self._dispatcher = Dispatcher(
            self._tree, task, settings.method, settings.seed, cluster.token
        )
        self._running: dict[Future[Reply], Assignment] = {}
        self._ended = queue.SimpleQueue[Future[Reply]]()
        self._next_count, self._losses = 0.0, 0

    def slices(self) -> Slices:
        yield self._tree.offer()
        while self._tree.pieces:
            self._send_jobs()
            yield self._next_outcome()
            yield self._dispatcher.settle()

    def _send_jobs(self) -> None:
        dispatcher = self._dispatcher
        if self._task.seconds() >= self._next_count:
            dispatcher.cores = self._cluster.threads()
            self._next_count = self._task.seconds() + _COUNT_SECONDS
            # The longer a solve has run, the more workers are worth starting for it.
            wanted = min(1 + int(self._task.seconds()), _MOST_THREADS_ASKED)
            if wanted > dispatcher.cores:
                self._cluster.ask_for(wanted)
        while dispatcher.running < dispatcher.cores and (assignment := dispatcher.assign()):
            future = self._cluster.call(run_job, assignment.job, assignment.worker)
            self._running[future] = assignment
            future.add_done_callback(self._ended.put)

    def _next_outcome(self) -> Offer:
        try:
            future = self._ended.get(timeout=_POLL_SECONDS)
        except queue.Empty:
            return NOTHING
        assignment = self._running.pop(future)
        if error := future.exception():
            self._losses, self._next_count = self._losses + 1, 0.0
            if self._losses > _MOST_LOSSES + self._dispatcher.cores:
                raise GrundyError(f"the Dask cluster loses each job ({type(error).__name__})")
            return self._dispatcher.accept(assignment, None)
        reply, self._losses = future.result(), 0
        if reply.version not in (None, __version__):  # a case may mean something else there
            raise GrundyError(
                f"a Dask worker has grundy {reply.version}, and this is {__version__}"
            )
        if reply.failure:
            raise GrundyError(reply.failure)
        self._worker.iterations += reply.value.iterations
        self._task.failures += (
            each for each in reply.value.failures if each not in self._task.failures
        )
        return self._dispatcher.accept(assignment, reply.value, reply.worker)
