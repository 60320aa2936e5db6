"""What parts of the solver are worth: the mean colors, bounds and times with each part taken out.

python benchmarks/ablation.py PART,PART... GRAPH...

The parts are the keys of WITHOUT. Each graph gets three plain runs of 10 s on one thread for each
part, and three with all parts. This reaches into private modules.
"""

import multiprocessing
import sys
from contextlib import nullcontext
from statistics import fmean
from unittest.mock import patch

import grundy
from grundy.methods.provers.descent import pricing
from grundy.methods.search import random_tuning, rounds
from grundy.methods.search import start as search
from grundy.methods.search.swaps.state import MAX_VERTICES

SECONDS = 10
SEEDS = 3


def draw_repairs(random, piece, frozen, vertices, *rest):
    return random_tuning.draw_tuning(random, piece, frozen, sys.maxsize, *rest)


def climb_by_swaps(self, number):
    """Climb by swaps, which on a large graph reach only the highest classes."""
    colors = self._piece.colors
    frozen = rounds._classes_below(colors, MAX_VERTICES)
    return self._start_climb(colors, frozen, rounds._PATIENCE, number).slices()


def no_look(self):
    return iter(())


WITHOUT = {
    "nothing": nullcontext,
    "swaps": lambda: patch.object(rounds, "draw_tuning", draw_repairs),
    "quick-swaps": lambda: patch.object(random_tuning, "_EVEN_VERTICES", 1e-3),
    "thorough-swaps": lambda: patch.object(random_tuning, "_EVEN_VERTICES", 1e9),
    "repairs": lambda: patch.multiple(rounds.Rounds, _climb=climb_by_swaps, _second_look=no_look),
    "beam": lambda: patch.object(search, "_suits_beam", lambda _: False),
    "frozen-classes": lambda: patch.object(rounds, "_classes_below", lambda *_: 0),
    "second-looks": lambda: patch.object(rounds.Rounds, "_second_look", no_look),
    "prices": lambda: patch.object(pricing, "MOST_VERTICES", 0),
}


def run(path, part, seed):
    with WITHOUT[part]():
        result = grundy.solve(path, threads=1, time_limit=SECONDS, seed=seed)
    return result.num_colors, result.upper_bound, result.seconds, result.seconds_to_best


def main(names, *paths):
    parts, rows = ["nothing", *names.split(",")], []
    with multiprocessing.Pool() as pool:
        runs = {
            (path, part): [pool.apply_async(run, (path, part, seed)) for seed in range(SEEDS)]
            for path in paths
            for part in parts
        }
        for (path, part), pending in runs.items():
            means = map(fmean, zip(*(each.get() for each in pending), strict=True))
            figures = dict(zip(("colors", "bound", "seconds", "to_best"), means, strict=True))
            rows.append({"graph": grundy.read(path).name, "without": part, **figures})
    print(grundy.Table(rows).render("markdown"))


if __name__ == "__main__":
    main(*sys.argv[1:]) if sys.argv[2:] else sys.exit(__doc__)
