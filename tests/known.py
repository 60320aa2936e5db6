"""Small graphs whose two numbers are known without the checker, and ways to try it."""

import copy
import json
import random
from functools import cache
from typing import NamedTuple

import networkx as nx
from oracles import atlas, brute_force

import grundy
from grundy import checker


class Known(NamedTuple):
    sets: dict
    plain: int
    connected: int

    def value(self, connected):
        return self.connected if connected else self.plain


def as_sets(graph):
    return {vertex: set(graph[vertex]) for vertex in sorted(graph)}


def shuffled(graph, chance):
    return nx.relabel_nodes(graph, dict(enumerate(chance.sample(list(graph), len(graph)))))


def composed(chance, size):
    """Small graphs are put in the place of a vertex, or glued to one."""
    graph = nx.gnp_random_graph(chance.randint(2, 6), 0.6, seed=chance)
    while len(graph) < size:
        order = chance.randint(2, min(5, size - len(graph) + 1))
        part = nx.gnp_random_graph(order, chance.choice([0, 0.5, 0.5, 1]), seed=chance)
        old, first = chance.randrange(len(graph)), len(graph)
        graph = nx.disjoint_union(graph, part)
        ends = range(first, len(graph)) if chance.random() < 0.6 else [first]
        graph.add_edges_from((one, end) for one in list(graph[old]) for end in ends)
        graph.remove_node(old)
        graph = nx.convert_node_labels_to_integers(graph)
    return graph


@cache
def by_brute_force():
    """All graphs of up to six vertices, and some of seven and eight."""
    chance = random.Random(1)
    graphs = atlas(6) + atlas(7, 7)[::8] + [composed(chance, 8) for _ in range(60)]
    graphs = [shuffled(graph, chance) for graph in graphs]
    return [Known(as_sets(g), brute_force(g, False), brute_force(g, True)) for g in graphs]


@cache
def by_the_census():
    """Large enough for each count of the searches to cut a branch."""
    chance, graphs = random.Random(2), []
    for _ in range(250):
        size, density = chance.randint(8, 13), chance.choice([0.2, 0.3, 0.5, 0.7, 0.8, 0.9])
        graphs += [nx.gnp_random_graph(size, density, seed=chance), composed(chance, size)]
    # With Γc below Γ. In the second, one true twin more has raised Γc by 2.
    graphs += [nx.from_graph6_bytes(code) for code in (rb"Ls\kCYKSxbES[w", rb"Ms\kCYKSxbES[w_d_")]
    graphs = [shuffled(graph, chance) for graph in graphs]
    return [
        Known(as_sets(graph), *(grundy.grundy_number(graph, connected=c) for c in (False, True)))
        for graph in graphs
    ]


def everything():
    return by_brute_force() + by_the_census()


@cache
def true_proofs():
    """Of the certifier, on the graphs where it takes more than one step."""
    found = []
    for case in by_brute_force()[200::2] + by_the_census()[1::2]:
        graph = nx.Graph(case.sets)
        for connected in (False, True):
            proof = grundy.certify(graph, grundy.solve(graph, connected=connected, threads=1)).proof
            if len(proof) > 1:
                found.append((case, connected, json.loads(json.dumps(proof))))
    return found


def accepts(sets, connected, bound, proof):
    document = {"format_version": 1, "connected": connected, "upper_bound": bound, "proof": proof}
    try:
        return checker.check(sets, document).upper_bound == bound
    except checker.Refusal:
        return False


def places(value):
    """Each container within, with each of its keys."""
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield value, key
            yield from places(value[key])


def mutate(proof, size, chance):
    holder, key = chance.choice(list(places(proof)))
    value, draw = holder[key], chance.random()
    if draw < 0.1:
        holder[key] = chance.choice([None, -1, 0.5, True, "x", [], {}, [[]], 10**30])
    elif draw < 0.25:
        del holder[key]
    elif isinstance(value, int):
        holder[key] = chance.choice([value - 1, chance.randrange(size)])
    elif isinstance(value, str):
        holder[key] = chance.choice(list(checker.RULES))
    elif isinstance(value, list):
        value.append(copy.deepcopy(chance.choice([*value[:1], chance.randrange(size)])))
        chance.shuffle(value)
    else:
        holder[key] = {"rule": chance.choice(["descent", "connected"])}
