"""Lines of 17 to 64 vertices, which stay in compiled code unless they are hard."""

from pathlib import Path

import networkx as nx
import pytest

import grundy
from grundy.censuses import pipeline, values

SIZES = 1, 17, 32, 33, 34, 62, 63, 64


def saved(graphs, write=nx.to_graph6_bytes):
    Path("graphs.g6").write_bytes(b"".join(write(graph, header=False) for graph in graphs))
    return "graphs.g6"


def code_of(graph):
    return nx.to_graph6_bytes(graph, header=False).decode().strip()


@pytest.fixture
def no_solver(monkeypatch):
    monkeypatch.setattr(pipeline, "answer_graph", None)


@pytest.mark.parametrize("write", [nx.to_graph6_bytes, nx.to_sparse6_bytes])
def test_codes_and_classical_numbers_agree_with_networkx(write, no_solver):
    graphs = [nx.gnp_random_graph(size, 0.5, seed=size) for size in SIZES]
    path = saved(graphs, write)
    for graph in graphs:
        degrees = [degree for _, degree in graph.degree]
        where = [
            f"edges = {graph.size()} and clique = {nx.max_weight_clique(graph, None)[1]}",
            f"min_degree = {min(degrees)} and max_degree = {max(degrees)}",
        ]
        assert list(grundy.census_where(path, where)) == [code_of(graph)]


def test_each_number_of_graphs_that_fill_the_word(no_solver):
    graphs = [nx.complete_graph(64), nx.turan_graph(63, 3), nx.star_graph(63)]
    entries = grundy.census_each(saved(graphs), show="edges,chromatic,complement")
    assert [(*entry[:4], *entry.shown.values()) for entry in entries] == [
        (code_of(graphs[0]), 64, 64, 64, 2016, 64, 1),
        (code_of(graphs[1]), 63, 3, 3, 1323, 3, 21),
        (code_of(graphs[2]), 64, 2, 2, 63, 2, 63),
    ]


def test_an_induced_subgraph_on_the_last_vertices(no_solver):
    graph = nx.empty_graph(64)
    nx.add_cycle(graph, range(59, 64))
    path = saved([graph, nx.cycle_graph(64)])
    assert list(grundy.census_where(path, "has(C5) and chromatic = 3")) == [code_of(graph)]


def test_only_the_numbers_that_are_asked_for_are_computed(no_solver, monkeypatch):
    monkeypatch.setattr(values, "fill_plain", None)
    graph = nx.bipartite.random_graph(32, 32, 0.5, seed=1)
    assert list(grundy.census_where(saved([graph]), "connected = 2")) == [code_of(graph)]


@pytest.mark.parametrize("where", [(), "connected < plain", "not complement > 12"])
def test_hard_graphs_go_on_to_the_solver_and_keep_their_place(where, monkeypatch):
    path = saved(nx.gnp_random_graph(17 + seed % 3, 0.2, seed=seed) for seed in range(40))
    expected = list(grundy.census_each(path, where=where))
    monkeypatch.setattr(values, "_MOST_WORK", 4000)
    assert list(grundy.census_each(path, where=where)) == expected != []


def test_a_clique_that_takes_too_many_steps_is_not_guessed():
    graph = nx.complement(nx.disjoint_union_all([nx.complete_graph(3)] * 21))
    assert list(grundy.census_where(saved([graph]), "clique = 21")) == [code_of(graph)]
