"""Make the table of a dry run."""

import math
from collections.abc import Sequence
from typing import Any

from grundy.campaign.jobs import plan_jobs, unfinished
from grundy.campaign.plan import Experiment, Shard
from grundy.errors import warn
from grundy.reports.table import Layout, Table
from grundy.result import problem_name
from grundy.system.files import PathLike

_NOTHING_YET = {"runs": 0, "to_make": 0, "core_hours": 0.0}


def estimate(experiments: Sequence[Experiment], folder: PathLike, shard: str | None) -> Table:
    """Return the runs still to make, and their core hours if each takes its whole time limit."""
    requested = plan_jobs(experiments, Shard.parse(shard))
    for error in dict.fromkeys(job.instance.error for job in requested if job.instance.error):
        warn(f"its runs will fail: {error}", UserWarning)
    left = {job.id for job in unfinished(requested, folder)}
    rows: dict[tuple[str, str], dict[str, Any]] = {}
    for job in sorted(requested, key=lambda job: (job.id.connected, job.id.method)):
        problem, method = problem_name(job.id.connected), job.id.method
        row = rows.setdefault(
            (problem, method), {"problem": problem, "method": method, **_NOTHING_YET}
        )
        row["runs"] += 1
        if job.id in left:
            row["to_make"] += 1
            row["core_hours"] += job.settings.time_limit * job.settings.threads / 3600
    total = {name: sum(row[name] for row in rows.values()) for name in _NOTHING_YET}
    every = [*rows.values(), {"problem": "total", "method": "", **total}]
    for row in every:
        if math.isinf(row["core_hours"]):
            row["core_hours"] = None
    return Table(every, Layout(body=len(rows)))
