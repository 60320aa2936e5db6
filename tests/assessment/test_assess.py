import itertools
import json
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
import scipy.sparse as sparse
from harness import adjacency
from scipy.optimize._numdiff import group_columns

import grundy
from grundy.core.cliques import greedy_clique
from grundy.methods.usual_orders import random_order, smallest_last, usual_orders

GRAPHS = [nx.gnp_random_graph(5 + 3 * seed, (0.08, 0.3, 0.7)[seed % 3], seed) for seed in range(15)]
CROWN = nx.Graph((2 * u, 2 * v + 1) for u, v in itertools.permutations(range(5), 2))


def colors_on(graph, order):
    return len(set(nx.greedy_color(graph, lambda *_: order).values()))


def is_connected_order(graph, order):
    seen = set()
    for vertex in order:
        if not seen & set(graph[vertex]) and nx.node_boundary(graph, seen):
            return False
        seen.add(vertex)
    return True


@pytest.mark.parametrize("graph", GRAPHS)
def test_each_named_order_is_what_its_definition_says(graph):
    lists = adjacency(graph)
    orders = {
        name: order.tolist() for name, order in usual_orders(lists, smallest_last(lists)).items()
    }
    assert orders["natural"] == list(graph)
    assert orders["largest-first"] == list(nx.greedy_color(graph, "largest_first"))
    assert orders["dsatur"] == list(nx.greedy_color(graph, "DSATUR"))
    assert sorted(orders["smallest-last"]) == list(graph)
    for count, vertex in enumerate(orders["smallest-last"], 1):
        degrees = dict(graph.subgraph(orders["smallest-last"][:count]).degree)
        assert degrees[vertex] == min(degrees.values())


@pytest.mark.parametrize("graph", GRAPHS)
@pytest.mark.parametrize("connected", [False, True])
def test_every_figure_can_be_replayed(graph, connected):
    own = list(graph)[::-1]
    found = grundy.assess(graph, own, connected=connected, method="greedy")
    assert all(graph.has_edge(u, v) for u, v in itertools.combinations(found.clique_vertices, 2))
    assert found.orders["yours"] == colors_on(graph, own)
    assert ("yours" in found.not_connected) == (connected and not is_connected_order(graph, own))
    assert found.degree_bound == max(degree for _, degree in graph.degree) + 1
    fewest = min(*found.orders.values(), found.random["min"])
    assert colors_on(graph, found.best.order) == grundy.verify(graph, found.best) == fewest
    allowed = [count for name, count in found.orders.items() if name not in found.not_connected]
    assert grundy.verify(graph, found.worst) >= max(*allowed, found.random["max"])


def test_random_connected_orders_reach_every_connected_order():
    graph = nx.disjoint_union(nx.path_graph(4), nx.path_graph(2))
    lists, random = adjacency(graph), np.random.default_rng(0)
    drawn = {tuple(random_order(lists, True, random).tolist()) for _ in range(3000)}
    assert drawn == {o for o in itertools.permutations(graph) if is_connected_order(graph, o)}


@pytest.mark.parametrize("seed", range(8))
def test_the_clique_is_a_largest_one_on_interval_graphs(seed):
    starts = np.random.default_rng(seed).random((60, 2))
    graph = nx.interval_graph([(start, start + length / 4) for start, length in starts.tolist()])
    lists = adjacency(graph := nx.convert_node_labels_to_integers(graph))
    assert len(greedy_clique(lists, smallest_last(lists).order)) == max(
        map(len, nx.find_cliques(graph))
    )


@pytest.mark.parametrize("seed", range(5))
def test_columns_of_one_color_share_no_row_of_the_matrix(seed):
    matrix = sparse.random_array((30, 50), density=0.1, rng=seed, format="csc")
    groups = group_columns(matrix)
    found = grundy.assess(matrix, groups, conflicts="columns", method="greedy")
    assert found.orders["yours"] == groups.max() + 1
    assert found.clique >= (matrix != 0).sum(axis=1).max()
    for result in (found.best, found.worst):
        colors = np.array([result.coloring[column] for column in range(50)])
        for color in set(colors):
            assert (matrix[:, colors == color] != 0).sum(axis=1).max() <= 1


