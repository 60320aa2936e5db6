"""Hold this checkout against another, whose folder `src` is OTHER.

    python benchmarks/against.py same OTHER GRAPH...
    python benchmarks/against.py speed OTHER STREAM GRAPH...

same: under an iteration limit, every method must give the same order and the same bound, for both
problems, on one thread and on two. The slow methods get only the smaller graphs.
speed: start-up on the first GRAPH, a census of the graph6 file STREAM, and the steps of the search
and the generations of the BRKGA on each GRAPH. A ratio below 1 says that this checkout is quicker.
What takes one thread runs in both at the same moment, so that they meet the same noise.
"""

import itertools
import json
import os
import subprocess
import sys
import tempfile
import time
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import median

import grundy

HERE = Path(__file__).parents[1] / "src"
ROUNDS = 7
ITERATIONS = {
    "auto": 40_000,
    "greedy": 1,
    "search": 200_000,
    "exact": 150_000,
    "brkga": 8,
    "brkga-ls": 3,
    "ip-standard": 20,
    "ip-representatives": 20,
}
TIMED_ITERATIONS = {"search": 300_000, "brkga": 200}
MOST_VERTICES = {"brkga": 2500, "brkga-ls": 2500, "ip-standard": 15, "ip-representatives": 15}


def run(source, *arguments, cache=None):
    """The output and the seconds of Python with the grundy in `source`."""
    environment = os.environ | {"PYTHONPATH": str(source)}
    if cache:
        environment["NUMBA_CACHE_DIR"] = cache
    started = time.perf_counter()
    finished = subprocess.run([sys.executable, *arguments], env=environment, capture_output=True)
    if finished.returncode:
        sys.exit(finished.stderr.decode())
    return finished.stdout, time.perf_counter() - started


def print_answers(*paths):
    """What `same` runs in each checkout."""
    warnings.simplefilter("ignore", grundy.GraphWarning)
    answers = {}
    for graph in map(grundy.read, paths):
        for method, connected, threads in itertools.product(ITERATIONS, (False, True), (1, 2)):
            if graph.num_vertices > MOST_VERTICES.get(method, graph.num_vertices):
                continue
            result = grundy.solve(
                graph,
                method=method,
                connected=connected,
                threads=threads,
                iterations=ITERATIONS[method],
            )
            name = f"{graph.name}, {method}, {connected=}, {threads=}"
            answers[name] = result.upper_bound, result.bound_by, result.order
    print(json.dumps(answers))


def same(other, *paths):
    theirs, ours = (json.loads(run(each, __file__, "answers", *paths)[0]) for each in (other, HERE))
    different = [name for name in theirs if theirs[name] != ours[name]]
    print(*different, f"{len(different)} of {len(theirs)} runs differ", sep="\n")
    sys.exit(bool(different))


def speed(other, stream, *paths):
    def command(*words):
        return lambda source: run(source, "-m", "grundy", *words)[1]

    def first_solve(source):
        with tempfile.TemporaryDirectory() as cache:
            return run(source, "-m", "grundy", *solve, cache=cache)[1]

    def iterations(path, method, count):
        words = "solve", path, "--method", method, "--iterations", str(count), "--threads", "1"
        return lambda source: json.loads(run(source, "-m", "grundy", *words, "--json")[0])[
            "seconds"
        ]

    solve = "solve", paths[0], "--time-limit", "0.2"
    in_turns = {"first solve": first_solve, "warm solve": command(*solve)}
    at_once = {"--help": command("--help"), "census": command("census", stream, "--threads", "1")}
    for path, (method, count) in itertools.product(paths, TIMED_ITERATIONS.items()):
        at_once[f"{method} on {Path(path).name}"] = iterations(path, method, count)
    for source in (other, HERE):
        command("compile")(source)
    rows = []
    for name, task in (in_turns | at_once).items():
        with ThreadPoolExecutor(2 if name in at_once else 1) as pool:
            rounds = [list(pool.map(task, (other, HERE))) for _ in range(ROUNDS)]
        theirs, ours = map(median, zip(*rounds, strict=True))
        ratio = median(mine / their for their, mine in rounds)
        rows.append({"task": name, "other": theirs, "this": ours, "ratio": ratio})
    print(grundy.Table(rows).render("markdown"))


if __name__ == "__main__":
    studies = {"same": same, "speed": speed, "answers": print_answers}
    if len(sys.argv) < 3 or sys.argv[1] not in studies:
        sys.exit(__doc__)
    studies[sys.argv[1]](*sys.argv[2:])
