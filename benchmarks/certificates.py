"""Make certificates, and time the checker on them.

    python benchmarks/certificates.py solved FOLDER... [--only PATTERN]
    python benchmarks/certificates.py table TABLE FOLDER... [--only PATTERN]
    python benchmarks/certificates.py oracle TABLE
    python benchmarks/certificates.py records FOLDER

solved: both problems on each graph in the FOLDERs, with default settings.
table: the proved rows of a CSV file with the columns instance, problem, colors and bound.
oracle: TABLE has the columns graph6, plain and connected.
records: write a certificate beside each result in benchmarks/best, for the graphs in FOLDER.

The checker reads the graph's own file. A line for each run goes to standard error.
"""

import argparse
import csv
import dataclasses
import json
import re
import sys
import time
import warnings
from pathlib import Path
from statistics import median

import grundy
from grundy import checker
from grundy.io.names import split_name

BEST = Path(__file__).parent / "best"
PROBLEMS = "plain", "connected"


def rows_of(path):
    with Path(path).open() as file:
        return list(csv.DictReader(file))


def paths_in(folders):
    return {split_name(path)[0]: path for each in folders for path in sorted(Path(each).iterdir())}


def measure(graph, sets, result, saved_as=None):
    started = time.perf_counter()
    text = grundy.certify(graph, result).to_json()
    made, document = time.perf_counter(), json.loads(text)
    proved = checker.check(sets, document)
    assert proved.lower_bound == result.num_colors
    row = {
        "name": f"{result.graph_name} {PROBLEMS[result.connected]}",
        "colors": result.num_colors,
        "bound": result.upper_bound,
        "certified": proved.upper_bound,
        "bytes": len(text),
        "making": round(made - started, 2),
        "estimate": document["check_seconds"],
        "checking": round(time.perf_counter() - made, 2),
        "rules": "+".join(dict.fromkeys(re.findall(r'"rule":"(\w+)"', text))),
    }
    print(*row.values(), file=sys.stderr, flush=True)
    if saved_as:
        saved_as.write_text(f"{text}\n")
    return row


def solved(*folders, only):
    for name, path in paths_in(folders).items():
        for problem in (problem for problem in PROBLEMS if re.search(only, f"{name} {problem}")):
            graph = grundy.read(path, allow_short=True)  # as one of the paper's is
            result = grundy.solve(graph, connected=problem == "connected")
            yield measure(path, checker.read_graph(str(path)), result)


def table(table, *folders, only):
    paths = paths_in(folders)
    for row in rows_of(table):
        if row["colors"] == row["bound"] and re.search(only, " ".join(row.values())):
            path, value = paths[row["instance"]], int(row["colors"])
            connected = row["problem"] == "connected"
            result = grundy.solve(path, connected=connected, at_least=value, time_limit=120)
            result = dataclasses.replace(result, upper_bound=value)
            yield measure(path, checker.read_graph(str(path)), result)


def oracle(table, **_):
    for row in rows_of(table):
        graph, sets = grundy.from_graph6(row["graph6"]), checker.from_graph6(row["graph6"].encode())
        for problem in (problem for problem in PROBLEMS if row[problem]):
            result = grundy.solve(graph, connected=problem == "connected")
            assert result.num_colors == int(row[problem])
            yield measure(graph, sets, result)


def records(folder, only):
    paths = paths_in([folder])
    (BEST / "certificates").mkdir(exist_ok=True)
    for record in sorted(each for problem in PROBLEMS for each in BEST.glob(f"*.{problem}.json")):
        if re.search(only, record.name):
            result = grundy.Result.from_json(record.read_text())
            path, saved_as = paths[result.graph_name], BEST / "certificates" / record.name
            yield measure(path, checker.read_graph(str(path)), result, saved_as)


def summary(rows):
    tight = [row for row in rows if row["certified"] == row["colors"]]
    misses = [row["checking"] / row["estimate"] for row in rows if row["checking"] >= 1] or [1]
    return {
        "runs": len(rows),
        "at the solver's bound": sum(row["certified"] <= row["bound"] for row in rows),
        "optimal": len(tight),
        "under 3 s": sum(row["checking"] < 3 for row in tight),
        "longest check": max(row["checking"] for row in rows),
        "longest making": max(row["making"] for row in rows),
        "median bytes": median(row["bytes"] for row in rows),
        "most bytes": max(row["bytes"] for row in rows),
        "check / estimate": f"{min(misses):.2f} to {max(misses):.2f}",
    }


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("study", choices=["solved", "table", "oracle", "records"])
    parser.add_argument("paths", nargs="+")
    parser.add_argument("--only", default="")
    options = parser.parse_args()
    warnings.simplefilter("ignore", UserWarning)
    runs = list(globals()[options.study](*options.paths, only=options.only))
    print(grundy.Table([summary(runs)]).render("markdown"))
