"""The search for the best order, and the forms in which users get it."""

import itertools
import json
import signal
from pathlib import Path

import networkx as nx
import numpy as np
import openpyxl
import pytest
import scipy.sparse as sparse
from harness import adjacency
from oracles import num_colors

import grundy
from grundy.assessment import fewest
from grundy.cli.entry import run
from grundy.methods.usual_orders import smallest_last

ODD = ["=1+1", "b c", "007", "é", "NA"]


def chromatic_number(graph):
    """By the least number of maximal independent sets that cover the graph."""
    sets = list(map(set, nx.find_cliques(nx.complement(graph))))
    for count in range(1, len(graph)):
        if any(
            len(set().union(*some)) == len(graph) for some in itertools.combinations(sets, count)
        ):
            return count
    return len(graph)


def planted(seed):
    """Five classes of 30 vertices and a clique through them, so that χ = 5."""
    graph = nx.planted_partition_graph(5, 30, 0, 0.15, seed=seed)
    graph.add_edges_from(itertools.combinations(range(0, 150, 30), 2))
    places = np.random.default_rng(seed).permutation(150).tolist()
    return nx.Graph(sorted((places[u], places[v]) for u, v in graph.edges))


@pytest.mark.parametrize("seed", range(25))
def test_small_graphs_reach_their_chromatic_number(seed):
    graph = nx.gnp_random_graph(12, 0.3 + seed / 80, seed=seed)
    found = grundy.assess(graph, only="best")
    assert found.orders["search"] == num_colors(graph, found.best.order) == chromatic_number(graph)
    assert found.is_fewest == (found.clique == found.best.num_colors) == found.best.optimal


@pytest.mark.parametrize("threads", [1, 3])
def test_a_planted_coloring_is_found_where_the_usual_orders_fail(threads):
    graph = planted(threads)
    found = grundy.assess(graph, only="best", time_limit=20, threads=threads)
    assert (found.best.method, found.best.stop_reason, found.is_fewest) == (
        "search",
        "optimal",
        True,
    )
    assert found.orders["dsatur"] > grundy.verify(graph, found.best) == 5
    assert repr(found.best).endswith("order with 5 colors, the fewest possible>")
    assert "best order found 5 the fewest possible" in " ".join(str(found).split())
    assert json.loads(found.to_json())["is_fewest"] is True


def test_a_larger_clique_than_the_greedy_one_is_found():
    graph = nx.gnp_random_graph(125, 0.5, seed=2)
    greedy = grundy.assess(graph, method="greedy").clique
    found = grundy.assess(graph, only="best", iterations=10**6)
    assert greedy < found.clique <= nx.max_weight_clique(graph, None)[1]
    assert all(graph.has_edge(*pair) for pair in itertools.combinations(found.clique_vertices, 2))


@pytest.mark.parametrize("seed", range(4))
def test_the_cores_lead_the_smallest_last_order(seed):
    graph = nx.powerlaw_cluster_graph(60, 3, 0.5, seed=seed)
    graph.remove_edges_from(list(graph.edges)[::3])
    by_degree = smallest_last(adjacency(graph))
    for degree in range(6):
        core = by_degree.order[: by_degree.core_size(degree)]
        assert set(core.tolist()) == set(nx.k_core(graph, degree))


@pytest.mark.parametrize("conflicts", ["columns", "rows"])
def test_the_groups_recover_the_matrix(conflicts):
    matrix = sparse.random_array((60, 80), density=0.08, rng=1, format="csr")
    found = grundy.assess(matrix, conflicts=conflicts, only="best", iterations=20_000)
    dense = matrix.toarray() if conflicts == "columns" else matrix.toarray().T
    assert sorted(set(found.groups)) == list(range(found.best.num_colors))
    sums = dense @ np.eye(found.best.num_colors)[found.groups]
    assert np.array_equal(np.where(dense != 0, sums[:, found.groups], 0), dense)


