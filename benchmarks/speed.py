"""Time our kernels beside a program in C++, in turns, and print the ratios of the medians.

python benchmarks/speed.py brkga PEER GRAPH...    generations; PEER is the authors' brkga-grundy
python benchmarks/speed.py search PEER GRAPH...   steps; `V=1 PEER GRAPH SECONDS SEED` prints it=N
"""

import argparse
import os
import re
import subprocess
import tempfile
from pathlib import Path
from statistics import geometric_mean, median

import grundy

ROUNDS = 3
SECONDS = 2


def authors_rate(peer, path):
    """Generations a second. The first population counts as one, in its favor."""
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "result")
        flags = f"--solver grundyCP --factor 3 --thread 1 --time {SECONDS}".split()
        subprocess.run(
            [peer, *flags, "--inst", path, "--output", output],
            check=True,
            capture_output=True,
            cwd=folder,
        )
        fields = output.read_text().split(";")
    return int(fields[8]) / float(fields[4])


def prototype_rate(peer, path):
    finished = subprocess.run(
        [peer, path, str(SECONDS), "1"],
        env=os.environ | {"V": "1"},
        check=True,
        capture_output=True,
        text=True,
    )
    return int(re.search(r"it=(\d+)", finished.stdout)[1]) / SECONDS


def our_rate(graph, method, threads):
    result = grundy.solve(
        graph, connected=method == "brkga", method=method, threads=threads, time_limit=SECONDS
    )
    return result.iterations / result.seconds


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("method", choices=["brkga", "search"])
    parser.add_argument("peer", type=lambda text: Path(text).resolve())
    parser.add_argument("graphs", type=lambda text: Path(text).resolve(), nargs="+")
    arguments = parser.parse_args()
    peer_rate = authors_rate if arguments.method == "brkga" else prototype_rate
    rows = []
    for path in arguments.graphs:
        graph = grundy.read(path)
        rounds = [
            (
                peer_rate(arguments.peer, path),
                *(our_rate(graph, arguments.method, threads) for threads in (1, 2)),
            )
            for _ in range(ROUNDS)
        ]
        peer, one, two = map(median, zip(*rounds, strict=True))
        rows.append(
            {
                "graph": graph.name,
                "peer": peer,
                "ours": one,
                "ratio": one / peer,
                "two threads": two / one,
            }
        )
    means = {name: geometric_mean(row[name] for row in rows) for name in list(rows[0])[1:]}
    print(grundy.Table([*rows, {"graph": "geometric mean", **means}]).render("markdown"))


if __name__ == "__main__":
    main()
