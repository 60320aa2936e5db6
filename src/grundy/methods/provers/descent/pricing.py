"""Decide when the descent tries prices, and cut off the nodes that they refute.

From time to time it looks at its stack. The highest node that was there at the last look too has
cost enough to be worth an attempt. Prices get more of the time while they succeed.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from grundy.core.adjacency import Adjacency
from grundy.core.matrix import members
from grundy.kernels.arrays import Records, Words
from grundy.methods.protocol import SLICE_WORK
from grundy.methods.provers.descent.search import Descent
from grundy.methods.provers.prices.items import MOST_VERTICES
from grundy.methods.provers.prices.pricer import Attempt, Pricer
from grundy.methods.provers.shared.slicing import Budget

_LEAST_SINGLES = 0.3  # of all classes; under a smaller clique, prices hardly ever succeed
_SHORTEST_WAIT = 150_000
_MOST_WORK = 10**9  # of one attempt


class Node(NamedTuple):
    """A node of the descent that prices may refute. Its sets are the bytes of bit sets."""

    above: bytes
    singles: bytes  # the vertices that may yet be classes of their own
    classes: int  # still to come


class Eagerness(NamedTuple):
    """When prices are first tried, and how much work they get for each unit of the descent's."""

    first_look: int
    least_share: float
    first_share: float
    most_share: float


class Refuted(NamedTuple):
    node: Node
    prices: Records
    checking_work: int


# Quick proofs need neither prices nor their kernels.
IN_A_SOLVE = Eagerness(3 * SLICE_WORK, least_share=1 / 32, first_share=1 / 4, most_share=4)


class Pricing:
    """One thread's attempts to refute nodes of the descent by prices.

    `nodes_of` returns the nodes on the stack that may be tried, each with its depth.
    """

    def __init__(
        self, graph: Adjacency, nodes_of: Callable[[Descent], dict[Node, int]], eagerness: Eagerness
    ) -> None:
        self._graph, self._nodes_of, self._eagerness = graph, nodes_of, eagerness
        self._pricer: Pricer | None = None
        self._share, self._mean_cost = eagerness.first_share, float(SLICE_WORK)  # of a success
        self.next_look = eagerness.first_look if graph.size <= MOST_VERTICES else np.inf
        self._was_tried: dict[Node, bool] = {}  # for each node at the last look
        self._attempt: tuple[Node, Attempt] | None = None
        self._cost = 0

    def look(self, search: Descent, budget: Budget) -> Refuted | None:
        """Work on an attempt if one is due, until it ends or the budget is spent.

        If it succeeds, its node is cut off and returned.
        """
        work = int(search.state["work"])
        if work < self.next_look:
            return None
        nodes, refuted = self._nodes_of(search), None
        if self._attempt is None or self._attempt[0] not in nodes:
            self._attempt, self._cost = self._next_attempt(nodes), 0
        if self._attempt is not None:
            node, attempt = self._attempt
            try:
                while self._cost < min(_MOST_WORK, work * self._share + 5 * SLICE_WORK):
                    if budget.work_left <= 0:
                        return None
                    self._cost += (spent := next(attempt))
                    budget.work_left -= spent
            except StopIteration as end:
                if end.value is not None and self._pricer is not None:
                    refuted = Refuted(node, end.value, self._pricer.checking_work)
                    _cut_off(search, nodes[node], node)
            self._finish(has_succeeded=refuted is not None)
        self.next_look = work + max(_SHORTEST_WAIT, max(self._cost, self._mean_cost) / self._share)
        return refuted

    def _next_attempt(self, nodes: dict[Node, int]) -> tuple[Node, Attempt] | None:
        due = next((node for node in nodes if self._was_tried.get(node) is False), None)
        self._was_tried = {node: node == due or self._was_tried.get(node, False) for node in nodes}
        if due is None:
            return None
        self._pricer = self._pricer or Pricer(self._graph)
        return due, self._pricer.refute(as_words(due.above), as_words(due.singles), due.classes)

    def _finish(self, has_succeeded: bool) -> None:
        self._attempt = None
        if has_succeeded:
            self._share = min(self._share * 2, self._eagerness.most_share)
            self._mean_cost += (self._cost - self._mean_cost) / 4
        else:
            self._share = max(self._share / 2, self._eagerness.least_share)


def as_words(bit_set: bytes) -> Words:
    return np.frombuffer(bit_set, np.uint64)


def nodes_without_singles(
    search: Descent, least_singles: float = _LEAST_SINGLES
) -> dict[Node, int]:
    """Return the depth of each node on the stack under which no class is a single.

    The first is the top clique, as far as the branch under way is concerned. If that clique has
    less than the share `least_singles` of all classes, there are none.
    """
    frames = search.frames[: search.state["depth"]]
    last_clique = int(np.count_nonzero(frames["is_clique"])) - 1
    if last_clique < least_singles * frames["color"][0]:
        return {}
    depths = np.flatnonzero(frames["first"][:-1] == np.arange(len(frames) - 1))
    above, colors, nobody = frames["above"], frames["color"], bytes(frames["above"][0].nbytes)
    return {
        Node(above[depth].tobytes(), nobody, int(colors[depth])): depth
        for depth in depths[depths >= last_clique].tolist()
    }


def nodes_with_singles(search: Descent) -> dict[Node, int]:
    """Return the depth of each clique on the stack, with the singles that are left to try there."""
    frames, nodes = search.frames[: search.state["depth"]], {}
    for depth in np.flatnonzero(frames["is_clique"][:-1]).tolist():
        frame, child = frames[depth : depth + 2]
        taken = members(child["above"] | child["chosen"])
        singles = _common_neighbors(search, frame["above"])
        singles &= np.bitwise_or.reduce(search.matrix["itself"][taken.max() :])
        nodes[Node(frame["above"].tobytes(), singles.tobytes(), int(frame["color"]))] = depth
    return nodes


def _common_neighbors(search: Descent, vertices: Words) -> Words:
    common: Words = np.bitwise_and.reduce(search.matrix["around"][members(vertices)])
    return common


def _cut_off(search: Descent, depth: int, node: Node) -> None:
    """Drop the branches of a node that prices have refuted.

    Those stay that add a class of one vertex which the prices did not take into account.
    """
    frame, state = search.frames[depth], search.state
    unpriced = _common_neighbors(search, frame["above"]) & ~as_words(node.singles)
    frame["branches"] &= unpriced if frame["is_clique"] else np.uint64(0)
    state["depth"] = max(depth + 1, state["floor"])
