import gzip
import json
import subprocess
import sys
from pathlib import Path

import pytest
from processes import limiting

import grundy
from grundy.cli.entry import run

COMMAND = [sys.executable, "-B", "-m", "grundy"]


@pytest.fixture(autouse=True)
def _path(_in_scratch_folder):
    Path("path.col").write_text("p edge 4 3\ne 1 2\ne 2 3\ne 3 4\n")


@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/fd/1", "log"])
@pytest.mark.posix
def test_output_that_is_appended_keeps_what_was_there(name):
    Path("log").write_text("before\n")
    with Path("log").open("a") as log:
        subprocess.run([*COMMAND, "convert", "path.col", name, "--to", "graph6"], stdout=log)
    assert Path("log").read_text() == "before\nCh\n"


@pytest.mark.posix
def test_a_descriptor_is_written_in_place():
    with Path("log").open("a") as log:
        print("before", file=log, flush=True)
        grundy.write("path.col", f"/dev/fd/{log.fileno()}", "graph6")
    assert Path("log").read_text() == "before\nCh\n"


def test_a_dash_prints_the_result(capfd):
    assert run(["solve", "path.col", "-o", "-"]) == 0
    assert json.loads(capfd.readouterr().out)["num_colors"] == 3


@pytest.mark.linux
def test_a_failed_write_claims_nothing_and_loses_nothing(capfd):
    assert run(["solve", "path.col", "-o", "/dev/full"]) == 2
    output, errors = capfd.readouterr()
    assert errors == "grundy: error: /dev/full: cannot be written: no space left on device\n"
    assert json.loads(output.splitlines()[-1])["num_colors"] == 3


@pytest.mark.parametrize("line", ["solve path.col -o out.json.gz", "convert path.col out.gml"])
@pytest.mark.posix
def test_a_write_error_names_the_path_and_leaves_no_file(line):
    grundy.solve("path.col")
    finished = subprocess.run(
        [*COMMAND, *line.split()],
        preexec_fn=limiting("RLIMIT_FSIZE", 50),
        capture_output=True,
        text=True,
    )
    assert f"error: {line.split()[-1]}: cannot be written: file too large" in finished.stderr
    assert "saved" not in finished.stderr
    assert [path.name for path in Path().iterdir()] == ["path.col"]


def test_gzip_records_the_name_of_the_file():
    grundy.write("path.col", "copy.col.gz")
    data = Path("copy.col.gz").read_bytes()
    assert data[10:].partition(b"\0")[0] == b"copy.col"
    assert gzip.decompress(data).decode() == Path("path.col").read_text()


@pytest.mark.parametrize(
    "line",
    [
        "solve loop",
        "solve path.col -o loop",
        "bench path.col -o loop",
        "convert path.col loop/g.col",
    ],
)
@pytest.mark.posix
def test_a_loop_of_links_gets_one_line(line, capfd):
    Path("loop").symlink_to("loop")
    assert run(line.split()) == 2
    assert capfd.readouterr().err.endswith("too many levels of symbolic links\n")
