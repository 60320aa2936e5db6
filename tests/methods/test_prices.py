import functools
import itertools
import random

import networkx as nx
import numpy as np
import pytest
from alone import descent_in_tiny_cases, prover_alone, with_eager_prices
from harness import adjacency
from oracles import atlas, brute_force, by_independent_sets, structured_graph

import grundy
from grundy.core.matrix import members
from grundy.methods.provers.descent import pricing
from grundy.methods.provers.packing.cut import add_cut
from grundy.methods.provers.packing.model import make_model
from grundy.methods.provers.packing.relaxation import Relaxation
from grundy.methods.provers.prices.pricer import Pricer


def dominates(graph, lower, higher):
    return all(not set(graph[vertex]).isdisjoint(lower) for vertex in higher)


def classes_under(graph, above, singles):
    free = nx.complement(graph.subgraph(set(graph) - above))
    sets = map(frozenset, nx.enumerate_all_cliques(free))
    large_enough = (each for each in sets if len(each) > 1 or each <= singles)
    return [each for each in large_enough if dominates(graph, each, above)]


def result_of(generator):
    try:
        while True:
            next(generator)
    except StopIteration as end:
        return end.value


def refute(pricer, above, singles, count):
    bit_sets = (np.array([sum(1 << v for v in each)], np.uint64) for each in (above, singles))
    return result_of(pricer.refute(*bit_sets, count))


@pytest.mark.parametrize("seed", range(10))
def test_prices_refute_only_what_does_not_fit_and_can_be_checked_exactly(seed):
    graph, chance = structured_graph(11, seed), random.Random(seed)

    @functools.cache
    def most_classes(above, singles):
        following = classes_under(graph, above, singles)
        return max((1 + most_classes(above | each, singles) for each in following), default=0)

    pricer, refuted = Pricer(adjacency(graph)), 0
    for single_count in (0, 4, 0, 11):
        above = frozenset(chance.sample(list(graph), chance.randint(0, 3)))
        singles = frozenset(chance.sample(list(graph), single_count))
        for count in range(12, 0, -1):
            if (prices := refute(pricer, above, singles, count)) is None:
                continue
            refuted += 1
            assert count > most_classes(above, singles)
            priced = [(set(members(each["members"]).tolist()), each["price"]) for each in prices]
            for each in classes_under(graph, above, singles):
                near = set(itertools.chain.from_iterable(map(graph.neighbors, each)))
                cost = sum(price for rest, price in priced if rest & each and not rest & near)
                assert count * cost > sum(price for _, price in priced)
    assert refuted >= 4  # twelve classes never fit


def test_prices_see_more_than_the_number_of_vertices():
    """Twelve independent vertices make six pairs, but only one class."""
    graph = nx.complete_multipartite_graph(1, 12)
    assert refute(Pricer(adjacency(graph)), {0}, set(), 2) is not None


@pytest.mark.parametrize("seed", range(30))
def test_the_lemma_and_the_prices_keep_the_value_of_structured_graphs(seed):
    graph = structured_graph(16 + seed % 9, seed)
    value = prover_alone("peeling", graph, connected=False)[0]  # which uses neither
    assert grundy.verify(graph, grundy.solve(graph)) == value
    assert prover_alone("sparse_descent", graph, connected=False) == (value, value)
    with with_eager_prices():
        assert prover_alone("descent", graph, connected=False, threads=2) == (value, value)
        assert descent_in_tiny_cases(graph, seed) == value


def test_eager_prices_do_cut_the_descent(monkeypatch):
    cuts, cut_off = [], pricing._cut_off
    monkeypatch.setattr(pricing, "_cut_off", lambda *each: cuts.append(cut_off(*each)))
    with with_eager_prices():
        prover_alone("descent", nx.random_geometric_graph(26, 0.5, seed=1), connected=False)
    assert len(cuts) > 3


@pytest.mark.parametrize("seed", range(60))
def test_a_large_clique_with_little_else_alone(seed):
    chance = random.Random(seed)
    graph = nx.disjoint_union(nx.complete_graph(7), nx.gnp_random_graph(6, chance.random(), seed))
    density = chance.choice((0.1, 0.25, 0.5))
    graph.add_edges_from(
        (u, v) for u in range(7) for v in range(7, 13) if chance.random() < density
    )
    value = prover_alone("descent", graph, connected=False)[0]
    assert prover_alone("large_clique", graph, False, start=range(7))[1] >= value


def test_a_large_clique_is_proved_where_counting_degrees_fails():
    """Each vertex of a clique has a private neighbor, and those form cliques of four."""
    graph = nx.disjoint_union_all([nx.complete_graph(40), *[nx.complete_graph(4)] * 10])
    graph.add_edges_from((v, 40 + v) for v in range(40))
    assert min(grundy.upper_bounds(graph).values()) == 41
    assert prover_alone("large_clique", graph, False, start=range(40))[1] == 40


def test_the_bound_by_a_clique_holds_on_every_small_graph():
    for graph in atlas(6, 2):
        for clique in nx.find_cliques(graph):
            bound = prover_alone("large_clique", graph, False, start=clique)[1]
            assert bound >= brute_force(graph, False)


@pytest.mark.parametrize("seed", range(10))
def test_each_row_of_a_packing_is_the_classes_that_hit_one_independent_set(seed):
    graph = nx.gnp_random_graph(11, 0.6, seed=seed)
    model = result_of(make_model(adjacency(graph), most_entries=10**6))
    classes = [set(model.members(column).tolist()) for column in range(len(model.values))]

    def hitting(priced):
        near = set().union(*(graph[vertex] for vertex in priced))
        return {index for index, each in enumerate(classes) if each & priced and not each & near}

    allowed = [hitting(set(each)) for each in nx.enumerate_all_cliques(nx.complement(graph))]
    for row in range(model.row_count):
        assert set(model.columns()[model.rows == row].tolist()) in allowed


@pytest.mark.parametrize("seed", range(10))
def test_any_proposal_of_prices_gives_a_true_bound(seed):
    graph, chance = nx.gnp_random_graph(11, 0.8, seed=seed), np.random.default_rng(seed)
    model = result_of(make_model(adjacency(graph), most_entries=10**6))
    add_cut(model, adjacency(graph))
    relaxation = Relaxation(model, len(graph))
    for scale in (0, 0.01, 0.3, 1e30, np.nan):
        proposed = chance.random(model.row_count + 1) * scale
        proposed[: len(graph)] -= 0.2  # only these may be negative
        relaxation._try_prices(proposed)
    assert by_independent_sets(graph) <= relaxation.classes <= len(graph)
