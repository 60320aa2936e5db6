"""Make a certificate for a result."""

import threading
from collections.abc import Hashable, Sequence
from contextlib import closing

from grundy import checker
from grundy.certificates import referee
from grundy.certificates.proofs import Effort, Proof, Subgraph, Vertex, with_names
from grundy.certificates.reductions import find_proof
from grundy.core.adjacency import Adjacency
from grundy.core.decomposition.splitting import most_levels
from grundy.errors import GrundyError, excerpt, warn
from grundy.graph import adjacency_of
from grundy.graph.reading import GraphLike, as_graph
from grundy.result import Result, to_document
from grundy.solutions.certificate import Certificate
from grundy.solutions.checking import stored_labels
from grundy.solutions.verification import replayed_order
from grundy.solver.interruption import on_interrupt
from grundy.system.clock import clock
from grundy.system.files import PathLike
from grundy.system.limits import check_number
from grundy.system.terminal import StatusLine

_LIMIT_IF_OPTIMAL, _LIMIT_IF_OPEN = 600, 60  # seconds of checking
_AIM = 0.5  # of the limit, since the time is only an estimate
_MAKING = 0.1  # of the limit
_MOST_LEVELS = checker.MOST_DEPTH // 3  # and the hubs add their own steps


def certify(
    graph: GraphLike,
    result: Result,
    *,
    check_limit: float | None = None,
    for_referee: PathLike | None = None,
    progress: bool = False,
) -> Certificate:
    """Return a certificate for the order and the bound of a result, which `verify` can check.

    If that bound has no proof that can be checked in about `check_limit` seconds, this certifies a
    weaker one and warns. The default is 600 if the result is optimal, and else 60. Looking for the
    proof takes at most a tenth of that, and Ctrl-C keeps the best so far.

    `for_referee` names a folder that gets the graph with the vertices 1 to n, the certificate for
    that, the checker, and a note on how to run it.

    >>> import grundy, networkx as nx
    >>> graph = nx.petersen_graph()
    >>> certify(graph, grundy.solve(graph, connected=True))
    <Certificate that the connected Grundy number is 4>
    """
    if not isinstance(result, Result):
        raise GrundyError(f"{excerpt(result)} is not a result of solve")
    if check_limit is None:
        check_limit = _LIMIT_IF_OPTIMAL if result.optimal else _LIMIT_IF_OPEN
    check_number("the check limit", check_limit, 0)
    if for_referee is not None:
        referee.check_folder(for_referee)
    graph = as_graph(graph)
    adjacency, labels = adjacency_of(graph), stored_labels(graph)
    if for_referee is not None:
        referee.check_same_graph(for_referee, adjacency)
    order, _ = replayed_order(graph, to_document(result), result.connected)
    proof = _best_proof(adjacency, result, check_limit, progress)

    def certificate(names: Sequence[Hashable]) -> Certificate:
        return Certificate(
            connected=result.connected,
            upper_bound=proof.bound,
            proof=with_names(proof.step, names),
            num_colors=result.num_colors,
            order=[names[vertex] for vertex in order.tolist()],
            check_seconds=proof.seconds,
        )

    if for_referee is not None:
        numbered = certificate(range(1, adjacency.size + 1))
        referee.write_folder(for_referee, adjacency, labels, numbered)
    return certificate(labels)


def _best_proof(graph: Adjacency, result: Result, check_limit: float, progress: bool) -> Proof:
    """Return a proof for the whole graph, and warn if it misses the result's bound or the limit."""
    subgraph = Subgraph(graph, [Vertex(index) for index in range(graph.size)])
    started, interrupted = clock.now(), threading.Event()

    def should_stop() -> bool:
        seconds = clock.now() - started
        if line.is_due():
            line.show(f"certifying, {seconds:.0f} s  (Ctrl-C keeps the best)")
        return interrupted.is_set() or seconds > _MAKING * check_limit

    levels = min(most_levels(graph), _MOST_LEVELS)
    effort = Effort(_AIM * check_limit, levels, should_stop)
    with closing(line := StatusLine(progress)), on_interrupt(interrupted.set):
        proof = find_proof(subgraph, result.connected, result.upper_bound, effort)
    if proof.bound > result.upper_bound:
        cause = f"no better proof was found that can be checked in {check_limit:g} s"
        if interrupted.is_set():
            cause = "the search for a proof was interrupted"
        bounds = f"{proof.bound}, not {result.upper_bound}"
        warn(f"the certificate proves only the upper bound {bounds}: {cause}", UserWarning)
    seconds = float(f"{proof.seconds + 5 * subgraph.seconds_to_copy:.1g}")
    if seconds > max(check_limit, 1):
        cause = "on a graph of this size even the simplest proof takes longer"
        warn(f"checking will take about {seconds:.0f} s, not {check_limit:g}: {cause}", UserWarning)
    return proof._replace(seconds=seconds)
