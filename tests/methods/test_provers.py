import functools

import networkx as nx
import pytest
from alone import (
    CONNECTED_PROVERS,
    ENDLESS,
    PLAIN_PROVERS,
    descent_in_tiny_cases,
    prover_alone,
    reductions_alone,
    suits,
)
from hypothesis import given, settings
from oracles import atlas, brute_force, by_independent_sets, graphs, nested_graphs

from grundy.methods.provers.block_tree import block_tree_prover
from grundy.methods.provers.packing import packing_prover as packing
from grundy.methods.provers.shared import slicing

EXACT = "peeling", "descent", "sparse_descent", "components"
CASES = [(name, False) for name in PLAIN_PROVERS.split()]
CASES += [(name, True) for name in CONNECTED_PROVERS.split()]
SYMMETRIC = [
    nx.petersen_graph(),
    nx.cycle_graph(11),
    nx.circulant_graph(12, [1, 2, 5]),
    nx.circulant_graph(13, [1, 3, 4]),
    nx.hypercube_graph(3),
    nx.icosahedral_graph(),
    nx.line_graph(nx.complete_bipartite_graph(3, 4)),
    nx.lexicographic_product(nx.cycle_graph(6), nx.complete_graph(2)),
    nx.grid_2d_graph(3, 4),
]


@functools.cache
def known(connected):
    """Every graph on up to 6 vertices, a sample on 7, and for all orders larger ones."""
    small = [(graph, brute_force(graph, connected)) for graph in atlas(6, 2) + atlas(7, 7)[::9]]
    return small if connected else small + larger()


@functools.cache
def larger():
    makers = nx.gnp_random_graph, nx.random_geometric_graph
    found = [makers[seed % 2](13, 0.25 + seed / 25, seed=seed) for seed in range(16)]
    found += [
        nx.convert_node_labels_to_integers(g) for s in SYMMETRIC for g in (s, nx.complement(s))
    ]
    return [(graph, by_independent_sets(graph)) for graph in found]


def check(name, graph, connected, value, **options):
    """Return whether the prover has lowered the bound, which starts at the number of vertices."""
    if suits(name, graph):
        found, bound = prover_alone(name, graph, connected, **options)
        assert found <= value <= bound, nx.to_graph6_bytes(graph)
        assert name not in EXACT or found == bound, nx.to_graph6_bytes(graph)
        return bound < len(graph)
    return False


@pytest.mark.parametrize(("name", "connected"), CASES)
def test_each_prover_alone_against_brute_force(name, connected):
    slices = ENDLESS.get(name, 3000)
    gains = [
        check(name, graph, connected, value, most_slices=slices)
        for graph, value in known(connected)
    ]
    assert any(gains) or name == "large_clique"  # which needs an order to start from


@pytest.mark.parametrize("name", ["peeling", "descent", "sparse_descent", "pairs", "chains"])
def test_threads_that_take_turns_leave_nothing_out(name, monkeypatch):
    monkeypatch.setattr(slicing, "SLICE_WORK", 300)
    for graph, value in larger():
        check(name, graph, False, value, most_slices=10**6, threads=3)


def test_tiny_cases_leave_nothing_out():
    for seed, (graph, value) in enumerate(larger() + known(False)[::5]):
        assert descent_in_tiny_cases(graph, seed) == value, nx.to_graph6_bytes(graph)


@pytest.mark.parametrize("name", ["peeling", "descent"])
def test_symmetry_loses_no_coloring(name, monkeypatch):
    monkeypatch.setattr("grundy.methods.provers.peeling.peeling_prover.TINY", 0)
    for graph, value in larger():
        check(name, graph, False, value)


@given(graphs(9, 7) | nested_graphs(9))
@settings(max_examples=60)
def test_connected_provers_on_larger_graphs(graph):
    value = brute_force(graph, True)
    for name in CONNECTED_PROVERS.split():
        check(name, graph, True, value)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("grundy.methods.provers.peeling.peeling_prover.TINY", 0)
        patch.setattr(slicing, "SLICE_WORK", 300)
        check("peeling", graph, True, value, most_slices=10**6, threads=2)


@pytest.mark.parametrize("largest", [24, 3])
@given(graph=nested_graphs(16))
def test_blocks_agree_with_peeling(graph, largest):
    if nx.is_connected(graph) and not nx.is_biconnected(graph):
        value = prover_alone("peeling", graph, True)[0]
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(block_tree_prover, "_LARGEST_BLOCK", largest)
            found, bound = prover_alone("blocks", graph, True)
        assert found <= value <= bound
        assert largest == 3 or found == bound


@pytest.mark.parametrize("connected", [False, True])
@given(graph=nested_graphs(9))
def test_the_reductions_alone_against_brute_force(graph, connected):
    assert reductions_alone(graph, connected) == (brute_force(graph, connected),) * 2


@pytest.mark.parametrize("connected", [False, True])
@given(graph=nested_graphs(17))
@settings(max_examples=300)
def test_the_reductions_agree_with_peeling_on_larger_graphs(graph, connected):
    if nx.is_connected(graph):
        assert reductions_alone(graph, connected) == prover_alone("peeling", graph, connected)


def test_a_packing_of_only_the_small_sets_is_a_bound(monkeypatch):
    monkeypatch.setattr(packing, "_MOST_ENTRIES", 700)
    for graph, value in larger():
        check("packing", graph, False, value, most_slices=20)


@pytest.mark.parametrize(
    ("name", "graph", "bound"),
    [
        ("matching", nx.complement(nx.complete_bipartite_graph(4, 9)), 9),
        # The smallest maximal matching of the 5-cube has at least 5 * 32 / 14 edges (Forcade).
        ("packing", nx.complement(nx.hypercube_graph(5)), 20),
        ("pairs", nx.complement(nx.kneser_graph(6, 2)), 9),
        ("chains", nx.paley_graph(29).to_undirected(), 15),
        ("hubs", nx.wheel_graph(30), 4),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_each_bound_is_of_use(name, graph, bound):
    graph = nx.convert_node_labels_to_integers(graph)
    assert prover_alone(name, graph, False, most_slices=40)[1] <= bound


def test_packing_waits_for_prices_that_take_many_slices(monkeypatch):
    for module in ("packing.relaxation", "shared.slicing"):  # a step a slice, as on a large model
        monkeypatch.setattr(f"grundy.methods.provers.{module}.SLICE_WORK", 1)
    graph = nx.convert_node_labels_to_integers(nx.complement(nx.hypercube_graph(5)))
    assert prover_alone("packing", graph, False, most_slices=255)[1] <= 22


def test_a_ring_of_cliques_has_few_first_classes():
    ring = nx.lexicographic_product(nx.cycle_graph(30), nx.complete_graph(3))
    assert prover_alone("first_class", nx.convert_node_labels_to_integers(ring), True)[1] == 8
