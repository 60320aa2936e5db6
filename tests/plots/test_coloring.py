import itertools

import networkx as nx
import numpy as np
import pytest
from matplotlib.figure import Figure
from oracles import first_fit

import grundy
from grundy.plots.canvas import new_axes


@pytest.mark.parametrize("size", [0, 1, 10, 500])
def test_a_coloring_is_drawn_with_its_labels_as_text(size):
    graph = nx.relabel_nodes(nx.gnp_random_graph(size, 0.3, seed=1), lambda vertex: f"${vertex}^$")
    graph.name = "=a,b_c%&|$x^$"
    result = grundy.solve(graph, method="greedy")
    ax = grundy.draw(graph, result, ax=Figure().add_subplot())
    ax.figure.savefig("picture.png")
    assert f"{result.num_colors} color" in ax.get_title()
    if size == 10:
        assert sorted(text.get_text() for text in ax.texts[::2]) == sorted(map(str, result.colors))


@pytest.mark.parametrize(("size", "density"), [(20, 0.5), (35, 0.1), (40, 0.4)])
def test_captions_do_not_overlap(size, density):
    graph = nx.relabel_nodes(
        nx.gnp_random_graph(size, density, seed=1), "register_number_{}".format
    )
    ax = grundy.draw(graph, list(graph), ax=new_axes())
    ax.figure.draw_without_rendering()
    boxes = [text.get_window_extent() for text in ax.texts]
    assert not any(one.overlaps(other) for one, other in itertools.combinations(boxes, 2))


def test_positions_and_labels_are_taken():
    graph = nx.path_graph(50)
    places = {vertex: (vertex, vertex % 2) for vertex in graph}
    ax = grundy.draw(graph, list(graph), ax=new_axes(), positions=places, labels={1: "one"})
    assert (ax.texts[3].get_text(), tuple(ax.texts[3].xy)) == ("2nd: one", (1, 1))
    with pytest.raises(grundy.GrundyError, match="vertex 1 has no position"):
        grundy.draw(graph, list(graph), ax=new_axes(), positions={0: (0, 0)})


@pytest.mark.parametrize("seed", range(3))
def test_each_vertex_shows_its_color_and_its_turn(seed):
    graph = nx.gnp_random_graph(13, 0.4, seed=seed)
    order = np.random.default_rng(seed).permutation(13).tolist()
    places = {vertex: (vertex, vertex**2) for vertex in graph}
    ax = grundy.draw(graph, order, ax=new_axes(), positions=places)
    turns = "1st 2nd 3rd 4th 5th 6th 7th 8th 9th 10th 11th 12th 13th".split()
    colors, texts = first_fit(graph, order), [text.get_text() for text in ax.texts]
    assert texts[::2] == [str(colors[vertex]) for vertex in graph]
    assert texts[1::2] == [f"{turns[order.index(vertex)]}: {vertex}" for vertex in graph]


@pytest.mark.parametrize("seed", range(3))
def test_the_marked_vertices_of_a_large_graph_force_its_top_color(seed):
    graph = nx.gnp_random_graph(90, 0.1, seed=seed)
    order = np.random.default_rng(seed).permutation(90).tolist()
    ax, colors = grundy.draw(graph, order, ax=new_axes()), first_fit(graph, order)
    others, forcing = (each.get_offsets().astype(int).tolist() for each in ax.collections[2:4])
    assert sorted(others + forcing) == [[turn, colors[v]] for turn, v in enumerate(order, 1)]
    kept = [order[turn - 1] for turn, _ in sorted(forcing)]
    assert max(first_fit(graph.subgraph(kept), kept).values()) == max(colors.values())


@pytest.mark.parametrize("side", [4, 9])
def test_no_edge_runs_through_another_vertex(side):
    graph = nx.power(nx.grid_2d_graph(side, side), 2)
    ax = grundy.draw(graph, list(graph), ax=new_axes(), positions={v: v for v in graph})
    ax.figure.draw_without_rendering()
    radius = ax.collections[2].get_sizes()[0] ** 0.5 / 2 * ax.figure.dpi / 72
    centers = ax.transData.transform(list(graph))
    for line in ax.collections[0].get_segments():
        points = np.linspace(*line, 50) if len(line) == 2 else line
        gaps = np.linalg.norm(ax.transData.transform(points)[:, None] - centers, axis=2)
        assert np.count_nonzero(gaps.min(axis=0) < radius) == 2
