"""The condition has(H), against NetworkX and published counts."""

import networkx as nx
import pytest
from graph6_lines import code, saved
from hypothesis import given, settings
from networkx.algorithms.isomorphism import GraphMatcher
from oracles import atlas, graphs

import grundy
from grundy.censuses.patterns import neighbor_sets, pattern_of, placements

UP_TO_SIX = atlas(6, 0)


def has(graph, subgraph):
    return GraphMatcher(graph, subgraph).subgraph_is_isomorphic()


@pytest.mark.parametrize(
    ("name", "subgraph"),
    [
        ("P4", nx.path_graph(4)),
        (" c₅ ", nx.cycle_graph(5)),
        ("K1", nx.empty_graph(1)),
        ("K_3", nx.complete_graph(3)),
        ("K_{2,3}", nx.complete_bipartite_graph(2, 3)),
        ("2K2", nx.Graph([(0, 1), (2, 3)])),
        ("3K1", nx.empty_graph(3)),
        ("Claw", nx.star_graph(3)),
        ("'paw'", nx.lollipop_graph(3, 1)),
        ("diamond", nx.diamond_graph()),
        ("bull", nx.bull_graph()),
        (f"“{code(nx.house_graph())}”", nx.house_graph()),
        ("'C\\'", nx.from_graph6_bytes(b"C\\")),
    ],
)
def test_a_name_stands_for_its_graph(name, subgraph):
    found = grundy.census_where(saved(UP_TO_SIX), f"has({name})")
    assert list(found) == [code(graph) for graph in UP_TO_SIX if has(graph, subgraph)]


@settings(max_examples=150)
@given(graphs(11), graphs(6).filter(len))
def test_the_kernel_and_the_search_on_sets_agree_with_networkx(graph, subgraph):
    quoted = f'"{code(subgraph)}"'
    embeddings, automorphisms = (
        sum(1 for _ in GraphMatcher(each, subgraph).subgraph_isomorphisms_iter())
        for each in (graph.subgraph(range(8)), subgraph)
    )
    rows = neighbor_sets(grundy.Graph(graph.subgraph(range(8))))
    assert sum(placements(rows, pattern_of(quoted), [])) == embeddings // automorphisms
    for source in (saved([graph]), [graph]):
        assert any(grundy.census_where(source, f"has({quoted})")) == has(graph, subgraph)


def test_the_cographs_and_split_graphs_on_six_vertices_are_counted():
    path = saved(graph for graph in UP_TO_SIX if len(graph) == 6)
    cographs = grundy.census(path, where="not has(P4)").counts
    split = grundy.census(path, where="not (has(C4) or has(C5) or has(2K2))").counts
    assert (sum(cographs.values()), sum(split.values())) == (66, 56)  # OEIS A000084 and A048194
    assert not any(grundy.census_where(path, "not has(P4) and plain > clique"))


def test_a_large_graph_is_searched_within_the_time_limit():
    grid = nx.grid_2d_graph(9, 9)
    assert any(grundy.census_where([grid], "has(C4) and has(C12) and not has(C6) and not has(K3)"))
    with pytest.warns(UserWarning, match=r"not decided within the time limit \(has\(C5\) 0\.\.1\)"):
        assert not any(grundy.census_where([grid], "not has(C5)", time_limit=0))


def test_a_large_pattern_with_many_symmetries_is_prepared():
    nearly_complete = nx.complete_graph(16)
    nearly_complete.remove_edge(3, 9)
    path = saved([nx.complete_graph(16), nearly_complete])
    assert list(grundy.census_where(path, f"has('{code(nearly_complete)}')")) == [
        code(nearly_complete)
    ]


@pytest.mark.parametrize(
    ("condition", "cause"),
    [
        ("has(Cn)", "does not know the graph 'Cn': has takes P4"),
        ("has()", "does not know the graph ''"),
        ("has(P2,3)", "does not know the graph"),
        ("has('C')", "'C', which is not graph6"),
        ("has(C2)", "a cycle with fewer than 3 vertices"),
        ("has(K17)", "17 vertices"),
        ("has(0K2)", "0 vertices"),
        ("has('?')", "0 vertices"),
        ("has C4", "as in has(C4)"),
        ("has(C4", "as in has(C4)"),
        ("has(C4) has(C5)", 'needs "and", "or" or "not" before has'),
        ("has(C4) + 1 > 0", "where a number must stand"),
    ],
)
def test_a_bad_graph_is_refused(condition, cause):
    with pytest.raises(grundy.GrundyError) as raised:
        grundy.census([], where=condition)
    assert cause in str(raised.value)
