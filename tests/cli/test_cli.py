import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest
from harness import needs_our_cache

import grundy

COMMAND = [sys.executable, "-m", "grundy"]


def test_json_has_the_fields_of_the_contract(cli):
    status, output, _ = cli("solve path.col --json")
    document = json.loads(output)
    assert status == 0
    assert (
        document.items()
        >= {
            "format_version": 1,
            "graph": {"name": "path", "vertices": 4, "edges": 3},
            "connected": False,
            "method": "auto",
            "seed": 0,
            "num_colors": 3,
            "upper_bound": 3,
            "optimal": True,
        }.items()
    )
    assert {"order", "colors", "iterations", "seconds", "seconds_to_best"} <= set(document)


def test_the_summary_says_what_is_proved(cli):
    assert "connected Grundy number is 2: proved" in cli("solve path.col --connected")[1]
    cli("generate geometric 90 0.1 -o g.col")
    assert "best of its" in cli("solve g.col --connected --method greedy")[1]
    cli("generate random 60 0.5 -o g.col")
    output = cli("solve g.col --method brkga --iterations 2 --population 10 --elite-bias 0.7")[1]
    assert "Not proved" in output
    assert "Try --method auto" in output


def test_bounds(cli):
    document = json.loads(cli("bounds path.col --connected --json")[1])
    assert document["upper_bounds"] == {"stair": 3, "delta2": 3, "psi": 3, "bipartite": 2}
    assert document["upper_bound"] == 2
    assert "cmindf 2, cmdf 2, dsatur 2" in cli("bounds path.col")[1]


