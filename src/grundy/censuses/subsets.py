"""Enumerate the maximal independent sets of a small graph's subsets, and name what they induce."""

from typing import NamedTuple

import numpy as np

from grundy.kernels.arrays import (
    Bytes,
    Longs,
    Record,
    Records,
    longs,
    record,
    record_type,
    signed,
    u64,
)
from grundy.kernels.bits import count_bits, lowest_bit
from grundy.kernels.compiler import inline

MAX_VERTICES = 16
KEY_VERTICES = 11  # up to which a subgraph's pairs fit in a key, beside its value
VALUE_BITS = 5

_STATE = record_type("serial work")
# A frame of the enumeration has taken `chosen` out of `vertices`. `candidates` may still join, and
# one of `branches` must, since some are `undominated`. The `root` frame holds `best` and `cap`.
_FRAME = record_type("vertices chosen candidates undominated branches root best cap key")


class Workspace(NamedTuple):
    around: Longs  # the neighbors of each vertex of the present graph
    squeezed: Bytes  # [mask << 8 | byte]: the bits of the byte that the mask selects, side by side
    table: Longs  # key << VALUE_BITS | Γ, kept from graph to graph
    frames: Records
    connected_frames: Records
    classes: Longs
    seen: Longs  # the neighbors of each class, as far as the closure has taken it
    state: Record


def _squeezed_bytes() -> Bytes:
    masks, values = np.divmod(np.arange(2**16), 2**8)
    squeezed = np.zeros(2**16, np.int64)
    for place in reversed(range(8)):
        is_selected = masks >> place & 1
        squeezed = squeezed << is_selected | values >> place & is_selected
    return squeezed.astype(np.uint8)


_SQUEEZED = _squeezed_bytes()


def make_workspace(table_size: int) -> Workspace:
    depth = 2 * MAX_VERTICES + 2
    return Workspace(
        around=longs(MAX_VERTICES),
        squeezed=_SQUEEZED,
        table=longs(table_size),
        frames=np.zeros(depth, _FRAME),
        connected_frames=np.zeros(depth, _FRAME),
        classes=longs(MAX_VERTICES + 1),
        seen=longs(MAX_VERTICES + 1),
        state=record(_STATE),
    )


@inline
def first_of(vertices: int) -> int:
    return lowest_bit(u64(vertices))


@inline
def size_of(vertices: int) -> int:
    return count_bits(u64(vertices))


@inline
def around(space: Workspace, vertex: int) -> int:
    return signed(space.around[u64(vertex)])


@inline
def neighborhood(space: Workspace, vertices: int) -> int:
    reached = 0
    while vertices:
        reached |= around(space, first_of(vertices))
        vertices &= vertices - 1
    return reached


@inline
def key_of(space: Workspace, vertices: int) -> int:
    """Return a key that is equal only for equal subgraphs.

    It has the pairs of a small subgraph, and of a larger one its vertex set and the graph's serial
    number.
    """
    if size_of(vertices) > KEY_VERTICES:
        return signed(1 << 56 | space.state.serial << MAX_VERTICES | vertices)
    low, high = (vertices & 0xFF) << 8, vertices & 0xFF00
    key, shift, count = 1, size_of(low), 1
    vertices &= vertices - 1
    while vertices:
        row = around(space, first_of(vertices))
        among = signed(space.squeezed[u64(low | row & 0xFF)])
        among |= signed(space.squeezed[u64(high | row >> 8)]) << shift
        key = key << count | among & ((1 << count) - 1)
        vertices, count = vertices & (vertices - 1), count + 1
    return key


@inline
def open_frame(
    space: Workspace, frame: Record, chosen: int, candidates: int, undominated: int
) -> None:
    pivot = first_of(undominated)
    frame.chosen, frame.candidates, frame.undominated = chosen, candidates, undominated
    frame.branches = candidates & (around(space, pivot) | 1 << pivot)


@inline
def take_branch(space: Workspace, frame: Record) -> tuple[int, int, int]:
    """Take the frame's next branch, and return its chosen, candidate and undominated sets.

    The chosen set is maximal if the last is empty.
    """
    itself = frame.branches & -frame.branches
    apart = ~(around(space, first_of(itself)) | itself)
    frame.branches ^= itself
    frame.candidates ^= itself
    space.state.work += 1
    return frame.chosen | itself, frame.candidates & apart, frame.undominated & apart
