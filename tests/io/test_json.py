"""JSON as people have it, in files and as Python objects."""

import json

import networkx as nx
import pandas as pd
import pytest
from harness import read_bytes, spelled

import grundy

GRAPH = nx.path_graph("xyz")
GRAPH.add_node("w")
PAIRS = [["x", "y"], ["y", "z"]]
RECORDS = [{"source": u, "target": v} for u, v in PAIRS]
CYTOSCAPE = nx.cytoscape_data(GRAPH)["elements"]
WITH_VERTICES = {
    "cytoscape": nx.cytoscape_data(GRAPH),
    "cytoscape elements": CYTOSCAPE,
    "cytoscape in one list": {"elements": CYTOSCAPE["nodes"] + CYTOSCAPE["edges"]},
    "cytoscape list": CYTOSCAPE["edges"] + CYTOSCAPE["nodes"],
    "graph format 2": {"graph": {"nodes": {v: {"label": "a"} for v in GRAPH}, "edges": RECORDS}},
    "graph format 1": {"graphs": [{"nodes": [{"id": v} for v in GRAPH], "edges": RECORDS}]},
    "adjacency data": nx.adjacency_data(GRAPH),
    "multigraph adjacency": nx.adjacency_data(nx.MultiGraph(GRAPH)),
    "lists": nx.to_dict_of_lists(GRAPH),
    "dicts": nx.to_dict_of_dicts(GRAPH),
    "vertices and edges": {"vertices": list(GRAPH), "edges": PAIRS},
    "labels by id": {"nodes": dict.fromkeys(GRAPH, "a"), "edges": PAIRS},
    "letters": {"V": list(GRAPH), "E": PAIRS, "name": "path"},
    "other fields": {
        "nodes": [{"uid": v, "age": 30} for v in GRAPH],
        "links": [{"count": 3, "who": u, "whom": v} for u, v in PAIRS],
    },
    "neighbors in the nodes": {"nodes": [{"id": v, "near": list(GRAPH[v])} for v in GRAPH]},
    "neighbors beside them": {"nodes": list(GRAPH), "adj": {"y": ["x", "z"]}},
    "neighbors under a key": {"directed": False, "adjacency": nx.to_dict_of_lists(GRAPH)},
    "records with neighbors": [{"id": v, "friends": list(GRAPH[v])} for v in GRAPH],
    "matrix": {"nodes": list(GRAPH), "matrix": nx.to_numpy_array(GRAPH).tolist()},
    "weights": {"nodes": list(GRAPH), "edges": [[*pair, 2] for pair in PAIRS]},
}


@pytest.mark.parametrize("name", WITH_VERTICES)
def test_files_and_objects_give_the_same_graph(name):
    data = WITH_VERTICES[name]
    assert spelled(*read_bytes(json.dumps(data, indent=1))) == "x-y y-z w"
    assert spelled(grundy.Graph(data)) == "x-y y-z w"


@pytest.mark.parametrize(
    "content",
    [
        json.dumps(RECORDS),
        "\n".join(map(json.dumps, RECORDS)),
        json.dumps({"edges": PAIRS}),
        *(
            pd.DataFrame(RECORDS).to_json(orient=orient)
            for orient in ("columns", "index", "split", "table")
        ),
        json.dumps(pd.DataFrame(RECORDS).to_dict("list")),
    ],
)
def test_edges_alone(content):
    assert spelled(*read_bytes(content)) == "x-y y-z"


@pytest.mark.parametrize(
    "data",
    [
        {"nodes": [{"id": "1"}, {"id": "2"}, {"id": "0"}], "links": [[0, 1], [1, 2]]},
        {"nodes": [0, 1, 2], "links": [{"from": "0", "to": "1"}, {"from": 1, "to": "2"}]},
        {"0": [1], "1": [0, 2], "2": [1]},
        {"n": 3, "edges": [[0, "1"], [1, 2]]},
        nx.cytoscape_data(nx.path_graph(3)),
        [[1], [0, 2], [1]],
    ],
    ids=str,
)
def test_a_number_and_its_text_are_one_vertex(data):
    for graph in (grundy.Graph(data), *read_bytes(json.dumps(data))):
        assert (set(graph.vertices), spelled(graph)) == ({0, 1, 2}, "0-1 1-2")


def test_a_number_of_vertices_adds_the_isolated_ones():
    assert spelled(grundy.Graph({"n": 3, "edges": [(0, 1)]})) == "0-1 2"


