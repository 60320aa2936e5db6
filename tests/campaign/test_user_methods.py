import functools
import json
import signal
import subprocess
import sys
import time
import warnings
import zipfile
from pathlib import Path

import networkx as nx
import psutil
import pytest

import grundy
from grundy.campaign.jobs import execute, plan_jobs
from grundy.campaign.plan import Shard, plan_experiments
from grundy.campaign.user_methods.naming import sort_methods, split_command
from grundy.cli.entry import run

# First-fit uses 2 colors on it in the order of its vertices, and 3 on "1 4 2 3 5 6".
GRAPH = grundy.Graph(nx.relabel_nodes(nx.cycle_graph(6), "v{}".format), name="$(touch x); a")
# A grandchild in a session of its own, whose parent ends at once.
SPAWN = (
    "import os, time; os.fork() or (os.setsid(), (pid := os.fork()) "
    "and (open('pid', 'w').write(str(pid)), os._exit(0)), time.sleep(99)); "
)


def command_for(code):
    """Save Python code as a script, and return a command that runs it on any system."""
    Path("program.py").write_text(code)
    return f'"{sys.executable}" -S "{Path("program.py").absolute()}"'


def one_run(methods=None, code=None, graph=GRAPH, **options):
    programs = code and {"mine": f"{command_for(code)} {{graph}} {{seed}} {{problem}}"}
    options = {"time_limit": 20} | options
    experiments = plan_experiments(None, None, programs, graphs=graph, methods=methods, **options)
    (job,) = plan_jobs(experiments, Shard(0, 1))
    return execute(job)


def has_ended(pid):
    for _ in range(500):
        try:
            if psutil.Process(pid).status() == psutil.STATUS_ZOMBIE:
                return True
        except psutil.NoSuchProcess:
            return True
        time.sleep(0.02)
    return False


def test_a_program_gets_its_arguments_and_its_best_order_counts():
    code = """import sys
assert open(sys.argv[1]).readline() == "p edge 6 6\\n" and sys.argv[2:] == ["7", "plain"]
print("c a comment\\n\\n1 2 3 4 5 6\\r\\n1,4,2,3,5,6", end="")"""
    record = one_run(code=code, seed=7)
    assert (record.result.num_colors, record.result.order[:2]) == (3, ["v0", "v3"])
    assert grundy.verify(GRAPH, record.result) == 3
    assert record.quick == (3, 2)


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("print(1, 2, 3, 4, 5)", "vertex 6 is missing"),
        ("print(0, 1, 2, 3, 4, 5)", "count from 1"),
        ("print(1, 4, 2, 3, 5, 6)", "not connected"),
        ("print('best: 3')", "'best: 3', which is not an order"),
        ("import sys; print('no file', file=sys.stderr)", "no order before it ended: no file"),
        ("import sys; sys.exit('bad flag')", "status 1: bad flag"),
        pytest.param("import os; os.abort()", "signal (Aborted)", marks=pytest.mark.posix),
        ("import time; time.sleep(60)", "no order within 1 s"),
    ],
)
def test_a_failed_run_has_its_cause(code, cause):
    assert (
        cause
        in one_run(code=code, problems="connected", time_limit=1 if "sleep" in code else 20).error
    )


@pytest.mark.linux
def test_a_program_and_its_children_end_at_the_limit():
    record = one_run(code=f"{SPAWN}print(1, 2, 3, 4, 5, 6); time.sleep(99)", time_limit=1)
    assert (record.result.num_colors, record.result.stop_reason) == (2, "time_limit")
    assert has_ended(int(Path("pid").read_text()))


@pytest.mark.parametrize("ending", ["SIGINT", "SIGKILL"])
@pytest.mark.linux
def test_they_end_with_the_campaign(ending):
    grundy.write(nx.cycle_graph(6), "g.col")
    program = "mine=" + command_for(f"{SPAWN}time.sleep(99)")
    command = [
        "-m",
        "grundy",
        "bench",
        "g.col",
        "--program",
        program,
        "--time-limit=90",
        "-o",
        "out",
    ]
    with subprocess.Popen([sys.executable, *command], stderr=subprocess.DEVNULL) as bench:
        while not (Path("pid").exists() and Path("pid").read_text()):
            assert bench.poll() is None
            time.sleep(0.02)
        bench.send_signal(getattr(signal, ending))
    assert has_ended(int(Path("pid").read_text()))
    assert not list(Path("out/runs").iterdir())


