"""Compute both numbers of a graph of up to 16 vertices, by removing maximal independent sets.

Consecutive graphs of a generator share most of their subgraphs, so the table serves the next too.
"""

import threading

from grundy.censuses.codes import Batch
from grundy.censuses.subsets import (
    VALUE_BITS,
    Workspace,
    around,
    first_of,
    key_of,
    make_workspace,
    neighborhood,
    open_frame,
    size_of,
    take_branch,
)
from grundy.kernels.arrays import Flags, Record, signed, u64
from grundy.kernels.compiler import inline, kernel, routine
from grundy.methods.small_graphs.rows import GAVE_UP

_MOST_WORK = 300_000  # branches, some milliseconds
_TABLE_BITS = 17

_local = threading.local()


def fill_tiny(batch: Batch, is_wanted: Flags, connected: bool) -> None:
    """Compute the plain or the connected numbers of a batch. The plain ones must come first."""
    if not hasattr(_local, "space"):
        _local.space = make_workspace(2**_TABLE_BITS)
    _fill_numbers(_local.space, batch, is_wanted, connected)


@kernel
def _fill_numbers(space: Workspace, batch: Batch, is_wanted: Flags, connected: bool) -> None:
    for line in range(len(is_wanted)):
        if not is_wanted[line]:
            continue
        for vertex in range(batch.vertices[line]):
            space.around[vertex] = batch.rows[line, vertex]
        space.state.serial += 1
        space.state.work, everybody = 0, (1 << batch.vertices[line]) - 1
        if connected:
            batch.connected[line] = _connected_number(space, everybody, signed(batch.plain[line]))
        else:
            batch.plain[line] = _plain_number(space, everybody)


@routine
def _plain_number(space: Workspace, vertices: int) -> int:
    """Return Γ by Γ(G) = 1 + max Γ(G - I), stopping once Δ + 1 is reached."""
    frames = space.frames
    value = _look_up(space, frames[0], vertices)
    depth = _open_root(space, signed(0), vertices) if value < 0 else 0
    while depth:
        frame = frames[u64(depth - 1)]
        root = frames[u64(frame.root)]
        if root.best == root.cap or (frame.root == depth - 1 and not frame.branches):
            value, depth = root.best, frame.root
            space.table[_cell(root.key)] = root.key << VALUE_BITS | value
            if depth:
                root = frames[u64(frames[u64(depth - 1)].root)]
                root.best = max(root.best, value + 1)
            continue
        if not frame.branches:
            depth -= 1
            continue
        chosen, candidates, undominated = take_branch(space, frame)
        child, rest = frames[u64(depth)], root.vertices ^ chosen
        if size_of(rest) < root.best:
            continue
        if undominated:
            open_frame(space, child, chosen, candidates, undominated)
            child.root = frame.root
            depth += 1 if child.branches else 0
            continue
        value = _look_up(space, child, rest)
        if value < 0:
            depth = _open_root(space, depth, rest)
        else:
            root.best = max(root.best, value + 1)
    return signed(value)


@inline
def _cell(key: int) -> int:
    return u64(key) * u64(0x9E3779B97F4A7C15) >> u64(64 - _TABLE_BITS)


@inline
def _look_up(space: Workspace, frame: Record, vertices: int) -> int:
    """Return the Γ of a vertex set from the table, or -1 with its key left in the frame."""
    if not vertices:
        return 0
    frame.key = key_of(space, vertices)
    entry = signed(space.table[_cell(frame.key)])
    return entry & ((1 << VALUE_BITS) - 1) if entry >> VALUE_BITS == frame.key else -1


@inline
def _open_root(space: Workspace, depth: int, vertices: int) -> int:
    frame, left, highest = space.frames[u64(depth)], vertices, 0
    while left:
        highest = max(highest, size_of(around(space, first_of(left)) & vertices))
        left &= left - 1
    frame.vertices, frame.root = vertices, depth
    frame.cap, frame.best = highest + 1, min(highest + 1, 2)
    open_frame(space, frame, signed(0), vertices, vertices)
    return depth + 1


@inline
def _connected_number(space: Workspace, everybody: int, plain: int) -> int:
    """Return the connected Grundy number, which is that of the best component."""
    best, left = 0, everybody
    while left:
        component, frontier = 0, left & -left
        while frontier:
            component |= frontier
            frontier = neighborhood(space, frontier) & ~component
        left ^= component
        colors = plain if component == everybody else _plain_number(space, component)
        while colors > max(best, 2) and not _has_connected_order(space, component, colors):
            if space.state.work > _MOST_WORK:
                return GAVE_UP
            colors -= 1
        best = max(best, colors)
    return best


@inline
def _has_connected_order(space: Workspace, vertices: int, colors: int) -> bool:
    """Fix class after class, for as long as the rest can hold the other colors.

    A frame's `root` counts the classes before it. Once a closure has all of the first class, it
    gets everything, however the coloring goes on.
    """
    frames, depth = space.connected_frames, 1
    frames[0].vertices, frames[0].root = vertices, 0
    open_frame(space, frames[0], signed(0), vertices, vertices)
    while depth and space.state.work <= _MOST_WORK:
        frame, child = frames[u64(depth - 1)], frames[u64(depth)]
        if not frame.branches:
            depth -= 1
            continue
        chosen, candidates, undominated = take_branch(space, frame)
        fixed, rest = frame.root + 1, frame.vertices ^ chosen
        if size_of(rest) < colors - fixed:
            continue
        if undominated:
            open_frame(space, child, chosen, candidates, undominated)
            child.vertices, child.root, depth = frame.vertices, frame.root, depth + 1
        elif _plain_number(space, rest) >= colors - fixed:
            space.classes[u64(frame.root)] = chosen
            if _covers_first_class(space, fixed, signed(0)):
                return True
            if rest and _covers_first_class(space, fixed, rest):
                open_frame(space, child, signed(0), rest, rest)
                child.vertices, child.root, depth = rest, fixed, depth + 1
    return False


@routine
def _covers_first_class(space: Workspace, fixed: int, wild: int) -> bool:
    """Return whether the closure from some root holds all of class 1. `wild` is one more class.

    A closure takes any vertex that has a taken neighbor and sees all its lower colors.
    """
    first_class = roots = signed(space.classes[0])
    space.classes[u64(fixed)] = wild
    while roots:
        taken, before = roots & -roots, 0
        for color in range(fixed + 1):
            space.seen[u64(color)] = 0
        space.seen[0] = reached = around(space, first_of(taken))
        while taken != before and first_class & ~taken:
            before, able = taken, reached
            for color in range(fixed + 1):
                new = space.classes[u64(color)] & able & ~taken
                space.seen[u64(color)] |= neighborhood(space, new)
                taken, reached = taken | new, reached | space.seen[u64(color)]
                able &= space.seen[u64(color)]
        if not first_class & ~taken:
            return True
        roots &= ~taken  # their closures lie within this one
    return False
