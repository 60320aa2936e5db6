"""Sort the keys of many individuals at once, each in a lane of the vector registers.

The low bits of a key name its vertex, so the sorted keys are the order.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from grundy.kernels.arrays import Indices, indices, on_cache_line, u32, u64
from grundy.kernels.compiler import inline
from grundy.kernels.compiler.words import LANES as LANES
from grundy.kernels.compiler.words import sort_rows_op

_MOST_VERTICES = 2048  # beyond this, radix sort is as quick and leaves the keys all their bits


class Network(NamedTuple):
    comparators: Indices  # rows of two places
    lanes: Indices  # [place, lane]; no places if the graph is too large
    name_mask: int


def name_mask(size: int) -> int:
    """Return the bits of a key that hold its vertex, inverted so that the lowest wins a tie."""
    return 2 ** (size - 1).bit_length() - 1 if size <= _MOST_VERTICES else 0


def make_network(size: int) -> Network:
    """Return Batcher's merge exchange (Knuth, The Art of Computer Programming, 5.2.2M)."""
    mask = name_mask(size)
    if not mask:
        return Network(indices((0, 2)), indices((0, LANES)), name_mask=0)
    places, rounds = np.arange(size, dtype=np.uint32), []
    stride = half = (mask + 1) // 2
    while stride:
        span, wanted, distance = half, 0, stride
        while distance:
            lower = places[(places & stride == wanted) & (places + distance < size)]
            rounds.append(np.column_stack((lower, lower + distance)))
            span, wanted, distance = span // 2, stride, span - stride
        stride //= 2
    lanes = on_cache_line(LANES * size, np.uint32).reshape(size, LANES)
    return Network(np.concatenate(rounds), lanes, mask)


# Put the higher of two rows first, in each lane.
_put_higher_first: Callable[[Indices, int, int], None] = sort_rows_op


@inline
def enter(network: Network, lane: int, keys: Indices) -> None:
    for vertex in range(len(keys)):
        network.lanes[u64(vertex), u64(lane)] = keys[vertex]


@inline
def sort_lanes(network: Network) -> None:
    for index in range(len(network.comparators)):
        _put_higher_first(
            network.lanes, network.comparators[index, 0], network.comparators[index, 1]
        )


@inline
def read_lane(network: Network, lane: int, by_key: Indices) -> None:
    for place in range(len(by_key)):
        by_key[place] = ~network.lanes[u64(place), u64(lane)] & u32(network.name_mask)
