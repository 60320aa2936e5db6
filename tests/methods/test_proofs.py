import functools

import networkx as nx
import pytest
from oracles import atlas, brute_force, check_result

import grundy

BOTH = pytest.mark.parametrize("connected", [False, True])


@functools.cache
def solved_atlas(connected):
    return [(graph, brute_force(graph, connected)) for graph in atlas(7)]


@BOTH
@pytest.mark.parametrize("method", ["exact", "auto"])
@pytest.mark.parametrize("iterations", [None, 10**7])  # a repeatable run takes no shortcut
def test_every_graph_up_to_seven_vertices(method, connected, iterations):
    for graph, value in solved_atlas(connected):
        result = grundy.solve(graph, connected=connected, method=method, iterations=iterations)
        check_result(graph, result)
        assert (result.num_colors, result.upper_bound) == (value, value)


@BOTH
@pytest.mark.parametrize("seed", range(6))
def test_a_union_has_the_value_of_its_best_part(seed, connected):
    parts = [
        nx.gnp_random_graph(8, 0.45, seed=100 * seed + index) for index in range(20 * seed + 5)
    ]
    value = max(brute_force(part, connected) for part in parts)
    assert grundy.grundy_number(nx.disjoint_union_all(parts), connected=connected) == value


@BOTH
def test_a_join_adds_its_values(connected):
    parts = [nx.gnp_random_graph(7, 0.5, seed=seed) for seed in range(90)]
    graph = nx.complement(nx.disjoint_union_all(map(nx.complement, parts)))
    result = grundy.solve(graph, connected=connected)
    check_result(graph, result)
    assert result.num_colors == result.upper_bound == sum(brute_force(p, False) for p in parts)
    assert "join" in result.bound_by.split("+")


def test_a_large_complement_of_a_cycle():
    # The smallest maximal matching of the cycle has n / 3 edges, and each costs one color.
    graph = nx.complement(nx.cycle_graph(42))
    assert grundy.grundy_number(graph, time_limit=None) == 28


@pytest.mark.parametrize(
    ("graph", "value", "connected_value"),
    [
        (nx.binomial_tree(11), 12, 2),
        (nx.path_graph(5000), 3, 2),
        (nx.cycle_graph(1001), 3, 3),
        (nx.complete_bipartite_graph(40, 700), 2, 2),
        (nx.complete_multipartite_graph(*range(1, 30)), 29, 29),
        (nx.grid_2d_graph(40, 40), 5, 2),
        (nx.hypercube_graph(4), 5, 2),
        (nx.cartesian_product(nx.complete_graph(6), nx.complete_graph(6)), 10, 10),
        (nx.windmill_graph(50, 5), 5, 5),
        (nx.empty_graph(9), 1, 1),
        (nx.empty_graph(0), 0, 0),
    ],
    ids=lambda value: str(value),
)
def test_known_families(graph, value, connected_value):
    assert grundy.grundy_number(graph, time_limit=None) == value
    assert grundy.grundy_number(graph, connected=True, time_limit=None) == connected_value


@BOTH
@pytest.mark.parametrize("nodes", [0, 1, 30, 1000, 30_000])
def test_a_proof_that_is_cut_short_leaves_a_valid_bound(nodes, connected):
    graph = nx.gnp_random_graph(22, 0.5, seed=5)
    result = grundy.solve(graph, connected=connected, method="exact", iterations=nodes)
    assert (
        result.num_colors <= grundy.grundy_number(graph, connected=connected) <= result.upper_bound
    )


def test_grundy_number_raises_without_a_proof():
    with pytest.raises(grundy.NotProvedError, match="between") as caught:
        grundy.grundy_number(nx.gnp_random_graph(100, 0.5, seed=1), time_limit=0.05)
    assert not caught.value.result.optimal


@pytest.mark.parametrize("method", ["auto", "exact"])
def test_threads_prove_the_same_value_as_one(method):
    graph = nx.gnp_random_graph(30, 0.35, seed=3)
    values = {
        grundy.solve(graph, method=method, threads=threads, time_limit=100).upper_bound
        for threads in (1, 2, 5)
    }
    assert len(values) == 1


def test_a_result_names_its_argument_and_keeps_it():
    result = grundy.solve(nx.complete_multipartite_graph(3, 4, 5, 6), connected=True)
    assert result.bound_by == "twins"
    assert grundy.Result.from_json(result.to_json()).bound_by == "twins"
