"""The rounds of the search."""

import itertools

import numpy as np

from grundy.kernels.arrays import Indices, indices
from grundy.methods.protocol import NOTHING, SLICE_WORK, Offer, Slices, Task, Worker
from grundy.methods.reduction import Reduction, reduce_task
from grundy.methods.search.beam import make_beam, peel
from grundy.methods.search.climb import X, Climb, Start, realize
from grundy.methods.search.state import Tuning


def run(task: Task, worker: Worker, _: object = None) -> Slices:
    region = task.shared(reduce_task)
    yield Offer(bound=region.bound)
    random = np.random.default_rng(worker.rng)
    size = region.graph.size
    def x(k, d):
        v = X.get(k, d)
        return v[random.integers(len(v))] if isinstance(v, list) else v
    for number in itertools.count(1):
        weight = x("w", 30)
        tuning = Tuning(weight, max(1,int(weight * x("cw", 1.5))), x("mem", 1000000), x("pat", 200000) * (number & -number), x("open", 0), x("ten", 3), x("noise", 50), x("swap", 4), x("apex", 10**6), x("slope", 0), x("streak", 10**6), x("growth", 30), x("fill", 1), x("hop", 0))
        start = Start(indices(size))
        if x("load", 0):
            start = Start(task.best.colors[region.original])
        if width := x("beam", 0):
            beam = make_beam(region.graph, width, x("mix", 8), x("mu", -2))
            while not peel(beam, worker.rng, SLICE_WORK, 0):
                yield NOTHING
            yield Offer(region.lift(realize(task, worker, region, beam.colors).order))
            start = Start(beam.colors)
        if (top := x("top", size)) < size and start.colors.any():
            start = Start(start.colors, int(np.sort(start.colors)[-top]) - 1)
        yield from Climb(task, worker, region, start, tuning).slices()
