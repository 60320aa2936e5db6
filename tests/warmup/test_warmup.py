import os
import subprocess
import sys
import threading

import networkx as nx
import pytest
from harness import adjacency, needs_our_cache

from grundy.kernels.compiler import kernel_locks
from grundy.warmup.ahead import plan_for
from grundy.warmup.processes import _Processes, run_all

UNCOMPILED = """
import importlib, pkgutil, sys, numba, grundy
from grundy.compile_all import all_jobs, climb_jobs, run_activity, run_all, random_graph

run_all([*all_jobs(sizes=(40,)), climb_jobs(2000, 2)[-1]])
run_activity("search", random_graph(110, 0.5), True)
for module in pkgutil.walk_packages(grundy.__path__, "grundy."):
    if not module.name.endswith("__main__") and ".or_tools." not in module.name:
        for name, value in vars(importlib.import_module(module.name)).items():
            if isinstance(value, numba.core.dispatcher.Dispatcher):
                print(name, bool(value.overloads))
print("the compiler is", "loaded" if "numba.np.linalg" in sys.modules else "not loaded")
"""


@needs_our_cache
def test_the_jobs_reach_every_kernel_and_then_need_no_compiler():
    for _ in range(2):
        lines = subprocess.check_output([sys.executable, "-c", UNCOMPILED], text=True).splitlines()
        assert len(lines) > 40
        assert [line for line in lines if line.endswith("False")] == []
    assert lines[-1] == "the compiler is not loaded"


@pytest.mark.parametrize("method", ["auto", "search", "brkga-ls"])
def test_a_process_gets_through_its_jobs_and_ends(method):
    processes = _Processes(
        2, plan_for(adjacency(nx.gnp_random_graph(30, 0.5, seed=1)), True, method)
    )
    processes.start("")
    assert [child.process.wait(200) for child in processes._children] == [0]
    processes.close()


def test_nothing_is_compiled_ahead_that_the_graph_does_not_need():
    assert plan_for(adjacency(nx.petersen_graph()), False, "auto") is None
    assert plan_for(adjacency(nx.path_graph(99)), False, "greedy") is None


def test_a_greedy_solve_loads_no_search():
    code = "import grundy, sys; grundy.solve([(1, 2)], method='greedy'); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "grundy.solver.run" in loaded
    assert not {"grundy.methods.search", "grundy.core.decomposition"}.intersection(loaded)


def test_a_job_whose_kernel_is_taken_is_put_off(monkeypatch, tmp_path):
    monkeypatch.setattr(kernel_locks, "cache_roots", lambda: [tmp_path])
    name, done = tmp_path.relative_to(tmp_path.parent), []
    is_taken, is_done = threading.Event(), threading.Event()

    def other_process():
        with kernel_locks.KernelLocks().on(name):
            is_taken.set()
            is_done.wait()

    def first():
        with kernel_locks.kernel_locks.on(name):
            done.append("first")

    threading.Thread(target=other_process).start()
    is_taken.wait()
    run_all([first, lambda: (done.append("second"), is_done.set())])
    assert done == ["second", "first"]


@pytest.mark.posix
def test_a_terminal_sees_the_compiler_at_work():
    screen, terminal = os.openpty()
    code = "import grundy; grundy.solve([(1, 2)], method='greedy', progress=True)"
    environment = os.environ | {"NUMBA_CACHE_DIR": "cache"}
    subprocess.run([sys.executable, "-c", code], env=environment, stderr=terminal, check=True)
    shown = os.read(screen, 9999).decode()
    assert "s: kernel 1, in " in shown
    assert shown.endswith(" \r")


def test_compile_says_so_if_it_can_keep_nothing(monkeypatch):
    import grundy

    monkeypatch.setattr("grundy.compile_all.can_keep_code", lambda: False)
    with pytest.raises(grundy.GrundyError, match="NUMBA_CACHE_DIR"):
        grundy.precompile()
