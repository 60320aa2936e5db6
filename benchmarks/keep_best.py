"""Keep the best order for each DIMACS graph in benchmarks/best, from campaigns and single results.

    python benchmarks/keep_best.py DIMACS_FOLDER CAMPAIGN_OR_RESULT...

A connected order also counts for the plain problem. The lowest bound of any run is kept with it.
"""

import dataclasses
import sys
from collections import defaultdict
from pathlib import Path

import grundy
from grundy.campaign import store

BEST = Path(__file__).parent / "best"


def results_in(path):
    if path.is_file():
        return [grundy.Result.from_json(path.read_text())]
    return [record.result for record in store.load(path) if record.result]


def main(instances, *sources):
    results = defaultdict(list)
    for path in [*sorted(BEST.glob("*.json")), *map(Path, sources)]:
        for result in results_in(path):
            results[result.graph_name].append(result)
    BEST.mkdir(exist_ok=True)
    for graph in map(grundy.read, sorted(Path(instances).iterdir())):
        for problem, connected in (("plain", False), ("connected", True)):
            found = results[graph.name]
            best = max((r for r in found if r.connected >= connected), key=lambda r: r.num_colors)
            bounding = (r for r in reversed(found) if r.connected <= connected)
            lowest = min(bounding, key=lambda r: r.upper_bound)
            best = dataclasses.replace(
                best, connected=connected, upper_bound=lowest.upper_bound, bound_by=lowest.bound_by
            )
            grundy.verify(graph, best)
            (BEST / f"{graph.name}.{problem}.json").write_text(f"{best.to_json()}\n")


if __name__ == "__main__":
    main(*sys.argv[1:]) if len(sys.argv) > 2 else sys.exit(__doc__)
