import dataclasses
import re
import shlex
import zipfile
from pathlib import Path

import networkx as nx
import pytest

import grundy
from grundy.cli.entry import app, run
from grundy.cli.printing import ARGUMENTS, describe
from grundy.methods.provers import PROVERS


@pytest.fixture(autouse=True)
def _archive():
    with zipfile.ZipFile("all.zip", "w") as archive:
        archive.writestr("small/path.g6", "Ch\n")
        archive.writestr("small/order.txt", "0 3 1 2\n")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("census --connected a.g6", "census has no option '--connected'"),
        ("solve --conected a.g6", "did you mean '--connected'?"),
        ("verify --quick a.g6 b.json", "verify has no option '--quick'"),
        ("solve G?zTf_", "echo 'G?zTf_' | grundy"),
        ("solve graph", "graph: no such file or directory\n"),
        ("bounds all.zip/small", "is a folder in the archive"),
        ("solve all.zip/path.g6", "no such file in the archive"),
        ("convert all.zip/small/path.g6 all.zip --to dimacs", "would be overwritten"),
    ],
)
def test_the_real_cause_is_named(line, cause, capsys):
    assert run(line.split()) == 2
    assert cause in capsys.readouterr().err


@pytest.mark.parametrize(
    ("line", "shown"),
    [
        ("solve all.zip/small/path.g6", "path: 4 vertices"),
        ("census all.zip/small/path.g6 --each", "Ch 4 3 2"),
        ("verify all.zip/small/path.g6 all.zip/small/order.txt", "valid order with 3"),
    ],
)
def test_a_path_may_go_on_inside_an_archive(line, shown, capsys):
    assert run(line.split()) == 0
    assert shown in capsys.readouterr().out


def test_the_least_degree_agrees_with_networkx():
    graphs = [*nx.graph_atlas_g()[1:200], nx.cycle_graph(20)]
    codes = [nx.to_graph6_bytes(graph, header=False).decode().strip() for graph in graphs]
    Path("all.g6").write_text("\n".join(codes))
    expected = [c for c, g in zip(codes, graphs, strict=True) if min(d for _, d in g.degree) == 2]
    assert list(grundy.census_where("all.g6", "min_degree == 2")) == expected


def test_a_cheap_next_step_is_not_called_hopeless():
    result = grundy.solve(grundy.generate("random", 80, 0.5), time_limit=0)
    text = describe(dataclasses.replace(result, next_bound_hours=1e-5), is_saved=False)
    assert "stay loose" not in text


@pytest.mark.parametrize("method", ["auto", "exact"])
def test_the_advice_sends_nobody_to_the_other_method(cli, method):
    grundy.write(grundy.generate("random", 80, 0.5), "g.col")
    line = f"solve g.col --method {method} --time-limit 0"
    shown = cli(line).out
    assert ("Try a longer --time-limit;" in shown, "--method" in shown) == (True, False)
    assert "Try more --iterations" in cli(f"solve g.col --method {method} --iterations 5").out
    assert "Run the same command again" in cli(f"{line} --checkpoint state").out


@pytest.mark.parametrize("command", ["", *(name for name in app if not name.startswith("-"))])
def test_each_help_has_an_example_that_parses(cli, command):
    examples = re.findall(rf"^ +grundy ({command}.*)$", cli(f"{command} --help").out, re.MULTILINE)
    assert examples
    for example in examples:
        app.parse_args(shlex.split(example), print_error=False, exit_on_error=False)


def test_each_argument_for_a_bound_is_explained(cli):
    quick = grundy.upper_bounds(nx.path_graph(4), connected=True)
    assert {*quick, *(prover.name for prover in PROVERS)} <= ARGUMENTS.keys()
    assert "by: bipartite (a bipartite graph gets two" in cli("solve path.col --connected").out