@pytest.mark.parametrize(
    "content",
    [
        "a d b c",
        '["a", "d", "b", "c"]',
        '{"a": 0, "b": 1, "c": 2, "d": 0}',
        "vertex,color\r\na,1\r\nb,2\r\nc,3\r\nd,1\r\n",
        "a 0\nb 1\nc 2\nd 0\n",
        "My colors\nNote;Colour;Node;\nx;1.0;a;\ny;2.0;b;\nz;3.0;c;\n;1.0;d;\n",
        "0.0e+00\n1.0e+00\n2.0e+00\n0.0e+00\n",
        "[1, 2, 3, 1]",
    ],
)
def test_an_order_or_a_coloring_comes_from_a_file(cli, content):
    grundy.write(["ab", "bc", "cd"], "path.csv")
    Path("mine.txt").write_bytes(content.encode())
    assert json.loads(cli("assess path.csv --order mine.txt --json").out)["orders"]["yours"] == 3


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("a d b", "'c' is missing"),
        ("a d b b", "'b' is repeated"),
        ("1 1 2 1", "not proper"),
        ("a 0\nb 1\nc 0\nc 1\n", "given two colors"),
        ("a 0\nb 1\nc x\nd 1\n", "has the color 'x'"),
        ("", "no solution"),
    ],
)
def test_a_faulty_order_gets_one_line(cli, content, cause):
    grundy.write(["ab", "bc", "cd"], "path.csv")
    Path("mine.txt").write_text(content)
    answer = cli("assess path.csv --order mine.txt")
    assert (answer.status, answer.err.count("\n")) == (2, 1)
    assert "mine.txt" in answer.err
    assert cause in answer.err


def test_a_coloring_that_first_fit_cannot_give_is_shown_as_it_is():
    found = grundy.assess(["ab", "bc", "cd"], {"a": 1, "b": 2, "c": 3, "d": 4})
    assert (found.orders["yours"], found.orders["recolored"], found.upper_bound) == (4, 2, 3)
    assert "your coloring 4 first-fit cannot give it" in " ".join(str(found).split())


def test_the_command_shows_the_crown_and_saves_both_orders(cli):
    grundy.write(grundy.Graph(CROWN, range(10)), "crown.g6")
    shown = cli("assess crown.g6 --best best.json -o worst.json --plot crown.svg").out
    lines = [" ".join(line.split()) for line in shown.splitlines()]
    assert "dsatur 2 the fewest possible" in lines
    assert "natural order 5" in lines
    assert lines[-1] == "No order needs more than 5 the degree bound is 5"
    assert "with 2 colors" in cli("verify crown.g6 best.json").out
    assert "with 5 colors" in cli("verify crown.g6 worst.json").out
    assert Path("crown.svg").stat().st_size > 1000
    figures = json.loads(cli("assess crown.g6 --connected --json").out)
    assert (figures["random"]["max"], figures["upper_bound"]) == (2, 2)
    assert figures["not_connected"][:2] == ["natural", "largest-first"]
    assert "a file of its own" in cli("assess crown.g6 --best a.json -o a.json").err


def test_a_plain_list_of_odd_labels_reads_back(cli):
    grundy.write([("#a", "b c"), ("b c", 'd,"e'), ('d,"e', "{f")], "odd.graphml")
    cli("assess odd.graphml --best best.txt")
    assert "with 2 colors" in cli("verify odd.graphml best.txt").out


@pytest.mark.parametrize("size", [0, 1, 3])
def test_a_graph_without_edges(size):
    found = grundy.assess(nx.empty_graph(size), connected=True)
    assert {found.clique, found.upper_bound, found.degree_bound, *found.orders.values()} == {
        min(size, 1)
    }


@pytest.mark.parametrize(
    ("arguments", "status", "verdict"),
    [
        ("crown.g6 --at-most 5", 0, "yes, the bound is 5"),
        ("crown.g6 --at-most 4", 1, "no, an order has 5"),
        ("crown.g6 --at-most 2 --connected", 0, "yes, the bound is 2"),
        ("hard.col --at-most 40 --iterations 10", 3, "not decided"),
    ],
)
def test_a_build_can_fail_on_a_budget(cli, arguments, status, verdict):
    grundy.write(grundy.Graph(CROWN, range(10)), "crown.g6")
    grundy.write(grundy.generate("random", 100, 0.5), "hard.col")
    answer = cli(f"solve {arguments}")
    assert answer.status == status
    assert f"order: {verdict}" in answer.out
