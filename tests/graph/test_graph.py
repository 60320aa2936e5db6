"""A `Graph` and its helpers, against NetworkX."""

import pickle

import networkx as nx
import pytest
from hypothesis import given
from oracles import graphs

import grundy
from grundy.graph import describe_size, graph_hash, headline, joined


def edge_set(graph):
    return set(map(frozenset, graph.edges))


@given(graphs(12))
def test_it_has_the_vertices_and_edges_of_its_source(source):
    source = nx.relabel_nodes(source, lambda vertex: ("v", -vertex))
    graph = grundy.Graph(source)
    assert graph.vertices == tuple(source)
    assert edge_set(graph) == edge_set(source)
    assert (graph.num_vertices, graph.num_edges) == (len(source), source.number_of_edges())
    assert nx.utils.edges_equal(graph.to_networkx().edges, source.edges)


def test_repeated_edges_count_once_and_a_loop_is_dropped():
    with pytest.warns(grundy.GraphWarning, match="dropped 1 loop"):
        graph = grundy.Graph([("a", "b"), ("b", "a"), ("c", "c"), ("a", "b")])
    assert (graph.vertices, graph.edges) == (("a", "b", "c"), [("a", "b")])


@given(graphs(12))
def test_joining_adds_one_edge_for_each_further_component(source):
    whole = joined(grundy.Graph(source)).to_networkx()
    added = edge_set(whole) - edge_set(source)
    assert edge_set(source) <= edge_set(whole)
    assert len(added) == max(nx.number_connected_components(source) - 1, 0)
    assert nx.number_connected_components(whole) <= 1


def test_the_hash_depends_on_the_labels_and_the_set_of_edges_alone():
    def digest(edges, vertices="abc", name="g"):
        return graph_hash(grundy.Graph(edges, vertices, name=name))

    assert digest(["ab", "bc"]) == digest(["cb", "ba"], name="other")
    others = digest(["ab", "ac"]), digest(["ab", "bd"], "abd"), digest(["ab", "bc"], "abcd")
    assert len({digest(["ab", "bc"]), *others}) == 4


def test_a_pickle_keeps_how_it_was_read():
    graph = grundy.Graph([{"day": 7, "from": "a", "to": "b"}])
    copy = pickle.loads(pickle.dumps(graph))
    assert (copy.edges, copy.reading.columns) == ([("a", "b")], ("from", "to"))


def test_sizes_in_words():
    assert describe_size(1, 1) == "1 vertex, 1 edge"
    assert headline("g", 1200, 0, "from, to") == "g: 1,200 vertices, 0 edges (from, to)"
