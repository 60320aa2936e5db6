import networkx as nx
import numpy as np
import pytest
from harness import edge_set

import grundy


@pytest.mark.parametrize(
    ("arguments", "vertices", "edges"),
    [  # the sizes of the DIMACS graphs of these names
        (("hamming", 6, 2), 64, 1824),
        (("hamming", 8, 4), 256, 20864),
        (("johnson", 8, 2, 4), 28, 210),
        (("johnson", 8, 4, 4), 70, 1855),
        (("random", 30, 1), 30, 435),
        (("geometric", 30, 1.5), 30, 435),
        (("bipartite", 7, 1), 7, 12),
        *(((kind, 0, 0.5), 0, 0) for kind in ("random", "geometric", "bipartite", "cobipartite")),
    ],
)
def test_sizes(arguments, vertices, edges):
    graph = grundy.generate(*arguments)
    assert (graph.num_vertices, graph.num_edges) == (vertices, edges)


def test_random_graphs_have_their_density_and_follow_their_seed():
    graph = grundy.generate("random", 400, 0.3, seed=1)
    assert graph.num_edges == pytest.approx(0.3 * 400 * 399 / 2, rel=0.02)
    assert graph.edges == grundy.generate("random", 400, 0.3, seed=1).edges
    assert graph.edges != grundy.generate("random", 400, 0.3, seed=2).edges


@pytest.mark.parametrize("radius", [0.05, 0.3, 0.8])
def test_geometric_graphs_join_exactly_the_near_points(radius):
    points = dict(enumerate(np.random.default_rng(4).random((150, 2)), 1))
    expected = nx.random_geometric_graph(points, radius, pos=points)
    assert edge_set(grundy.generate("geometric", 150, radius, seed=4)) == edge_set(expected)


def test_cobipartite_is_the_complement_of_bipartite():
    bipartite = grundy.generate("bipartite", 21, 0.4, seed=2).to_networkx()
    assert nx.is_bipartite(bipartite)
    assert edge_set(grundy.generate("cobipartite", 21, 0.4, seed=2)) == edge_set(
        nx.complement(bipartite)
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("random", 10), "takes 2 numbers"),
        (("random", 10, 1.5), "probability"),
        (("random", 10**7, 0.5), "limit"),
        (("hamming", 40, 2), "bits"),
        (("planar", 10), "unknown kind"),
    ],
)
def test_bad_parameters_are_named(arguments, message):
    with pytest.raises(grundy.GrundyError, match=message):
        grundy.generate(*arguments)
