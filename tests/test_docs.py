import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import grundy
from grundy.cli.entry import run

PROJECT = Path(__file__).parents[1]
PAGES = [*sorted(PROJECT.glob("*.md")), *sorted(PROJECT.glob("docs/**/*.md"))]
BLOCK = re.compile(
    r"^```(sh|console|python|toml|json)\n(.*?)^```(?:\n\n```text\n(.*?)^```)?",
    re.MULTILINE | re.DOTALL,
)
LINK = re.compile(r'(?:\]\(|src=")(?!https?:)([^)#"]*)#?([^)"]*)')


def expanded(words):
    """As a shell would."""
    return [
        each
        for word in words
        for each in (
            sorted(map(str, Path().glob(word))) if "*" in word and " " not in word else [word]
        )
    ]


def in_a_shell(command):
    """What a terminal would show."""
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = os.environ | {"PATH": path}
    return subprocess.check_output(
        command, shell=True, env=environment, stderr=subprocess.STDOUT, text=True
    )


def anchors_of(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def lasting(text):
    """Without what changes from run to run."""
    changing = r"in [\d.]+ s|by: .*|Order: .*|checking takes .*|grundy: compiling .*\n"
    if "Not proved" in text:  # how far a run gets depends on the machine
        changing += r"|Lowering the bound .*\n|[\d.]+"
    return re.sub(changing, "", text).strip()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_run(page, capsys):
    """A block of text right after Python code is what that prints."""
    shutil.copytree(PROJECT / "examples", "examples")
    namespace = {}
    for language, code, printed in BLOCK.findall(page.read_text()):
        if language == "python":
            capsys.readouterr()
            exec(code, namespace)
            assert not printed or capsys.readouterr().out == printed
        elif language == "toml":
            Path("tuning.toml").write_text(code)
        elif language == "json" and '"proof"' in code:
            Path("certificate.json").write_text(code)
        elif language == "json":
            assert grundy.Result.from_json(code).optimal
        elif language == "console":
            if os.name != "posix":
                pytest.skip("the rest of this page needs a shell of POSIX")
            for command, _, output in (part.partition("\n") for part in code.split("$ ")[1:]):
                if "nauty-geng" not in command or shutil.which("nauty-geng"):
                    assert lasting(in_a_shell(command)) == lasting(output)
        else:
            for line in code.splitlines():
                program, *arguments = shlex.split(line, comments=True)
                if line.startswith("python checker.py"):
                    assert "proved" in in_a_shell(line).lower()
                assert program != "grundy" or run(expanded(arguments)) == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_no_command_with_its_output_escapes_the_comparison(page):
    assert "```text\n$ " not in page.read_text()


def test_the_page_for_referees_shows_what_the_checker_prints():
    graph = PROJECT / "examples/geometric_60.col"
    assert run(["solve", str(graph), "--time-limit", "60", "--for-referee", "proof"]) == 0
    files = [f"proof/{name}" for name in ("checker.py", "graph.col", "certificate.json")]
    printed = subprocess.check_output([sys.executable, *files], text=True)
    assert printed in (PROJECT / "docs/reference/proofs.md").read_text()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_resolve(page):
    for target, anchor in LINK.findall(page.read_text()):
        linked = page.parent / target if target else page
        assert linked.exists()
        assert not anchor or anchor in anchors_of(linked)


@pytest.mark.parametrize("name", [name for name in grundy.__all__ if name != "__version__"])
def test_the_manual_lists_each_public_name(name):
    assert f"`{name}`" in (PROJECT / "docs/reference/python.md").read_text()


@pytest.mark.parametrize(
    ("name", "arguments"),
    [("hamming8-4", ("hamming", 8, 4)), ("johnson8-4-4", ("johnson", 8, 4, 4))],
)
def test_kept_orders_fit_the_graphs_that_can_be_generated(name, arguments):
    result = grundy.Result.from_json((PROJECT / f"benchmarks/best/{name}.plain.json").read_text())
    assert grundy.verify(grundy.generate(*arguments), result) == result.num_colors


def test_a_kept_certificate_fits_the_graph_that_can_be_generated():
    text = (PROJECT / "benchmarks/best/certificates/hamming6-4.plain.json").read_text()
    proved = grundy.verify(grundy.generate("hamming", 6, 4), grundy.Certificate.from_json(text))
    assert (proved.lower_bound, proved.upper_bound) == (17, 22)


def test_each_kept_order_has_a_certificate():
    for path in (PROJECT / "benchmarks/best").glob("*.json"):
        result = grundy.Result.from_json(path.read_text())
        certificate = json.loads((path.parent / "certificates" / path.name).read_text())
        assert certificate["num_colors"] == result.num_colors


def test_the_records_page_agrees_with_the_kept_orders():
    page = (PROJECT / "docs/reference/records.md").read_text().replace("**", "")
    page = page.partition("## The connected graphs")[0]
    rows = re.findall(r"^\| (\S+) \| \d+ \| ([\d |]+) \|$", page, re.MULTILINE)
    assert len(rows) == 42
    for name, figures in rows:
        values = [int(figure) for figure in figures.split(" | ")]
        for problem, shown in (("connected", values[1:4]), ("plain", values[5:])):
            path = PROJECT / f"benchmarks/best/{name}.{problem}.json"
            result = grundy.Result.from_json(path.read_text())
            certified = json.loads((path.parent / "certificates" / path.name).read_text())
            assert shown == [result.num_colors, result.upper_bound, certified["upper_bound"]]
            assert not result.optimal or certified["upper_bound"] == result.num_colors
