"""Ways to call the parts of the product on NetworkX graphs."""

import itertools
import math

import numpy as np
import pytest

import grundy
from grundy.core.bounds import quick_bounds
from grundy.core.structure.components import find_components
from grundy.kernels.compiler.jit import IS_TUNED
from grundy.kernels.rng import make_rng
from grundy.methods.protocol import Offer, Task, Worker
from grundy.solver.incumbent import Incumbent


def adjacency(graph):
    return grundy.Graph(graph.edges, range(len(graph)))._adjacency


def vertices(order):
    return np.array(list(order), np.uint32)


def make_task(graph, connected, loose=False):
    """A task without greedy orders, and if `loose` without bounds, so that a method must work."""
    lists = adjacency(graph)
    components = find_components(lists)
    best = Incumbent(lists, connected, lambda: 0.0)
    best.consider(Offer(components.order))
    limits = lists.degrees().view(np.uint32) + 1
    if not loose:
        bounds = quick_bounds(lists, components, connected)
        best.consider(Offer(bound=bounds.best))
        limits = bounds.limits
    return Task(
        graph=lists,
        connected=connected,
        components=components,
        limits=limits,
        best=best,
        start=None,
        threads=1,
        is_repeatable=True,
        seconds=lambda: 0.0,
        seconds_left=lambda: math.inf,
        should_stop=lambda: False,
    )


def make_worker(seed=0):
    return Worker(0, make_rng(seed), 10**18)


def drain(task, slices, most=None):
    """Run a method until it ends or is proved, and return the value and the bound."""
    for offer in itertools.islice(slices, 0 if task.best.is_optimal else most):
        task.best.consider(offer)
        if task.best.is_optimal:
            break
    return task.best.value, task.best.bound


def read_bytes(data, name="input", format=None, **options):
    with open(name, "wb") as file:  # noqa: PTH123
        file.write(data.encode() if isinstance(data, str) else data)
    return list(grundy.read_all(name, format, **options))


def keywords(option):
    """An option of the command line, as Python takes it."""
    name, _, value = option.removeprefix("--").partition(" ")
    return {name: value} if value else {"header": name == "header"}


def edge_set(graph):
    return {frozenset(edge) for edge in graph.edges}


def spelled(graph):
    """A graph as "a-b b-c d": its edges, and then its isolated vertices, each sorted."""
    edges = sorted("-".join(sorted(map(str, edge))) for edge in graph.edges)
    isolated = set(graph.vertices).difference(*graph.edges)
    return " ".join(edges + sorted(map(str, isolated)))


needs_our_cache = pytest.mark.skipif(not IS_TUNED, reason="Numba's own cache is in use")
