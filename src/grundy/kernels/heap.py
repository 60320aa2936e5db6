"""Keep a binary min-heap of integers in the first `size` cells of an array."""

from grundy.kernels.arrays import Longs, signed, u64
from grundy.kernels.compiler import inline


@inline
def entry(priority: int, vertex: int) -> int:
    """Return a heap entry that sorts by priority and then by vertex."""
    return (signed(priority) << 32) | signed(vertex)


@inline
def vertex_of(entry: int) -> int:
    return entry & 0xFFFFFFFF


@inline
def push(heap: Longs, size: int, value: int) -> int:
    """Add `value` and return the new size."""
    hole = size
    while hole > 0 and heap[u64((hole - 1) >> 1)] > value:
        heap[u64(hole)] = heap[u64((hole - 1) >> 1)]
        hole = (hole - 1) >> 1
    heap[u64(hole)] = value
    return size + 1


@inline
def pop(heap: Longs, size: int) -> int:
    """Remove the least value, `heap[0]`, and return the new size."""
    size -= 1
    value = heap[u64(size)]
    hole = 0
    while 2 * hole + 1 < size:
        child = 2 * hole + 1
        child += heap[u64(child + 1)] < heap[u64(child)]  # a branch here would be mispredicted
        if value <= heap[u64(child)]:
            break
        heap[u64(hole)] = heap[u64(child)]
        hole = child
    heap[u64(hole)] = value
    return size
