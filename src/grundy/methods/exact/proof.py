"""Which prover gets which part of the graph, and how much of the time."""

from grundy.adjacency import Adjacency
from grundy.kernels.sets import MAX_SET_SIZE
from grundy.methods.exact.provers import by_clique_matching, by_descent, by_peeling
from grundy.methods.protocol import TINY, Offer, Slices, Task, Worker
from grundy.methods.reduction import Reduction, by_component, reduce_task, whole
from grundy.methods.sharing import interleave

_SMALL = 40  # vertices, up to which peeling ends at any density
_DENSE = 0.6  # from here on there are few enough maximal independent sets to peel


def prove(task: Task, worker: Worker) -> Slices:
    if task.graph.size <= TINY:  # peeling is done before a reduction would be
        yield from by_component(task, whole(task), lambda part: by_peeling(task, worker, part))
        return
    region = task.shared(reduce_task)
    yield Offer(bound=region.bound)

    def where_it_suits(part: Reduction) -> Slices:
        provers: list[tuple[Slices, float]] = []
        # Its bound is about (n + ω) / 2, so it needs a graph with many colors for its size.
        if part.graph.size <= min(MAX_SET_SIZE, 2 * min(part.bound, task.best.bound) - 1):
            provers.append((by_clique_matching(task, worker, part), 5))
        if _suits_peeling(part.graph):
            provers.append((by_peeling(task, worker, part), 1))
        return interleave(*provers)

    def where_it_fits(part: Reduction) -> Slices:
        if part.graph.size <= MAX_SET_SIZE and not _suits_peeling(part.graph):
            yield from by_peeling(task, worker, part)

    descent = by_descent(task, worker, region), 0.2 if _suits_peeling(region.graph) else 2
    for order, bound in interleave((by_component(task, region, where_it_suits), 1), descent):
        # What was reduced away can match the incumbent, but not beat it.
        yield Offer(order, None if bound is None else max(bound, task.best.value))
    # The plain value is known, and no connected order has met it.
    yield from by_component(task, region, where_it_fits)


def _suits_peeling(graph: Adjacency) -> bool:
    is_dense = len(graph.targets) >= _DENSE * graph.size**2
    return graph.size <= _SMALL or (is_dense and graph.size <= MAX_SET_SIZE)
