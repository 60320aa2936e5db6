"""Solve each run of a table with this checkout and with others in turns, and compare by class.

    python benchmarks/beside.py TABLE FOLDER... [--other SRC]... [--seeds N...] [--only PATTERN]

TABLE is a CSV file with the columns instance and problem, and optionally set, seconds and colors.
`reached` counts the runs that have at least those colors; with --until-reached they stop there,
and count only if that was within the time limit.
The graphs are looked for in the FOLDERs. SRC is the folder `src` of another checkout.
"""

import argparse
import csv
import inspect
import itertools
import json
import os
import re
import subprocess
import sys
import warnings
from collections import Counter, defaultdict
from pathlib import Path

import grundy

HERE = Path(__file__).parents[1] / "src"
# One of the paper's files is cut off. A checkout without this option only warns of that.
SHORT = {"allow_short": True} if "allow_short" in inspect.signature(grundy.read).parameters else {}


def serve():
    """What runs in each checkout: a line of JSON in, and one out."""
    warnings.simplefilter("ignore")
    for line in sys.stdin:
        options = json.loads(line)
        graph = grundy.read(options.pop("path"), **SHORT)
        result = grundy.solve(graph, **options)
        figures = result.num_colors, result.upper_bound, result.seconds, result.seconds_to_best
        print(json.dumps(figures), flush=True)


def solver_in(source):
    process = subprocess.Popen(
        [sys.executable, __file__, "serve"],
        env=os.environ | {"PYTHONPATH": str(source)},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    )

    def solve(**options):
        print(json.dumps(options), file=process.stdin, flush=True)
        return json.loads(process.stdout.readline())

    return solve


def class_of(row):
    """The letters that open its name."""
    return re.match(r"[\d-]*[A-Za-z-]+", row["instance"])[0]


def compare(table, folders, others, seeds, only, seconds, until_reached):
    files = (path for folder in folders for path in folder.iterdir())
    paths = {re.sub(r"(\.[a-z]{2,})+$", "", path.name): str(path) for path in files}
    solvers = {"this": solver_in(HERE), **{str(other): solver_in(other) for other in others}}
    with table.open() as file:
        rows = [row for row in csv.DictReader(file) if re.search(only, " ".join(row.values()))]
    totals = defaultdict(Counter)
    for seed, row, name in itertools.product(seeds, rows, solvers):
        known, limit = int(row.get("colors", 0)), float(row.get("seconds", seconds))
        options = {
            "connected": row["problem"] == "connected",
            "time_limit": limit,
            "seed": seed,
        }
        if until_reached:
            options["at_least"] = known
        colors, bound, taken, to_best = solvers[name](path=paths[row["instance"]], **options)
        assert bound >= known, f"a false bound on {row['instance']}"
        print(row["instance"], row["problem"], seed, name, colors, bound, taken, file=sys.stderr)
        for group in (f"{class_of(row)} {row['problem']}", f"~ seed {seed}"):
            totals[group, name].update(
                runs=1,
                colors=colors,
                gap=bound - colors,
                proved=int(colors == bound),
                reached=int(colors >= known and (not until_reached or to_best <= limit)),
                seconds=taken,
            )
    return [{"class": key[0], "checkout": key[1], **sums} for key, sums in sorted(totals.items())]


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("table", type=Path)
    parser.add_argument("folders", type=Path, nargs="+")
    parser.add_argument("--other", dest="others", action="append", default=[])
    parser.add_argument("--seeds", type=int, nargs="+", default=[0])
    parser.add_argument("--only", default="")
    parser.add_argument("--seconds", type=float, default=2, help="where the table is silent")
    parser.add_argument("--until-reached", action="store_true")
    print(grundy.Table(compare(**vars(parser.parse_args()))).render("markdown"))


if __name__ == "__main__":
    if sys.argv[1:] == ["serve"]:
        serve()
    else:
        main()