def test_an_iteration_limit_repeats_the_best_order():
    one, other = (grundy.assess(planted(0), iterations=3000).best for _ in range(2))
    assert (one.order, one.iterations) == (other.order, other.iterations)


def test_only_one_end_is_searched_for():
    graph = planted(0)
    best, worst = (grundy.assess(graph, only=end, iterations=10**5) for end in ("best", "worst"))
    assert (best.worst.iterations, worst.best.iterations) == (0, 0)
    assert best.best.num_colors < worst.best.num_colors
    assert best.num_colors < worst.num_colors
    with pytest.raises(grundy.GrundyError, match="choose from best, worst"):
        grundy.assess(graph, only="both")


def test_ctrl_c_keeps_the_best_order_and_skips_the_other_search(monkeypatch):
    def interrupting(*arguments):
        signal.raise_signal(signal.SIGINT)
        monkeypatch.undo()
        return fewest.recolor(*arguments)

    monkeypatch.setattr(fewest, "recolor", interrupting)
    graph = nx.gnp_random_graph(200, 0.5, seed=1)
    found = grundy.assess(graph, time_limit=30, threads=1)
    assert found.best.stop_reason == found.worst.stop_reason == "interrupted"
    assert grundy.verify(graph, found.best) <= found.orders["dsatur"]


def test_the_best_order_survives_json_and_a_false_claim_does_not():
    best = grundy.assess(nx.cycle_graph(5)).best
    assert (best.num_colors, best.upper_bound, best.optimal) == (3, 3, False)
    assert grundy.Result.from_json(best.to_json()) == best
    grundy.write(nx.cycle_graph(5), "c.g6")
    for change in ({"optimal": True}, {"lower_bound": 4}):
        Path("b.json").write_text(json.dumps(json.loads(best.to_json()) | change))
        assert run(["verify", "c.g6", "b.json"]) == 1


def test_the_columns_of_a_table_can_be_named():
    table = {"student": ["Ann", "Ann", "Bo", "Bo"], "exam": ["Art", "Law", "Law", "Math"]}
    found = grundy.assess(table, conflicts="columns", columns=("student", "exam"))
    assert found.groups.tolist() == [0, 1, 0]


@pytest.mark.parametrize("name", ["b.csv", "b.tsv", "b.xlsx", "b.csv.gz"])
def test_a_saved_table_reads_back_and_can_be_saved_again(cli, name):
    grundy.write(list(zip(ODD, ODD[1:] + ODD[:1], strict=True)), "odd.graphml")
    assert [cli(f"assess odd.graphml --best {name}").status for _ in range(2)] == [0, 0]
    assert json.loads(cli(f"assess odd.graphml --order {name} --json").out)["orders"]["yours"] == 3


def test_a_table_has_the_vertices_in_the_order_of_the_input(cli):
    assert cli("assess path.col --best b.csv").status == 0
    assert Path("b.csv").read_text() == "vertex,color\n1,1\n2,2\n3,1\n4,2\n"


def test_labels_stay_text_in_a_workbook(cli):
    grundy.write(list(itertools.pairwise(ODD)), "odd.graphml")
    cli("assess odd.graphml --best b.xlsx")
    cells = [row[0] for row in openpyxl.load_workbook("b.xlsx").active.iter_rows(min_row=2)]
    assert [(cell.value, cell.data_type) for cell in cells] == [(label, "s") for label in ODD]


@pytest.mark.parametrize(("name", "cause"), [("mine.xlsx", "would be lost"), ("b.ods", "saved as")])
def test_a_file_that_must_not_be_written_is_refused(cli, name, cause):
    book = openpyxl.Workbook()
    book.active.append(["budget", 12])
    book.save("mine.xlsx")
    answer = cli(f"assess path.col --best {name}")
    assert (answer.status, answer.out, cause in answer.err) == (2, "", True)
