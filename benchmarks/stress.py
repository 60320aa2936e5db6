"""Start processes at once on an empty cache, kill some while they compile, and check the rest.

    python benchmarks/stress.py [--processes 8] [--method auto]

Each survivor, and each later solve, must give the order that an undisturbed cache gives.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import networkx as nx

import grundy

SIZES = 20, 70, 12, 140, 40, 300, 64, 129  # on both sides of each width of the bit sets


def stress(folder, processes, method):
    """How many solves were checked."""
    options = {"method": method, "iterations": 20_000, "threads": 1}
    graphs = [nx.gnp_random_graph(SIZES[i % len(SIZES)], 0.3, seed=i) for i in range(processes)]
    cache = folder / "cache"

    def start(index):
        grundy.write(graphs[index], path := folder / f"{index}.g6")
        flags = [f"--{name}={value}" for name, value in options.items()]
        return subprocess.Popen(
            [sys.executable, "-m", "grundy", "solve", path, "--json", *flags],
            env=os.environ | {"NUMBA_CACHE_DIR": str(cache)},
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
        )

    def check(index, process):
        output, errors = process.communicate()
        assert process.returncode == 0, errors.decode()
        result, expected = json.loads(output), grundy.solve(folder / f"{index}.g6", **options)
        colors = nx.greedy_color(graphs[index], lambda *_: result["order"])
        assert result["num_colors"] == max(colors.values()) + 1
        assert (result["order"], result["upper_bound"]) == (expected.order, expected.upper_bound)
        return errors

    running = {index: start(index) for index in range(processes)}
    victims = range(1, processes, 3)
    for turn, index in enumerate(victims):
        while len(list(cache.rglob("*.nbi"))) <= 4 * turn and running[index].poll() is None:
            time.sleep(0.005)
        with running.pop(index) as victim:
            assert victim.poll() is None, "it ended before it could be killed"
            victim.kill()
    for index, process in running.items():
        check(index, process)
    for index in range(processes):
        errors = check(index, start(index))
        assert index in victims or b"compiling" not in errors
    return len(running) + processes


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("--processes", type=int, default=8)
    parser.add_argument("--method", default="auto")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        print(f"{stress(Path(name), arguments.processes, arguments.method)} solves were right")
