import os
import subprocess
import sys
import time

import networkx as nx
import psutil
import pytest
from oracles import check_result

import grundy
from grundy.methods.or_tools import client

DENSE = "grundy.generate('random', 60, 0.8)"


def output_of(code):
    finished = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert finished.returncode == 0, finished.stderr
    return finished.stdout.strip(), finished.stderr


@pytest.mark.or_tools
def test_it_is_used_but_never_enters_the_users_process():
    code = f"""import grundy, psutil, sys
grundy.solve({DENSE}, method="exact", iterations=400_000, threads=1)
(server,) = psutil.Process().children()
grundy.solve([(1, 2), (2, 3), (3, 4), (4, 5), (5, 1)], method="ip-standard")
print("ortools" in sys.modules, server.pid)"""
    is_imported, pid = output_of(code)[0].split()
    assert is_imported == "False"
    assert not psutil.pid_exists(int(pid)) or has_ended(psutil.Process(int(pid)))


def has_ended(process):
    for _ in range(500):
        if not process.is_running() or process.status() == psutil.STATUS_ZOMBIE:
            return True
        time.sleep(0.02)
    return False


def test_without_it_a_solve_says_so_once():
    code = f"""import sys; sys.modules["ortools"] = None
import grundy
for _ in range(2):
    result = grundy.solve({DENSE}, method="exact", iterations=400_000, threads=1)
print(grundy.verify({DENSE}, result) <= result.upper_bound)"""
    shown, said = output_of(code)
    assert shown == "True"
    assert said.count("OR-Tools is not installed") == 1


@pytest.mark.or_tools
def test_a_crash_costs_no_answer_and_the_next_run_starts_anew():
    graph = nx.gnp_random_graph(25, 0.5, seed=1)
    grundy.solve(graph, method="ip-standard", iterations=1)
    # It still counts as running, and dies at the first request.
    client._processes[os.getpid()].child.process.stdin.write(b"no pickle")
    with pytest.warns(RuntimeWarning, match="the process of OR-Tools ended"):
        check_result(graph, grundy.solve(graph, method="ip-standard"))
    assert grundy.solve(graph, method="ip-standard", iterations=5).iterations == 5
