"""Find the checker's rule that is cheapest to check, by running a compiled version of each.

They take turns at refuting the best bound so far, and then the next. The work of the winner tells
how long the checker will take.
"""

from collections.abc import Callable, Generator
from dataclasses import dataclass
from functools import partial

import numpy as np

from grundy import checker
from grundy.certificates.hinted_descent import HintedDescent
from grundy.certificates.proofs import Effort, Proof, Subgraph, by_hubs, search_hints
from grundy.core.decomposition.nodes import Finding, Piece
from grundy.core.decomposition.splitting import make_problem
from grundy.core.matrix import SET_VERTICES, make_matrix, members
from grundy.methods.protocol import SLICE_WORK, worker_alone
from grundy.methods.provers import hubs, matching
from grundy.methods.provers.peeling import search as peeling
from grundy.methods.provers.shared.memo import SharedMemo
from grundy.methods.provers.shared.orbits import Symmetry
from grundy.methods.provers.shared.slicing import NO, UNKNOWN, WANTS_ORBITS, YES, Budget
from grundy.methods.provers.sparse_descent import search as sparse_descent

# Seconds of the checker for a unit of compiled work. The checker need not repeat the hubs' walk, so
# that figure only sets its share of the race.
_SECONDS_PER_WORK = {"descent": 65e-9, "peeling": 50e-9, "matching": 60e-9, "hubs": 30e-9}
_DOUBLING_SIZE = 3500  # vertices, at which the checker's sets take twice as long
_HUB_VERTICES, _HUB_DENSITY = range(20, 5001), 0.6  # they suit sparse graphs

# It yields its work so far after each slice, and returns None if the rule will never succeed.
Refutation = Generator[int, None, Proof | None]


@dataclass
class _Runner:
    rule: str
    refutation: Refutation
    seconds: float = 0.0


