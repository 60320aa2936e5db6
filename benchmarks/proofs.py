"""Measure the bounds and proofs.

    python benchmarks/proofs.py without TABLE FOLDER...
    python benchmarks/proofs.py oracle TABLE [PROVER...]
    python benchmarks/proofs.py threads GRAPH...

without: TABLE is a CSV file with the columns instance and problem; the graphs are looked for in the
FOLDERs. Each run of a second is made again without each prover that its bound names.
oracle: TABLE has the columns graph6, plain and connected. Each prover runs alone on each graph,
for at most a quarter of a second: with no other bound to start from, `pairs` could take minutes.
threads: the time of a proof on one thread and on two. This reaches into private modules.
"""

import argparse
import csv
import statistics
import sys
import warnings
from collections import Counter, defaultdict
from pathlib import Path

import networkx as nx

import grundy
from grundy import checker
from grundy.io.names import split_name
from grundy.methods.provers import PROVERS


def rows_of(path):
    with Path(path).open() as file:
        return list(csv.DictReader(file))


def without(table, *folders):
    paths = {split_name(path)[0]: path for folder in folders for path in Path(folder).iterdir()}
    provers, totals = list(PROVERS), defaultdict(Counter)

    def solve(row, left_out=None):
        PROVERS[:] = [prover for prover in provers if prover.name != left_out]
        connected = row["problem"] == "connected"
        graph = grundy.read(paths[row["instance"]], allow_short=True)  # as one of the paper's is
        return grundy.solve(graph, connected=connected, time_limit=1)

    for row in rows_of(table):
        whole = solve(row)
        for name in {prover.name for prover in provers} & set(whole.bound_by.split("+")):
            rest = solve(row, name)
            print(name, row["instance"], whole.upper_bound, rest.upper_bound, file=sys.stderr)
            totals[name].update(
                runs=1,
                proofs_lost=whole.optimal - rest.optimal,
                bounds_raised_by=rest.upper_bound - whole.upper_bound,
                seconds=whole.seconds,
                seconds_without=rest.seconds,
            )
    return [{"without": prover.name, "runs": 0, **totals[prover.name]} for prover in provers]


def oracle(table, *only):
    sys.path.append(str(Path(__file__).parents[1] / "tests"))
    import alone

    totals = defaultdict(Counter)
    for row in rows_of(table):
        graph = nx.from_graph6_bytes(row["graph6"].encode())
        for problem, names in (
            ("plain", alone.PLAIN_PROVERS),
            ("connected", alone.CONNECTED_PROVERS),
        ):
            if not row[problem]:
                continue
            value, connected = int(row[problem]), problem == "connected"
            outcomes = {} if only else {"reductions": alone.reductions_alone(graph, connected)}
            for name in (name for name in names.split() if alone.suits(name, graph)):
                if only and name not in only:
                    continue
                slices = alone.ENDLESS.get(name, 3000)
                outcomes[name] = alone.prover_alone(name, graph, connected, slices, seconds=0.25)
            if not connected:
                outcomes |= descents(alone, graph, value)
            for name, (found, bound) in outcomes.items():
                wrong, tight = not found <= value <= bound, bound == value
                totals[problem, name].update(graphs=1, wrong=int(wrong), tight=int(tight))
    return [
        {"problem": key[0], "alone": key[1], **figures} for key, figures in sorted(totals.items())
    ]


def descents(alone, graph, value):
    """The colors and the bound of the descent under stress, and what the checker accepts."""
    with alone.with_eager_prices():
        outcomes = {
            "descent with prices, two threads": alone.prover_alone(
                "descent", graph, False, threads=2, seconds=0.25
            )
        }
        if len(graph) <= 20:
            outcomes["descent in tiny cases"] = (alone.descent_in_tiny_cases(graph, 0),) * 2
    if len(graph) <= 24:
        lists = {vertex: set(graph[vertex]) for vertex in graph}
        bits = checker.Bits(checker.Claim(lists, value, False, lambda: None), {})
        is_reached = checker.Descent(bits, bits.all).reaches(value)
        outcomes["the checker's descent"] = 0, value if is_reached else value - 1
    return outcomes


def threads(*paths):
    rows = []
    for path in paths:
        graph, seconds = grundy.read(path), {1: [], 2: []}
        for seed in range(3):
            for count, times in seconds.items():
                result = grundy.solve(graph, threads=count, time_limit=30, seed=seed)
                assert result.optimal, f"{graph.name} is not proved"
                times.append(result.seconds)
        one, two = map(statistics.median, seconds.values())
        rows.append({"graph": graph.name, "one": one, "two": two, "ratio": one / two})
    return [
        *rows,
        {"graph": "geometric mean", "ratio": statistics.geometric_mean(r["ratio"] for r in rows)},
    ]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("study", choices=["without", "oracle", "threads"])
    parser.add_argument("paths", nargs="+")
    options = parser.parse_args()
    warnings.simplefilter("ignore", grundy.GraphWarning)
    print(grundy.Table(globals()[options.study](*options.paths)).render("markdown"))
