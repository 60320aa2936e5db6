import itertools
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from harness import adjacency
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import brute_force, graphs, is_connected_order, num_colors

import grundy
from grundy.cli.entry import run
from grundy.core.minimal import minimal_order


def random_order(graph, random, connected):
    order, left, reached = [], set(graph), set()
    while left:
        order.append(random.choice(sorted(reached & left or left)))
        left.remove(order[-1])
        reached |= set(graph[order[-1]]) if connected else set()
    return order


@pytest.mark.parametrize("connected", [False, True])
@given(graph=graphs(40, 0), random=st.randoms())
def test_no_vertex_can_be_left_out_of_a_witness(graph, random, connected):
    def forces(order):
        part = graph.subgraph(order)
        hangs_together = not order or (nx.is_connected(part) and is_connected_order(part, order))
        return num_colors(part, order) >= colors and (hangs_together or not connected)

    order = random_order(graph, random, connected)
    colors, witness = num_colors(graph, order), grundy.witness(graph, order, connected=connected)
    kept = list(witness.vertices)
    assert kept == [vertex for vertex in order if vertex in kept]
    assert set(map(frozenset, witness.edges)) == set(map(frozenset, graph.subgraph(kept).edges))
    assert forces(kept)
    assert not any(forces([other for other in kept if other != vertex]) for vertex in kept)


def test_the_witness_of_a_tree_is_the_binomial_tree():
    tree = nx.balanced_tree(4, 4)
    witness = grundy.witness(tree, result := grundy.solve(tree))
    assert nx.is_isomorphic(witness.to_networkx(), nx.binomial_tree(result.num_colors - 1))


@pytest.mark.parametrize("name", ["w.col", "w.graphml", "w.g6"])
def test_a_witness_file_replays_in_its_own_order(name):
    grundy.write(nx.petersen_graph(), "p.g6")
    assert run(["solve", "p.g6", "--connected", "--witness", name]) == 0
    witness = grundy.read(name)
    assert grundy.verify(witness, witness.vertices, connected=True) == 4


@pytest.mark.parametrize("name", ["w.unknown", "p.g6", "no/w.col", "no/w.tex"])
def test_a_bad_path_for_the_witness_is_refused_first(name, capfd):
    Path("p.g6").write_text("Ch\n")
    assert run(["solve", "p.g6", "--witness", name]) == 2
    assert (capfd.readouterr().out, Path("p.g6").read_text()) == ("", "Ch\n")


@pytest.mark.parametrize(("wanted", "answer"), [(22, "yes"), (38, "no")])
def test_at_least_ends_the_run_and_says_which(wanted, answer, capfd):
    grundy.write(graph := nx.gnp_random_graph(80, 0.4, seed=1), "g.col")
    result = grundy.solve(graph, at_least=wanted, time_limit=200)
    assert result.stop_reason == "decided"
    assert result.num_colors >= wanted if answer == "yes" else result.upper_bound < wanted
    assert run(["solve", "g.col", f"--at-least={wanted}", "--time-limit=200"]) == 0
    assert f"At least {wanted} colors: {answer}," in capfd.readouterr().out
    assert run(["solve", "g.col", "--at-least=30", "--time-limit=0"]) == 0
    assert "not decided" in capfd.readouterr().out


@pytest.mark.parametrize("connected", [False, True])
@given(graph=graphs(8, 0), random=st.randoms())
@settings(max_examples=40)
def test_with_time_no_vertex_can_go_under_any_order(graph, random, connected):
    order = random_order(graph, random, connected)
    witness = grundy.witness(graph, order, connected=connected, time_limit=None, threads=1)
    kept = list(witness.vertices)
    assert witness.is_minimal
    assert grundy.verify(graph.subgraph(kept), kept, connected=connected) == witness.num_colors
    assert witness.num_colors == num_colors(graph, order)
    for vertex in kept:
        rest = nx.convert_node_labels_to_integers(graph.subgraph(set(kept) - {vertex}))
        assert brute_force(rest, connected) < witness.num_colors


def test_another_order_lets_more_vertices_go():
    graph = nx.les_miserables_graph()
    order = grundy.solve(graph, iterations=3000, threads=1).order
    quick, shrunk = (grundy.witness(graph, order, time_limit=limit) for limit in (0, None))
    assert (quick.is_minimal, shrunk.is_minimal) == (False, True)
    assert shrunk.num_vertices < quick.num_vertices
    assert num_colors(graph.subgraph(shrunk.vertices), shrunk.vertices) == quick.num_colors


@pytest.mark.parametrize(("limit", "verdict"), [("0", "not proved"), ("60", "; proved minimal")])
def test_the_command_says_whether_a_witness_is_minimal(limit, verdict, capfd):
    Path("p.g6").write_text("Ch\n")
    assert run(["solve", "p.g6", "--witness", "w.col", "--witness-limit", limit]) == 0
    assert verdict in capfd.readouterr().err


@pytest.mark.parametrize("connected", [False, True])
@pytest.mark.parametrize("calls", [0, 2, 10**9])
def test_thinning_keeps_the_colors_wherever_it_is_stopped(calls, connected):
    graph = nx.barabasi_albert_graph(3000, 8, seed=1)
    result = grundy.solve(graph, connected=connected, method="search", iterations=300, threads=1)
    asked = itertools.count()
    order = np.array(result.order, np.uint32)
    kept = minimal_order(adjacency(graph), order, connected, lambda: next(asked) >= calls).tolist()
    assert next(asked) <= calls + 2
    assert num_colors(graph.subgraph(kept), kept) >= result.num_colors
    assert is_connected_order(graph.subgraph(kept), kept) or not connected
