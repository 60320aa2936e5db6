"""Each runs in a process of its own, since it could hang or crash."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import grundy

# A kernel that takes a while to compile, whatever the cache holds, and tells when it has begun.
SLOW = """
import multiprocessing, os, signal, threading, time, grundy
from grundy.system.clock import clock
from grundy.core.structure import twins
graph = grundy.generate("random", 40, 0.5)
has_begun, compile_slowly = threading.Event(), twins._match._cache.load_overload
def slowly(*arguments):
    has_begun.set()
    time.sleep(1.5)
    return compile_slowly(*arguments)
twins._match._cache.load_overload = slowly
def solve(**options):
    return grundy.solve(graph, time_limit=0.2, threads=1, **options).stop_reason
"""


def run(code, **environment):
    command = [sys.executable, "-c", code]
    return subprocess.run(
        command, env=os.environ | environment, capture_output=True, text=True, timeout=200
    )


@pytest.mark.posix
def test_interrupts_while_compiling_leave_the_clock_running():
    code = """
def interrupt(after):
    threading.Thread(target=lambda: (after(), os.kill(os.getpid(), signal.SIGINT))).start()
interrupt(has_begun.wait)
print(solve(method="exact"))
interrupt(lambda: time.sleep(0.1))
try:
    grundy.witness(graph, graph.vertices)  # waits for the compiler in this thread
    time.sleep(5)
except KeyboardInterrupt:
    print("interrupted")
print(solve())
"""
    assert run(SLOW + code).stdout.split() == ["interrupted", "interrupted", "time_limit"]


@pytest.mark.posix
def test_a_fork_after_a_stop_while_compiling_can_solve():
    code = """
threading.Thread(target=lambda: (has_begun.wait(), os.kill(os.getpid(), signal.SIGINT))).start()
print(solve(method="exact"), clock.is_paused())
with multiprocessing.get_context("fork").Pool(1) as pool:
    print(pool.apply(solve))
"""
    assert run(SLOW + code).stdout.split() == ["interrupted", "True", "time_limit"]


def test_another_version_of_numba_needs_none_of_its_private_parts():
    code = """
import numba, sys
numba.__version__ = "0.99.0"
import grundy
print(grundy.verify([(1, 2), (2, 3), (3, 4)], [1, 4, 2, 3]))
print("grundy.kernels.compiler.pipeline" in sys.modules, repr(numba.config.CACHE_DIR))
"""
    first, second = (run(code, NUMBA_CACHE_DIR="cache") for _ in range(2))
    assert first.stdout == second.stdout == "3\nFalse 'cache'\n"
    assert ("compiling" in first.stderr, second.stderr) == (True, "")


def test_without_the_jit_it_says_why_not():
    code = "import sys, grundy.cli; sys.argv[1:] = 'generate random 2 1'.split(); grundy.cli.main()"
    finished = run(code, NUMBA_DISABLE_JIT="1")
    assert finished.returncode == 2
    assert finished.stderr.startswith("grundy: error: NUMBA_DISABLE_JIT is set")


def test_it_can_be_imported_from_a_zip():
    archive = shutil.make_archive("packed", "zip", Path(grundy.__file__).parents[1], "grundy")
    code = "import grundy; print('.zip' in grundy.__file__, grundy.verify(['ab', 'bc'], 'abc'))"
    assert run(code, PYTHONPATH=archive).stdout == "True 2\n"


def test_no_thread_of_a_child_waits_on_standard_input():
    code = """
import os
from grundy.system.children import take_pipes
requests, answers = take_pipes()
print("chatter", flush=True)
answers.write(requests.read() + os.read(0, 9) + b"!")
answers.close()
"""
    finished = subprocess.run([sys.executable, "-c", code], input=b"job", capture_output=True)
    assert (finished.stdout, finished.stderr.strip()) == (b"job!", b"chatter")


@pytest.mark.posix
def test_a_fork_while_another_thread_compiles_does_not_hang():
    code = """
import faulthandler, multiprocessing, threading, grundy
from grundy.kernels.compiler.events import watching_compiler
faulthandler.dump_traceback_later(100, exit=True)
has_begun = threading.Event()
with watching_compiler(lambda _: has_begun.set()):
    (thread := threading.Thread(target=grundy.Graph, args=([(1, 2)],))).start()
    has_begun.wait()
    with multiprocessing.get_context("fork").Pool(1) as pool:
        print(pool.apply(abs, [-1]))
thread.join()
"""
    assert run(code, NUMBA_CACHE_DIR="cache").stdout == "1\n"


@pytest.mark.posix
def test_a_fork_while_another_thread_imports_the_solver_can_solve():
    code = """
import multiprocessing, sys, threading, time, grundy
def colors():
    return grundy.solve([(1, 2)], method="greedy").num_colors
threading.Thread(target=colors).start()
while "grundy.api" not in sys.modules:
    time.sleep(0.001)
with multiprocessing.get_context("fork").Pool(1) as pool:
    print(pool.apply_async(colors).get(60))
"""
    assert run(code).stdout == "2\n"
