"""A result that was made for another graph is refused, wherever a result is taken."""

from pathlib import Path

import networkx as nx
import pytest

import grundy

PATH = nx.path_graph(range(1, 5))
OTHERS = nx.complete_graph(range(1, 5)), nx.star_graph(range(1, 5))  # the star has as many edges


@pytest.mark.parametrize("other", OTHERS)
@pytest.mark.parametrize(
    "call",
    [
        grundy.witness,
        grundy.draw,
        grundy.assess,
        grundy.verify,
        grundy.certify,
        lambda graph, result: grundy.solve(graph, start=result),
    ],
)
def test_in_python(call, other):
    with pytest.raises(grundy.InvalidSolutionError):
        call(PATH, grundy.solve(other))


@pytest.mark.parametrize("other", OTHERS)
@pytest.mark.parametrize("line", ["solve path.col --start", "assess path.col --order"])
def test_on_the_command_line(cli, line, other):
    Path("result.json").write_text(grundy.solve(other).to_json())
    assert cli(f"{line} result.json").status == 2
