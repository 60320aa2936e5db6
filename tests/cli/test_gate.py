"""`solve` on several files, and `--at-most` as a gate for all of them."""

import json
import shutil
import zipfile
from pathlib import Path

import networkx as nx
import pytest

import grundy


@pytest.fixture(autouse=True)
def _program():
    """Under a budget of 3, the first and the last graph pass."""
    graphs = nx.path_graph(4), nx.binomial_tree(5), nx.complete_graph(5), nx.cycle_graph(7)
    Path("all").mkdir()
    for name, graph in zip("abcd", graphs, strict=True):
        grundy.write(grundy.Graph(graph, range(len(graph))), f"all/{name}.g6")
    zipfile.main(["-c", "all.zip", *sorted(map(str, Path("all").iterdir()))])


@pytest.mark.parametrize(
    "source", ["all", "all/*.g6", "all.zip", "all.zip/*", "all/a.g6 all/[b-d].g6 all/d.g6"]
)
def test_only_the_graphs_that_fail_are_shown_with_a_total(cli, source):
    assert cli(f"solve {source} --at-most 3")[:2] == (
        1,
        "b: fails, an order needs 6 colors\n"
        "c: fails on every order, since a clique alone needs 5 colors\n"
        "At most 3 colors on every order of 4 graphs: no (2 passed, 2 failed, 0 open).\n",
    )


def test_an_open_graph_is_no_pass(cli):
    grundy.write(grundy.generate("random", 100, 0.5), "all/hard.col")
    status, out, _ = cli("solve all --at-most 40 --iterations 10")
    assert (status, out.startswith("hard: open, the worst order needs")) == (3, True)
    assert out.endswith("5 graphs: not decided (4 passed, 0 failed, 1 open).\n")


def test_a_file_that_cannot_be_read_is_no_pass(cli):
    Path("all/cut.col").write_text("p edge 4 3\ne 1 2\n")
    status, out, errors = cli("solve all --at-most 9")
    assert (status, out, "cut.col" in errors) == (2, "", True)


def test_the_json_has_each_verdict(cli):
    lines = cli("solve all --at-most 3 --json").out.splitlines()
    found = [
        (each["at_most"], each["verdict"], each.get("clique")) for each in map(json.loads, lines)
    ]
    assert found == [(3, "yes", None), (3, "no", None), (3, "no", 5), (3, "yes", None)]
    assert grundy.Result.from_json(lines[2]).verdict == "no"


def test_the_witness_is_of_a_graph_that_fails_and_has_one_color_too_many(cli):
    assert "a witness of b with" in cli("solve all --at-most 3 --witness w.col").err
    assert nx.is_isomorphic(grundy.read("w.col").to_networkx(), nx.binomial_tree(3))
    cli("solve all --at-most 3 --witness w.g6")
    assert [grundy.verify(each, each.vertices) for each in grundy.read_all("w.g6")] == [4, 4]
    assert "no graph has failed" in cli("solve all --at-most 9 --witness none.col").err
    assert not Path("none.col").exists()


def test_files_of_one_name_are_told_apart_and_none_is_overwritten(cli):
    shutil.copytree("all", "more")
    lines = cli("solve all/a.g6 more/a.g6 more/b.g6 --json").out.splitlines()
    assert [json.loads(line)["graph"]["name"] for line in lines] == ["all/a.g6", "more/a.g6", "b"]
    assert "would be overwritten" in cli("solve all more --witness more/c.g6").err


def test_a_witness_cannot_have_more_colors_than_the_order():
    with pytest.raises(grundy.GrundyError, match="number of colors"):
        grundy.witness([(1, 2)], [1, 2], num_colors=3)
