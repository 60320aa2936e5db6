"""The same rows give the same graph, whatever holds them."""

import warnings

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
WHEEL = nx.wheel_graph(9)


@pytest.mark.parametrize("container", CONTAINERS)
@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (EDGES, CYCLE),
        ([(*edge, 9) for edge in EDGES], CYCLE),
        ([(*edge, 9, 2020) for edge in EDGES], CYCLE),
        ([(0, 1, 9, 2020), (1, 2, 8, 2021)], "0-1 1-2"),
        ([(0, 1, 9, 2020), (1, 2, 8, 2021), (2, 3, 7, 2022), (3, 4, 6, 2023)], "0-1 1-2 2-3 3-4"),
        (list(zip(*EDGES, strict=True)), CYCLE),
        (list(map(tuple, nx.to_numpy_array(nx.cycle_graph(5), dtype=int).tolist())), CYCLE),
        ([(1, 2, 3), (0, 2, 3), (0, 1, 3), (0, 1, 2)], "0-1 0-2 0-3 1-2 1-3 2-3"),
        (
            [(100 + row, *edge) for row, edge in enumerate(WHEEL.edges)],
            spelled(grundy.Graph(WHEEL)),
        ),
    ],
    ids="pairs weights dates two four two-rows matrix neighbors ids".split(),
)
def test_rows_give_their_graph_in_any_container(rows, expected, container):
    with warnings.catch_warnings(action="ignore", category=grundy.GraphWarning):
        assert spelled(grundy.Graph(CONTAINERS[container](rows))) == expected
