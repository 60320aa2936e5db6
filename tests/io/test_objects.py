import io
import subprocess
import sys

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import rustworkx
import scipy.io
import scipy.sparse
from harness import spelled

import grundy
from grundy.graph.reading import as_graph

PATH = nx.path_graph("xyz")
EDGES = {"source": ["x", "y"], "target": ["y", "z"]}


def with_a_gap():
    graph = rustworkx.PyGraph()
    graph.add_nodes_from("wxyz")
    graph.add_edges_from_no_data([(1, 2), (2, 3)])
    graph.remove_node(0)
    return graph


PATHS = {
    "networkx": PATH,
    "edge view": PATH.edges,
    "edge data": PATH.edges.data("weight"),
    "multigraph edges": nx.MultiGraph(PATH).edges,
    "keys and data": nx.MultiDiGraph(PATH).edges(keys=True, data=True),
    "listed keys and data": list(nx.MultiGraph(PATH).edges(keys=True, data=True)),
    "adjacency view": PATH.adj,
    "node-link": nx.node_link_data(PATH, edges="edges"),
    "igraph": igraph.Graph.TupleList(PATH.edges),
    "rustworkx": with_a_gap(),
    "ours": grundy.Graph(PATH.edges),
    "frame": pd.DataFrame(EDGES),
    "frame with other names": pd.DataFrame({"who": ["x", "y"], "whom": ["y", "z"]}, index=[7, 3]),
    "frame, weight first": pd.DataFrame({"weight": [1.5, 2], **EDGES}),
    "frame, ends in the index": pd.DataFrame({"weight": [1, 2], **EDGES}).set_index(
        ["source", "target"]
    ),
    "adjacency frame": nx.to_pandas_adjacency(PATH)[["z", "x", "y"]],
    "adjacency as a mapping": nx.to_pandas_adjacency(PATH).to_dict(),
    "records": pd.DataFrame(EDGES).to_dict("records"),
    "named tuples": list(pd.DataFrame(EDGES).itertuples()),
    "record array": pd.DataFrame(EDGES).to_records(index=False),
    "series of edges": pd.Series(list(PATH.edges)),
    "series of neighbors": pd.Series(nx.to_dict_of_lists(PATH)),
    "weights by edge": {("x", "y"): 1, ("y", "z"): 2},
    "weighted neighbors": {"x": [("y", 5)], "y": [("z", 1)]},
}


@pytest.mark.parametrize("make", [as_graph, grundy.Graph])
@pytest.mark.parametrize("name", PATHS)
def test_objects_keep_their_labels(name, make):
    assert spelled(make(PATHS[name])) == "x-y y-z"


@pytest.mark.parametrize(
    ("graph", "expected"),
    [
        (nx.path_graph(["UK", "NA"]), "NA-UK"),
        (nx.grid_2d_graph(1, 2), "(0, 0)-(0, 1)"),
        (igraph.Graph(3, [(0, 2)]), "0-2 1"),
        (rustworkx.generators.star_graph(3), "0-1 0-2"),
        (pd.DataFrame({"source": [4, 5, 6], "target": [5, 6, 7], "w": [1, 1, 1]}), "4-5 5-6 6-7"),
        (pd.DataFrame({"source": [1, 0], "target": [2, 1]}), "0-1 1-2"),
        (pd.DataFrame({"a": ["NA", 1], "b": ["1", "NA"]}), "1-NA 1-NA"),
        (pd.DataFrame(np.eye(3, k=1)), "0-1 1-2"),
        (np.array([[5, 6, 7, 8, 9], [6, 7, 8, 9, 5]]), "5-6 5-9 6-7 7-8 8-9"),
        (np.array([[0, 1], [1, 2]]), "0-1 1-2"),
        (np.zeros((2, 2)), "0 1"),
        ({"source": [1, 2], "target": [2, 3]}, "1-2 2-3"),
        (pd.DataFrame({"source": [0.5, -1], "target": [2**70, 0.5]}), f"-1-0.5 0.5-{2**70}"),
        (np.array([[0, 1, 0.5], [1, 2, 0.5], [2, 3, 1], [3, 4, 2]]), "0-1 1-2 2-3 3-4"),
        ([[0, 4, 0], [4, 0, 6], [0, 6, 0]], "0-1 1-2"),
        ([(0, 1, 5), (1, 2, 5), (2, 3, 5)], "0-1 1-2 2-3"),
    ],
    ids=lambda value: value if isinstance(value, str) else type(value).__name__,
)
def test_solve_and_graph_read_alike(graph, expected):
    assert spelled(as_graph(graph)) == spelled(grundy.Graph(graph)) == expected


def test_the_edges_of_the_petersen_graph_need_four_colors():
    assert grundy.grundy_number(nx.petersen_graph().edges) == 4


