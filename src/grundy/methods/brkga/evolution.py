"""Run the generations of the BRKGA. Each thread evolves a population of its own."""

import numpy as np

from grundy.core.coloring import first_fit
from grundy.kernels.arrays import Indices, indices
from grundy.methods.brkga import local_search
from grundy.methods.brkga.decoder import decode, encode, make_decoder
from grundy.methods.brkga.first_fit import coloring_work, make_colorer
from grundy.methods.brkga.population import (
    evolve,
    make_population,
    population_bytes,
    replace_worst,
    reset,
)
from grundy.methods.parameters import BrkgaParameters
from grundy.methods.protocol import NOTHING, SLICE_WORK, Offer, Slices, Task, Worker
from grundy.system.machine import check_memory


def run(task: Task, worker: Worker, parameters: BrkgaParameters) -> Slices:
    size = parameters.population_size(task.graph.size)
    check_memory(
        f"a population of {size:,} for each thread",
        task.threads * population_bytes(size, task.graph.size),
        "lower --population or --population-factor, or use --method auto",
    )
    yield from _Brkga(task, worker, parameters).slices()


class _Brkga:
    def __init__(self, task: Task, worker: Worker, parameters: BrkgaParameters) -> None:
        self.task, self.worker, self.parameters = task, worker, parameters
        colorer = make_colorer(task.graph, int(task.limits.max()))
        self.decoder = make_decoder(colorer, task.connected)
        self.population = make_population(task.graph.size, parameters)
        self.search = local_search.make_local_search(colorer, task.connected)
        self.work = coloring_work(colorer)

    def slices(self) -> Slices:
        population, worker = self.population, self.worker
        patience = self.parameters.reset_after or worker.quota + 1
        batches = max(1, SLICE_WORK // (len(population.orders) * self.work))
        best = stale = 0
        while True:
            before = int(population.state["generations"])
            generations = min(worker.iterations_left, patience - stale)
            improved = evolve(population, self.decoder, worker.rng, batches, generations, best)
            made = int(population.state["generations"]) - before
            if improved:
                if best == 0 and self.task.start is not None:
                    replace_worst(population, [self._individual(self.task.start)])
                yield Offer(self._order_at(0))
                yield from self._improve_elites()
                best, stale = int(population.fitness[population.ranking[0]]), 0
            elif (stale := stale + made) >= patience:
                reset(population)
                stale = 0
            worker.iterations += made
            yield NOTHING

    def _order_at(self, rank: int) -> Indices:
        order = indices(self.task.graph.size)
        decode(self.decoder, self.population.keys[self.population.ranking[rank]], order)
        return order

    def _individual(self, order: Indices) -> tuple[Indices, int]:
        return encode(order), int(first_fit(self.task.graph, order).max())

    def _improve_elites(self) -> Slices:
        """Run the local search from the best individual and from random other elites."""
        elites = int(self.population.state["elites"])
        others = np.random.default_rng(self.worker.rng).permutation(elites - 1) + 1
        optima = []
        for rank in [0, *others.tolist()][: self.parameters.local_searches]:
            local_search.begin(self.search, self._order_at(rank))
            is_optimum = False
            while not is_optimum:
                is_optimum = local_search.improve(self.search, SLICE_WORK, self.work)
                is_record = self.search.state["num_colors"] > self.task.best.value
                yield Offer(self.search.current.order.copy()) if is_record else NOTHING
            optima.append(self._individual(self.search.current.order))
        replace_worst(self.population, optima)