@pytest.mark.parametrize(
    "data",
    [
        {"nodes": ["a", "b", "c"], "edges": [["a", "b", "c"]]},
        {"nodes": [1, 2, 3, 4], "edges": [[1, 2, 3], [2, 3, 4]]},
        {"edges": [[1, 2], [1, 2, 3, 4]]},
        {"edges": [{"id": 1, "members": ["a", "b", "c"]}]},
        {"graph": {"nodes": {"a": {}}, "hyperedges": [{"nodes": ["a"]}]}},
        {"incidences": [{"edge": 1, "node": 2}]},
    ],
    ids=str,
)
def test_hyperedges_are_refused_by_name(data):
    with pytest.raises(grundy.GrundyError, match="hyperedges"):
        grundy.Graph(data)
    with pytest.raises(grundy.GrundyError, match="hyperedges"):
        read_bytes(json.dumps(data))


@pytest.mark.parametrize("key", ["more", "arcs"])
def test_a_second_list_of_edges_is_refused_unless_one_is_picked(key):
    content = json.dumps({"nodes": list(GRAPH), "edges": PAIRS, key: [["w", "x"]]})
    with pytest.raises(grundy.GrundyError, match=f"both 'edges' and '{key}'.*--part edges"):
        read_bytes(content)
    assert spelled(*read_bytes(content, part="edges")) == "x-y y-z w"
    assert spelled(*read_bytes(content, part=key)) == "w-x y z"


@pytest.mark.parametrize(
    "data",
    [
        {"small": {"edges": PAIRS[:1]}, "wanted": {"edges": PAIRS}},
        {"count": 2, "wanted": RECORDS},
        {"wanted": PAIRS},
    ],
    ids=str,
)
def test_any_other_schema_needs_a_part(data):
    with pytest.raises(grundy.GrundyError, match="--part wanted"):
        read_bytes(json.dumps(data))
    assert spelled(*read_bytes(json.dumps(data), part="wanted")) == "x-y y-z"
    with pytest.raises(grundy.GrundyError, match=r"\['wanted'\]"):
        grundy.Graph(data)


def test_a_call_that_takes_one_graph_refuses_two():
    data = {"graphs": [{"edges": PAIRS[:1]}, {"edges": PAIRS}]}
    assert [graph.num_edges for graph in read_bytes(json.dumps(data))] == [1, 2]
    with pytest.raises(grundy.GrundyError, match="2 graphs"):
        grundy.Graph(data)


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        ({"nodes": ["edges"], "edges": ["nodes"]}, "edges-nodes"),
        ({"nodes": {"links": {}}, "links": {"nodes": {}}}, "links-nodes"),
        ({"a": ["edges"], "edges": []}, "a-edges"),
        ({"a": [("b", 1)], "b": [("a", 1)], "c": []}, "a-b c"),
        ({"a": {"b": {"from": 1990, "to": 1999}}, "b": {}}, "a-b"),
        ({"adj": {"b": {}}, "b": {"adj": {}}}, "adj-b"),
    ],
    ids=str,
)
def test_keys_that_are_vertices_stay_so(data, expected):
    assert spelled(grundy.Graph(data)) == expected


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('{"name": "x", "version": 1}', "not those of a graph"),
        ('{"nodes": ["a", "b"], "ties": ["a-b"]}', "not those of a graph"),
        ('{"ann": {"age": 3}, "bo": {"age": 4}}', "not those of a graph"),
        ('{"u": [1, 2], "w": [2, 3], "cost": [5, 5]}', "--columns u,w"),
        (
            '{"nodes": [{"id": "Ann"}], "links": [{"source": "Ann", "target": "ann"}]}',
            "'ann' is an",
        ),
        ('{"nodes": [{"id": 1}, {"id": 2}], "links": [[0, 1]]}', "0 is an end"),
        ('{"n": 2, "edges": [[0, 1], [1, 2]]}', "3 vertices found, 2 declared"),
        ('{"a": ["b"], "a": ["c"]}', "key 'a' twice"),
        ("[[1, 2], [2], [0]]", "this row has 2 cells"),
    ],
)
def test_json_that_may_be_another_graph_is_refused(content, cause):
    with pytest.raises(grundy.GrundyError, match=cause):
        read_bytes(content)


def test_vertices_may_be_named_like_the_columns_of_ends():
    cycle = nx.cycle_graph(["v0", "v1", "v2", "v3"])
    assert spelled(*read_bytes(json.dumps(nx.to_dict_of_dicts(cycle)))) == "v0-v1 v0-v3 v1-v2 v2-v3"


def test_chosen_columns_are_those_of_a_table_or_of_the_edges():
    table = {"who": ["x", "y"], "whom": ["y", "z"], "links": [(1, 2), (3, 4)]}
    document = {"nodes": list("xyz"), "edges": [{"who": u, "whom": v, "by": u} for u, v in PAIRS]}
    for data in (table, document):
        assert spelled(grundy.Graph(data, columns="who,whom")) == "x-y y-z"
