"""Run the descent as the checker will, and gather the automorphisms and prices that shorten it."""

from collections.abc import Generator
from functools import partial
from typing import Any

from grundy.certificates.proofs import Subgraph, search_hints
from grundy.core.matrix import make_matrix, members
from grundy.methods.protocol import SLICE_WORK, worker_alone
from grundy.methods.provers.descent import pricing
from grundy.methods.provers.descent import search as descent
from grundy.methods.provers.descent.pricing import Eagerness, Pricing, Refuted, as_words
from grundy.methods.provers.shared.memo import SharedMemo
from grundy.methods.provers.shared.orbits import Symmetry
from grundy.methods.provers.shared.slicing import UNKNOWN, WANTS_ORBITS, Budget

# The checker searches far more slowly than the solver, so prices are worth far more time here.
_WITH_SINGLES = Eagerness(SLICE_WORK, least_share=1 / 4, first_share=4, most_share=16)
_WITHOUT_SINGLES = Eagerness(SLICE_WORK, least_share=2, first_share=8, most_share=16)
# What the checker takes, in units of the descent's work.
_WORK_PER_PRICING_WORK, _WORK_PER_MAPPED_ARC = 1, 2


class HintedDescent:
    """One search for a Grundy coloring with so many colors, on a graph that fits into bit sets."""

    def __init__(self, subgraph: Subgraph, colors: int) -> None:
        self._subgraph, graph = subgraph, subgraph.graph
        self._table = SharedMemo(make_matrix(graph))
        self._search = descent.make_descent(graph, subgraph.color_limits(), self._table)
        descent.begin(self._search, colors, seeks_symmetry=True)
        self._symmetry = Symmetry(graph, keeps_maps=True)
        self._pricings = [
            Pricing(graph, pricing.nodes_with_singles, _WITH_SINGLES),
            Pricing(
                graph, partial(pricing.nodes_without_singles, least_singles=0), _WITHOUT_SINGLES
            ),
        ]
        self._refuted: list[Refuted] = []

    def run(self) -> Generator[int, None, int]:
        """Yield the checker's `work` after each slice, and return the verdict."""
        budget, verdict = Budget(worker_alone()), UNKNOWN
        while verdict == UNKNOWN:
            verdict = self._advance(budget)
            if budget.is_over():
                yield self.work
        return verdict

    def _advance(self, budget: Budget) -> int:
        search = self._search = descent.with_table(self._search, self._table, thread=0)
        for each in self._pricings:
            if refuted := each.look(search, budget):
                self._refuted.append(refuted)
        next_look = min(each.next_look for each in self._pricings)
        verdict = budget.call(search.state, descent.descend, search, most_work=next_look)
        if verdict != WANTS_ORBITS:
            return verdict
        self._symmetry.supply(budget, search, fixed=("above", "chosen"))
        return UNKNOWN

    @property
    def work(self) -> int:
        """The work that the checker needs to get as far."""
        mapped_arcs = len(self._symmetry.maps) * len(self._subgraph.graph.targets)
        pricing_work = sum(each.checking_work for each in self._refuted)
        hints = _WORK_PER_PRICING_WORK * pricing_work + _WORK_PER_MAPPED_ARC * mapped_arcs
        return int(self._search.state["work"]) + hints

    def hints(self) -> dict[str, Any]:
        """Return the fields for the step "descent"."""
        prices = [self._price_list(each) for each in self._refuted]
        return search_hints(self._subgraph, self._symmetry.maps, prices)

    def _price_list(self, refuted: Refuted) -> dict[str, Any]:
        names, node = self._subgraph.names, refuted.node
        return {
            "above": names(members(as_words(node.above))),
            "singles": names(members(as_words(node.singles))),
            "sets": [names(members(each)) for each in refuted.prices["members"]],
            "amounts": refuted.prices["price"].tolist(),
        }
