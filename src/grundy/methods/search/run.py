"""The method `search`: weighted search, and beside it on dense graphs the beam."""

from grundy.adjacency import Adjacency
from grundy.machine import available_memory
from grundy.methods.protocol import Offer, Slices, Task, Worker
from grundy.methods.reduction import reduce_task
from grundy.methods.search import beam
from grundy.methods.search.climb import most_cells
from grundy.methods.search.rounds import SMALLEST_TOP, Rounds
from grundy.methods.search.state import BYTES_PER_CELL
from grundy.methods.sharing import interleave

_BEAM_DENSITY = 0.02  # below it, classes are so large that a beam has no advantage


def run(task: Task, worker: Worker, _: object = None) -> Slices:
    region = task.shared(reduce_task)
    yield Offer(bound=region.bound)
    if region.bound <= task.best.value or worker.index >= task.shared(_threads_that_fit):
        return
    rounds = Rounds(task, worker, region)
    if _suits_beam(region.graph):
        yield from interleave((rounds.peels(), rounds.share_of_peels), (rounds.climbs(), 1))
    else:
        yield from rounds.climbs()


def _suits_beam(graph: Adjacency) -> bool:
    is_dense = len(graph.targets) >= _BEAM_DENSITY * graph.size**2
    return is_dense and SMALLEST_TOP < graph.size <= beam.MAX_VERTICES


def _threads_that_fit(task: Task) -> int:
    region = task.shared(reduce_task)
    cells = min(most_cells(region), region.bound * region.graph.size)
    needed = 2 * BYTES_PER_CELL * cells + 40 * len(region.graph.targets)
    return task.threads if needed * task.threads < 2**28 else max(1, available_memory() // needed)