def test_a_large_adjacency_frame_is_aligned_by_its_labels():
    graph = nx.relabel_nodes(nx.cycle_graph(300), "v{}".format)
    frame = nx.to_pandas_adjacency(graph).sort_index(axis=1)
    assert nx.utils.edges_equal(grundy.Graph(frame).edges, graph.edges)


@pytest.mark.parametrize(
    "graph",
    [
        pd.DataFrame({"a": [1, 3, 4], "b": [2, np.nan, np.nan]}),
        pd.DataFrame({"a": [1, 3, 4], "b": pd.array([2, None, None], "Int64")}),
        [(1, 2), (3, None), (float("nan"), 4)],
        pd.DataFrame({"source": [1, 3, 4], "target": [2, None, None], "tags": [[], [], []]}),
    ],
    ids=["NaN", "NA", "None", "beside data"],
)
def test_a_missing_end_is_no_vertex(graph):
    with pytest.warns(grundy.GraphWarning, match="no edge for 2"):
        assert spelled(as_graph(graph)) == "1-2 3 4"


@pytest.mark.filterwarnings("ignore:.*loop")
@pytest.mark.parametrize(
    ("graph", "options", "settled"),
    [
        (np.array([[1, 2, 9], [2, 3, 9], [3, 4, 9]]), {"format": "edgelist"}, "1-2 2-3 3-4"),
        ({"who": [1, 2], "whom": [2, 3]}, {"columns": "who,whom"}, "1-2 2-3"),
        ({"Ann": "Bo"}, {"format": "adjlist"}, "Ann-Bo"),
        ([("source", "target"), ("x", "y")], {"header": True}, "x-y"),
        (np.array([[5, 6, 7, 8], [6, 7, 8, 5]]), {"format": "edge-rows"}, "5-6 5-8 6-7 7-8"),
        (
            pd.DataFrame([[1, 1, 2], [2, 2, 3], [3, 3, 1], [4, 1, 4]]),
            {"columns": "1,2"},
            "1-2 1-3 1-4 2-3",
        ),
        ([("x", "is", "y"), ("y", "has", "z"), ("y", "is", "x")], {"columns": "1,3"}, "x-y y-z"),
        ([[0, 4, 5], [1, 0, 6], [2, 3, 0]], {"format": "matrix"}, "0-1 0-2 1-2"),
    ],
)
def test_a_doubt_names_the_argument_that_settles_it(graph, options, settled):
    ((name, value),) = options.items()
    with pytest.raises(grundy.GrundyError, match=f"{name}={value!r}"):
        as_graph(graph)
    assert spelled(grundy.Graph(graph, **options)) == settled


@pytest.mark.parametrize(
    ("graph", "message"),
    [
        (PATH.nodes, "holds no edges"),
        (dict(PATH.edges), "not those of a graph"),
        (PATH.degree, "holds no edges"),
        (io.StringIO("a\nb\n"), "holds no edges"),
        ([{1, 2, 3}], "not a pair"),
        (pd.DataFrame({"id": [1, 2], "label": ["x", "y"]}), "no two columns"),
        (pd.DataFrame({"a": [[1], [2]], "b": [2, 3]}), "cannot be a vertex"),
        (np.eye(2, 5), "conflicts=.columns"),
    ],
    ids=lambda value: type(value).__name__,
)
def test_what_is_no_graph_is_refused(graph, message):
    with pytest.raises(grundy.GrundyError, match=message):
        as_graph(graph)


def test_a_row_without_any_end_is_named():
    with pytest.warns(grundy.GraphWarning, match="no edge for 1 row"):
        assert spelled(as_graph(pd.DataFrame({"a": ["x", None], "b": ["y", None]}))) == "x-y"


@pytest.mark.parametrize("matrix", [np.eye(3), scipy.sparse.eye(3)])
def test_the_dictionary_of_loadmat_names_its_matrix(matrix):
    scipy.io.savemat("a.mat", {"A": matrix})
    with pytest.raises(grundy.GrundyError, match=r"its \['A'\]"):
        grundy.solve(scipy.io.loadmat("a.mat"))


def test_a_lazy_frame_is_collected():
    polars = pytest.importorskip("polars")
    assert spelled(as_graph(polars.LazyFrame(EDGES))) == "x-y y-z"


def test_listed_vertices_come_first():
    graph = grundy.Graph(PATH, ["z", "w"])
    assert (graph.vertices, spelled(graph)) == (("z", "w", "x", "y"), "x-y y-z w")


def test_reading_imports_no_library_of_graphs_or_tables():
    code = (
        "import sys, grundy; open('g.csv', 'w').write('1,2'); grundy.read('g.csv');"
        "grundy.Graph([(1, 2)]); print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"pandas", "igraph", "rustworkx", "networkx", "openpyxl"} & set(loaded)
