"""Signals stop a solve, and still do what the host program wants of them."""

import json
import multiprocessing
import signal
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest

import grundy
from grundy.cli.entry import run

HARD = nx.gnp_random_graph(60, 0.3, seed=1)
SIGNALS = [signal.SIGINT, signal.SIGTERM]
POOL = """
import multiprocessing, pathlib, sys, time
import grundy

def work(_):
    graph = grundy.generate("random", 60, 0.3)
    started = pathlib.Path("started")
    grundy.solve(graph, time_limit=1000, checkpoint="state", callback=lambda _: started.touch())

if __name__ == "__main__":
    with multiprocessing.get_context(sys.argv[1]).Pool(1) as pool:
        pool.map_async(work, [0])
        while not pathlib.Path("started").exists():
            time.sleep(0.01)
"""


@pytest.fixture(autouse=True)
def _handlers_restored():
    handlers = {number: signal.getsignal(number) for number in SIGNALS}
    yield
    for number, handler in handlers.items():
        signal.signal(number, handler)


def solve_with(number, **options):
    def send_once(_):
        if not sent:
            sent.append(number)
            signal.raise_signal(number)

    sent = []
    return grundy.solve(HARD, callback=send_once, **{"time_limit": 100, **options})


@pytest.mark.parametrize("number", SIGNALS)
def test_a_plain_script_gets_the_best_so_far(number):
    before = signal.getsignal(number)
    assert solve_with(number).stop_reason == "interrupted"
    assert signal.getsignal(number) == before


@pytest.mark.parametrize("number", SIGNALS)
def test_a_handler_of_the_host_is_called_too(number):
    calls = []
    signal.signal(number, lambda received, _: calls.append(received))
    assert solve_with(number).stop_reason == "interrupted"
    assert calls == [number]


@pytest.mark.parametrize("error", [SystemExit, KeyboardInterrupt, RuntimeError])
def test_what_the_handler_raises_reaches_the_host_after_the_checkpoint_is_saved(error):
    def handler(*_):
        raise error

    signal.signal(signal.SIGTERM, handler)
    with pytest.raises(error):
        solve_with(signal.SIGTERM, checkpoint="state")
    assert json.loads(Path("state/checkpoint.json").read_text())["order"]


@pytest.mark.parametrize("number", SIGNALS)
def test_an_ignored_signal_stays_ignored(number):
    signal.signal(number, signal.SIG_IGN)
    assert solve_with(number, time_limit=0.1).stop_reason == "time_limit"


@pytest.mark.parametrize(
    "start_method", sorted({"fork", "spawn"} & {*multiprocessing.get_all_start_methods()})
)
@pytest.mark.posix
def test_a_pool_can_end_a_worker_that_solves(start_method):
    Path("host.py").write_text(POOL)
    subprocess.run([sys.executable, "host.py", start_method], check=True, timeout=200)
    assert Path("state/checkpoint.json").exists()


@pytest.mark.parametrize(("graphs", "status"), [(1, 0), (3, 130)])
@pytest.mark.parametrize(
    ("stage", "options"),
    [
        ("grundy.solver.run.greedy_order", ""),
        ("grundy.solver.shrinking.minimal_order", "--witness w.g6"),
        ("grundy.certificates.api.find_proof", "--certificate c.json"),
    ],
)
def test_sigterm_at_any_stage_leaves_the_other_graphs(stage, options, graphs, status, monkeypatch):
    module, _, name = stage.rpartition(".")
    function = getattr(__import__(module, fromlist=[name]), name)

    def signalled(*arguments):
        signal.raise_signal(signal.SIGTERM)
        return function(*arguments)

    monkeypatch.setattr(stage, signalled)
    Path("graphs.g6").write_bytes(nx.to_graph6_bytes(HARD, header=False) * graphs)
    line = f"solve graphs.g6 --method greedy -o out.json {options}"
    assert run(line.split()) == status
    assert len(Path("out.json").read_text().splitlines()) == 1
