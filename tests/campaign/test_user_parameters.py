"""The grid of a campaign reaches users' functions and programs."""

import sys
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import grundy
from grundy.cli.entry import run

# Its own order has 2 colors, and that with the two ends first has 3.
PATH = grundy.Graph(nx.path_graph([1, 2, 3, 4]), name="path")
MODULE = """
def mine(graph, *, connected, seed, time_limit, kicks=0, population=None):
    return [1, 4, 2, 3] if kicks == 3 else [1, 2, 3, 4]
"""


def takes_any(graph, **keywords):
    return graph.vertices


def planned(methods=None, **options):
    table = grundy.bench(PATH, output="out", methods=methods, dry_run=True, **options)
    return {row["method"]: row["runs"] for row in table.rows}


def test_a_function_gets_its_keywords_and_a_program_its_placeholders(cli):
    Path("kicking.py").write_text(MODULE)
    code = "import sys; print('1 4 2 3' if sys.argv[1:] == ['3', '-n=5'] else '1 2 3 4')"
    command = f'"{sys.executable}" -S -c "{code}" {{kicks}} -n={{population}}'
    line = ["bench", "path.col", "--method", "kicking:mine", "--program", f"tabu={command}"]
    line += ["--grid", "kicks=1,3", "--population", "5", "-o", "out"]
    assert run(line) == 0
    assert {row["method"]: row["max"] for row in grundy.report("out").rows} == {
        f"{name} kicks={kicks} population=5": colors
        for name in ("kicking:mine", "tabu")
        for kicks, colors in ((1, 2), (3, 3))
    }
    assert run(line) == 0
    assert "0 made, 4 already stored" in cli("--version").err


def test_a_function_with_any_keywords_takes_the_names_that_no_method_has():
    runs = planned([takes_any, "brkga"], grid={"kicks": np.arange(3), "population": [5, 6]})
    assert (runs["takes_any"], runs["brkga"]) == (3, 2)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"methods": [takes_any, "brkga"], "grid": {"populaton": 5}}, "did you mean 'population'"),
        ({"methods": [takes_any], "grid": {"seed": [1, 2]}}, "has a parameter 'seed'"),
        ({"methods": [lambda graph: []], "grid": {"kicks": 1}}, "has a parameter 'kicks'"),
        ({"methods": [takes_any], "grid": {"kicks": [[1, 2]]}}, "a finite number or text"),
        ({"methods": [takes_any], "grid": {"kicks": float("nan")}}, "a finite number or text"),
        ({"programs": {"p": "p {kiks}"}, "grid": {"kicks": 1}}, "did you mean 'kicks'"),
    ],
)
def test_a_parameter_that_cannot_be_passed_is_refused(options, cause):
    with pytest.raises(grundy.GrundyError, match=cause):
        planned(**options)


def test_the_grid_of_a_campaign_file_reaches_a_program():
    Path("plan.toml").write_text("[grid]\ntabu-length = [5, 7]\n")
    assert planned(config="plan.toml", programs={"p": "p {tabu-length}"})["p"] == 2
