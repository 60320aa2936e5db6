"""Automorphisms and prices cut branches off, but never the last Grundy coloring."""

import copy
import itertools
import random
from functools import cache

import known
import networkx as nx
import pytest
from known import accepts, mutate
from oracles import by_independent_sets

from grundy import checker

DESCENT = {"rule": "descent"}
SYMMETRIC = [
    nx.petersen_graph(),
    nx.cycle_graph(9),
    nx.circulant_graph(11, [1, 3]),
    nx.hypercube_graph(3),
    nx.line_graph(nx.complete_bipartite_graph(3, 3)),
    nx.lexicographic_product(nx.cycle_graph(5), nx.complete_graph(2)),
    nx.grid_2d_graph(3, 3),
]


@cache
def cases():
    """Return pairs of a graph and its Grundy number."""
    chance = random.Random(5)
    graphs = [nx.convert_node_labels_to_integers(graph) for graph in SYMMETRIC]
    graphs = [known.shuffled(each, chance) for g in graphs for each in (g, nx.complement(g))]
    small = [(case.sets, case.plain) for case in known.by_brute_force()]
    return small + [(known.as_sets(graph), by_independent_sets(graph)) for graph in graphs]


def automorphisms(sets, most=200):
    graph = nx.Graph(sets)
    found = itertools.islice(nx.vf2pp_all_isomorphisms(graph, graph), most)
    return [[images[vertex] for vertex in sets] for images in found]


def nodes_checked(sets, bound, proof):
    ticks = []
    document = {"format_version": 1, "connected": False, "upper_bound": bound, "proof": proof}
    checker.check(sets, document, lambda: ticks.append(1))
    return len(ticks)


@pytest.mark.parametrize("rule", ["descent", "peeling"])
def test_true_automorphisms_leave_a_coloring(rule):
    chance = random.Random(6)
    for sets, value in cases():
        sets = {vertex: sets[vertex] for vertex in chance.sample(list(sets), len(sets))}
        maps = automorphisms(sets)
        for some in (maps, chance.sample(maps, 1)):
            proof = {"rule": rule, "vertices": list(sets), "automorphisms": some}
            in_order = dict(sorted(sets.items()))
            assert accepts(in_order, False, value, proof), proof
            assert not accepts(in_order, False, value - 1, proof), proof


@pytest.mark.parametrize("rule", ["descent", "peeling"])
def test_automorphisms_shorten_the_search(rule):
    rook = nx.line_graph(nx.complete_bipartite_graph(4, 4))
    sets = known.as_sets(nx.convert_node_labels_to_integers(rook))
    value, proof = 6, {"rule": rule}
    hinted = proof | {"automorphisms": automorphisms(sets)}
    assert nodes_checked(sets, value, hinted) < nodes_checked(sets, value, proof)


def test_an_orbit_has_the_images_under_the_maps_that_keep_the_sets():
    sets, chance = known.as_sets(nx.petersen_graph()), random.Random(7)
    maps = automorphisms(sets)
    bits = checker.Bits(checker.Claim(sets, 0, False, lambda: None), {"automorphisms": maps})
    for _ in range(100):
        fixed = [set(chance.sample(range(10), chance.randrange(4))) for _ in range(2)]
        keeping = [m for m in maps if all({m[v] for v in each} == each for each in fixed)]
        assert bits.orbit(0, *map(bits.set_of, fixed)) == bits.set_of({m[0] for m in keeping})


def some_prices(sets, chance, above):
    """Return prices that are often good enough: one for each free vertex, and a few more."""
    free = [vertex for vertex in sets if vertex not in above]
    priced = [[vertex] for vertex in free if chance.random() < 0.9]
    priced += [chance.sample(free, min(len(free), chance.randint(2, 3))) for _ in range(4)]
    return {
        "above": list(above),
        "singles": chance.sample(list(sets), chance.choice([0, 0, 1, len(sets)]) % (len(sets) + 1)),
        "sets": priced,
        "amounts": [chance.choice([0, 1, 2]) if len(each) > 1 else 2 for each in priced],
    }


def costs(sets, entry):
    """Yield what each class pays, by the definitions."""
    free = [vertex for vertex in sets if vertex not in entry["above"]]
    for chosen in map(set, nx.enumerate_all_cliques(nx.complement(nx.Graph(sets).subgraph(free)))):
        near = set().union(*(sets[vertex] for vertex in chosen))
        if near >= set(entry["above"]) and (len(chosen) > 1 or chosen <= set(entry["singles"])):
            prices = zip(entry["amounts"], map(set, entry["sets"]), strict=True)
            yield sum(amount for amount, each in prices if each & chosen and not each & near)


def test_prices_refute_exactly_if_each_class_costs_more_than_its_share():
    chance, outcomes = random.Random(8), []
    for sets, _ in cases()[10:]:
        entry = some_prices(sets, chance, chance.sample(list(sets), chance.randrange(3)))
        bits = checker.Bits(checker.Claim(sets, 0, False, lambda: None), {})
        above, singles, prices = checker.read_prices(bits, entry)
        least = min(costs(sets, entry), default=10**6)
        for count in range(1, len(sets) + 1):
            outcomes.append(checker.prices_refute(bits, above, singles, prices, count))
            assert outcomes[-1] == (count * least > sum(entry["amounts"])), (sets, entry)
    assert 0.2 < sum(outcomes) / len(outcomes) < 0.8


def test_arbitrary_prices_at_every_node_leave_a_coloring():
    chance, shortened = random.Random(9), 0
    for sets, value in cases():
        tops = (top for size in range(4) for top in itertools.combinations(sets, size))
        proof = {"rule": "descent", "prices": [some_prices(sets, chance, top) for top in tops]}
        assert accepts(sets, False, value, proof), proof
        assert not accepts(sets, False, value - 1, proof), proof
        shortened += nodes_checked(sets, value, proof) != nodes_checked(sets, value, DESCENT)
    assert shortened > 20  # so the prices are looked at


def test_mutated_automorphisms_and_prices_prove_nothing_false():
    chance = random.Random(10)
    for sets, value in cases()[30::2]:
        original = {
            "rule": chance.choice(["descent", "descent", "peeling"]),
            "vertices": list(sets),
            "automorphisms": automorphisms(sets, most=4),
            "prices": [some_prices(sets, chance, top) for top in ([], [0], [0, 1])],
        }
        for mutations in (1, 1, 1, 2, 3):
            proof = copy.deepcopy(original)
            for _ in range(mutations):
                mutate(proof, len(sets), chance)
            assert not accepts(sets, False, value - 1, proof), proof
