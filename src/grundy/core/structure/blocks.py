"""Find the blocks of a graph, which are its maximal subgraphs without a cut vertex."""

from typing import NamedTuple

import numpy as np

from grundy.core.adjacency import Adjacency, vertex_count
from grundy.kernels.arrays import Flags, Indices, flags, indices, signed
from grundy.kernels.compiler import kernel

NO_BLOCK = 2**32 - 1


class Blocks(NamedTuple):
    """The blocks of a graph. Each has a `head`, where the search entered, and its labelled rest."""

    label: Indices  # of each vertex; NO_BLOCK for the first of a component
    entered: Indices  # the time at which the search came to each vertex, from 1
    head: Indices
    is_odd: Flags  # whether the block has an odd cycle

    def members(self) -> list[Indices]:
        inner = np.argsort(self.label, kind="stable").astype(np.uint32)
        ends = np.searchsorted(self.label[inner], np.arange(len(self.head)), side="right")
        parts = np.split(inner, ends)[:-1]
        return [np.append(head, part) for head, part in zip(self.head, parts, strict=True)]


class _Walk(NamedTuple):
    lowest: Indices  # the earliest entry that the subtree reaches by one edge
    depth: Indices
    closes_odd_cycle: Flags
    next_arc: Indices
    path: Indices
    unassigned: Indices


def find_blocks(graph: Adjacency) -> Blocks:
    size = graph.size
    found = Blocks(np.full(size, NO_BLOCK, np.uint32), indices(size), indices(size), flags(size))
    walk = _Walk(
        lowest=indices(size),
        depth=indices(size),
        closes_odd_cycle=flags(size),
        next_arc=indices(size),
        path=indices(size),
        unassigned=indices(size),
    )
    count = _explore(graph, found, walk)
    return found._replace(head=found.head[:count], is_odd=found.is_odd[:count])


def without_bipartite_blocks(graph: Adjacency) -> Adjacency:
    """Return the graph with only the edges of those blocks that have an odd cycle."""
    blocks = find_blocks(graph)
    if blocks.is_odd.all():
        return graph
    sources, targets = graph.sources(), graph.targets
    later = np.where(blocks.entered[sources] > blocks.entered[targets], sources, targets)
    is_kept = blocks.is_odd[blocks.label[later]]
    kept_before = indices(len(is_kept) + 1)
    is_kept.cumsum(out=kept_before[1:])
    return Adjacency(kept_before[graph.offsets], targets[is_kept])


@kernel
def _explore(graph: Adjacency, found: Blocks, walk: _Walk) -> int:
    """Label the blocks by Hopcroft and Tarjan's depth-first search, and return their number."""
    time = pending = count = 0
    for root in range(vertex_count(graph)):
        depth = -1 if found.entered[root] else 0
        walk.path[0] = root
        while depth >= 0:
            vertex = walk.path[depth]
            if not found.entered[vertex]:
                time += 1
                found.entered[vertex] = walk.lowest[vertex] = time
                walk.next_arc[vertex], walk.depth[vertex] = graph.offsets[vertex], depth
                if depth > 0:
                    walk.unassigned[pending] = vertex
                    pending += 1
            if walk.next_arc[vertex] < graph.offsets[vertex + 1]:
                neighbor = graph.targets[walk.next_arc[vertex]]
                walk.next_arc[vertex] += 1
                if not found.entered[neighbor]:
                    depth += 1
                    walk.path[depth] = neighbor
                elif found.entered[neighbor] < found.entered[vertex]:
                    walk.lowest[vertex] = min(walk.lowest[vertex], found.entered[neighbor])
                    walk.closes_odd_cycle[vertex] |= (depth - signed(walk.depth[neighbor])) % 2 == 0
                continue
            depth -= 1
            if depth < 0:
                break
            parent = walk.path[depth]
            walk.lowest[parent] = min(walk.lowest[parent], walk.lowest[vertex])
            if walk.lowest[vertex] >= found.entered[parent]:
                found.head[count] = parent
                while found.label[vertex] == NO_BLOCK:
                    pending -= 1
                    found.label[walk.unassigned[pending]] = count
                    found.is_odd[count] |= walk.closes_odd_cycle[walk.unassigned[pending]]
                count += 1
    return count
