"""A user's order is never read as a coloring, nor the other way round."""

import json
import re
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import rustworkx
import scipy.io
from scipy.optimize._numdiff import group_columns

import grundy

# On the path 1-2-3-4, this order needs three colors. Its inverse, 1 3 4 2, needs only two.
ORDER = [1, 4, 2, 3]
PATH = nx.path_graph([1, 2, 3, 4])


@pytest.mark.parametrize(
    "content",
    [
        "step,vertex\n1,1\n2,4\n3,2\n4,3\n",
        "Node;Position\n1;0\n2;2\n3;3\n4;1\n",
        ",vertex\n0,1\n1,4\n2,2\n3,3\n",
        "My order\n\norder\n1\n4\n2\n3\n",
        "1 4\n2 3\n",
        "1.0e+00\n4.0e+00\n2.0e+00\n3.0e+00\n",
        "vertex,color\n1,1\n2,2\n3,3\n4,1\n",
        "step,vertex,color\n0,1,0\n1,4,0\n2,2,1\n3,3,2\n",
        "group\n0\n1\n2\n0\n",
        "4 1\n3 3\n2 2\n1 1\n",
        '{"1": 0, "2": 1, "3": 2, "4": 0}',
    ],
)
def test_each_command_reads_a_table_alike(cli, content):
    Path("mine.csv").write_text(content)
    assessed = json.loads(cli("assess path.col --order mine.csv --json").out)
    assert assessed["orders"]["yours"] == 3
    assert "valid order with 3 colors" in cli("verify path.col mine.csv").out
    assert "is 3" in cli("solve path.col --start mine.csv --method greedy").out


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("1 1\n2 4\n3 2\n4 3\n", "vertex,color or step,vertex"),
        ("when,who\n1,1\n2,4\n3,2\n4,3\n", "vertex,color or step,vertex"),
        (",order\n0,1\n1,4\n2,2\n3,3\n", "vertex,color or step,vertex"),
        ("1 1 5\n2 2 5\n3 3 5\n4 1 5\n", "vertex,color or step,vertex"),
        ("step,vertex\n1,1\n1,4\n2,2\n3,3\n", "steps .* differ"),
        ("step,vertex\n1,1\n2,4\n3,2\n4,4\n", "4 is repeated"),
        ("1 4 2 4", "4 is repeated"),
        ("0 3 1 2", "not in the graph"),
    ],
)
def test_a_doubtful_or_faulty_table_gets_one_line(cli, content, cause):
    Path("mine.txt").write_text(content)
    for command in ("assess path.col --order", "solve path.col --start", "verify path.col"):
        answer = cli(f"{command} mine.txt")
        assert answer.status != 0
        assert re.search(cause, answer.err + answer.out)


def test_a_series_keeps_its_index():
    colors = pd.Series({4: 0, 2: 1, 1: 0, 3: 2})
    for solution in (colors, pd.Series(ORDER), pd.Series(ORDER, index=ORDER)):
        assert grundy.verify(PATH, solution) == 3
        assert grundy.assess(PATH, solution).orders["yours"] == 3
    with pytest.raises(grundy.GrundyError, match=r"\.tolist\(\).*\.to_dict\(\)"):
        grundy.verify(PATH, pd.Series(ORDER, index=[1, 2, 3, 4]))


def test_a_data_frame_is_read_like_its_file():
    frame = pd.DataFrame({"vertex": [1, 2, 3, 4], "step": [0, 2, 3, 1]})
    assert grundy.verify(PATH, frame) == grundy.verify(PATH, frame.set_index("vertex")) == 3


def test_groups_of_scipy_may_all_differ():
    scipy.io.mmwrite("dense.mtx", matrix := np.ones((2, 4)))
    found = grundy.assess("dense.mtx", group_columns(matrix), conflicts="columns")
    assert found.orders["yours"] == 4


@pytest.mark.parametrize("payloads", ["abcde", [1, 2, 3, 4, 5], [3, 0, 2, 4, 1]], ids=str)
@pytest.mark.parametrize("has_gap", [False, True])
def test_the_coloring_of_rustworkx_fits_its_graph_with_payloads(payloads, has_gap):
    graph = rustworkx.PyGraph()
    graph.add_nodes_from(list(payloads))
    graph.add_edges_from_no_data([(0, 1), (1, 2), (2, 0), (2, 3), (3, 4)])
    if has_gap:
        graph.remove_node(3)
    coloring = rustworkx.graph_greedy_color(graph)
    assert grundy.verify(graph, coloring) == 3
    assert grundy.assess(graph, coloring).orders["yours"] == 3


@pytest.mark.parametrize(
    "labels", [["007", "7", "07"], ["1", "1.0", "vertex"], ["NA", "=1", "a b"]]
)
def test_the_best_order_reads_back(cli, labels):
    grundy.write(nx.path_graph(labels), "g.graphml")
    assert cli("assess g.graphml --best best.txt").status == 0
    assert "valid order with 2 colors" in cli("verify g.graphml best.txt").out
    assert json.loads(cli("assess g.graphml --order best.txt --json").out)["orders"]["yours"] == 2
