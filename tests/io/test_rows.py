"""The same rows give the same graph, whatever holds them."""

import networkx as nx
import numpy as np
import pytest
from harness import spelled

import grundy

CONTAINERS = {
    "tuples": list,
    "lists": lambda rows: list(map(list, rows)),
    "generator": lambda rows: (row for row in rows),
    "array": np.array,
    "arrays": lambda rows: list(map(np.array, rows)),
}
CYCLE = "0-1 0-4 1-2 2-3 3-4"
EDGES = list(nx.cycle_graph(5).edges)


@pytest.mark.parametrize("container", CONTAINERS)
@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (EDGES, CYCLE),
        ([(*edge, 9) for edge in EDGES], CYCLE),
        ([(*edge, 9, 2020) for edge in EDGES], CYCLE),
        ([(0, 1, 9, 2020), (1, 2, 8, 2021)], "0-1 1-2"),
        (list(zip(*EDGES, strict=True)), CYCLE),
        (list(map(tuple, nx.to_numpy_array(nx.cycle_graph(5), dtype=int).tolist())), CYCLE),
        ([(1, 2, 3), (0, 2, 3), (0, 1, 3), (0, 1, 2)], "0-1 0-2 0-3 1-2 1-3 2-3"),
    ],
    ids="pairs weights dates two two-rows matrix neighbors".split(),
)
def test_rows_give_their_graph_in_any_container(rows, expected, container):
    assert spelled(grundy.Graph(CONTAINERS[container](rows))) == expected
