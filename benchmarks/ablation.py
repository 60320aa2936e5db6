"""What each part of the search is worth: the mean colors with that part taken out.

python benchmarks/ablation.py GRAPH...

Connected orders, one thread, 2 s a run. This reaches into private modules.
"""

import multiprocessing
import sys
from contextlib import nullcontext
from statistics import fmean
from unittest.mock import patch

import grundy
from grundy.decomposition.nodes import Piece
from grundy.methods import portfolio
from grundy.methods.schedule import NO_FINDING
from grundy.methods.search import run as search
from grundy.methods.search.rounds import Rounds

SECONDS = 2
SEEDS = 2


def without_climbs(*_):
    yield NO_FINDING
    return 0


VARIANTS = {
    "auto": nullcontext,
    "no beam": lambda: patch.object(search, "_suits_beam", lambda _: False),
    "no weighted search": lambda: patch.object(Rounds, "_climb", without_climbs),
    "no frozen classes": lambda: patch("grundy.methods.search.rounds._classes_below", lambda *_: 0),
    "no decomposition": lambda: patch.object(portfolio, "decompose", Piece),
}


def colors(path, variant, seed):
    with VARIANTS[variant]():
        result = grundy.solve(path, connected=True, threads=1, time_limit=SECONDS, seed=seed)
    return result.num_colors


def main(*paths):
    rows = []
    with multiprocessing.Pool() as pool:
        for path in paths:
            row = {"graph": grundy.read(path).name}
            for variant in VARIANTS:
                row[variant] = fmean(
                    pool.starmap(colors, [(path, variant, s) for s in range(SEEDS)])
                )
            rows.append(row)
    means = {name: fmean(100 * (row[name] / row["auto"] - 1) for row in rows) for name in VARIANTS}
    print(grundy.Table([*rows, {"graph": "mean change (%)", **means}]).render("markdown"))


if __name__ == "__main__":
    main(*sys.argv[1:]) if sys.argv[1:] else sys.exit(__doc__)
