"""List the four integer programs, and refuse one that would not fit in memory."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from grundy.core.adjacency import Adjacency
from grundy.kernels.arrays import Indices
from grundy.methods.ip.model import Formulation
from grundy.methods.ip.representatives import ConnectedRepresentatives, PlainRepresentatives
from grundy.methods.ip.requests import Request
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


# The copies in the protocol buffer, in MathOpt and in a solver's presolve, as measured. Gurobi
# makes fewer.
_IN_A_SOLVER = Footprint(row=1500, nonzero=250)


def formulate_request(request: Request) -> tuple[Formulation, NDArray[np.float64]]:
    """Return the model that a solver is asked to solve, and the values to start from."""
    formulation = formulate(
        request.method, request.connected, request.graph, request.limits, _IN_A_SOLVER
    )
    return formulation, formulation.values_for(request.order, request.colors)
