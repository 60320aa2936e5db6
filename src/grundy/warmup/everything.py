"""Compile every kernel ahead of its first use."""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np

from grundy.api import grundy_number, witness, write
from grundy.core.adjacency import from_pairs
from grundy.core.decomposition.splitting import decompose, make_problem
from grundy.errors import GrundyError
from grundy.io.reading import read
from grundy.kernels.compiler.cache_folders import cache_roots, can_keep_code
from grundy.kernels.compiler.compilation import compilation
from grundy.methods.greedy import greedy_values
from grundy.methods.search.swaps.state import FEW_CLASSES, MAX_CLASSES
from grundy.solver.progress import showing_compilation
from grundy.streams.codes import decode_lines, encode_lines
from grundy.system.limits import MAX_THREADS, check_number
from grundy.system.machine import available_cores
from grundy.system.spelling import suggesting
from grundy.warmup.jobs import (
    ACTIVITIES,
    climb_scenes,
    play,
    play_method,
    random_graph,
)
from grundy.warmup.processes import Scene, helped, play_all

_SIZES = 40, 100, 200, 400, 700  # one for each width of the vertex sets


@suggesting
def precompile(*, threads: int | None = None, progress: bool = False) -> Path:
    """Compile all that any later call may need, on all cores, and return the folder that keeps it.

    The code is made for this kind of processor. Else each part is compiled at its first use.

    >>> precompile()  # doctest: +SKIP
    """
    threads = available_cores() if threads is None else threads
    check_number("the number of threads", threads, 1, MAX_THREADS, whole=True)
    if not can_keep_code():
        raise GrundyError("no folder for the compiled code can be written; set NUMBA_CACHE_DIR")
    with showing_compilation(progress), helped(int(threads), all_scenes):
        play_all(all_scenes())
    if compilation.failure_to_save:
        raise GrundyError(f"{cache_roots()[-1]}: {compilation.failure_to_save}")
    return cache_roots()[-1]


def all_scenes(sizes: tuple[int, ...] = _SIZES) -> list[Scene]:
    scenes: list[Scene] = [_read, _take_apart, _take_census]
    scenes += [partial(_play_on_random, size, name) for size in sizes for name in ACTIVITIES]
    scenes += climb_scenes(max(sizes), FEW_CLASSES) + climb_scenes(max(sizes), MAX_CLASSES)
    return [*scenes, _play_on_blocks, _play_on_lists, _evolve]


def _read() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for name in ("edge.col", "edge.metis"):
            write([(1, 2)], path := Path(folder, name))
            read(path)


def _take_census() -> None:
    batch = decode_lines(b"Ch\n")
    encode_lines(batch, batch.vertices > 0)
    grundy_number(edge := [(1, 2)])
    witness(edge, [1, 2])


def _take_apart() -> None:
    greedy_values(graph := random_graph(_SIZES[0], 0.5))
    decompose(make_problem(graph, True))


def _play_on_random(size: int, name: str) -> None:
    """Peeling also as if the plain problem were settled, which leaves its connected search."""
    if size in ACTIVITIES[name].sizes:
        graph = random_graph(size, 0.9 if name == "packing" and size == _SIZES[0] else 0.5)
        for plain_value in (0, size) if name == "peeling" else (0,):
            play(graph, True, name, plain_value)


def _play_on_blocks() -> None:
    edges = random_graph(10, 0.6).edges()
    play(from_pairs(19, np.concatenate((edges, edges + 9))), True, "blocks")


def _play_on_lists() -> None:
    children = np.arange(1, _SIZES[0])
    play(from_pairs(_SIZES[0], np.column_stack((children, children // 2))), False, "sparse-descent")
    play(random_graph(_SIZES[0], 0.5), False, "sparse-descent")


def _evolve() -> None:
    play_method(random_graph(_SIZES[0], 0.5), True, "brkga-ls")
