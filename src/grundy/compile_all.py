"""Compile every kernel ahead of its first use."""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np

from grundy.api import grundy_number, witness, write
from grundy.assessment.api import assess
from grundy.censuses.answers import Question, answer_lines
from grundy.censuses.codes import encode_lines
from grundy.censuses.conditions import NAMES
from grundy.censuses.parsing import parse_conditions
from grundy.core.adjacency import from_pairs
from grundy.core.decomposition.nodes import Piece
from grundy.core.decomposition.splitting import decompose, make_problem
from grundy.errors import GrundyError
from grundy.graph import Graph
from grundy.graph.reading import read
from grundy.io.tables.interning import numbered_names
from grundy.kernels.compiler.cache_folders import cache_roots, can_keep_code
from grundy.kernels.compiler.events import (
    failures_to_save,
)
from grundy.methods.greedy import greedy_values
from grundy.methods.provers.descent.case_runner import CaseRunner, make_table
from grundy.methods.provers.descent.estimate import seconds_left
from grundy.methods.provers.prices.pricer import Pricer
from grundy.methods.search.swaps.state import FEW_CLASSES, MAX_CLASSES, MAX_VERTICES
from grundy.solver.progress import showing_compilation
from grundy.solver.settings import make_settings
from grundy.system.limits import MAX_THREADS, check_number
from grundy.system.machine import available_cores
from grundy.warmup.jobs import (
    ACTIVITIES,
    climb_jobs,
    random_graph,
    run_activity,
    run_method,
)
from grundy.warmup.processes import Job, run_all, with_other_cores

_SIZES = 40, 100, 200, 400, 700  # one for each width of the vertex sets


def precompile(*, threads: int | None = None, progress: bool = False) -> Path:
    """Compile all that any later call may need, on all cores, and return the folder that keeps it.

    The code is made for this kind of processor. Else each part is compiled at its first use.

    >>> precompile()  # doctest: +SKIP
    """
    threads = available_cores() if threads is None else threads
    check_number("the number of threads", threads, 1, MAX_THREADS, whole=True)
    if not can_keep_code():
        raise GrundyError("no folder for the compiled code can be written; set NUMBA_CACHE_DIR")
    with showing_compilation(progress), with_other_cores(int(threads), all_jobs):
        run_all(all_jobs())
    if failures_to_save:
        raise GrundyError(f"{cache_roots()[-1]}: {failures_to_save[-1]}")
    return cache_roots()[-1]


def all_jobs(sizes: tuple[int, ...] = _SIZES) -> list[Job]:
    jobs: list[Job] = [_read, _take_apart, _take_census, _compare]
    jobs += [partial(_run_on_random, size, name) for size in sizes for name in ACTIVITIES]
    jobs += climb_jobs(MAX_VERTICES + 1, FEW_CLASSES) + climb_jobs(max(sizes), MAX_CLASSES)
    return [*jobs, _run_on_block_tree, _run_on_lists, _evolve, _price]


def _read() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for name in ("edge.col", "edge.metis", "edge.csv"):
            write([(1, 2)], path := Path(folder, name))
            read(path, conflicts="distance-2")
    Graph([[1, 1]], conflicts="columns")
    numbered_names(b"a\0")


def _take_census() -> None:
    question = Question(parse_conditions("not has(C4)"), NAMES, make_settings())
    encode_lines(*answer_lines(b"Ch\n:P\n", question))  # on 4 and on 17 vertices
    grundy_number(edge := [(1, 2)])
    witness(edge, [1, 2])


def _compare() -> None:
    assess([(v, (v + 1) % 5) for v in range(5)], connected=True, only="best", threads=1)


def _take_apart() -> None:
    greedy_values(graph := random_graph(_SIZES[0], 0.5))
    decompose(make_problem(graph, connected=True))


def _run_on_random(size: int, name: str) -> None:
    if size not in ACTIVITIES[name].sizes:
        return
    # Only on a small dense graph does packing list all sets, and so need its last kernel.
    graph = random_graph(size, 0.9 if name == "packing" and size == _SIZES[0] else 0.5)
    run_activity(name, graph, connected=True)
    if name == "descent":
        _keep_and_estimate(Piece(make_problem(graph, connected=False)))
    if name == "peeling":  # as if the plain problem were settled, which leaves the connected one
        run_activity(name, graph, connected=True, plain_value=size)


def _keep_and_estimate(piece: Piece) -> None:
    seconds_left(piece, effort=0)
    table = piece.shared(make_table)
    table.load(table.save())
    one, other = CaseRunner(piece, table, thread=0), CaseRunner(piece, table, thread=1)
    other.resume(one.root(piece.bound))


def _run_on_block_tree() -> None:
    """Run the prover of blocks on two blocks of ten vertices that share one."""
    edges = random_graph(10, 0.6).edges()
    run_activity("blocks", from_pairs(19, np.concatenate((edges, edges + 9))), connected=True)


def _run_on_lists() -> None:
    children = np.arange(1, _SIZES[0])
    tree = from_pairs(_SIZES[0], np.column_stack((children, children // 2)))
    for graph in (tree, random_graph(_SIZES[0], 0.5)):
        run_activity("sparse-descent", graph, connected=False)


def _price() -> None:
    """Refute ever fewer classes, until the program needs new sets as well as new classes."""
    pricer = Pricer(random_graph(20, 0.5))
    for classes in range(10, 0, -1):
        list(pricer.refute(np.ones(1, np.uint64), np.zeros(1, np.uint64), classes))


def _evolve() -> None:
    run_method(random_graph(_SIZES[0], 0.5), connected=True, method="brkga-ls")
