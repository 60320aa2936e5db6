"""What each part of the search is worth: the mean colors with that part taken out.

python benchmarks/ablation.py GRAPH...

Connected orders, one thread, four seeds of 1.5 s. This reaches into private modules.
"""

import multiprocessing
import sys
from contextlib import nullcontext
from statistics import fmean
from unittest.mock import patch

import grundy
from grundy.core.decomposition.nodes import Piece
from grundy.methods import portfolio
from grundy.methods.search import random_tuning, rounds
from grundy.methods.search import start as search

SECONDS = 1.5
SEEDS = 4


def repairs_only(random, piece, frozen, vertices, *rest):
    return random_tuning.draw_tuning(random, piece, frozen, sys.maxsize, *rest)


VARIANTS = {
    "auto": nullcontext,
    "no swaps": lambda: patch.object(rounds, "draw_tuning", repairs_only),
    "no beam": lambda: patch.object(search, "_suits_beam", lambda _: False),
    "no frozen classes": lambda: patch.object(rounds, "_classes_below", lambda *_: 0),
    "no second looks": lambda: patch.object(rounds.Rounds, "_share_of_revisits", lambda _: 1e-9),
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
