"""Every method keeps its time limit. The clock is a counter, so a busy machine does not matter."""

import itertools

import pytest

import grundy
from grundy.methods import METHODS
from grundy.system.clock import clock

GRAPH = grundy.generate("random", 60, 0.5)
TICK = 0.005  # seconds that pass with each look at the clock
SEARCHING = [
    pytest.param(name, marks=[pytest.mark.or_tools] if name.startswith("ip") else [])
    for name in METHODS
    if name != "greedy"
]


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("method", SEARCHING)
def test_a_run_stops_within_a_few_looks_at_the_clock(method, threads, monkeypatch):
    graph = grundy.generate("random", 25, 0.5) if method.startswith("ip") else GRAPH
    monkeypatch.setattr(clock, "now", itertools.count(0, TICK).__next__)
    result = grundy.solve(graph, method=method, threads=threads, time_limit=0.5)
    assert result.seconds < 0.5 + 50 * TICK
    # An integer program is given its seconds, and may end by its own clock.
    assert result.stop_reason == "time_limit" or method.startswith("ip")
