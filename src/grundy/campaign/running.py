"""Make the runs of a campaign that are still missing, and show how far it is."""

import datetime
import logging
import shutil
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from typing import NamedTuple

from grundy.campaign import store
from grundy.campaign.cluster import DaskPool
from grundy.campaign.jobs import Job, plan_jobs, unfinished
from grundy.campaign.plan import Experiment, Shard
from grundy.campaign.pools import run_jobs
from grundy.campaign.processes import LocalPool
from grundy.campaign.reservations import reservations_in
from grundy.errors import GrundyError, counted
from grundy.graph import Graph, summary_of
from grundy.system.dask_client import Scheduler
from grundy.system.files import PathLike
from grundy.system.limits import MAX_THREADS, check_number
from grundy.system.machine import available_cores
from grundy.system.terminal import StatusLine, progress_bar

_LOG_SECONDS = 30  # between two lines of progress where there is no terminal
_log = logging.getLogger("grundy")


class Tally(NamedTuple):
    requested: int
    made: int  # now, as opposed to found in the folder
    failed: int


def run_campaign(
    experiments: Sequence[Experiment],
    folder: PathLike,
    *,
    processes: int | None,
    scheduler: Scheduler | None,
    shard: str | None,
    progress: bool,
) -> Tally:
    if processes is not None:
        check_number("the number of jobs", processes, 1, MAX_THREADS, whole=True)
        if scheduler is not None:
            raise GrundyError(
                "on a cluster the workers set the number of jobs: leave out one of the two"
            )
    requested = plan_jobs(experiments, Shard.parse(shard))
    if scheduler is None:
        _check_programs(experiments)
    if progress:
        _note_readings(requested)
    store.prepare(folder)
    made = failed = 0
    with reservations_in(folder, requested) as reservations:
        if not (jobs := unfinished(requested, folder)):
            return Tally(len(requested), made=0, failed=0)
        processes = processes or max(1, available_cores() // max(j.limits.threads for j in jobs))
        pool = LocalPool(min(processes, len(jobs))) if scheduler is None else DaskPool(scheduler)
        with (
            closing(run_jobs(pool, jobs, folder, reservations)) as records,
            _meter(len(requested), len(jobs), progress) as advance,
        ):
            for record in records:
                if record and record.error is not None:
                    failed += 1
                    run = f"{record.id.instance}, {record.id.method}, seed {record.id.seed}"
                    _log.warning("%s failed: %s", run, record.error)
                elif record:
                    made += 1
                advance()
    return Tally(len(requested), made, failed)


def _note_readings(jobs: list[Job]) -> None:
    """Log a line for each choice that was made in reading the graphs."""
    graphs: dict[str, dict[str, Graph]] = {}
    for instance in (job.instance for job in jobs):
        if instance.graph is not None and (choice := instance.graph.reading.summary):
            graphs.setdefault(choice, {})[instance.name] = instance.graph
    for first, *others in map(dict.values, graphs.values()):
        more = f", and {counted(len(others), 'other graph')} likewise" if others else ""
        _log.warning("%s%s", summary_of(first), more)


def _check_programs(experiments: Sequence[Experiment]) -> None:
    methods = (each for experiment in experiments for each in experiment.user_methods.values())
    for user_method in methods:
        if user_method.words and not shutil.which(program := user_method.words[0]):
            hint = f"; did you mean ./{program}?" if shutil.which(f"./{program}") else ""
            raise GrundyError(
                f"the command of {user_method.name}: {program} is not an executable file{hint}"
            )


@contextmanager
def _meter(total: int, to_make: int, is_shown: bool) -> Iterator[Callable[[], None]]:
    """Yield a function to call after each run, which shows or logs the progress."""
    started = logged = time.monotonic()
    made, line = 0, StatusLine(is_shown)

    def show(outlook: str) -> str:
        done = total - to_make + made
        text = f"{done:,} of {total:,} runs{outlook}"
        line.show(f"{progress_bar(done / total)} {text}")
        return text

    def advance() -> None:
        nonlocal made, logged
        made, now = made + 1, time.monotonic()
        left = datetime.timedelta(seconds=round((now - started) / made * (to_make - made)))
        text = show(f", about {left} left")
        if is_shown and not line.is_on and now - logged > _LOG_SECONDS:
            logged = now
            _log.warning(text)

    with closing(line):
        show("")
        yield advance
