"""No rule accepts a bound below the value, whatever its hints. The searches accept the value."""

import copy
import random

import known
import networkx as nx
import pytest
from known import accepts, mutate

import grundy
from grundy import checker


def lowest_accepted(sets, connected, proof):
    return next(bound for bound in range(len(sets) + 1) if accepts(sets, connected, bound, proof))


@pytest.mark.parametrize("rule", ["descent", "peeling"])
def test_a_search_accepts_the_value_and_nothing_below(rule):
    for sets, value, _ in known.everything():
        assert accepts(sets, False, value, {"rule": rule}), sets
        assert not accepts(sets, False, value - 1, {"rule": rule}), sets


def test_the_search_of_connected_orders_is_exact():
    cases = [each for each in known.everything() if nx.is_connected(nx.Graph(each.sets))]
    assert sum(each.connected < each.plain for each in cases) > 40
    for sets, _, value in cases:
        assert accepts(sets, True, value, {"rule": "connected"}), sets
        assert not accepts(sets, True, value - 1, {"rule": "connected"}), sets


def test_psi_is_a_bound_and_on_forests_the_value():
    for sets, value, _ in known.everything():
        bound = lowest_accepted(sets, False, {"rule": "psi"})
        assert value <= bound <= 1 + max(map(len, sets.values()))
        assert bound == value or not nx.is_forest(nx.Graph(sets))


def test_matching_is_a_bound_and_on_complements_of_bipartite_graphs_the_value():
    for sets, value, _ in known.everything():
        graph = nx.Graph(sets)
        for cliques in ([], sorted(nx.find_cliques(graph), key=len)[-2:]):
            proof = {"rule": "matching", "cliques": cliques}
            assert not accepts(sets, False, value - 1, proof), sets
            assert accepts(sets, False, value, proof) or not nx.is_bipartite(nx.complement(graph))


def some_vertices(sets, chance):
    """Often a set that a rule could take: with the same neighbors, a block, or a clique."""
    graph, vertex = nx.Graph(sets), chance.choice(list(sets))
    found = chance.choice(
        [
            chance.sample(list(sets), chance.randint(0, len(sets))),
            chance.sample(list(sets), min(len(sets), 2)),
            [other for other in sets if len((sets[other] ^ sets[vertex]) - {other, vertex}) < 2],
            nx.node_connected_component(graph, vertex),
            nx.node_connected_component(nx.complement(graph), vertex),
            chance.choice([[vertex], *nx.biconnected_components(graph)]),
            next(nx.find_cliques(graph, [vertex])),
        ]
    )
    return chance.sample(sorted(found), len(found))


def arbitrary_proof(sets, chance, depth):
    """Its leaves are mostly exact, so that a reduction which loses a color is not covered up."""
    rule = chance.choice(["hubs", "modules", "modules", "blocks", "matching"])
    if not sets or not depth:
        return {"rule": chance.choice(["descent", "descent", "peeling", "connected", "psi"])}
    lists = [some_vertices(sets, chance) for _ in range(chance.choice([0, 1, 1, 1, 2]))]

    def about(vertices):
        return arbitrary_proof(checker.induced(sets, vertices), chance, chance.randrange(depth))

    parts = [{"vertices": v, "bound": chance.randint(0, 3), "proof": about(v)} for v in lists]
    if rule == "hubs":
        gone = some_vertices(sets, chance)[:2]
        return {"rule": rule, "vertices": gone, "rest": about(sets.keys() - gone)}
    gone = [vertex for part in parts for vertex in part["vertices"][part["bound"] :]]
    return {"rule": rule, "parts": parts, "cliques": lists, "rest": about(sets.keys() - gone)}


def test_arbitrary_hints_prove_nothing_false():
    chance, accepted = random.Random(3), dict.fromkeys(["hubs", "modules", "blocks", "matching"], 0)
    for case in known.by_brute_force() * 8:
        connected, proof = chance.random() < 0.6, arbitrary_proof(case.sets, chance, depth=2)
        assert not accepts(case.sets, connected, case.value(connected) - 1, proof), (case, proof)
        accepted[proof["rule"]] += accepts(case.sets, connected, case.value(connected), proof)
    assert min(accepted.values()) > 40  # so the hints are not merely nonsense


def test_mutated_hints_prove_nothing_false():
    chance = random.Random(4)
    assert len(known.true_proofs()) > 100
    for case, connected, original in known.true_proofs():
        assert accepts(case.sets, connected, case.value(connected), original)
        for mutations in (0, 1, 1, 1, 1, 1, 1, 2, 2, 3):
            proof = copy.deepcopy(original)
            for _ in range(mutations):
                if proof:
                    mutate(proof, len(case.sets), chance)
            assert not accepts(case.sets, connected, case.value(connected) - 1, proof), proof


def test_a_proof_fails_on_a_graph_with_more_colors():
    moved = 0
    for case, connected, proof in known.true_proofs():
        for u, v in list(nx.non_edges(nx.Graph(case.sets)))[::5]:
            sets = case.sets | {u: case.sets[u] | {v}, v: case.sets[v] | {u}}
            if grundy.grundy_number(sets, connected=connected) > case.value(connected):
                assert not accepts(sets, connected, case.value(connected), proof)
                moved += 1
    assert moved > 100
