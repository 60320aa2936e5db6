"""Decide what the other cores compile while a run starts."""

from contextlib import AbstractContextManager
from functools import partial

from grundy.core.adjacency import Adjacency
from grundy.methods import METHODS, KernelGroup
from grundy.methods.protocol import TINY
from grundy.solver.settings import Settings
from grundy.warmup.processes import Job, Plan, with_other_cores

_MOST_ARCS = 300_000  # of a graph that is sent to the other processes


def compiling_ahead(graph: Adjacency, settings: Settings) -> AbstractContextManager[None]:
    return with_other_cores(settings.threads, plan_for(graph, settings.connected, settings.method))


def plan_for(graph: Adjacency, connected: bool, method: str) -> Plan | None:
    kernels = METHODS[method].kernels
    if kernels == KernelGroup.NONE or (kernels != KernelGroup.OWN and graph.size <= TINY):
        return None
    return partial(_jobs, graph if len(graph.targets) <= _MOST_ARCS else None, connected, method)


def _jobs(graph: Adjacency | None, connected: bool, method: str) -> list[Job]:
    """Return the jobs of a plan.

    Only the other processes call this, since the import takes a while.
    """
    from grundy.warmup.jobs import jobs_for

    return jobs_for(graph, connected, method)
