"""No output takes the place of an input, of a graph file, or of the proof for another graph."""

import os
import stat
from pathlib import Path

import pytest

from grundy.system.files import atomic_output


def contents():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


@pytest.mark.parametrize(
    "line",
    [
        "report study --reference best.csv -o best.csv",
        "report study -o study/runs/table.json",
        "report study -o a.svg --mean-plot a.svg",
        "report study -o other.col",
        "solve path.col --start order.txt --witness order.txt",
        "solve path.col --start order.txt -o ./order.txt",
        "solve path.col --start order.txt --certificate order.txt",
        "solve path.col --checkpoint state -o state/result.json",
        "solve path.col --checkpoint new -o new",
        "solve path.col -o other.col",
        "solve path.col -o new.col",
        "solve path.col -o other.txt",
        "solve path.col -o other.json",
        "solve path.col --certificate other.col",
        "solve other.col --for-referee proof",
        "assess path.col --order order.txt --best order.txt",
        "assess path.col --best other.txt",
        "export path.col --to lp -o other.col",
        "checker -o other.col",
    ],
)
def test_it_is_refused_and_nothing_changes(cli, line):
    Path("best.csv").write_text("instance,best\npath,3\n")
    Path("order.txt").write_text("1\n4\n2\n3\n")
    Path("other.col").write_text("p edge 4 3\ne 1 2\ne 1 3\ne 3 4\n")
    Path("other.txt").write_text("1 2\n2 3\n")
    Path("other.json").write_text('{"nodes": [1, 2], "edges": [[1, 2]]}')
    if "study" in line:
        assert cli("bench path.col --method greedy --jobs 1 -o study").status == 0
    assert cli("solve path.col --checkpoint state --for-referee proof").status == 0
    before, answer = contents(), cli(line)
    assert (answer.status, answer.out, answer.err.count("\n")) == (2, "", 1)
    assert contents() == before


@pytest.mark.parametrize(
    "line",
    [
        "solve path.col -o out.json --witness out.col --certificate proof.json",
        "solve path.col -o out.txt --for-referee proof",
        "assess path.col --best best.txt -o worst.json.gz",
        "export path.col -o model.lp",
        "export path.col -o model.mps",
        "solve path.col --plot picture.svg",
        "solve path.col --plot picture.png --witness witness.pdf",
        "solve mixed.csv --for-referee proof",
        "solve mixed.csv --conflicts distance-2 --for-referee proof",
        "solve path.col -o out.jsonl --certificate proofs.jsonl.gz",
        "checker -o checker.py",
    ],
)
def test_a_command_may_replace_its_own_outputs(cli, line):
    Path("mixed.csv").write_text("from,to\nd,a\nc,b\ne,a\nb,a\nc,d\nf,c\n")
    assert cli(line).status == cli(line).status == 0


def test_a_report_may_replace_its_own_tables(cli):
    assert cli("bench path.col --method greedy --jobs 1 -o study").status == 0
    for name in ("t.csv", "t.txt", "t.md", "t.tex"):
        for by in ("instance", "run", "all", "class"):
            assert cli(f"report study --by {by} -o {name}").status == 0


@pytest.mark.posix
def test_the_draft_of_a_private_file_is_private():
    Path("secret").touch(0o600)
    with atomic_output("secret") as stream:
        assert stat.S_IMODE(os.fstat(stream.fileno()).st_mode) == 0o600


def test_an_unforeseen_error_does_not_say_over_budget(cli, monkeypatch):
    monkeypatch.setattr("grundy.api.solve", lambda *_, **__: 1 / 0)
    answer = cli("solve path.col --at-most 3")
    assert (answer.status, answer.err.count("\n")) == (2, 1)
    assert "unforeseen ZeroDivisionError" in answer.err
