"""Slow, plain definitions that share no code with the product."""

import itertools

import networkx as nx
from hypothesis import strategies as st


def first_fit(graph, order):
    colors = {}
    for vertex in order:
        taken = {colors.get(neighbor) for neighbor in graph[vertex]}
        colors[vertex] = next(color for color in itertools.count(1) if color not in taken)
    return colors


def num_colors(graph, order):
    return max(first_fit(graph, order).values(), default=0)


def is_connected_order(graph, order):
    done, frontier = set(), set()
    for vertex in order:
        if frontier and vertex not in frontier:
            return False
        done.add(vertex)
        frontier = (frontier | set(graph[vertex])) - done
    return True


def all_colorings(graph, connected):
    """Every coloring that first-fit gives on some order, of a graph on the vertices 0..n-1."""
    size = len(graph)
    around = [list(graph[vertex]) for vertex in range(size)]
    layer = {(0,) * size}
    for _ in range(size):
        following = set()
        for colors in layer:
            left = [v for v in range(size) if not colors[v]]
            frontier = [v for v in left if connected and any(colors[u] for u in around[v])]
            for vertex in frontier or left:
                taken = {colors[neighbor] for neighbor in around[vertex]}
                color = next(color for color in itertools.count(1) if color not in taken)
                following.add((*colors[:vertex], color, *colors[vertex + 1 :]))
        layer = following
    return layer


def brute_force(graph, connected):
    return max(max(colors, default=0) for colors in all_colorings(graph, connected))


def check_result(graph, result):
    assert sorted(result.order, key=repr) == sorted(graph, key=repr)
    assert result.coloring == first_fit(graph, result.order)
    assert result.num_colors == max(result.colors, default=0) <= result.upper_bound
    assert is_connected_order(graph, result.order) or not result.connected


def atlas(most_vertices, least_vertices=1):
    """Every graph of these sizes, up to isomorphism."""
    return [graph for graph in nx.graph_atlas_g() if least_vertices <= len(graph) <= most_vertices]


@st.composite
def graphs(draw, most_vertices, least_vertices=1):
    size = draw(st.integers(least_vertices, most_vertices))
    density = draw(st.sampled_from([1.5 / max(size, 2), 3 / max(size, 4), 0.3, 0.5, 0.8]))
    return nx.gnp_random_graph(size, density, seed=draw(st.integers(0, 10**6)))
