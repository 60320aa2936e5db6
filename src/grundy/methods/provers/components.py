"""Solve the components of a piece that has many, one after the other."""

import dataclasses
from contextlib import closing

import numpy as np

from grundy.core.adjacency import induced
from grundy.core.decomposition.nodes import Finding, Piece
from grundy.core.decomposition.splitting import decompose, make_problem
from grundy.methods.activity import Findings
from grundy.methods.protocol import Task, Worker
from grundy.methods.provers import PROVERS
from grundy.methods.schedule import Tree, share_out


def run(piece: Piece, task: Task, worker: Worker) -> Findings:
    components, alone = piece.components, dataclasses.replace(task, threads=1, is_repeatable=True)
    bounds = components.maxima(piece.limits)
    ranked = np.argsort(-bounds.astype(np.int64), kind="stable").tolist()
    finished = 0  # the highest bound of those that are behind us
    for place, component in enumerate(ranked):
        if bounds[component] <= piece.goal:
            break
        vertices = np.sort(components.members(component))
        root = decompose(make_problem(induced(piece.graph, vertices), piece.connected))
        root.parent = piece
        waiting = int(bounds[ranked[place + 1]]) if place + 1 < len(ranked) else 0
        provers = [(prover, worker) for prover in PROVERS]
        with closing(share_out(Tree(root), alone, index=0, activities=provers)) as slices:
            while True:
                offer = next(slices, None) if root.is_open else None
                if offer and offer.settle:
                    offer.settle()
                order = vertices[root.order] if root.value > piece.value else None
                yield Finding(order, max(finished, root.bound, waiting))
                if offer is None:
                    break
        finished = max(finished, root.bound)
