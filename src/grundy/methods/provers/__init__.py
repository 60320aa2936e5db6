"""The provers: a module for each, with a generator `run(piece, task, worker)` of findings.

This table says where each one suits. docs/proofs.md has their arguments.
"""

from collections.abc import Callable

from grundy.decomposition.nodes import Piece
from grundy.methods.protocol import TINY
from grundy.methods.provers.matrix import SET_VERTICES
from grundy.methods.schedule import Activity

WIDE_SET_VERTICES = 1024  # for the provers that gain even from slow bit sets
_SMALL = 40  # vertices, up to which peeling ends at any density


def _density(piece: Piece) -> float:
    return len(piece.graph.targets) / piece.graph.size**2


def _where(suits: Callable[[Piece], float], most: int = 2**32) -> Callable[[Piece], float]:
    """On pieces of up to `most` vertices that are not left to peeling alone."""
    return lambda piece: float(suits(piece)) if TINY < piece.graph.size <= most else 0


def _share_of_peeling(piece: Piece) -> float:
    size = piece.graph.size
    if size > SET_VERTICES or piece.components.number > 1:
        return 0
    is_only_hope = piece.connected and not piece.plain_target
    return 2 if size <= _SMALL or is_only_hope or _density(piece) >= 0.7 else 0.1


def _has_many_colors(piece: Piece, vertices_per_color: float) -> bool:
    """A count of the vertices helps only if the bound leaves few to each class."""
    return piece.graph.size < vertices_per_color * piece.bound


PROVERS = [
    Activity("peeling", "provers.peeling", _share_of_peeling, 30, is_parallel=True),
    Activity("descent", "provers.descent", _where(lambda _: 2, SET_VERTICES), 60, is_parallel=True),
    Activity(
        "descent",
        "provers.sparse_descent",
        _where(lambda p: p.graph.size > SET_VERTICES),
        30,
        is_parallel=True,
    ),
    Activity("components", "provers.components", lambda piece: piece.components.number > 1, 100),
    Activity("blocks", "provers.blocks", _where(lambda piece: piece.connected, 100_000), 100),
    Activity(
        "first-class",
        "provers.first_class",
        _where(
            lambda p: p.connected and not p.plain_target and p.components.number == 1,
            WIDE_SET_VERTICES,
        ),
        20,
    ),
    Activity(
        "matching",
        "provers.matching",
        _where(lambda p: 2 * _has_many_colors(p, 2), SET_VERTICES),
        10,
    ),
    Activity(
        "pairs",
        "provers.pairs",
        _where(lambda p: 3 * _has_many_colors(p, 2.2), SET_VERTICES),
        30,
        is_parallel=True,
    ),
    Activity(
        "chains",
        "provers.chains",
        _where(lambda p: _has_many_colors(p, 2.8) and _density(p) < 0.85, WIDE_SET_VERTICES),
        20,
        is_parallel=True,
    ),
    Activity("packing", "provers.packing", _where(lambda p: 2 * (_density(p) >= 0.35), 3000), 30),
    Activity("hubs", "provers.hubs", _where(lambda _: 1, 5000), 30, is_parallel=True),
]
