"""Generate the paper's four classes of random graphs, and Hamming and Johnson graphs."""

import inspect
import itertools
import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from grundy.errors import GrundyError
from grundy.graph import Graph, from_indices
from grundy.io.formats.graph6 import pairs_at
from grundy.system.limits import (
    MAX_SEED,
    MAX_VERTICES,
    check_choice,
    check_graph_size,
    check_number,
)
from grundy.system.machine import check_memory

_Edges = tuple[int, NDArray[Any]]
_MOST_CODE_WORDS = 2**15
_BYTES_PER_EDGE = 80


def generate(kind: str, *parameters: float, seed: int = 0) -> Graph:
    """Return a generated graph on the vertices 1 to n. The same seed gives the same graph.

    ======================  ================================================================
    random n p              each pair is an edge with probability p
    geometric n r           points in the unit square, adjacent within distance r
    bipartite n p           two halves; each pair across is an edge with probability p
    cobipartite n p         the complement of that bipartite graph
    hamming bits d          all binary words, adjacent if they differ in at least d places
    johnson bits ones d     the same on the words with that many ones
    ======================  ================================================================

    >>> generate("hamming", 6, 4)
    <Graph 'hamming_6_4': 64 vertices, 704 edges>
    """
    check_choice("kind of graph", kind, KINDS)
    check_number("the seed", seed, 0, MAX_SEED, whole=True)
    names = list(inspect.signature(KINDS[kind]).parameters)[1:]
    if len(parameters) != len(names):
        raise GrundyError(f"a {kind} graph takes {len(names)} numbers: {', '.join(names)}")
    size, pairs = KINDS[kind](np.random.default_rng(seed), *parameters)
    return from_indices("_".join([kind, *map(str, parameters)]), range(1, size + 1), pairs)


def _check(
    vertices: int, edges: Callable[[], float], *, probability: float = 0, radius: float = 0
) -> None:
    check_number("the number of vertices", vertices, 0, MAX_VERTICES, whole=True)
    check_number("the probability", probability, 0, 1)
    check_number("the radius", radius, 0)
    check_graph_size(vertices, int(edges()))
    check_memory("this graph", _BYTES_PER_EDGE * edges(), "ask for fewer edges")


def _chosen_places(random: Generator, places: int, probability: float) -> NDArray[np.int64]:
    """Choose each of range(places) with this probability, in time linear in those chosen."""
    return random.choice(places, random.binomial(places, probability), replace=False, shuffle=False)


def _random(random: Generator, vertices: int, probability: float) -> _Edges:
    _check(vertices, lambda: math.comb(vertices, 2) * probability, probability=probability)
    return vertices, pairs_at(_chosen_places(random, math.comb(vertices, 2), probability))


def _geometric(random: Generator, vertices: int, radius: float) -> _Edges:
    _check(
        vertices,
        lambda: math.comb(vertices, 2) * min(1, math.pi * min(radius, 1) ** 2),
        radius=radius,
    )
    radius = min(radius, 2)
    points = random.random((vertices, 2))
    # Cut the square into strips and lay them end to end: all neighbors are then in two ranges.
    place = 8 * np.floor(points[:, 1] / max(radius, 1e-6)) + points[:, 0]
    order = np.argsort(place)
    place, found = place[order], []
    for shift in (0, 8):
        if shift:
            starts = np.searchsorted(place, place + shift - radius)
        else:
            starts = np.arange(vertices) + 1
        counts = np.searchsorted(place, place + shift + radius, side="right") - starts
        first = np.repeat(np.arange(vertices), counts)
        second = np.arange(len(first)) + (starts - (np.cumsum(counts) - counts))[first]
        first, second = order[first], order[second]
        is_near = np.hypot(*(points[first] - points[second]).T) <= radius
        found.append(np.column_stack((first[is_near], second[is_near])))
    return vertices, np.concatenate(found)


def _bipartite(random: Generator, vertices: int, probability: float) -> _Edges:
    _check(vertices, lambda: vertices * vertices / 4 * probability, probability=probability)
    half = vertices // 2
    places = _chosen_places(random, half * (vertices - half), probability)
    return vertices, np.column_stack((places % max(half, 1), half + places // max(half, 1)))


def _cobipartite(random: Generator, vertices: int, probability: float) -> _Edges:
    _check(vertices, lambda: math.comb(vertices, 2), probability=probability)
    is_edge = np.triu(np.ones((vertices, vertices), np.bool_), 1)
    is_edge[tuple(_bipartite(random, vertices, probability)[1].T)] = False
    return vertices, np.argwhere(is_edge)


def _hamming(_: Generator, bits: int, distance: int) -> _Edges:
    check_number("the number of bits", bits, 0, _MOST_CODE_WORDS.bit_length() - 1, whole=True)
    return _far_apart(np.arange(2**bits), distance)


def _johnson(_: Generator, bits: int, ones: int, distance: int) -> _Edges:
    check_number("the number of bits", bits, 0, 62, whole=True)
    check_number("the number of ones", ones, 0, bits, whole=True)
    check_number("the number of words", math.comb(bits, ones), 0, _MOST_CODE_WORDS)
    words = [
        sum(1 << place for place in places) for places in itertools.combinations(range(bits), ones)
    ]
    return _far_apart(np.sort(words), distance)


def _far_apart(words: NDArray[Any], distance: int) -> _Edges:
    check_number("the distance", distance, 1, 64, whole=True)
    degree = np.count_nonzero(np.bitwise_count(words ^ words[0]) >= distance)
    _check(len(words), lambda: len(words) * degree / 2)
    rows = [
        np.flatnonzero(np.bitwise_count(words[:i] ^ word) >= distance)
        for i, word in enumerate(words)
    ]
    second = np.repeat(np.arange(len(words)), [len(row) for row in rows])
    return len(words), np.column_stack((np.concatenate(rows), second))


KINDS: dict[str, Callable[..., _Edges]] = {
    "random": _random,
    "geometric": _geometric,
    "bipartite": _bipartite,
    "cobipartite": _cobipartite,
    "hamming": _hamming,
    "johnson": _johnson,
}
