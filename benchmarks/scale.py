"""Wall time and peak memory of whole commands: start-up, streams, reading and large graphs.

    python benchmarks/scale.py [--stream FILE] [GRAPH...]

FILE is a graph6 stream, such as that of `geng -c 8`. Each GRAPH is solved like the random ones.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

GRUNDY = [sys.executable, "-m", "grundy"]


def measure(title, *command, **environment):
    """Run a command, print what it took, and what it found if it prints one line of JSON."""
    with tempfile.TemporaryFile() as output:
        started = time.perf_counter()
        process = subprocess.Popen(map(str, command), stdout=output, env=os.environ | environment)
        _, process.returncode, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        output.seek(0)
        lines = output.readlines()
    found = ""
    if len(lines) == 1 and lines[0].startswith(b"{"):
        document = json.loads(lines[0])
        colors = document.get("num_colors") or document["lower_bound"]
        found = f"{colors} to {document['upper_bound']} colors"
    status = f"FAILED ({process.returncode})" if process.returncode else found
    print(f"{title:58}{seconds:7.2f} s{usage.ru_maxrss / 1e6:6.2f} GB  {status}", flush=True)


def solve(name, path):
    measure(f"{name}: bounds and greedy", *GRUNDY, "bounds", path, "--json")
    measure(f"{name}: auto, connected", *GRUNDY, "solve", path, "--connected", "--json")


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("--stream", type=Path)
    parser.add_argument("graphs", type=Path, nargs="*")
    arguments = parser.parse_args()
    example = Path(__file__).parents[1] / "examples/random_100.col"
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        measure("--help", *GRUNDY, "--help")
        small = [*GRUNDY, "solve", example, "--connected", "--time-limit", "0.2"]
        for title in ("first solve of 0.2 s, compiling", "the same again"):
            measure(title, *small, NUMBA_CACHE_DIR=str(folder / "cache"))
        for flags in [[], ["--connected"]] if arguments.stream else []:
            measure(
                f"stream {' '.join(flags)}", *GRUNDY, "solve", arguments.stream, "--json", *flags
            )
        for size in (10**5, 10**6):
            path = folder / "random.col"
            subprocess.run(
                [*GRUNDY, "generate", "random", str(size), str(20 / size), "-o", path], check=True
            )
            solve(f"{size:,} vertices, {10 * size:,} edges", path)
        subprocess.run([*GRUNDY, "convert", path, folder / "random.txt"], check=True)
        for module, function, file in (
            ("grundy", "read", "col"),
            ("grundy", "read", "txt"),
            ("networkx", "read_edgelist", "txt"),
        ):
            code = f"import {module}, sys; {module}.{function}(sys.argv[1])"
            measure(
                f"{module}.{function} of that .{file}",
                sys.executable,
                "-c",
                code,
                folder / f"random.{file}",
            )
    for path in arguments.graphs:
        solve(path.name, path)


if __name__ == "__main__":
    main()
