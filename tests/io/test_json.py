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
    "unknown names": {
        "people": [{"uid": v, "age": 30} for v in GRAPH],
        "calls": [{"minutes": 3, "who": u, "whom": v} for u, v in PAIRS],
    },
    "graphlib": {"nodes": [{"v": v} for v in GRAPH], "edges": [{"v": u, "w": v} for u, v in PAIRS]},
    "ends in a list": {"nodes": list(GRAPH), "edges": [{"id": 1, "ends": e} for e in PAIRS]},
    "edges by id": {"nodes": list(GRAPH), "edges": dict(zip("ab", RECORDS, strict=True))},
    "neighbors in the nodes": {"nodes": [{"id": v, "near": list(GRAPH[v])} for v in GRAPH]},
    "neighbors beside them": {"nodes": list(GRAPH), "adj": {"y": ["x", "z"]}},
    "neighbors under a key": {"directed": False, "adjacency": nx.to_dict_of_lists(GRAPH)},
    "records with neighbors": [{"id": v, "friends": list(GRAPH[v])} for v in GRAPH],
    "matrix": {"nodes": list(GRAPH), "matrix": nx.to_numpy_array(GRAPH).tolist()},
    "weights": {"nodes": list(GRAPH), "edges": [[*pair, 2] for pair in PAIRS]},
}


@pytest.mark.filterwarnings("ignore:.*fits too")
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
        json.dumps({"count": 2, "results": RECORDS}),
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
        {"nodes": ["a", "b", "c"], "edges": [{"source": ["a", "b"], "target": ["c"]}]},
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


def test_no_key_that_holds_edges_is_dropped_in_silence():
    content = json.dumps({"nodes": list(GRAPH), "edges": PAIRS, "more": [["w", "x"]]})
    with pytest.warns(grundy.GraphWarning, match="--part more"):
        (graph,) = read_bytes(content)
    assert graph.reading.left_out == ("more",)
    assert spelled(*read_bytes(content, part="more")) == "w-x y z"


def test_several_graphs_under_keys():
    data = {"small": {"edges": PAIRS[:1]}, "large": {"edges": PAIRS}}
    assert [str(graph.reading) for graph in read_bytes(json.dumps(data))] == ["small", "large"]
    assert spelled(*read_bytes(json.dumps(data), part="large")) == "x-y y-z"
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


@pytest.mark.parametrize("content", ['{"name": "x", "version": 1}', '{"nodes": [1, 2]}'])
def test_other_json_is_refused(content):
    with pytest.raises(grundy.GrundyError, match="this is JSON"):
        read_bytes(content)


def test_a_key_that_may_list_the_vertices_is_no_vertex_in_silence():
    with pytest.warns(grundy.GraphWarning, match="keys are vertices"):
        grundy.Graph({"nodes": ["a", "b"], "ties": ["a-b"]})


def test_chosen_columns_are_those_of_a_table_or_of_the_edges():
    table = {"who": ["x", "y"], "whom": ["y", "z"], "links": [(1, 2), (3, 4)]}
    document = {"nodes": list("xyz"), "edges": [{"who": u, "whom": v, "by": u} for u, v in PAIRS]}
    for data in (table, document):
        assert spelled(grundy.Graph(data, columns="who,whom")) == "x-y y-z"
