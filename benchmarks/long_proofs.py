"""Measure checkpoints, clusters and the estimate, on graphs whose plain proof takes a while.

    python benchmarks/long_proofs.py STUDY GRAPH...

kills: processor time of whole commands, with and without ten kills at random moments.
workers: wall time on a real Dask cluster of one worker, of two, and of two with one killed.
simulation: the descent on one core, and on 256 simulated workers with a table of 32 MB each. Each
job is really run and timed; it then costs 0.5 ms of the one scheduler, and 10 ms on its way.
estimate: what was said to be left at about a tenth of the descent, and what was.
The last two take GRAPH:VALUE, refute one color more than that, and reach into private modules.
"""

import argparse
import heapq
import itertools
import json
import os
import random
import subprocess
import sys
import tempfile
import threading
import time
import warnings
from pathlib import Path

import numpy as np

import grundy
from grundy.core.decomposition.nodes import Finding, Piece
from grundy.core.decomposition.splitting import make_problem
from grundy.graph import adjacency_of
from grundy.methods.protocol import worker_alone
from grundy.methods.provers import DESCENT
from grundy.methods.provers.descent.estimate import seconds_left
from grundy.methods.provers.shared.table_size import max_table_bytes
from grundy.methods.schedule import Tree
from grundy.solver.alone import task_alone
from grundy.solver.cluster.dispatcher import Dispatcher
from grundy.solver.cluster.jobs import CaseJob, JobOutcome
from grundy.system.clock import clock

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from processes import dask_scheduler, dask_worker

KILLS = 10
WORKERS, SCHEDULER_SECONDS, TRAVEL_SECONDS = 256, 0.0005, 0.01


def command(path, folder, seconds=None):
    """Its processor time, and its proved value unless it is killed after so many seconds."""
    line = [sys.executable, "-m", "grundy", "solve", path, "--time-limit", "inf", "--json"]
    with subprocess.Popen([*line, "--checkpoint", folder], stdout=subprocess.PIPE) as process:
        killer = threading.Timer(seconds or 10**6, process.kill)
        killer.start()
        output = process.stdout.read()
        killer.cancel()
        usage = os.wait4(process.pid, 0)[2]
    return usage.ru_utime + usage.ru_stime, json.loads(output)["num_colors"] if output else None


def kills(path):
    with tempfile.TemporaryDirectory() as one, tempfile.TemporaryDirectory() as other:
        started = time.perf_counter()
        whole, value = command(path, one)
        wall, chance = time.perf_counter() - started, random.Random(0)
        moments = [0, *sorted(chance.uniform(0, wall) for _ in range(KILLS))]
        runs = [command(path, other, end - start) for start, end in itertools.pairwise(moments)]
        runs.append(command(path, other))
    assert runs[-1][1] == value
    killed = sum(seconds for seconds, _ in runs)
    count = sum(found is None for _, found in runs)
    return {"wall": wall, "whole": whole, "kills": count, "killed": killed, "ratio": killed / whole}


def workers(path):
    def timed():
        result = grundy.solve(path, scheduler=address, time_limit=3600)
        assert result.optimal
        values.add(result.num_colors)
        return result.seconds

    values = set()
    with (
        tempfile.TemporaryDirectory() as folder,
        dask_scheduler(folder) as (address, _),
        dask_worker(address),
    ):
        grundy.solve(path, scheduler=address, time_limit=6)  # while the worker starts and loads
        one = timed()
        with dask_worker(address, "--no-nanny") as second:
            grundy.solve(path, scheduler=address, time_limit=6)
            two = timed()
            threading.Timer(two / 2, second.kill).start()
            killed = timed()
    assert len(values) == 1
    return {"one": one, "two": two, "ratio": one / two, "one of two killed": killed}


def last_step(name):
    path, _, value = name.rpartition(":")
    return make_problem(adjacency_of(grundy.read(path)), False)._replace(bound=int(value) + 1)


def descend(problem, estimates=None):
    """Its seconds on one thread, without those of the estimates, which it adds by their time."""
    piece, spent, due = Piece(problem), 0.0, 0.1
    worker = worker_alone()
    findings = DESCENT.start(piece, task_alone(problem, is_repeatable=False), worker)
    while piece.value < piece.bound == problem.bound:
        started = clock.now()
        piece.accept(next(findings), DESCENT.name)
        spent += clock.now() - started
        if estimates is not None and spent >= due:
            estimates[spent], due = seconds_left(piece, effort=max(0.1, spent / 50)), 1.5 * spent
    assert piece.bound < problem.bound, "the value is too low"
    return spent


def estimate(path):
    total = descend(last_step(path), estimates := {})
    moment = min(estimates, key=lambda each: abs(np.log(10 * each / total)))
    said = estimates[moment]
    return {"total": total, "at": moment, "said": said, "ratio": said / (total - moment)}


def simulation(path):
    problem = last_step(path)
    one = descend(problem)
    token = max_table_bytes.set(2**25)  # 256 full tables would need 32 GB
    many, work = simulate(problem)
    max_table_bytes.reset(token)
    return {"one": one, "simulated": many, "ratio": one / many, "work": work / one}


def simulate(problem):
    """Return the wall time, and the seconds of all cases. Portfolio jobs find nothing here."""
    now = scheduler_free = work = 0.0
    task, tree = task_alone(problem, is_repeatable=False), Tree(Piece(problem))
    task.seconds = lambda: now
    dispatcher = Dispatcher(tree, task, "exact", seed=0, solve="")
    dispatcher.cores, idle, runners, running = WORKERS, list(range(WORKERS)), {}, []
    while tree.root.value < tree.root.bound == problem.bound:
        while idle and (assignment := dispatcher.assign()):
            worker = idle.pop()
            outcome = JobOutcome(Finding(), "", assignment.job.seconds)
            if isinstance(assignment.job, CaseJob):
                runners[worker] = runners.get(worker) or assignment.job.make_runner()
                outcome = assignment.job.run_with(runners[worker])
                work += outcome.seconds
            scheduler_free = max(scheduler_free, now) + SCHEDULER_SECONDS
            end = scheduler_free + TRAVEL_SECONDS + outcome.seconds
            heapq.heappush(running, (end, worker, assignment, outcome))
        now, worker, assignment, outcome = heapq.heappop(running)
        idle.append(worker)
        dispatcher.accept(assignment, outcome)
        dispatcher.settle()
    return now, work


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("study", choices=["kills", "workers", "simulation", "estimate"])
    parser.add_argument("graphs", nargs="+")
    options, rows = parser.parse_args(), []
    warnings.simplefilter("ignore", grundy.GraphWarning)
    for path in options.graphs:
        rows.append({"graph": Path(path).stem, **globals()[options.study](path)})
        print(rows[-1], file=sys.stderr)
    print(grundy.Table(rows).render("markdown"))
