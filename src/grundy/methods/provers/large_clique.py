"""Prove bounds on graphs that have a large clique K and little else.

With more than |K| colors, some class avoids K. If the highest such class has the color j, then each
class above it has a vertex in K, and it must dominate all of those. Often no independent set can.
"""

import numpy as np

from grundy.core.decomposition.nodes import Finding, Piece
from grundy.kernels.arrays import Flags, Longs, flags
from grundy.methods.activity import Findings
from grundy.methods.protocol import Task, Worker

_MOST_BORDER = 2000  # vertices next to the clique
_PARTS_TRIED = 8  # of the clique, in each bound on what one class dominates


def run(piece: Piece, _: Task, __: Worker) -> Findings:
    in_clique = _top_clique(piece)
    size, graph = int(in_clique.sum()), piece.graph
    border = np.unique(graph.targets[in_clique[graph.sources()] & ~in_clique[graph.targets]])
    if len(border) > _MOST_BORDER:
        return
    reach = _Reach(piece, in_clique, border.astype(np.int64))
    highest = int(piece.limits[~in_clique].max(initial=0))
    for target in range(piece.bound, max(size, piece.goal), -1):
        color = target - size  # so many classes avoid the clique
        while color <= min(highest, target):
            dominated = reach.most_dominated(color)
            if color + dominated >= target:
                return
            color = target - dominated  # a higher class dominates no more
            yield Finding()
        yield Finding(bound=target - 1)


def _top_clique(piece: Piece) -> Flags:
    """Return a maximal clique that is taken greedily from the top of the best coloring."""
    in_clique, fits = flags(piece.graph.size), ~flags(piece.graph.size)
    for vertex in np.argsort(piece.colors, kind="stable")[::-1].tolist():
        if fits[vertex]:
            in_clique[vertex], is_near = True, flags(piece.graph.size)
            is_near[piece.graph.around(vertex)] = True
            fits &= is_near
    return in_clique


class _Reach:
    """Bounds how many vertices of the clique can lie above one class that avoids it."""

    def __init__(self, piece: Piece, in_clique: Flags, border: Longs) -> None:
        columns, rows = np.concatenate((np.flatnonzero(in_clique), border)), []
        for vertex in border.tolist():
            rows.append(np.isin(columns, piece.graph.around(vertex), kind="table"))
        is_edge = np.array(rows, np.bool_).reshape(len(border), len(columns))
        self._to_clique, self._to_border = np.hsplit(is_edge, [int(in_clique.sum())])
        self._limits, self._degrees = piece.limits[border], piece.graph.degrees()[border]

    def most_dominated(self, color: int) -> int:
        """Bound how many vertices of the clique a class of at least this color dominates.

        It is the least over some parts of the clique, where the rest counts as dominated. The
        parts are made of the vertices that are the hardest to dominate.
        """
        able = np.flatnonzero(self._limits >= color)
        to_clique = self._to_clique[able]
        spare = np.maximum(self._degrees[able] - (color - 1), 0)  # neighbors that may be higher
        options = to_clique.sum(axis=0)
        steps = np.linspace(0, 1, _PARTS_TRIED)
        bounds = []
        for most_options in np.unique(np.quantile(options, steps, method="lower")):
            in_part = options <= most_options
            weights = np.minimum(to_clique[:, in_part].sum(axis=1), spare)
            bounds.append(np.count_nonzero(~in_part) + self._heaviest(able, weights))
        return int(min(bounds))

    def _heaviest(self, vertices: Longs, weights: Longs) -> int:
        """Bound the weight of an independent set by covering the vertices with cliques."""
        by_weight = np.argsort(-weights, kind="stable")[: np.count_nonzero(weights)]
        is_edge = self._to_border[np.ix_(vertices[by_weight], vertices[by_weight])]
        is_left, total = ~flags(len(by_weight)), 0
        while is_left.any():
            total += int(weights[by_weight[is_left.argmax()]])
            fits = is_left.copy()
            while fits.any():
                member = fits.argmax()
                is_left[member] = False
                fits &= is_edge[member]
        return total
