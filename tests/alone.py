"""Run one prover or one reduction with no good order and no other bound to hide behind."""

import dataclasses
import functools
import itertools
import json
import math
import random
import time
from unittest import mock

import networkx as nx
import numpy as np
from harness import adjacency, make_task, make_worker

from grundy.core.bounds.psi import psi
from grundy.core.coloring import completed, first_disconnected, first_fit
from grundy.core.decomposition.nodes import Piece, Problem
from grundy.core.decomposition.splitting import decompose
from grundy.core.structure.components import find_components
from grundy.kernels.arrays import indices
from grundy.methods.provers import PROVERS
from grundy.methods.provers.descent import pricing
from grundy.methods.provers.descent.case_runner import CaseRunner, make_table
from grundy.methods.provers.descent.cases import Targets
from grundy.methods.provers.descent.search import order_found
from grundy.methods.provers.peeling import peeling_prover as peeling
from grundy.methods.provers.shared.slicing import YES, Budget
from grundy.methods.schedule import Tree

PLAIN_PROVERS = "peeling descent sparse_descent matching pairs chains packing hubs components"
PLAIN_PROVERS += " large_clique"
CONNECTED_PROVERS = "peeling blocks first_class components"
EAGER = pricing.Eagerness(0, 10**4, 10**4, 10**4)
ENDLESS = {"hubs": 2, "packing": 20}  # the slices for those that may never give up


def bare_problem(graph, connected):
    lists, size = adjacency(graph), len(graph)
    components, limits = find_components(lists), np.full(size, size, np.uint32)
    colors = indices(size)
    colors[0] = 1
    return Problem(lists, connected, components, limits, size, "", components.order[:1], colors)


def with_eager_prices():
    """A context in which the descent tries prices every few nodes, even on a small graph."""
    nodes = functools.partial(pricing.nodes_without_singles, least_singles=0)
    return mock.patch.multiple(
        pricing, IN_A_SOLVE=EAGER, nodes_without_singles=nodes, _SHORTEST_WAIT=300
    )


def prover_alone(
    name, graph, connected, most_slices=3000, threads=1, seconds=math.inf, start=(), bound=None
):
    """The colors of its best order, and its bound. Its orders are kept from the piece.

    Several threads take turns, so that each meets the others' marks at the same places.
    """
    piece, value = Piece(bare_problem(graph, connected)), 1
    piece.bound = bound or piece.bound
    if start:  # an order for the prover to look at, which gives the piece no value
        piece.colors = first_fit(piece.graph, np.array(start, np.uint32))
        piece.limits = psi(piece.graph)
    task = dataclasses.replace(make_task(graph, connected), threads=threads, is_repeatable=False)
    run = next(each for each in PROVERS if each.name == name.replace("_", "-")).start
    workers = [dataclasses.replace(make_worker(), index=index) for index in range(threads)]
    turns = itertools.zip_longest(*(run(piece, task, worker) for worker in workers))
    end = time.monotonic() + seconds
    in_time = itertools.takewhile(
        lambda _: time.monotonic() < end, itertools.islice(turns, most_slices)
    )
    for finding in filter(None, itertools.chain.from_iterable(in_time)):
        if finding.order is not None:
            value = max(value, replay(piece.graph, finding.order, connected))
        piece.accept(finding._replace(order=None), name)
    return value, piece.bound


def descent_in_tiny_cases(graph, seed):
    """Γ, with cases of a few nodes that are split, lost, saved and passed among three tables."""
    chance, piece = random.Random(seed), Piece(bare_problem(graph, connected=False))
    tables = [make_table(piece) for _ in range(3)]
    runners = [CaseRunner(piece, table, thread=0) for table in tables]
    targets = Targets(len(graph))
    for target in range(len(graph), 1, -1):
        root = runners[0].root(target)
        while (open_cases := targets.of(target, root)).cases:
            case = open_cases.take(chance.choice(open_cases.cases))
            runner, worker = chance.choice(runners), make_worker()
            worker.quota = chance.choice((1, 3, 10, 100))
            verdict, rest = runner.advance(case, Budget(worker))
            if verdict == YES:
                assert replay(piece.graph, order_found(runner.search), False) == target
                return target
            is_lost = chance.random() < 0.1
            open_cases.hand_back(case, case if is_lost else rest, spare=chance.randrange(12))
            if chance.random() < 0.02:
                targets = _through_json(targets, Targets(len(graph)))
                table = _through_json(chance.choice(tables), make_table(piece))
                tables[0], runners[0] = table, CaseRunner(piece, table, thread=0)
    return 1


def _through_json(old, new):
    new.load(json.loads(json.dumps(old.save())))
    return new


def replay(lists, beginning, connected):
    order = completed(lists, beginning)
    assert sorted(order.tolist()) == list(range(lists.size))
    assert not connected or first_disconnected(lists, order) is None
    return int(first_fit(lists, order).max())


def reductions_alone(graph, connected):
    """The colors and the bound of the decomposition, with each piece decided by peeling."""
    problem = bare_problem(graph, connected)
    order = problem.components.order
    tree = Tree(decompose(problem._replace(order=order, colors=first_fit(problem.graph, order))))
    task = make_task(graph, connected)
    while tree.pieces:
        piece = tree.pieces[0]
        for finding in peeling.run(piece, task, make_worker()):
            tree.accept(piece, finding, "peeling")
        assert not piece.is_open
    return replay(problem.graph, tree.root.order, connected), tree.root.bound


def suits(name, graph):
    return nx.is_connected(graph) or name not in ("peeling", "first_class")