def test_a_generator_is_timed_and_may_print():
    def improving(graph, *, connected, seed, time_limit):
        print("chatter", seed, time_limit, connected)
        yield graph.vertices
        time.sleep(0.5)  # well over what is asserted: a busy machine may start our clock late
        yield [f"v{number}" for number in (0, 3, 1, 2, 4, 5)]
        time.sleep(99)

    result = one_run([improving]).result
    assert (result.method, [colors for _, colors in result.trace]) == ("improving", [2, 3])
    assert (result.seconds_to_best >= 0.1, result.stop_reason) == (True, "optimal")


@pytest.mark.parametrize(
    ("function", "cause"),
    [
        (lambda graph, **_: 1 / 0, "ZeroDivisionError: division by zero"),
        (lambda graph, **_: 3, "it gave 3, and not an order"),
        (lambda graph, **_: reversed(graph.vertices[1:]), "vertex 'v0' is missing"),
    ],
)
def test_a_failed_function_has_its_cause(function, cause):
    assert cause in one_run([function]).error


def test_a_function_in_the_current_folder_resumes_and_travels_without_its_file(capfd):
    grundy.write(nx.cycle_graph(6), "g.col")
    Path("own_module.py").write_text("def solve(graph, **_): return graph.vertices")
    for made in (1, 0):
        assert run("bench g.col --method own_module:solve -o out".split()) == 0
        assert f"{made} made" in capfd.readouterr().err
    (file,) = Path("out/runs").iterdir()
    assert (json.loads(file.read_text())["method"], ":" in file.name) == ("own_module:solve", False)
    user_method = sort_methods(["own_module:solve"], {})[1]["own_module:solve"]
    Path("own_module.py").unlink()
    assert one_run([user_method]).result.num_colors == 2


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--method", "absent:f"], "No module named 'absent'"),
        (["--program", "a b=true"], "name has letters"),
        (["--program", "auto=true"], "two methods are named"),
        (["--program", "true"], "NAME=COMMAND"),
        (["--program", "a=absent-program"], "not an executable file"),
        (["--program", "a=true {graph} | tail"], "without a shell"),
        (["--program", "a=true {timelimit}"], "did you mean 'time_limit'"),
        (["--program", 'a=true "open'], "no closing quotation"),
        (["code.toml"], "cannot run code"),
        (["user_methods.toml"], "unknown key"),
    ],
)
def test_bad_usage_gets_one_line(arguments, words, capfd):
    grundy.write(nx.cycle_graph(6), "g.col")
    Path("trap.py").write_text("open('ran', 'w')")
    Path("code.toml").write_text('methods = ["trap:f"]')
    Path("user_methods.toml").write_text('user_methods = { a = ["a", ["touch", "ran"]] }')
    assert run(["bench", "g.col", *arguments, "-o", "out"]) == 2
    errors = capfd.readouterr().err
    assert (words in errors, errors.count("\n"), Path("ran").exists()) == (True, 1, False)


@pytest.mark.or_tools
def test_the_protocol_runs_on_an_archive_and_a_dry_run_counts_it():
    names = [f"small_leq_30/x/{kind}_15_0.2_01" for kind in ("rand", "geo", "cbip", "bip")]
    names += [f"small/y/{kind}_50_0.2_01" for kind in ("rand", "geo", "cbip", "bip")]
    with zipfile.ZipFile("instances.zip", "w") as archive:
        for name in [*names, "dimacs/color/a", "dimacs/clique/b"]:
            archive.writestr(f"instances/{name}.col", "p edge 2 1\ne 1 2\n")
        archive.extractall()
    config = Path(__file__).parents[2] / "benchmarks/paper.toml"
    for root in ("instances.zip", "instances"):
        total = grundy.bench(config=config, root=root, output="out", dry_run=True).rows[-1]
        assert (total["to_make"], total["core_hours"]) == (6 + 1100, pytest.approx(6 + 1100 / 12))
    assert not Path("out").exists()
    assert grundy.bench("instances.zip/**/color", output="out", methods="greedy") == 0
    rows = grundy.bench("instances.zip", output="out", methods="greedy", dry_run=True).rows
    assert (rows[0]["runs"], rows[0]["to_make"]) == (10, 9)


def test_colored_numbers_are_read():
    code = r"print(*('\x1b[33m%d\x1b[39m' % v for v in (1, 4, 2, 3, 5, 6)))"
    assert one_run(code=code).result.num_colors == 3


def test_only_the_end_of_standard_error_is_kept():
    code = """import os, sys
for _ in range(300): os.write(2, b"x" * 99_999 + b"\\n")
folder = os.path.dirname(sys.argv[1])
sys.exit(f"{sum(os.path.getsize(os.path.join(folder, n)) for n in os.listdir(folder)) < 9999}")"""
    assert one_run(code=code).error == "it ended with status 1: True"


