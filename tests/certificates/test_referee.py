import json
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest

import grundy
from grundy import checker
from grundy.cli.entry import run


def check_as_the_readme_says(folder):
    lines = Path(folder, "README.txt").read_text(encoding="utf-8").splitlines()
    (command,) = (line.split() for line in lines if line.startswith("    python "))
    command = [sys.executable, "-I", "-S", *command[1:]]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True).stdout


def test_the_files_fit_each_other_whatever_the_labels():
    graph = nx.complete_multipartite_graph(7, 7, 2)
    graph = nx.relabel_nodes(graph, {0: ("a", (1, 2)), 1: "two\nlines\té", 2: "3", 4: 0.5})
    certificate = grundy.certify(graph, grundy.solve(graph), for_referee=Path("out"))
    assert certificate.proof["rule"] == "modules"  # so the proof names vertices
    assert grundy.verify(graph, certificate) == (False, 3, 3)
    assert check_as_the_readme_says("out").endswith("the Grundy number is 3.\n")
    lines = Path("out/README.txt").read_text(encoding="utf-8").splitlines()
    rows = (line.split("\t") for line in lines if "\t" in line)
    labels = {int(number): checker.label(json.loads(label)) for number, label in rows}
    written = nx.relabel_nodes(nx.Graph(checker.read_graph("out/graph.col")), labels)
    assert nx.utils.graphs_equal(written, nx.Graph(graph.edges))


def test_the_command_writes_the_folder_and_may_write_it_again(capsys):
    Path("path.col").write_text("p edge 4 3\ne 1 2\ne 2 3\ne 3 4\n")
    assert run(["solve", "path.col", "--for-referee", "out", "--check-limit", "5"]) == 0
    assert "the Grundy number is 3 in out; checking takes" in capsys.readouterr().err
    assert "the same numbers" in Path("out/README.txt").read_text()
    both = "--connected --for-referee out --certificate proof.json"
    assert run(["solve", "path.col", *both.split()]) == 0
    assert check_as_the_readme_says("out").endswith("the connected Grundy number is 2.\n")
    assert Path("proof.json").read_text() == Path("out/certificate.json").read_text()
    assert run(["solve", "out/graph.col", "--for-referee", "out"]) == 2


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("path.g6 --for-referee path.g6", "a file, not a folder"),
        ("path.g6 --for-referee .", "README.txt: this file would be overwritten"),
        ("path.g6 --for-referee none/out", "cannot be written"),
        ("path.g6 --for-referee=-", "not the name of a folder"),
        ("path.g6 --for-referee out -o out", "would overwrite this"),
        ("two.g6 --for-referee out", "has more graphs"),
    ],
)
def test_a_bad_folder_is_refused_before_the_solve(arguments, cause, capsys):
    Path("path.g6").write_text("Ch\n")
    Path("two.g6").write_text("Ch\nDhc\n")
    Path("README.txt").write_text("mine")
    assert run(["solve", *arguments.split()]) == 2
    printed = capsys.readouterr()
    assert cause in printed.err and not printed.out
    assert Path("README.txt").read_text() == "mine" and not Path("out").exists()
