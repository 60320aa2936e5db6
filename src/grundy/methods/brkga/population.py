"""Breed generations: the elite stays, and mutants and children replace the rest."""

from typing import NamedTuple

import numpy as np

from grundy.kernels.arrays import Indices, Record, indices, record, record_type, signed, u32
from grundy.kernels.compiler import inline, kernel, routine
from grundy.kernels.rng import Rng, random_at, random_below, random_word
from grundy.methods.brkga.decoder import Decoder, connect, decode
from grundy.methods.brkga.first_fit import count_colors
from grundy.methods.brkga.network import LANES, Network, enter, make_network, read_lane, sort_lanes
from grundy.methods.brkga.octets import BATCH
from grundy.methods.parameters import BrkgaParameters

# The generation under way keeps the `survivors` best, and has made `born` new individuals, of which
# the first `mutants` are random. `bias` is the elite parent's chance in 2**32.
_STATE = record_type("elites usual_mutants bias survivors mutants born generations")


class Population(NamedTuple):
    """The individuals of one thread. They never move: `ranking` lists their rows."""

    keys: Indices  # a row for each individual
    fitness: Indices  # of each row
    ranking: Indices  # the rows of the current generation, best first
    spare: Indices
    network: Network
    orders: Indices  # of the batch that is being born
    candidates: Indices
    histogram: Indices
    state: Record


def population_bytes(size: int, vertices: int) -> int:
    return 2 * size * (4 * vertices + 12)


def make_population(vertices: int, parameters: BrkgaParameters) -> Population:
    size = parameters.population_size(vertices)
    elites = min(max(1, int(parameters.elite_fraction * size)), size - 1)
    state = record(
        _STATE,
        elites=elites,
        usual_mutants=int(parameters.mutant_fraction * size),
        bias=int(parameters.elite_bias * 2**32),
        mutants=size,
    )
    rows, network = np.arange(2 * size, dtype=np.uint32), make_network(vertices)
    return Population(
        keys=indices((2 * size, vertices)),
        fitness=indices(2 * size),
        ranking=rows[:size],
        spare=rows[size:],
        network=network,
        orders=indices((LANES if len(network.lanes) else BATCH, vertices)),
        candidates=indices(size),
        histogram=indices(vertices + 2),
        state=state,
    )


def reset(population: Population) -> None:
    """Make the next generation random, but for the best individual."""
    population.state["survivors"] = 1
    population.state["mutants"] = len(population.ranking)


def replace_worst(population: Population, newcomers: list[tuple[Indices, int]]) -> None:
    """Put pairs of keys and fitness in the place of the worst individuals."""
    ranking = population.ranking
    for row, (keys, fitness) in zip(ranking[::-1], newcomers, strict=False):
        population.keys[row], population.fitness[row] = keys, fitness
    ranking[:] = ranking[np.argsort(-population.fitness[ranking].astype(np.int64), kind="stable")]


@kernel
def evolve(
    population: Population, decoder: Decoder, rng: Rng, batches: int, generations: int, best: int
) -> bool:
    """Make up to `batches` of individuals in up to `generations` generations.

    Returns True, at once, when a generation ends with a fitness above `best`.
    """
    state, last = population.state, population.state.generations + generations
    for _ in range(batches):
        count = min(len(population.orders), len(population.ranking) - state.survivors - state.born)
        rows = population.spare[state.born : state.born + count]
        for slot, row in enumerate(rows):
            if state.born + slot < state.mutants:
                _randomize(population.keys[row], rng, u32(population.network.name_mask))
            else:
                _cross(population, population.keys[row], rng)
        _decode_batch(population, decoder, rows)
        for start in range(0, count, BATCH):
            orders = population.orders[start : min(start + BATCH, count)]
            count_colors(decoder.colorer, orders)
            for slot, row in enumerate(rows[start : start + BATCH]):
                population.fitness[row] = decoder.colorer.counts[slot]
        state.born += count
        if state.survivors + state.born == len(population.ranking):
            _rank_generation(population)
            if population.fitness[population.ranking[0]] > best:
                return True
            if state.generations == last:
                break
    return False


@inline
def _decode_batch(population: Population, decoder: Decoder, rows: Indices) -> None:
    network, orders = population.network, population.orders
    if len(network.lanes) == 0:
        for slot, row in enumerate(rows):
            decode(decoder, population.keys[row], orders[slot])
        return
    for slot, row in enumerate(rows):
        enter(network, slot, population.keys[row])
    sort_lanes(network)
    for slot in range(len(rows)):
        read_lane(network, slot, decoder.by_key if decoder.connected else orders[slot])
        if decoder.connected:
            connect(decoder, orders[slot])


@inline
def _randomize(keys: Indices, rng: Rng, name_mask: int) -> None:
    stream = random_word(rng)
    for gene in range(len(keys)):
        keys[gene] = u32(random_at(stream, gene) | name_mask) - u32(u32(gene) & name_mask)


@inline
def _cross(population: Population, child: Indices, rng: Rng) -> None:
    elites, others = population.state.elites, len(population.ranking) - population.state.elites
    elite = population.keys[population.ranking[random_below(rng, elites)]]
    other = population.keys[population.ranking[elites + random_below(rng, others)]]
    stream, bias = random_word(rng), u32(min(population.state.bias, 0xFFFFFFFF))
    for gene in range(len(child)):
        from_elite, from_other = elite[gene], other[gene]
        child[gene] = from_elite if random_at(stream, gene) < bias else from_other


@routine
def _rank_generation(population: Population) -> None:
    """Rank a generation by fitness. Newborns win ties, which lets the elite cross plateaus."""
    state, ranking, candidates = population.state, population.ranking, population.candidates
    for index in range(state.born):
        candidates[state.born - 1 - index] = population.spare[index]
        population.spare[index] = ranking[state.survivors + index]
    for index in range(state.survivors):
        candidates[state.born + index] = ranking[index]
    starts = population.histogram
    starts[:] = 0
    for row in candidates:
        starts[population.fitness[row]] += 1
    total = 0
    for fitness in range(len(starts) - 1, -1, -1):
        starts[fitness], total = total, total + signed(starts[fitness])
    for row in candidates:
        ranking[starts[population.fitness[row]]] = row
        starts[population.fitness[row]] += 1
    state.survivors, state.mutants, state.born = state.elites, state.usual_mutants, 0
    state.generations += 1
