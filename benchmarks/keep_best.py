"""Keep the best order for each DIMACS graph in benchmarks/best, from any campaigns.

    python benchmarks/keep_best.py DIMACS_FOLDER CAMPAIGN...

A connected order also counts for the plain problem. The lowest bound of any run is kept with it.
"""

import dataclasses
import sys
from collections import defaultdict
from pathlib import Path

import grundy
from grundy.campaign import store

BEST = Path(__file__).parent / "best"


def main(instances, *campaigns):
    results = defaultdict(list)
    for path in sorted(BEST.glob("*.json")):
        result = grundy.Result.from_json(path.read_text())
        results[result.graph_name].append(result)
    for record in (record for campaign in campaigns for record in store.load(campaign)):
        results[record.id.instance] += [record.result] if record.result else []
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
