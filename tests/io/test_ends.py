"""Which columns hold the ends, and that no clean table is read as another graph."""

import random

import networkx as nx
import pandas as pd
import pytest
from harness import edge_set, read_bytes

import grundy

EDGES = list(nx.gnm_random_graph(30, 70, seed=3).edges)
NAMES = [f"{first}{last}" for first in "Ann Bo Cy Di Ed Flo Gus Hal".split() for last in "aeiouxyz"]
FAMILIES = [
    lambda size, seed: nx.random_labeled_tree(size, seed=seed),
    lambda size, _: nx.cycle_graph(size),
    lambda size, _: nx.star_graph(size - 1),
    lambda size, seed: nx.bipartite.gnmk_random_graph(size // 2, size - size // 2, size, seed),
    lambda size, seed: nx.gnm_random_graph(size, 2 * size, seed),
]
HEADERS = {
    "none": [None],
    "known": ["source,target", "From,To", "u,v", "from_bus,to_bus", "Node 1,Node 2"],
    "unknown": ["cell,neighbor", "who,whom", "near,far"],
}


def as_csv(names, rows):
    return "".join(",".join(map(str, row)) + "\n" for row in (names, *rows))


def clean_table(rng, kind):
    graph = rng.choice(FAMILIES)(rng.randint(6, 60), rng.randrange(10**6))
    label = rng.choice([str, lambda v: str(v + 1), lambda v: str(997 * v % 8000), "p{}".format])
    label = NAMES.__getitem__ if rng.random() < 0.2 else label
    edges = [list(map(label, edge)) for edge in graph.edges]
    if rng.random() < 0.4:
        rng.shuffle(edges)
    weight = rng.choice([None, lambda: rng.randint(1, 9), lambda: round(rng.random() + 0.1, 2)])
    rows = [[*edge, str(weight())] if weight else edge for edge in edges]
    separator = rng.choice(",;\t| ")
    if header := rng.choice(HEADERS[kind]):
        names = header.replace(" ", "_" if separator == " " else " ").split(",")
        rows.insert(0, [*names, rng.choice(["weight", "load"])] if weight else names)
    return "".join(separator.join(row) + "\n" for row in rows), set(map(frozenset, edges))


@pytest.mark.parametrize(
    ("kinds", "count", "percent_refused"), [(["none", "known"], 2000, 1), (["unknown"], 500, 20)]
)
def test_no_clean_table_is_misread_and_few_are_refused(kinds, count, percent_refused):
    rng, refused = random.Random(count), 0
    for _ in range(count):
        content, edges = clean_table(rng, rng.choice(kinds))
        try:
            (graph,) = read_bytes(content)
        except grundy.GrundyError:
            refused += 1
            continue
        assert {frozenset(map(str, edge)) for edge in graph.edges} == edges, content
        assert graph.num_vertices == len(set().union(*edges))
    assert 100 * refused <= percent_refused * count


def hidden_ends(rng):
    size = rng.randint(8, 60)
    graph = nx.gnm_random_graph(size, rng.randint(2 * size, 3 * size), seed=rng.randrange(10**6))
    label = rng.choice([int, "p{}".format, lambda vertex: 500 + 3 * vertex])
    edges = [tuple(map(label, edge)) for edge in graph.edges]
    if rng.random() < 0.5:
        rng.shuffle(edges)
    start, step, heaviest = rng.choice([0, 1, 1000]), rng.choice([1, 7]), rng.choice([3, 999])
    others = [
        [start + step * row for row in range(len(edges))],
        [rng.randint(1990, 2020) for _ in edges],
        [rng.randint(1, heaviest) for _ in edges],
        [round(rng.random(), 2) for _ in edges],
    ]
    columns = rng.sample(others, rng.randint(1, 4))
    place = rng.randint(0, len(columns))
    columns[place:place] = zip(*edges, strict=True)
    names = rng.sample(["qa", "wo", "ze", "ri", "tu", "ny"], len(columns))
    return edges, dict(zip(names, columns, strict=True))


@pytest.mark.parametrize("as_file", [True, False])
def test_ends_among_other_columns_are_found_or_refused(as_file):
    rng, found = random.Random(as_file), 0
    for _ in range(400):
        edges, table = hidden_ends(rng)
        try:
            if as_file:
                (graph,) = read_bytes(as_csv(table, zip(*table.values(), strict=True)))
            else:
                graph = grundy.Graph(pd.DataFrame(table))
        except grundy.GrundyError as error:
            assert "columns" in str(error)
        else:
            assert edge_set(graph) == set(map(frozenset, edges)), table
            found += 1
    assert found > 50


def test_the_pair_after_an_id_is_read_and_the_choice_is_shown():
    rows = [(100 + 10 * row, *edge) for row, edge in enumerate(EDGES)]
    (graph,) = read_bytes(as_csv(["cable", "near", "far"], rows), "grid.csv")
    assert edge_set(graph) == set(map(frozenset, EDGES))
    reading = graph.reading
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
        ("cell,neighbor\n7,8\n", "edgelist", "cell, neighbor"),
        ("a b c\nb\nc\n", "adjlist", "as lists of neighbors"),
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


@pytest.mark.parametrize(
    ("names", "more"),
    [
        (["source", "target", "source_name", "target_name"], lambda u, v: (f"n{u}", f"n{v}")),
        (["source", "target", "start", "end"], lambda u, v: (u + 1, v + 2)),
        (["source", "target", "w"], lambda u, v: (u * v % 30,)),
    ],
)
def test_source_and_target_need_no_further_evidence(names, more):
    (graph,) = read_bytes(as_csv(names, [(*edge, *more(*edge)) for edge in EDGES]))
    assert str(graph.reading) == "source, target"


def test_the_sides_of_a_bipartite_graph_need_no_common_label():
    rows = [(f"u{u}", f"f{v}", u * v % 5 + 1) for u, v in EDGES]
    (graph,) = read_bytes(as_csv(["viewer", "film", "stars"], rows))
    assert (str(graph.reading), graph.num_edges) == ("viewer, film", len(EDGES))


def test_a_log_of_contacts_is_not_read_by_its_times():
    rows = [(2000 + 20 * (row // 3), *EDGES[row * row % 70]) for row in range(900)]
    for content in (as_csv(["qa", "wo", "ze"], rows), as_csv(rows[0], rows[1:])):
        with pytest.raises(grundy.GrundyError, match=r"--columns (wo,ze|2,3)"):
            read_bytes(content)
