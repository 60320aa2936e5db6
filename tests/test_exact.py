import functools

import networkx as nx
import pytest
from harness import drain, make_task, make_worker
from hypothesis import given
from oracles import atlas, brute_force, check_result, graphs

import grundy
from grundy.methods.exact import provers
from grundy.methods.exact.proof import prove
from grundy.methods.reduction import reduce_task, whole

BOTH = pytest.mark.parametrize("connected", [False, True])


@functools.cache
def solved_atlas(connected):
    return [(graph, brute_force(graph, connected)) for graph in atlas(7)]


def alone(prover, graph, connected):
    """The value and the bound of one prover that starts with no help."""
    task = make_task(graph, connected, loose=True)
    return drain(task, prover(task, make_worker(), whole(task)))


def by_independent_sets(graph):
    """Γ(G) = 1 + max Γ(G - I), without any pruning."""
    apart = nx.complement(graph)

    @functools.cache
    def value(rest):
        found = nx.find_cliques(nx.Graph(apart.subgraph(rest)))
        return max((1 + value(rest - frozenset(chosen)) for chosen in found), default=0)

    return value(frozenset(graph))


@BOTH
@pytest.mark.parametrize("method", ["exact", "auto"])
def test_every_graph_up_to_seven_vertices(method, connected):
    for graph, value in solved_atlas(connected):
        result = grundy.solve(graph, connected=connected, method=method)
        check_result(graph, result)
        assert (result.num_colors, result.upper_bound) == (value, value)


@BOTH
def test_peeling_alone_on_every_connected_graph(connected):
    for graph, value in solved_atlas(connected):
        if nx.is_connected(graph):
            assert alone(provers.by_peeling, graph, connected) == (value, value)


def test_descent_alone_on_every_graph():
    for graph, value in solved_atlas(False):
        assert alone(provers.by_descent, graph, False) == (value, value)


def test_clique_matching_is_a_bound_and_exact_on_complements_of_bipartite_graphs():
    for graph, value in solved_atlas(False):
        found, bound = alone(provers.by_clique_matching, graph, False)
        assert bound >= value
        assert found == bound or not nx.is_bipartite(nx.complement(graph))


@BOTH
def test_the_reduction_keeps_the_value(connected):
    for graph, value in solved_atlas(connected):
        task = make_task(graph, connected)
        region = reduce_task(task)
        rest = nx.empty_graph(region.graph.size)
        rest.add_edges_from(region.graph.edges().tolist())
        assert max(task.best.value, brute_force(rest, connected)) == value <= region.bound


@given(graphs(10, 8))
def test_connected_peeling_on_larger_graphs(graph):
    if nx.is_connected(graph):
        assert alone(provers.by_peeling, graph, True) == (brute_force(graph, True),) * 2


@pytest.mark.parametrize("seed", range(12))
def test_plain_provers_agree_with_the_recursion(seed):
    make = nx.gnp_random_graph if seed % 2 else nx.random_geometric_graph
    graph = make(14, 0.3 + seed / 20, seed=seed)
    value = by_independent_sets(graph)
    assert alone(provers.by_peeling, graph, False) == (value, value)
    assert alone(provers.by_descent, graph, False) == (value, value)
    assert alone(provers.by_clique_matching, graph, False)[1] >= value


@BOTH
@pytest.mark.parametrize("seed", range(10))
def test_a_union_has_the_value_of_its_best_part(seed, connected):
    parts = [nx.gnp_random_graph(8, 0.45, seed=10 * seed + index) for index in range(20)]
    value = max(brute_force(part, connected) for part in parts)
    task = make_task(nx.disjoint_union_all(parts), connected)
    assert drain(task, prove(task, make_worker())) == (value, value)


@BOTH
def test_a_join_adds_its_values_in_sets_of_several_words(connected):
    parts = [nx.gnp_random_graph(7, 0.5, seed=seed) for seed in range(11)]
    graph = nx.complement(nx.disjoint_union_all(map(nx.complement, parts)))
    value = sum(brute_force(part, False) for part in parts)
    assert alone(provers.by_peeling, graph, connected) == (value, value)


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
