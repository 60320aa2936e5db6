"""Decide when the descent tries prices, and cut off the nodes that they refute.

From time to time it looks at its stack. The highest node that was there at the last look too has
cost enough to be worth an attempt. Prices get more of the time while they succeed.
"""

import numpy as np

from grundy.core.adjacency import Adjacency
from grundy.core.matrix import members
from grundy.kernels.arrays import Records, Words
from grundy.methods.protocol import SLICE_WORK
from grundy.methods.provers.descent.search import Descent
from grundy.methods.provers.prices.items import MOST_VERTICES
from grundy.methods.provers.prices.pricer import Attempt, Pricer
from grundy.methods.provers.shared.slicing import Budget

FIRST_LOOK = 3 * SLICE_WORK  # quick proofs need neither prices nor their kernels
_LEAST_SHARE, _FIRST_SHARE, _MOST_SHARE = 1 / 32, 1 / 4, 4  # of prices, for each unit of descent
_LEAST_SINGLES = 0.3  # of all classes; under a smaller clique, prices hardly ever succeed
_SHORTEST_WAIT = 150_000
_MOST_WORK = 10**9  # of one attempt

Node = tuple[bytes, int]  # the vertices above, and the number of classes to come


class Pricing:
    """One thread's attempts to refute nodes of the descent by prices."""

    def __init__(self, graph: Adjacency) -> None:
        self._graph = graph
        self._pricer: Pricer | None = None
        self._share, self._mean_cost = _FIRST_SHARE, float(SLICE_WORK)  # of a success
        self.next_look = FIRST_LOOK if graph.size <= MOST_VERTICES else np.inf
        self._was_tried: dict[Node, bool] = {}  # for each node at the last look
        self._attempt: tuple[Node, Attempt] | None = None
        self._cost = 0

    def look(self, search: Descent, budget: Budget) -> None:
        """Work on an attempt if one is due, until it ends or the budget is spent."""
        work = int(search.state["work"])
        if work < self.next_look:
            return
        nodes = _nodes_without_singles(search)
        if self._attempt is None or self._attempt[0] not in nodes:
            self._attempt, self._cost = self._next_attempt(search, nodes), 0
        if self._attempt is not None:
            node, attempt = self._attempt
            try:
                while self._cost < min(_MOST_WORK, work * self._share + 5 * SLICE_WORK):
                    if budget.work_left <= 0:
                        return
                    self._cost += (spent := next(attempt))
                    budget.work_left -= spent
                prices = None
            except StopIteration as end:
                prices = end.value
            self._finish(search, nodes[node], prices)
        self.next_look = work + max(_SHORTEST_WAIT, max(self._cost, self._mean_cost) / self._share)

    def _next_attempt(self, search: Descent, nodes: dict[Node, int]) -> tuple[Node, Attempt] | None:
        due = next((node for node in nodes if self._was_tried.get(node) is False), None)
        self._was_tried = {node: node == due or self._was_tried.get(node, False) for node in nodes}
        if due is None:
            return None
        self._pricer = self._pricer or Pricer(self._graph)
        return due, self._pricer.refute(search.frames["above"][nodes[due]].copy(), classes=due[1])

    def _finish(self, search: Descent, depth: int, prices: Records | None) -> None:
        self._attempt = None
        if prices is None:
            self._share = max(self._share / 2, _LEAST_SHARE)
        else:
            self._share = min(self._share * 2, _MOST_SHARE)
            self._mean_cost += (self._cost - self._mean_cost) / 4
            _cut_off(search, depth)


def _nodes_without_singles(search: Descent) -> dict[Node, int]:
    """Return the depth of each node on the stack under which no class is a single.

    The first is the top clique, as far as the branch under way is concerned. If that clique is
    small, there are none.
    """
    frames = search.frames[: search.state["depth"]]
    last_clique = int(np.count_nonzero(frames["is_clique"])) - 1
    if last_clique < _LEAST_SINGLES * frames["color"][0]:
        return {}
    depths = np.flatnonzero(frames["first"][:-1] == np.arange(len(frames) - 1))
    above, colors = frames["above"], frames["color"]
    return {
        (above[depth].tobytes(), int(colors[depth])): depth
        for depth in depths[depths >= last_clique].tolist()
    }


def _cut_off(search: Descent, depth: int) -> None:
    """Drop the branches of a node, except those that add a single to the top clique."""
    frame, state = search.frames[depth], search.state
    singles: Words = np.bitwise_and.reduce(search.matrix["around"][members(frame["above"])])
    frame["branches"] &= singles if frame["is_clique"] else np.uint64(0)
    state["depth"] = max(depth + 1, state["floor"])
