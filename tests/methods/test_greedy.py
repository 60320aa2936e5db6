import networkx as nx
import pytest
from harness import adjacency
from hypothesis import example, given
from oracles import first_fit, graphs

from grundy.methods.greedy import HEURISTICS, greedy_order


def naive_order(graph, heuristic):
    order = []
    while left := [v for v in graph if v not in order]:
        colors = first_fit(graph, order)
        keys = {
            v: {
                "cmindf": (sum(u not in colors for u in graph[v]),),
                "cmdf": (-graph.degree(v),),
                "dsatur": (-len({colors[u] for u in graph[v] if u in colors}), -graph.degree(v)),
            }[heuristic]
            for v in [v for v in left if any(u in colors for u in graph[v])] or left
        }
        order.append(min(keys, key=keys.get))
    return order


def clique_with_leaves():
    """Leaves see colors past the one word of bits that they have."""
    graph = nx.complete_graph(70)
    graph.add_edges_from((v, 70 + v) for v in range(70))
    return graph


@pytest.mark.parametrize("heuristic", HEURISTICS)
@given(graph=graphs(25))
@example(graph=clique_with_leaves())
def test_orders_equal_their_definitions(graph, heuristic):
    assert greedy_order(adjacency(graph), heuristic).tolist() == naive_order(graph, heuristic)
