"""The checker as a file of its own."""

import ast
import gzip
import json
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest
from known import as_sets

import grundy
from grundy import checker
from grundy.cli.entry import run

PATH = "c a path\np edge 4 3\ne 1 2\ne 2 3\ne 3 4\n"
TRUE = {"format_version": 1, "connected": False, "upper_bound": 3, "proof": {"rule": "descent"}}


def test_its_copy_runs_alone():
    Path("path.col").write_text(PATH)
    assert run(["checker", "-o", "checker.py"]) == 0
    outcomes = []
    for bound in (3, 2):
        Path("proof.json").write_text(json.dumps(TRUE | {"upper_bound": bound}))
        command = [sys.executable, "-I", "-S", "-O", "checker.py", "path.col", "proof.json"]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        outcomes.append((done.returncode, done.stdout + done.stderr))
    assert outcomes == [
        (0, "Proved, for this graph of 4 vertices and 3 edges: the Grundy number is at most 3.\n"),
        (
            1,
            "Refused: the step descent, on 4 vertices, for at most 2 colors: "
            "a Grundy coloring has more colors.\n",
        ),
    ]


def test_it_has_only_integers_and_the_standard_library():
    nodes = list(ast.walk(ast.parse(Path(checker.__file__).read_text())))
    imported = [node.module for node in nodes if isinstance(node, ast.ImportFrom)]
    imported += [name.name for node in nodes if isinstance(node, ast.Import) for name in node.names]
    assert {name.partition(".")[0] for name in imported} <= sys.stdlib_module_names
    assert not any(isinstance(node, ast.Div | ast.Assert) for node in nodes)
    assert not any(isinstance(getattr(node, "value", 0), float) for node in nodes)
    assert all(rule.__doc__ for rule in checker.RULES.values())


@pytest.mark.parametrize("size", [0, 1, 2, 5, 62, 63, 70])
@pytest.mark.parametrize("header", [False, True])
def test_it_reads_graph6_as_networkx_writes_it(size, header):
    graph = nx.gnp_random_graph(size, 0.5, seed=size)
    Path("graph.g6").write_bytes(nx.to_graph6_bytes(graph, header=header))
    assert checker.read_graph("graph.g6") == as_sets(graph)


def test_it_reads_dimacs_as_people_have_it():
    text = "\ufeffc é\r\n\r\np col 5 4\r\nn 1 7\r\ne 1 2\r\ne  2\t1\r\ne 3 3\r\nc\r\ne 2 3"
    Path("graph.col.gz").write_bytes(gzip.compress(text.encode()))
    assert checker.read_graph("graph.col.gz") == {1: {2}, 2: {1, 3}, 3: {2}, 4: set(), 5: set()}


@pytest.mark.parametrize("declared", [1, 2, 4])
@pytest.mark.parametrize("lines", ["e 1 2\ne 2 3\n", "e 1 2\ne 2 1\ne 2 3\ne 3 2\n"])
def test_dimacs_may_count_too_few_edges_or_list_or_count_each_twice(declared, lines):
    Path("graph.col").write_text(f"p edge 3 {declared}\n{lines}")
    assert checker.read_graph("graph.col") == {1: {2}, 2: {1, 3}, 3: {2}}


@pytest.mark.parametrize(
    ("graph", "certificate", "cause"),
    [
        ("", None, "neither one line of graph6, nor DIMACS"),
        ("Ch\nCh\n", None, "neither one line of graph6, nor DIMACS"),
        ("q edge 2 1\ne 1 2\n", None, "neither one line of graph6, nor DIMACS"),
        ("Ch?\n", None, "a wrong length"),
        ("D?\n", None, "a wrong length"),
        (":Cd\n", None, "not graph6"),
        ("p edge 99999999999 0\n", None, "too many vertices"),
        ("p cnf 3 0\n", None, "neither one line of graph6, nor DIMACS"),
        ("p edge 4 x\n", None, "neither one line of graph6, nor DIMACS"),
        (PATH.removesuffix("e 3 4\n"), None, "declares 3 edges, but has only 2"),
        ("p edge 4 3\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n", None, "declares 3 edges, but has only 2"),
        (PATH, '{"upper_bound": 2, ' + json.dumps(TRUE)[1:], "a key twice"),
        (PATH + "e 4 5\n", None, "the edge 4 5 does not fit"),
        (PATH + "e 1 3 e 1 4\n", None, "the line 'e 1 3 e 1 4'"),
        (PATH + "q 1 3\n", None, "the line 'q 1 3'"),
        (PATH, "", "not one object of JSON"),
        (PATH, "{} {}", "not one object of JSON"),
        (PATH, "[" * 200_000, "nests too deeply"),
        (PATH, "[" + "9" * 5000 + "]", "not one object of JSON"),
        (PATH, " " * 300_000 + json.dumps(TRUE), "more than 250,000 bytes"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_bad_file_gets_one_line(graph, certificate, cause, capsys, monkeypatch):
    monkeypatch.setattr(checker, "MOST_BYTES", 250_000)
    Path("graph").write_text(graph)
    Path("proof").write_text(json.dumps(TRUE) if certificate is None else certificate)
    assert checker.main(["graph", "proof"]) == 1
    (line,) = capsys.readouterr().out.splitlines()
    assert line.startswith("Refused: ") and cause in line


@pytest.mark.filterwarnings("ignore::grundy.errors.GraphWarning")
@pytest.mark.parametrize("kind", ["edge", "COL", "tw", "band"])
@pytest.mark.parametrize(
    "body",
    [
        "e 1 2\ne 2 3\n",
        "e 1 2\ne 2 1\ne 2 3\ne 3 2\n",
        "e 1 2\ne 2 1\ne 2 3\n",
        "e 1 1\ne 1 2\n",
        "E 1 2 7\nf 1 2\na 2 3 0.5\ns col 2\n",
        "1 2\nc\n2 3\n",
        "e 0 1\ne 1 2\n",
        "e 0 1\ne 1 3\n",
        "e 1 2\ne 2\n",
        "e 1 2\nq 2 3\n",
        "e 1 2\np edge 2 0\n",
        "",
    ],
)
def test_it_reads_and_refuses_the_same_dimacs_as_the_solver(kind, body):
    for declared in ("", *range(7)):
        Path("graph.col").write_text(f"p {kind} 3 {declared}\n{body}")
        try:
            ours = as_sets(grundy.read("graph.col").to_networkx())
        except grundy.GrundyError:
            with pytest.raises(checker.Refusal):
                checker.read_graph("graph.col")
        else:
            assert checker.read_graph("graph.col") == ours


def test_a_missing_file_or_argument_proves_nothing(capsys):
    assert checker.main(["none", "none"]) == checker.main([]) == 1
    printed = capsys.readouterr()
    assert printed.out.startswith("Not checked: FileNotFoundError") and "usage" in printed.err


def test_a_long_check_shows_progress(capsys, monkeypatch):
    clock = iter(range(0, 10**15, 6 * 10**9))
    monkeypatch.setattr(checker.time, "monotonic_ns", lambda: next(clock))
    tick = checker.progress()
    for _ in range(1024):
        tick()
    assert capsys.readouterr().err == "checking: 512 nodes in 12 s\nchecking: 1,024 nodes in 24 s\n"
