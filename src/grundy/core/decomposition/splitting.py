"""Split a problem until nothing changes. docs/internals/bounds.md has the arguments."""

import numpy as np

from grundy.core.adjacency import Adjacency, induced
from grundy.core.bounds import quick_bounds
from grundy.core.closure import connect
from grundy.core.coloring import completed, first_disconnected, first_fit
from grundy.core.decomposition.composites import Child, Join, Maximum
from grundy.core.decomposition.nodes import Node, Piece, Problem, combined
from grundy.core.decomposition.quotient import Quotient
from grundy.core.structure.blocks import without_bipartite_blocks
from grundy.core.structure.cographs import cograph_cliques
from grundy.core.structure.components import find_components
from grundy.core.structure.modules import MODULE_ARCS, find_modules, join_parts
from grundy.kernels.arrays import Indices, indices
from grundy.kernels.rng import make_rng

_MOST_COMPONENTS = 32  # components that get a node each; all others share one piece
_MOST_MODULES = 200
# Each level costs about as much as the graph is large, so large ones get fewer.
_LEVEL_ARCS, _FEWEST_LEVELS, _MOST_LEVELS = 4_000_000, 2, 60


def make_problem(graph: Adjacency, connected: bool, hint: Indices | None = None) -> Problem:
    """Return the problem of a graph. `hint` is a first order, and need not be connected."""
    components = find_components(graph)
    bounds = quick_bounds(graph, components, connected)
    order = components.order if hint is None else hint
    colors = first_fit(graph, order)
    if connected and first_disconnected(graph, order) is not None:
        order = completed(graph, connect(graph, colors, make_rng(0), attempts=1).order)
        colors = first_fit(graph, order)
    return Problem(
        graph, connected, components, bounds.limits, bounds.best, bounds.name, order, colors
    )


def most_levels(graph: Adjacency) -> int:
    return _FEWEST_LEVELS + _LEVEL_ARCS // (len(graph.targets) + 1)


def decompose(problem: Problem, levels: int = _MOST_LEVELS) -> Node:
    """Return the tree of subproblems, of at most so many levels."""
    graph = problem.graph
    levels = min(levels, most_levels(graph)) - 1
    if levels < 0 or problem.bound <= problem.colors.max(initial=0):
        return Piece(problem)
    if node := _shrunk(problem, levels):
        return node
    if len(parts := join_parts(graph)) > 1:
        return Join(problem, _children(problem, graph, parts, connected=False, levels=levels))
    if len(graph.targets) <= MODULE_ARCS and (modules := find_modules(graph)):
        modules = sorted(modules, key=len, reverse=True)[:_MOST_MODULES]
        return Quotient(
            problem,
            _children(problem, graph, modules, connected=False, levels=levels),
            lambda quotient, connected: decompose(make_problem(quotient, connected), levels // 2),
        )
    return Piece(problem)


def _shrunk(problem: Problem, levels: int) -> Maximum | None:
    """Return a node for the components that are left after the cheap reductions, or None.

    These drop bipartite blocks, twins, and components whose bound is already met.
    """
    graph, components, reduction = problem.graph, problem.components, ""
    if problem.connected and (cut := without_bipartite_blocks(graph)) is not graph:
        graph, components, reduction = cut, find_components(cut), "blocks"
    kept = cograph_cliques(graph)
    if len(kept) < graph.size:
        reduction = combined(reduction, "twins")
    elif components.number == 1:
        return None
    labels, value = components.label[kept], problem.colors.max()
    sizes = np.bincount(labels, minlength=components.number)
    limits = np.minimum(components.maxima(problem.limits), sizes)
    ranked = np.lexsort((-sizes, -limits.astype(np.int64)))[: np.count_nonzero(limits > value)]
    parts = [kept[labels == label] for label in ranked[:_MOST_COMPONENTS]]
    children = _children(problem, graph, parts, problem.connected, levels)
    if len(ranked) > _MOST_COMPONENTS:
        rest = kept[np.isin(labels, ranked[_MOST_COMPONENTS:])]
        children += _children(problem, graph, [rest], problem.connected, levels=0)
    for child in children:
        child.node.lower(problem.bound, problem.argument)
    return Maximum(problem, children, reduction)


def _children(
    problem: Problem, graph: Adjacency, parts: list[Indices], connected: bool, levels: int
) -> list[Child]:
    """Decompose the subgraph on each part, starting from the problem's own order."""
    position = indices(graph.size)
    position[problem.order] = np.arange(graph.size)
    children = []
    for part in parts:
        hint = np.argsort(position[part]).astype(np.uint32)
        node = decompose(make_problem(induced(graph, part), connected, hint), levels)
        children.append(Child(node, part))
    return children
