"""List the four integer programs, and refuse one that would not fit in memory."""

from typing import NamedTuple

from grundy.core.adjacency import Adjacency
from grundy.kernels.arrays import Indices
from grundy.methods.ip.model import Formulation
from grundy.methods.ip.representatives import ConnectedRepresentatives, PlainRepresentatives
from grundy.methods.ip.standard import ConnectedStandard, PlainStandard
from grundy.system.machine import check_memory

FORMULATIONS: dict[str, dict[bool, type[Formulation]]] = {
    "ip-standard": {False: PlainStandard, True: ConnectedStandard},
    "ip-representatives": {False: PlainRepresentatives, True: ConnectedRepresentatives},
}


class Footprint(NamedTuple):
    """The bytes that a model takes for each row and for each nonzero."""

    row: int
    nonzero: int


def formulate(
    method: str, connected: bool, graph: Adjacency, limits: Indices, footprint: Footprint
) -> Formulation:
    kind = FORMULATIONS[method][connected]
    rows, nonzeros = kind.estimate(graph, limits)
    columns = int(limits.max(initial=0)) if kind is PlainStandard else graph.size
    tables = 16 * graph.size * columns
    check_memory(
        f"this model, with about {nonzeros:,.0f} nonzeros,",
        footprint.row * rows + footprint.nonzero * nonzeros + tables,
        "use --method auto, which needs no model",
    )
    return kind(graph, limits)
