"""Slow, plain definitions that share no code with the product."""

import functools
import itertools

import networkx as nx
import numpy as np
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


def by_independent_sets(graph):
    """Γ(G) = 1 + max Γ(G - I) over the maximal independent sets I, without any pruning."""
    apart = nx.complement(graph)

    @functools.cache
    def value(rest):
        found = nx.find_cliques(nx.Graph(apart.subgraph(rest)))
        return max((1 + value(rest - frozenset(chosen)) for chosen in found), default=0)

    return value(frozenset(graph))


@st.composite
def nested_graphs(draw, most_vertices):
    """With modules of all kinds, cut vertices and bridges: put together from small graphs."""
    bases = st.sampled_from(
        [nx.path_graph(4), nx.cycle_graph(5), nx.bull_graph(), nx.path_graph(2)]
    )
    graph = draw(bases | graphs(5, 2))
    for _ in range(4):
        part = draw(bases | graphs(4, 2) | st.just(nx.complete_graph(3)))
        if len(graph) + len(part) - 1 > most_vertices:
            continue
        old, first = draw(st.integers(0, len(graph) - 1)), len(graph)
        graph = nx.disjoint_union(graph, part)
        ends = range(first, len(graph)) if draw(st.booleans()) else [first]  # substitute, or glue
        graph.add_edges_from(itertools.product(list(graph[old]), ends))
        graph.remove_node(old)
        graph = nx.convert_node_labels_to_integers(graph)
    return nx.relabel_nodes(graph, dict(enumerate(draw(st.permutations(range(len(graph)))))))


def structured_graph(size, seed):
    """A connected interval, geometric or column graph, which has nested neighborhoods."""
    random = np.random.default_rng(seed)
    while True:
        if seed % 3 == 0:
            starts, lengths = random.random(size), random.random(size) * random.uniform(0.2, 0.7)
            is_edge = (starts[:, None] < starts + lengths) & (starts < (starts + lengths)[:, None])
        elif seed % 3 == 1:
            points = random.random(size) + 1j * random.random(size)
            is_edge = abs(points[:, None] - points) < random.uniform(0.3, 0.7)
        else:
            matrix = random.random((size // 2, size)) < random.uniform(0.05, 0.4, (size // 2, 1))
            is_edge = matrix.T @ matrix
        graph = nx.from_numpy_array(np.triu(is_edge, 1), edge_attr=None)
        if nx.is_connected(graph):
            return graph
