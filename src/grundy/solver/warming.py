"""What the helpers of a run are to compile. Only they import the scenes, which takes a while."""

from functools import partial

from grundy.core.adjacency import Adjacency
from grundy.methods import METHODS, Parts
from grundy.methods.protocol import TINY
from grundy.warmup.processes import Scene, Script

_MOST_ARCS = 300_000  # of a graph that is sent to them


def script_for(graph: Adjacency, connected: bool, method: str) -> Script | None:
    parts = METHODS[method].parts
    if parts == Parts.NONE or (parts != Parts.OWN and graph.size <= TINY):
        return None
    return partial(_scenes, graph if len(graph.targets) <= _MOST_ARCS else None, connected, method)


def _scenes(graph: Adjacency | None, connected: bool, method: str) -> list[Scene]:
    from grundy.warmup.jobs import scenes_of

    return scenes_of(graph, connected, method)
