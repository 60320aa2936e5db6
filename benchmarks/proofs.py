"""Measure the bounds and proofs.

    python benchmarks/proofs.py gaps TABLE FOLDER... [--only PATTERN] [--seed N] [--without PROVER]
    python benchmarks/proofs.py oracle TABLE
    python benchmarks/proofs.py threads GRAPH...

gaps: TABLE is a CSV file of earlier results, with the columns set, instance, problem, seconds,
colors and bound. The graphs are looked for in the FOLDERs. PATTERN selects rows by their text.
oracle: TABLE has the columns graph6, plain and connected. Each prover runs alone on each graph,
for at most a quarter of a second: with no other bound to start from, `pairs` could take minutes.
threads: the time of a proof on one thread and on two. This reaches into private modules.
"""

import argparse
import csv
import re
import statistics
import sys
import warnings
from collections import Counter, defaultdict
from pathlib import Path

import networkx as nx

import grundy
from grundy.io.names import split_name
from grundy.methods.provers import PROVERS


def rows_of(path):
    with Path(path).open() as file:
        return list(csv.DictReader(file))


def gaps(table, *folders, only, seed, without):
    paths = {split_name(path)[0]: path for folder in folders for path in Path(folder).iterdir()}
    PROVERS[:] = [prover for prover in PROVERS if prover.name != without]
    totals = defaultdict(Counter)
    for row in (row for row in rows_of(table) if re.search(only, " ".join(row.values()))):
        connected, seconds = row["problem"] == "connected", float(row["seconds"])
        result = grundy.solve(
            paths[row["instance"]], connected=connected, time_limit=seconds, seed=seed
        )
        colors, bound = int(row["colors"]), int(row["bound"])
        assert result.upper_bound >= colors, f"a false bound on {row['instance']}"
        found = f"{result.num_colors}/{result.upper_bound} {result.seconds:.1f} s {result.bound_by}"
        print(row["instance"], row["problem"], f"{colors}/{bound} -> {found}", file=sys.stderr)
        totals[row["set"]].update(
            runs=1,
            gap_before=bound - colors,
            gap=result.upper_bound - result.num_colors,
            proved_before=int(bound == colors),
            proved=int(result.optimal),
            colors_before=colors,
            colors=result.num_colors,
        )
    return [{"set": name, **figures} for name, figures in totals.items()]


def oracle(table, **_):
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
            outcomes = {"reductions": alone.reductions_alone(graph, connected)}
            for name in (name for name in names.split() if alone.suits(name, graph)):
                slices = alone.ENDLESS.get(name, 3000)
                outcomes[name] = alone.prover_alone(name, graph, connected, slices, seconds=0.25)
            for name, (found, bound) in outcomes.items():
                wrong, tight = not found <= value <= bound, bound == value
                totals[problem, name].update(graphs=1, wrong=int(wrong), tight=int(tight))
    return [
        {"problem": key[0], "alone": key[1], **figures} for key, figures in sorted(totals.items())
    ]


def threads(*paths, **_):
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
    parser.add_argument("study", choices=["gaps", "oracle", "threads"])
    parser.add_argument("paths", nargs="+")
    parser.add_argument("--only", default="")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--without", choices=[prover.name for prover in PROVERS])
    options = vars(parser.parse_args())
    warnings.simplefilter("ignore", grundy.GraphWarning)
    study = globals()[options.pop("study")]
    print(grundy.Table(study(*options.pop("paths"), **options)).render("markdown"))
