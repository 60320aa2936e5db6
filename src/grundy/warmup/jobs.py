"""Run each part of a method for a moment, so that its kernels get compiled."""

import itertools
from contextlib import closing
from functools import partial

import numpy as np

from grundy.core.adjacency import Adjacency, from_pairs
from grundy.core.decomposition.nodes import Finding, Piece, Problem
from grundy.core.decomposition.splitting import decompose, make_problem
from grundy.kernels.arrays import indices, longs
from grundy.kernels.rng import make_rng
from grundy.methods import METHODS, KernelGroup, make_parameters
from grundy.methods.activity import Activity
from grundy.methods.greedy import HEURISTICS, greedy_order
from grundy.methods.portfolio import searching
from grundy.methods.protocol import worker_alone
from grundy.methods.provers import PROVERS
from grundy.methods.search.repairs.steps import RepairSearch
from grundy.methods.search.swaps.state import FEW_CLASSES, MAX_VERTICES
from grundy.methods.search.swaps.steps import SwapSearch
from grundy.methods.search.tuning import Tuning
from grundy.solver.alone import task_alone
from grundy.warmup.processes import Job

ACTIVITIES = {activity.name: activity for activity in (searching, *PROVERS)}
_CLIMB_SIZES = 128, 256, 512, 1024
_SLICES = 12
_PIECES = 3


def jobs_for(graph: Adjacency | None, connected: bool, method: str) -> list[Job]:
    """Return the jobs that compile what a method needs for a graph.

    What a run needs last comes first here, so that the run and these jobs meet only at the end. A
    graph of None stands for any large one, since they all need the same kernels.
    """
    graph, kernels = graph or random_graph(size=1200, density=0.01), METHODS[method].kernels
    if kernels == KernelGroup.OWN:
        return [partial(run_method, graph, connected, method)]
    provers = reversed(PROVERS) if kernels == KernelGroup.SEARCH_AND_PROVERS else ()
    return [
        partial(run_activity, searching.name, graph, connected),
        *climb_jobs(graph.size, FEW_CLASSES),
        *(partial(_run_if_suited, graph, connected, prover.name) for prover in provers),
    ]


def climb_jobs(size: int, classes: int) -> list[Job]:
    """Return the jobs that compile the local search for every size of subgraph that it may get."""
    sizes = [each for each in _CLIMB_SIZES if each < 2 * size]
    jobs: list[Job] = [partial(_run_climb, SwapSearch, each, classes) for each in sizes]
    if size > MAX_VERTICES:
        jobs.append(partial(_run_climb, RepairSearch, size=2, classes=2))
    return jobs


def _run_climb(kind: type[SwapSearch | RepairSearch], size: int, classes: int) -> None:
    graph = from_pairs(size, np.array([[0, 1]]))
    search = kind(graph, indices(size) + 1, classes, make_rng(0))
    tuning = Tuning(need_weight=1, memory=1, patience=1, tenure=1, noise=1, slope=0)
    search.restart(tuning, longs(size), indices(size))
    search.advance(work=0, steps=0, goal=0)


def random_graph(size: int, density: float) -> Adjacency:
    is_edge = np.triu(np.random.default_rng(0).random((size, size)) < density, 1)
    return from_pairs(size, np.argwhere(is_edge))


def run_activity(activity: str, graph: Adjacency, connected: bool, plain_value: int = 0) -> None:
    """Run the search or a prover on a whole graph for a moment, whether it suits or not."""
    piece = Piece(problem := make_problem(graph, connected))
    piece.accept(Finding(plain_value=plain_value), "")
    _run_on(piece, problem, ACTIVITIES[activity])


def _run_if_suited(graph: Adjacency, connected: bool, name: str) -> None:
    """Run a prover on the first pieces that it suits.

    The pieces are made anew, since one that another prover has closed would need no kernel.
    """
    prover = ACTIVITIES[name]
    problem = make_problem(graph, connected, greedy_order(graph, HEURISTICS[0]))
    for piece in itertools.islice(decompose(problem).pieces(), _PIECES):
        if piece.graph.size in prover.sizes and prover.suits(piece):
            _run_on(piece, problem, prover)


def _run_on(piece: Piece, problem: Problem, activity: Activity) -> None:
    with closing(activity.start(piece, task_alone(problem), worker_alone())) as findings:
        for finding in itertools.islice(findings, _SLICES):
            piece.accept(finding, activity.name)


def run_method(graph: Adjacency, connected: bool, method: str) -> None:
    task = task_alone(make_problem(graph, connected))
    parameters = make_parameters(method, {"population": 8})
    load = METHODS[method].load
    assert load is not None
    for _ in itertools.islice(load().run(task, worker_alone(), parameters), _SLICES):
        pass
