"""The provers: a module for each, with a generator `run(piece, task, worker)` of findings.

The table says where each one suits. docs/proofs.md has their arguments.
"""

from grundy.core.decomposition.nodes import Piece
from grundy.core.matrix import SET_VERTICES as SETS
from grundy.methods.protocol import TINY
from grundy.methods.schedule import Activity, Threads

_ANY = 2**32
_WIDE_SETS = 1024  # vertices, for the provers that gain even from slow bit sets
_SMALL = 40  # vertices, up to which peeling ends at any density


def _up_to(most: int) -> range:
    """Tiny pieces are left to peeling."""
    return range(TINY + 1, most + 1)


def _density(piece: Piece) -> float:
    return len(piece.graph.targets) / piece.graph.size**2


def _needs_connection(piece: Piece) -> bool:
    """Whether some order meets the bound, but no connected one is known to."""
    return piece.connected and not piece.plain_target and piece.components.number == 1


def _for_peeling(piece: Piece) -> float:
    is_promising = piece.graph.size <= _SMALL or _needs_connection(piece) or _density(piece) >= 0.7
    return 0 if piece.components.number > 1 else 2 if is_promising else 0.1


def _class_size(piece: Piece) -> float:
    """A count of the vertices helps only if the bound leaves few to each class."""
    return piece.graph.size / piece.bound


def _for_chains(piece: Piece) -> float:
    return _class_size(piece) < 2.8 and _density(piece) < 0.85


def _chains_run_up(piece: Piece) -> float:
    """It must first bound the cliques."""
    return 450 * (piece.graph.size / 1000) ** 3


def _packing_run_up(piece: Piece) -> float:
    """Where the relaxation is strong, it needs long to fall below the quick bounds."""
    return min(piece.graph.size**2 / 200, 1200) if _density(piece) >= 0.93 else 0


_ALONE, _TOGETHER, _APART = Threads.ALONE, Threads.TOGETHER, Threads.APART
# The module, the numbers of vertices, the share of the time, the patience, the use of threads,
# and any run-up.
PROVERS = [
    Activity("provers.peeling.run", range(SETS + 1), _for_peeling, 30, _TOGETHER),
    Activity("provers.descent.search", _up_to(SETS), lambda _: 2, 30, _TOGETHER),
    Activity("provers.sparse_descent.search", range(SETS + 1, _ANY), lambda _: 1, 30, _TOGETHER),
    Activity("provers.components", range(_ANY), lambda p: p.components.number > 1, 100, _ALONE),
    Activity("provers.blocks.run", _up_to(100_000), lambda p: p.connected, 100, _ALONE),
    Activity("provers.first_class", _up_to(_WIDE_SETS), _needs_connection, 20, _ALONE),
    Activity("provers.matching", _up_to(SETS), lambda p: _class_size(p) < 2, 10, _ALONE),
    Activity("provers.pairs", _up_to(SETS), lambda p: 3 * (_class_size(p) < 2.2), 30, _TOGETHER),
    Activity("provers.chains", _up_to(_WIDE_SETS), _for_chains, 20, _TOGETHER, _chains_run_up),
    Activity(
        "provers.packing.run",
        _up_to(3000),
        lambda p: _density(p) >= 0.55,
        60,
        _ALONE,
        _packing_run_up,
    ),
    Activity("provers.hubs", _up_to(5000), lambda _: 1, 15, _APART),
]