@pytest.mark.parametrize(
    ("solution", "flags", "status", "words"),
    [
        ("1 4 2 3", "", 0, "valid order with 3 colors"),
        ("\ufeff1,4\r\n2,3\r\n", "", 0, "3 colors"),
        ("[1, 4, 2, 3]", "--connected", 1, "not connected"),
        ('{\n"order": [1, 2, 3, 4],\n"num_colors": 3}', "", 1, "uses 2 colors"),
        ('// note\n{"order": [1, 2, 3, 4]}', "", 2, "line 1: not valid JSON"),
        ('{"order": [1, 2, 3, 4], "upper_bound": 2}', "", 0, "bound of 2 was not checked"),
        ("1 2 3", "", 1, "4 is missing"),
        ('{"order": 5}', "", 2, "line 1"),
        ('{"order": [1,\n', "", 2, "line 2: not valid JSON"),
        ("[" * 100_000, "", 2, "limit"),
        ("[1, 2, 3, 4] [1, 2, 3, 4]", "", 2, "more solutions"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_verify(cli, solution, flags, status, words):
    Path("solution").write_text(solution)
    found, output, errors = cli(f"verify path.col solution {flags}")
    assert found == status
    assert words in output + errors


def test_a_saved_stream_can_be_verified_and_resumed(cli):
    Path("two.g6").write_text("Ch\r\nC~\r\n")
    assert cli("solve two.g6 -o out.json")[0] == 0
    assert cli("verify two.g6 out.json")[1].count("valid order") == 2
    output = cli("solve two.g6 --start out.json -o next.json --json")[1]
    assert [json.loads(line)["num_colors"] for line in output.splitlines()] == [3, 4]


def test_a_bad_line_keeps_the_results_before_it(cli):
    Path("two.g6").write_text("Ch\nE?\n")
    assert cli("solve two.g6 -o out.json")[0] == 2
    assert grundy.Result.from_json(Path("out.json").read_text()).num_colors == 3


def test_convert_can_join(cli):
    Path("two.txt").write_text("from to\na b\nc d\n")
    assert cli("convert two.txt joined.csv --join")[0] == 0
    assert nx.is_connected(grundy.read("joined.csv").to_networkx())
    assert cli("convert path.col --to graph6")[1] == "Ch\n"
    assert "numbered in order" in cli("convert two.txt -o two.g6")[2]


def test_export(cli):
    assert cli("export path.col --connected --method ip-representatives -o m.mps")[0] == 0
    assert "--to mps-min" in cli("export path.col -o other.mps")[2]
    assert "Z_1_1_1" in Path("m.mps").read_text()


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("solve absent.col", "absent.col: no such file"),
        ("bounds .", "is a directory"),
        ("solve", "name a graph file"),
        ("solve path.col --time-limit soon", "--time-limit"),
        ("solve path.col --time-limit -1", "at least 0"),
        ("solve path.col --threads 99999", "1,024"),
        ("solve path.col --seed 1.5", "whole number"),
        ("bench path.col -o out --runs 2.5", "whole number"),
        ("solve path.col --method serach", "did you mean 'search'"),
        ("solve path.col --colour", "--colour"),
        ("solve path.col --format xls", "choose from"),
        ("solve path.col --solver scip", "no parameter"),
        ("solve path.col -o absent/out.json", "cannot be written"),
        ("solve path.col -o path.col", "overwritten"),
        ("solve path.col --plot picture.doc", "png"),
        ("convert path.col out.xyz", "no format"),
        ("generate random ten 0.5", "expected a number"),
        ("export path.col --method auto", "ip-standard"),
        ("bench path.col -o out --shard 3/2", "I/N"),
        ("bench path.col -o out --grid size=1", "no parameter|a parameter"),
        ("report .", "not the folder of a campaign"),
        ("paint", "paint"),
    ],
)
def test_bad_usage_gets_one_line_and_status_2(cli, line, words):
    status, output, errors = cli(line)
    assert (status, output, errors.count("\n")) == (2, "", 1)
    assert any(choice in errors for choice in words.split("|"))


def test_labels_cannot_steer_the_terminal(cli):
    Path("g.csv").write_text("source,target\n\x1b[2J,[bold]\n")
    output = cli("solve g.csv")[1]
    assert "\x1b" not in output
    assert "[bold]" in output


def test_help_imports_no_compiler():
    code = "import sys; from grundy.cli.entry import run; run(['solve', '--help']);"
    code += "sys.exit('numpy' in sys.modules)"
    finished = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (finished.returncode, "--population-factor" in finished.stdout) == (0, True)


def start(*arguments):
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    return subprocess.Popen([*COMMAND, *arguments], text=True, **pipes)


def answer(process, line):
    process.stdin.write(f"{line}\n")
    process.stdin.flush()
    return json.loads(process.stdout.readline())


def test_a_stream_is_answered_as_it_goes_and_ends_quietly_with_its_pipe():
    with start("solve", "-", "--json") as process:
        assert answer(process, "Ch")["graph"]["name"] == "Ch"
        assert answer(process, "C~")["num_colors"] == 4
        process.stdout.close()
        process.stdin.write("Ch\n")
        process.stdin.close()
        assert process.wait() == 141
        assert "Error" not in process.stderr.read()


@pytest.mark.posix
def test_sigterm_between_graphs_keeps_the_results():
    with start("solve", "-", "--json", "-o", "out.json") as process:
        answer(process, "Ch")
        process.send_signal(signal.SIGTERM)
        assert process.wait() == 130
    assert grundy.Result.from_json(Path("out.json").read_text()).optimal


@needs_our_cache
@pytest.mark.posix
def test_it_runs_where_no_cache_can_be_written(cli):
    environment = os.environ | dict.fromkeys(("NUMBA_CACHE_DIR", "XDG_CACHE_HOME"), "/dev/null/x")
    finished = subprocess.run(
        [*COMMAND, "convert", "path.col"],
        env=environment | {"TMPDIR": str(Path.cwd())},
        capture_output=True,
        text=True,
    )
    assert finished.stdout == Path("path.col").read_text()
    assert any(Path().glob("grundy-*/*/*/*.nbi"))
