"""Find a proof for a graph that is not split any further."""

import time
from collections.abc import Callable

from grundy import checker
from grundy.certificates.proofs import Effort, Proof, Subgraph
from grundy.certificates.race import Race
from grundy.core.adjacency import Adjacency
from grundy.core.structure.components import find_components
from grundy.solutions.checking import as_sets
from grundy.solver.run import Run
from grundy.solver.settings import make_settings

_FIRST_SECONDS = 3  # seconds of checking that the race may reach before a search finds the value
_SEARCH_SECONDS = 0.5
_SEARCH_SHARE = 0.01  # of the time of the check


class _OutOfTime(Exception):
    pass


def by_search(
    subgraph: Subgraph,
    connected: bool,
    want: int,
    best: Proof,
    effort: Effort,
    prove_rest: Callable[[Subgraph, int], Proof],
) -> Proof:
    """Return a proof by search whose bound is below that of `best`, or else `best`.

    No bound below `want` is sought.
    """
    race = Race(subgraph, best, effort, prove_rest)
    race.run(want, min(effort.seconds, _FIRST_SECONDS))
    reached = 0
    if race.best.bound > want and not race.is_exact:
        # The rules would need long to see that they have come to the value.
        reached = _colors_found(subgraph.graph, race.best.bound, effort)
        race.run(max(want, reached), effort.seconds)
    is_beyond_all_orders = race.best.bound > want and (race.is_exact or reached > want)
    if connected and is_beyond_all_orders and find_components(subgraph.graph).number == 1:
        return _by_connected_orders(subgraph, want, effort) or race.best
    return race.best


def _colors_found(graph: Adjacency, most: int, effort: Effort) -> int:
    """Return the most colors that a short search over all orders finds."""
    if effort.should_stop():
        return 0
    seconds = min(_SEARCH_SECONDS, _SEARCH_SHARE * effort.seconds)
    settings = make_settings(method="search", time_limit=seconds, at_least=most, threads=1)
    return Run(graph, settings).execute(handles_signals=False).num_colors


def _by_connected_orders(subgraph: Subgraph, want: int, effort: Effort) -> Proof | None:
    """Return a proof by the rule "connected", if the checker itself accepts one in time."""
    step, started = {"rule": "connected"}, time.perf_counter()

    def tick() -> None:
        if time.perf_counter() - started > effort.seconds or effort.should_stop():
            raise _OutOfTime

    certificate = {"format_version": 1, "connected": True, "upper_bound": want, "proof": step}
    try:
        checker.check(as_sets(subgraph.graph, subgraph.labels), certificate, tick)
    except (checker.Refusal, _OutOfTime):
        return None
    return Proof(step, want, time.perf_counter() - started)
