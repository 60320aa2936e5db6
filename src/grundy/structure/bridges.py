"""The pieces that remain when all bridges are cut (the 2-edge-connected components)."""

from typing import NamedTuple

from grundy.adjacency import Adjacency, vertex_count
from grundy.kernels.arrays import Indices, indices, signed
from grundy.kernels.jit import kernel


class _Walk(NamedTuple):
    piece: Indices
    entered: Indices  # the time of entry, from 1
    lowest: Indices  # the earliest entry that the subtree reaches other than by its tree edge
    next_arc: Indices
    path: Indices
    unassigned: Indices


def without_bridges(graph: Adjacency) -> Adjacency:
    size = graph.size
    walk = _Walk(*(indices(size) for _ in _Walk._fields))
    if not _find_pieces(graph, walk):
        return graph
    is_inside = walk.piece[graph.sources()] == walk.piece[graph.targets]
    kept_before = indices(len(is_inside) + 1)
    is_inside.cumsum(out=kept_before[1:])
    return Adjacency(kept_before[graph.offsets], graph.targets[is_inside])


@kernel
def _find_pieces(graph: Adjacency, walk: _Walk) -> int:
    """Tarjan's depth-first search. Names each piece by a vertex, and counts the bridges."""
    time = pending = bridges = 0
    for root in range(vertex_count(graph)):
        depth = -1 if walk.entered[root] else 0
        walk.path[0] = root
        while depth >= 0:
            vertex = walk.path[depth]
            parent = signed(walk.path[depth - 1]) if depth else -1
            if not walk.entered[vertex]:
                time += 1
                walk.entered[vertex] = walk.lowest[vertex] = time
                walk.next_arc[vertex], walk.unassigned[pending] = graph.offsets[vertex], vertex
                pending += 1
            if walk.next_arc[vertex] < graph.offsets[vertex + 1]:
                neighbor = graph.targets[walk.next_arc[vertex]]
                walk.next_arc[vertex] += 1
                if not walk.entered[neighbor]:
                    depth += 1
                    walk.path[depth] = neighbor
                elif neighbor != parent:
                    walk.lowest[vertex] = min(walk.lowest[vertex], walk.entered[neighbor])
                continue
            depth -= 1
            if walk.lowest[vertex] < walk.entered[vertex]:
                walk.lowest[parent] = min(walk.lowest[parent], walk.lowest[vertex])
                continue
            bridges += parent >= 0
            while pending and walk.entered[walk.unassigned[pending - 1]] >= walk.entered[vertex]:
                pending -= 1
                walk.piece[walk.unassigned[pending]] = vertex
    return bridges
