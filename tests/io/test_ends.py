"""The ends are found by the evidence of the data, and the choice is shown."""

import pickle
import random
import warnings

import networkx as nx
import pandas as pd
import pytest
from harness import edge_set, read_bytes, spelled

import grundy

EDGES = list(nx.gnm_random_graph(30, 70, seed=3).edges)


def as_csv(names, rows):
    return "".join(",".join(map(str, row)) + "\n" for row in (names, *rows))


def hidden_ends(rng):
    size = rng.randint(8, 60)
    graph = nx.gnm_random_graph(size, rng.randint(size, 3 * size), seed=rng.randrange(10**6))
    label = rng.choice([int, "p{}".format, lambda vertex: 500 + 3 * vertex])
    edges = [tuple(map(label, edge)) for edge in graph.edges]
    if rng.random() < 0.5:
        rng.shuffle(edges)
    start, step, heaviest = rng.choice([0, 1, 1000]), rng.choice([1, 7]), rng.choice([3, size, 99])
    others = [
        [start + step * row for row in range(len(edges))],
        [rng.randint(1990, 2020) for _ in edges],
        [rng.randint(1, heaviest) for _ in edges],
        [round(rng.random(), 2) for _ in edges],
    ]
    columns = [*zip(*edges, strict=True), *rng.sample(others, rng.randint(1, 4))]
    rng.shuffle(columns)
    return edges, dict(
        zip(rng.sample(["qa", "wo", "ze", "ri", "tu", "ny"], len(columns)), columns, strict=True)
    )


@pytest.mark.parametrize("as_file", [True, False])
def test_hidden_ends_are_found_or_we_warn(as_file):
    rng, found = random.Random(as_file), 0
    for _ in range(200):
        edges, table = hidden_ends(rng)
        with warnings.catch_warnings(record=True, action="always") as caught:
            if as_file:
                (graph,) = read_bytes(as_csv(table, zip(*table.values(), strict=True)))
            else:
                graph = grundy.Graph(pd.DataFrame(table))
        is_right = edge_set(graph) == set(map(frozenset, edges))
        found += is_right
        if not any("which columns" in str(warning.message) for warning in caught):
            names, first = list(table), list(next(iter(table.values())))
            assert is_right
            assert graph.reading.columns == tuple(names[:2]) or first == sorted(set(first))
    assert found > 190


@pytest.mark.parametrize("names", ["cell,neighbor,handovers", "row,col,value"])
@pytest.mark.parametrize(
    "family",
    [
        nx.cycle_graph,
        nx.ladder_graph,
        lambda n: nx.full_rary_tree(3, n + 1),
        lambda n: nx.gnm_random_graph(n, 2 * n, seed=n),
    ],
)
def test_a_third_column_in_the_range_of_the_ends_is_a_weight(names, family):
    rng = random.Random(0)
    for size in range(8, 40):
        edges = list(family(size).edges)
        rows = [(*edge, rng.randint(1, size)) for edge in edges]
        (graph,) = read_bytes(as_csv(names.split(","), rows))
        assert edge_set(graph) == set(map(frozenset, edges))


def test_an_id_need_not_rise_if_it_is_named_so():
    rows = [(f"e{37 * row % 70}", *edge) for row, edge in enumerate(EDGES)]
    assert read_bytes(as_csv(["edge_id", "near", "far"], rows))[0].reading.columns == (
        "near",
        "far",
    )


def test_the_choice_is_shown_and_can_be_asked_for():
    rows = [(10 * row, *edge) for row, edge in enumerate(EDGES)]
    (graph,) = read_bytes(as_csv(["cable", "near", "far"], rows), "grid.csv")
    assert edge_set(graph) == set(map(frozenset, EDGES))
    for reading in (graph.reading, pickle.loads(pickle.dumps(graph)).reading):
        assert (reading.format, reading.columns) == ("csv", ("near", "far"))
        assert (reading.left_out, str(reading)) == (("cable",), "near, far")
    result = grundy.solve(graph, method="greedy")
    assert grundy.Result.from_json(result.to_json()).read_as == "near, far"