class Race:
    """The rules' attempts to bound all orders. `prove_rest` proves what the hubs leave."""

    def __init__(
        self,
        subgraph: Subgraph,
        best: Proof,
        effort: Effort,
        prove_rest: Callable[[Subgraph, int], Proof],
    ) -> None:
        self.best, self.is_exact = best, False
        self._subgraph, self._effort, self._prove_rest = subgraph, effort, prove_rest
        self._worker = worker_alone()
        self._rules = _suited_rules(subgraph, effort)
        self._runners: list[_Runner] = []
        self._walk: tuple[hubs.Walk, Generator[Finding, None, None]] | None = None
        self._line_up()

    def run(self, want: int, seconds: float) -> None:
        """Run the rules until the bound is `want`, or a lower one takes too long to check."""
        while self.best.bound > want and not self.is_exact and not self._effort.should_stop():
            able = [runner for runner in self._runners if runner.seconds < seconds]
            if not able:
                return
            runner = min(able, key=lambda each: each.seconds)
            try:
                runner.seconds = self._seconds(next(runner.refutation), runner.rule)
            except StopIteration as end:
                self._finish(runner, end.value)

    def _finish(self, runner: _Runner, proof: Proof | None) -> None:
        if proof is None:
            self._rules.remove(runner.rule)
            self._runners.remove(runner)
            return
        self.best = proof
        self._line_up()

    def _line_up(self) -> None:
        is_small = self._subgraph.graph.size <= SET_VERTICES
        starts = {
            "matching": self._by_matching,
            "descent": self._by_descent if is_small else self._by_sparse_descent,
            "peeling": self._by_peeling,
            "hubs": self._by_hubs,
        }
        self._runners = [_Runner(rule, starts[rule](self.best.bound)) for rule in self._rules]

    def _by_descent(self, colors: int) -> Refutation:
        descent = HintedDescent(self._subgraph, colors)
        self.is_exact = (yield from descent.run()) == YES
        if self.is_exact:
            return None
        return self._proof(colors, descent.work, "descent", **descent.hints())

    def _by_sparse_descent(self, colors: int) -> Refutation:
        graph, budget = self._subgraph.graph, Budget(self._worker)
        search = sparse_descent.make_descent(graph, self._subgraph.color_limits())
        step = partial(sparse_descent.descend, search, np.zeros(graph.size, np.uint8), colors)
        while (verdict := budget.call(search.state, step)) == UNKNOWN:
            if budget.is_over():
                yield int(search.state["work"])
        self.is_exact = verdict == YES
        return None if self.is_exact else self._proof(colors, search.state["work"], "descent")

    def _by_peeling(self, colors: int) -> Refutation:
        memos, budget = SharedMemo(make_matrix(self._subgraph.graph)), Budget(self._worker)
        search = peeling.make_peeling(memos.matrix, memos.for_thread(0, 0))
        search.state["like_checker"] = True
        symmetry = Symmetry(self._subgraph.graph, keeps_maps=True)
        peeling.ask_about_all(search, colors, seeks_symmetry=True)
        while (verdict := budget.call(search.state, peeling.answer, search)) not in (YES, NO):
            if verdict == WANTS_ORBITS:
                symmetry.supply(budget, search, fixed=("vertices", "chosen"))
            if budget.is_over():
                yield int(search.state["work"])
            search = peeling.with_table(search, memos, thread=0)
        self.is_exact = verdict == YES
        if self.is_exact:
            return None
        hints = search_hints(self._subgraph, symmetry.maps)
        return self._proof(colors, search.state["work"], "peeling", **hints)

    def _by_matching(self, colors: int) -> Refutation:
        search = matching.make_clique_matching(make_matrix(self._subgraph.graph))
        budget = Budget(self._worker)
        matching.begin(search)
        while (verdict := budget.call(search.state, matching.find_clique, search, colors)) != NO:
            if verdict == YES:
                return None
            if budget.is_over():
                yield int(search.state["work"])
        cliques = [
            self._subgraph.names(members(search.sets[side])) for side in ("side", "other_side")
        ]
        return self._proof(colors, search.state["work"], "matching", cliques=cliques)

    def _by_hubs(self, colors: int) -> Refutation:
        """Refute so many colors by deleting hubs. One local search serves all bounds."""
        if self._walk is None:
            walk = hubs.Walk(
                Piece(make_problem(self._subgraph.graph, connected=False)), self._worker
            )
            self._walk = walk, walk.findings()
        walk, findings = self._walk
        work = 0
        while walk.bound >= colors:
            if next(findings, None) is None:
                return None
            yield (work := work + SLICE_WORK)
        chosen = np.flatnonzero(walk.is_hub).astype(np.uint32)
        want = walk.bound - len(chosen)
        proof = by_hubs(self._subgraph, chosen, lambda rest: self._prove_rest(rest, want))
        return proof if proof.bound < colors else None

    def _proof(self, colors: int, work: int, rule: str, **hints: object) -> Proof:
        """Return the proof by which a rule has refuted so many colors with so much work."""
        seconds = self._subgraph.seconds_to_limit + self._seconds(int(work), rule)
        return Proof({"rule": rule, **hints}, colors - 1, seconds)

    def _seconds(self, work: int, rule: str) -> float:
        """Return the checker's time for so much work. Its sets grow with the graph."""
        size = self._subgraph.graph.size
        is_on_lists = rule == "descent" and size > SET_VERTICES
        return work * _SECONDS_PER_WORK[rule] * (1 + size / _DOUBLING_SIZE if is_on_lists else 1)


def _suited_rules(subgraph: Subgraph, effort: Effort) -> list[str]:
    """Return the rules that suit a graph. Of two that end in one slice, the earlier wins."""
    size = subgraph.graph.size
    density = len(subgraph.graph.targets) / size**2
    suits = {
        "descent": size <= checker.MOST_SEARCHED,
        "matching": size <= SET_VERTICES,
        "peeling": size <= SET_VERTICES,
        "hubs": effort.tries_hubs and size in _HUB_VERTICES and density < _HUB_DENSITY,
    }
    return [rule for rule, is_suited in suits.items() if is_suited]
