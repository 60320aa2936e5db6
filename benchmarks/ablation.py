"""What each part of the search is worth: the mean colors with that part taken out, or added.

python benchmarks/ablation.py GRAPH...

Connected orders, one thread, 2 s a run. This reaches into private modules.
"""

import multiprocessing
import sys
from contextlib import nullcontext
from statistics import fmean
from unittest.mock import patch

from grundy.methods.reduction import whole
from grundy.methods.sharing import interleave

import grundy
from grundy.methods import portfolio
from grundy.methods.brkga.run import run as brkga
from grundy.methods.parameters import BrkgaLsParameters
from grundy.methods.protocol import NOTHING
from grundy.methods.search import run as search
from grundy.methods.search.rounds import Rounds

SECONDS = 2
SEEDS = 2


def without_climbs(*_):
    yield NOTHING
    return 0


def with_brkga(task, worker):
    genetic = brkga(task, worker, BrkgaLsParameters(population=100))
    return interleave((search.run(task, worker), 3), (genetic, 1))


VARIANTS = {
    "auto": nullcontext,
    "no beam": lambda: patch.object(search, "_suits_beam", lambda _: False),
    "no weighted search": lambda: patch.object(Rounds, "_climb", without_climbs),
    "no frozen classes": lambda: patch("grundy.methods.search.rounds._classes_below", lambda *_: 0),
    "no reduction": lambda: patch.object(search, "reduce_task", whole),
    "with BRKGA": lambda: patch.object(portfolio, "search", with_brkga),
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
