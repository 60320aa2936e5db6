"""Time reading and writing large graphs, beside pandas, igraph and another checkout.

    python benchmarks/reading.py [--edges N] [--other CHECKOUT] [TASK...]

Each task is timed in turns with its peers, in processes that have loaded all code. The best of
several runs counts. A TASK is any part of the name of a row.
"""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

import grundy

WORKER = """
import sys, time, warnings
import igraph, numpy as np, pandas as pd
import grundy
warnings.simplefilter("ignore")
array, frame = np.load("edges.npy"), pd.read_csv("names.csv")
graph, named = grundy.read("numbers.csv"), grundy.read("names.csv")
def factorized(table):
    return pd.factorize(pd.concat([table.source, table.target]))
for code in sys.stdin:
    started = time.perf_counter()
    kept = eval(code)
    print(time.perf_counter() - started, flush=True)
    del kept
"""
# For each task: our code, and the name and the code of what it is held against.
TASKS = {
    "CSV of names": ("grundy.read('names.csv')", "pandas", "factorized(pd.read_csv('names.csv'))"),
    "CSV of quoted names": (
        "grundy.read('quoted.csv')",
        "pandas",
        "factorized(pd.read_csv('quoted.csv'))",
    ),
    "NumPy array": ("grundy.Graph(array)", "the file", "grundy.read('numbers.csv')"),
    "DataFrame of names": ("grundy.Graph(frame)", "factorize", "factorized(frame)"),
    "writing CSV": ("grundy.write(graph, 'a.csv')", "DIMACS", "grundy.write(graph, 'a.col')"),
    "writing CSV of names": (
        "grundy.write(named, 'a.csv')",
        "DIMACS",
        "grundy.write(named, 'a.col')",
    ),
    "Pajek": ("grundy.read('g.net')", "igraph", "igraph.read('g.net')"),
    "GraphML": ("grundy.read('g.graphml')", "igraph", "igraph.read('g.graphml')"),
    "CSV of integers": ("grundy.read('numbers.csv')", "pandas", "pd.read_csv('numbers.csv')"),
    "edge list of integers": ("grundy.read('numbers.txt')", None, None),
    "integers with weights": ("grundy.read('weights.txt')", None, None),
    "integers with fractions": ("grundy.read('fractions.txt')", None, None),
    "DIMACS": ("grundy.read('g.col')", None, None),
    "Matrix Market": ("grundy.read('g.mtx')", None, None),
}


def write_inputs(count):
    random = np.random.default_rng(1)
    edges = random.integers(count // 10, size=(count, 2))
    edges = edges[edges[:, 0] != edges[:, 1]]
    np.save("edges.npy", edges)
    numbers = pd.DataFrame(edges, columns=["source", "target"])
    numbers.to_csv("numbers.csv", index=False)
    spaced = {"sep": " ", "header": False, "index": False}
    numbers.to_csv("numbers.txt", **spaced)
    numbers.assign(w=random.integers(1, 100, len(edges))).to_csv("weights.txt", **spaced)
    numbers.assign(w=random.random(len(edges)).round(6)).to_csv("fractions.txt", **spaced)
    names = "user" + numbers.astype(str)
    names.to_csv("names.csv", index=False)
    names.to_csv("quoted.csv", index=False, quoting=1)
    graph = grundy.Graph(edges, range(count // 10))
    for suffix in ("net", "graphml", "col", "mtx"):
        grundy.write(graph, f"g.{suffix}")


def start_worker(checkout):
    environment = os.environ | {"PYTHONPATH": str(checkout / "src")}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    return subprocess.Popen([sys.executable, "-c", WORKER], env=environment, **pipes)


def seconds(worker, code):
    print(code, file=worker.stdin, flush=True)
    return float(worker.stdout.readline())


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("--edges", type=int, default=2_000_000)
    parser.add_argument("--other", type=lambda path: Path(path).resolve())
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("tasks", nargs="*")
    arguments = parser.parse_args()
    checkouts = [Path(__file__).resolve().parents[1], *filter(None, [arguments.other])]
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        write_inputs(arguments.edges)
        ours, *others = workers = [start_worker(checkout) for checkout in checkouts]
        for worker in workers:
            seconds(worker, "0")
        for task, (code, peer, peer_code) in TASKS.items():
            if arguments.tasks and not any(part in task for part in arguments.tasks):
                continue
            runs = {"ours": (ours, code)} | ({peer: (ours, peer_code)} if peer else {})
            if others:
                runs["the other checkout"] = others[0], code
            times = [[seconds(*run) for run in runs.values()] for _ in range(arguments.runs)]
            own, *best = np.min(times, axis=0)
            ratios = (
                f"{own / t:.2f} times {name}" for name, t in zip(list(runs)[1:], best, strict=True)
            )
            print(f"{task:26}{own:6.2f} s   {', '.join(ratios)}", flush=True)
        for worker in workers:
            worker.communicate()


if __name__ == "__main__":
    main()
