"""Start the search on a piece: weighted local search, and on dense graphs also a beam."""

from grundy.core.adjacency import Adjacency
from grundy.core.decomposition.nodes import Piece
from grundy.methods.activity import Findings
from grundy.methods.protocol import Task, Worker
from grundy.methods.search import beam
from grundy.methods.search.climb import most_cells
from grundy.methods.search.repairs.state import BYTES_PER_CELL
from grundy.methods.search.rounds import Rounds
from grundy.system.limits import MAX_THREADS
from grundy.system.machine import available_memory

_ALWAYS_FITS = 2**22  # bytes
_BEAM_VERTICES = 100  # up to which the weighted search does better with all of the time
_BEAM_DENSITY = 0.02  # below it, classes are so large that a beam has no advantage


def run(piece: Piece, task: Task, worker: Worker) -> Findings:
    if worker.index >= piece.shared(_threads_that_fit):
        return
    rounds = Rounds(piece, task, worker)
    yield from rounds.beams_and_climbs() if _suits_beam(piece.graph) else rounds.climbs()


def _suits_beam(graph: Adjacency) -> bool:
    is_dense = len(graph.targets) >= _BEAM_DENSITY * graph.size**2
    return is_dense and _BEAM_VERTICES < graph.size <= beam.MAX_VERTICES


def _threads_that_fit(piece: Piece) -> int:
    cells = min(most_cells(piece), piece.bound * piece.graph.size)
    needed = 2 * BYTES_PER_CELL * cells + 40 * len(piece.graph.targets)
    if needed < _ALWAYS_FITS:
        return MAX_THREADS
    return max(1, available_memory() // needed)