@pytest.mark.parametrize(
    ("content", "format", "summary"),
    [
        ("source,target\na,b\n", "edgelist", ""),
        ("a b {'weight': 1}\n", "edgelist", ""),
        ("p edge 2 0\n", "dimacs", ""),
        ("1 2 0.5\n", "edgelist", "columns 1, 2"),
        ("country,neighbor\nFR,DE\n", "edgelist", "country, neighbor"),
        (
            "010\n101\n010\n",
            "matrix",
            "as an adjacency matrix; to group columns, use --conflicts columns",
        ),
    ],
)
def test_only_a_choice_is_shown(content, format, summary):
    (graph,) = read_bytes(content)
    assert (graph.reading.format, str(graph.reading)) == (format, summary)


@pytest.mark.parametrize("label", [int, "user{}".format])
def test_a_long_sorted_table_is_judged_by_rows_from_all_over_it(label):
    edges = [tuple(map(label, edge)) for edge in nx.barabasi_albert_graph(9000, 2, seed=1).edges]
    rows = [(row, row % 9 + 1, *edge) for row, edge in enumerate(edges)]
    (graph,) = read_bytes(as_csv(["qa", "wo", "ze", "ri"], rows))
    assert (graph.reading.columns, graph.num_edges) == (("ze", "ri"), len(edges))


def test_evidence_against_the_names_gets_a_warning():
    rows = [(f"p{u}", f"p{v}", 1990 + u % 4, 2005 + v % 3) for u, v in EDGES]
    with pytest.warns(grundy.GraphWarning, match="--columns giver,taker.*--columns from,to"):
        (graph,) = read_bytes(as_csv(["giver", "taker", "from", "to"], rows))
    assert graph.num_edges == len(EDGES)


@pytest.mark.parametrize("label", [int, "p{}".format])
def test_a_second_column_of_targets_gets_a_warning(label):
    rows = [map(label, (v, (v + 1) % 9, (v + 3) % 9)) for v in range(9)]
    with pytest.warns(grundy.GraphWarning, match="source,target2 fits too"):
        read_bytes(as_csv(["source", "target", "target2"], rows))


@pytest.mark.parametrize(
    ("names", "more"),
    [
        (["source", "target", "source_name", "target_name"], lambda u, v: (f"n{u}", f"n{v}")),
        (
            ["source", "target", "source_kind", "target_kind"],
            lambda u, v: ("ab"[u % 2], "ab"[v % 2]),
        ),
        (["source", "target", "w"], lambda u, v: (u * v % 30,)),
    ],
)
def test_other_columns_of_a_clean_table_get_no_warning(names, more):
    (graph,) = read_bytes(as_csv(names, [(*edge, *more(*edge)) for edge in EDGES]))
    assert str(graph.reading) == "source, target"


def test_the_sides_of_a_bipartite_graph_need_no_common_label():
    rows = [(f"u{u}", f"f{v}", u * v % 5 + 1) for u, v in EDGES]
    assert spelled(*read_bytes(as_csv(["viewer", "film", "stars"], rows[:2]))).count("-") == 2
    assert str(read_bytes(as_csv(["viewer", "film", "stars"], rows))[0].reading) == "viewer, film"


def test_a_log_of_contacts_may_repeat_its_edges():
    rows = [(20 * (row // 3), *EDGES[row * row % 70]) for row in range(900)]
    with pytest.warns(grundy.GraphWarning, match="read as with --columns wo,ze"):
        (graph,) = read_bytes(as_csv(["qa", "wo", "ze"], rows))
    assert graph.reading.columns == ("wo", "ze")


def test_rows_of_three_vertices_get_a_warning():
    with pytest.warns(grundy.GraphWarning, match="which columns"):
        read_bytes('[["a", "b", "c"], ["b", "c", "d"]]')
