import itertools

import networkx as nx
import pytest
from oracles import atlas, is_connected_order

import grundy
from grundy.plots.canvas import new_axes

PATH = nx.path_graph(4)


def first_fit(graph, order):
    colors = nx.greedy_color(graph, lambda *_: order)
    return tuple(colors[vertex] for vertex in graph)


@pytest.mark.parametrize("connected", [False, True])
def test_exactly_the_colorings_that_some_order_gives_are_valid(connected):
    for graph in atlas(5, 1)[::2]:
        orders = itertools.permutations(graph)
        given = {
            first_fit(graph, o)
            for o in orders
            if not connected or is_connected_order(graph, list(o))
        }
        for colors in itertools.product(range(3), repeat=len(graph)):
            coloring = dict(zip(graph, (color + 1 for color in colors), strict=True))
            try:
                assert grundy.verify(graph, coloring, connected=connected) == max(colors) + 1
            except grundy.InvalidSolutionError:
                assert colors not in given
            else:
                assert colors in given


@pytest.mark.parametrize("first", [0, 1])
def test_each_function_takes_a_coloring(first):
    coloring = {vertex: color + first for vertex, color in enumerate([0, 1, 2, 0])}
    assert grundy.verify(PATH, coloring) == 3
    assert grundy.witness(PATH, coloring).num_vertices == 4
    assert grundy.solve(PATH, method="greedy", start=coloring).trace[0][1] == 3
    assert "3 colors" in grundy.draw(PATH, coloring, ax=new_axes()).get_title()


def test_a_mapping_without_colors_is_an_order():
    assert grundy.verify(PATH, dict.fromkeys([0, 3, 1, 2])) == 3


@pytest.mark.parametrize(
    ("coloring", "fault"),
    [
        ({0: 1, 1: 1, 2: 2, 3: 1}, "the neighbors 0 and 1 both have the color 1"),
        ({0: 0, 1: 2, 2: 0, 3: 1}, "vertex 1 has the color 2, but no neighbor of color 1"),
        ({0: 1, 1: 2, 2: 1}, "vertex 3 is missing from the coloring"),
        ({0: 1, 1: 2, 2: 1, 3: 2, 9: 1}, "the coloring has 9"),
        ({0: 1, 1: "red", 2: 1, 3: 2}, "vertex 1 has the color 'red'"),
        ({0: 1, 1: 1.5, 2: 1, 3: 2}, "whole numbers"),
        ({0: -1, 1: 0, 2: 1, 3: 0}, "whole numbers"),
    ],
)
def test_a_bad_coloring_is_named(coloring, fault):
    with pytest.raises(grundy.InvalidSolutionError, match=fault):
        grundy.verify(PATH, coloring)