def test_a_function_may_give_a_coloring():
    coloring = dict(zip(GRAPH.vertices, [0, 1, 2, 0, 1, 2], strict=True))
    assert one_run([lambda graph, **_: dict(sorted(coloring.items()))]).result.num_colors == 3


def test_quotes_around_a_windows_path_are_dropped():
    words = split_command(r""" "C:\My Tools\t.exe" C:\O'Neil\x --a="b c" #1""", is_windows=True)
    assert words == [r"C:\My Tools\t.exe", r"C:\O'Neil\x", "--a=b c", "#1"]


def test_each_unknown_placeholder_is_noticed():
    with pytest.raises(grundy.GrundyError, match="did you mean 'time_limit'"):
        plan_experiments(None, None, {"t": "tabu {time}"})
    with pytest.warns(UserWarning, match=r"\{file\}, which is passed on"):
        plan_experiments(None, None, {"t": "tabu {file}"})


@pytest.mark.posix
def test_a_changed_command_does_not_reuse_runs():
    def bench(order):
        return grundy.bench(GRAPH, output="out", programs={"t": f"echo {order}"}, time_limit=20)

    assert bench("1 2 3 4 5 6") == bench("1 2 3  4 5 6") == 0
    with pytest.raises(grundy.GrundyError, match="another command, 'echo 1 2 3 4 5 6'"):
        bench("1 4 2 3 5 6")


def test_a_changed_function_is_refused():
    def rotated(graph, steps, **_):
        return graph.vertices[steps:] + graph.vertices[:steps]

    assert grundy.bench(GRAPH, output="out", methods=[functools.partial(rotated, steps=1)]) == 0
    with pytest.raises(grundy.GrundyError, match="before its code was edited"):
        grundy.bench(GRAPH, output="out", methods=[functools.partial(rotated, steps=2)])


MODULE = """
STEPS = 1
def rotated(vertices):
    return vertices[STEPS:] + vertices[:STEPS]
def method(graph, **_):
    return rotated(graph.vertices)
"""


@pytest.mark.parametrize(
    ("old", "new", "is_same"),
    [
        ("= 1", "= 2", False),
        (" + ", " +  ", False),
        ("STEPS = 1", "def other(): 0\nSTEPS = 1", True),
    ],
)
def test_a_revision_covers_what_a_function_names(old, new, is_same, monkeypatch):
    monkeypatch.setattr(sys, "dont_write_bytecode", True)

    def revision(source):
        Path("edited.py").write_text(source)
        try:
            return sort_methods(["edited:method"], {})[1]["edited:method"].revision.digest
        finally:
            del sys.modules["edited"]

    assert (revision(MODULE) == revision(MODULE.replace(old, new))) == is_same


def test_the_runs_of_an_edited_program_are_never_averaged():
    def bench(order, folder, seed):
        programs = {"mine": command_for(f"print('{order}')")}
        return grundy.bench(GRAPH, output=folder, programs=programs, seed=seed)

    assert bench("1 2 3 4 5 6", "a", 0) == bench("1 2 3 4 5 6", "a", 1) == 0
    with pytest.raises(grundy.GrundyError, match="before its code was edited"):
        bench("1 4 2 3 5 6", "a", 2)
    bench("1 4 2 3 5 6", "b", 2)
    with pytest.warns(UserWarning, match="unequal"):
        rows = grundy.report(["a", "b"]).rows
    assert sorted((row["runs"], row["mean"]) for row in rows) == [(1, 3), (2, 2)]


def test_an_edit_during_a_campaign_fails_the_run():
    experiments = plan_experiments(None, None, {"mine": command_for("print(1)")}, graphs=GRAPH)
    command_for("print(2)")
    (job,) = plan_jobs(experiments, Shard(0, 1))
    assert execute(job).error == "program.py was edited while the campaign ran"


def test_a_failed_run_stores_no_folder():
    record = one_run(code="import sys; sys.exit(f'cannot read {sys.argv[1]}: 1/2 is left')")
    assert record.error == "it ended with status 1: cannot read graph.col: 1/2 is left"


def test_a_failed_run_counts_in_the_row_of_its_code():
    for folder, order in (("a", "1 2 3 4 5 6"), ("b", "1 4 2 3 5 6")):
        code = f"import sys; print('{order}' if sys.argv[2] == '0' else 'nothing')"
        command = command_for(code) + " {graph} {seed}"
        assert grundy.bench(GRAPH, output=folder, programs={"mine": command}, runs=2) == 1
    with warnings.catch_warnings(action="ignore"):
        rows = grundy.report(["a", "b"]).rows
    assert sorted(row["mean"] for row in rows) == [2, 3]
