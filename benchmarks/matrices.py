"""Measure the column graph beside SciPy, and the usual orders beside NetworkX.

    python benchmarks/matrices.py MATRIX

The column graph and the comparison of `assess` are timed on a five-point stencil with a million
columns, and the named orders on the column graph of MATRIX. This reaches into private modules.
"""

import sys
import time
import tracemalloc

import networkx as nx
import numpy as np
import scipy.sparse

import grundy
from grundy.assessment.comparison import compare_orders
from grundy.core.coloring import first_fit
from grundy.graph import adjacency_of
from grundy.methods.greedy import greedy_order
from grundy.methods.usual_orders import largest_first, smallest_last

# Each order, with the strategy of NetworkX that makes it.
ORDERS = {
    "natural": (lambda lists: np.arange(lists.size, dtype=np.uint32), lambda graph, _: graph),
    "largest-first": (largest_first, "largest_first"),
    "smallest-last": (lambda lists: smallest_last(lists).order, "smallest_last"),
    "dsatur": (lambda lists: greedy_order(lists, "dsatur"), "DSATUR"),
}


def seconds(function, rounds=3):
    times = []
    for _ in range(rounds):
        started = time.perf_counter()
        function()
        times.append(time.perf_counter() - started)
    return min(times)


def megabytes(function):
    tracemalloc.start()
    function()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def main(path):
    line = scipy.sparse.diags_array([-1.0, 2.0, -1.0], offsets=[-1, 0, 1], shape=(1000, 1000))
    stencil = scipy.sparse.kronsum(line, line, format="csr")
    builds = lambda: grundy.Graph(stencil, conflicts="columns"), lambda: stencil.T @ stencil
    rows = [
        ("column graph, s", *map(seconds, builds)),
        ("column graph, MB", *map(megabytes, builds)),
    ]
    graph = grundy.read(path, conflicts="columns")
    lists, theirs = adjacency_of(graph), graph.to_networkx()
    for name, (order, strategy) in ORDERS.items():
        ours = seconds(lambda order=order: first_fit(lists, order(lists)))
        peer = seconds(lambda strategy=strategy: nx.greedy_color(theirs, strategy), rounds=1)
        rows.append((f"{name}, ms", 1000 * ours, 1000 * peer))
    table = [{"task": task, "ours": a, "peer": b, "ratio": b / a} for task, a, b in rows]
    print(grundy.Table(table).render("markdown"))
    large = builds[0]()
    for connected in (False, True):
        compare_orders(graph, None, connected, 0, 10)  # loads the kernels
        took = seconds(lambda c=connected: compare_orders(large, None, c, 0, 10), rounds=1)
        print(f"assess without the solve, {connected=}: {took:.1f} s")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
