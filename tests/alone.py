"""Run one prover or one reduction with no good order and no other bound to hide behind."""

import dataclasses
import itertools
import math
import time

import networkx as nx
import numpy as np
from harness import adjacency, make_task, make_worker

from grundy.core.coloring import completed, first_disconnected, first_fit
from grundy.core.decomposition.nodes import Piece, Problem
from grundy.core.decomposition.splitting import decompose
from grundy.core.structure.components import find_components
from grundy.kernels.arrays import indices
from grundy.methods.provers import PROVERS
from grundy.methods.provers.peeling import run as peeling
from grundy.methods.schedule import Tree

PLAIN_PROVERS = "peeling descent sparse_descent matching pairs chains packing hubs components"
CONNECTED_PROVERS = "peeling blocks first_class components"
ENDLESS = {"hubs": 2, "packing": 20}  # the slices for those that may never give up


def bare_problem(graph, connected):
    lists, size = adjacency(graph), len(graph)
    components, limits = find_components(lists), np.full(size, size, np.uint32)
    colors = indices(size)
    colors[0] = 1
    return Problem(lists, connected, components, limits, size, "", components.order[:1], colors)


def prover_alone(name, graph, connected, most_slices=3000, threads=1, seconds=math.inf):
    """The colors of its best order, and its bound. Its orders are kept from the piece.

    Several threads take turns, so that each meets the others' marks at the same places.
    """
    piece, value = Piece(bare_problem(graph, connected)), 1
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
