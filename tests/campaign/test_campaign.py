import contextlib
import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import psutil
import pytest
from processes import dask_scheduler, dask_worker, running, wait_for

import grundy
from grundy.campaign import store
from grundy.campaign.plan import plan_experiments
from grundy.cli.entry import run
from grundy.solver.settings import make_settings

PROJECT = Path(__file__).parents[2]
SHORT = {
    "methods": ["brkga", "greedy"],
    "problems": ["plain", "connected"],
    "runs": 2,
    "iterations": 5,
}


@pytest.fixture(autouse=True)
def _graphs(_in_scratch_folder):
    Path("graphs").mkdir()
    for seed in range(2):
        grundy.write(grundy.generate("random", 40, 0.5, seed=seed), f"graphs/g{seed}.col")


def orders(*folders):
    records = [record for folder in folders for record in store.load(folder)]
    assert len({record.id for record in records}) == len(records)
    return {record.id: record.result.order for record in records}


def stamps(folder):
    return {path.name: path.stat().st_mtime_ns for path in Path(folder).glob("runs/*.json")}


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    """A scheduler and a worker on the loopback address, in a folder that has no graphs."""
    folder = tmp_path_factory.mktemp("cluster")
    with dask_scheduler(folder) as (address, _), dask_worker(address, cwd=folder) as worker:
        yield address, worker


def test_local_sharded_and_dask_runs_agree(cluster):
    assert grundy.bench("graphs", output="local", **SHORT) == 0
    grundy.bench("graphs/*.col", output="dask", scheduler=cluster[0], **SHORT)
    grundy.bench(["graphs/g0.col", "graphs/g1.col"], output="first", shard="1/2", jobs=1, **SHORT)
    grundy.bench(["graphs/g1.col", "graphs/g0.col"], output="second", shard="2/2", jobs=1, **SHORT)
    assert len(orders("local")) == 16
    assert orders("local") == orders("dask") == orders("first", "second")
    assert len(orders("first")) == 8
    record = next(
        record for record in store.load("local") if record.id[:3] == ("g1", True, "brkga")
    )
    alone = grundy.solve(
        "graphs/g1.col",
        connected=True,
        method="brkga",
        iterations=5,
        seed=record.id.seed,
        threads=1,
    )
    assert alone.order == record.result.order


def test_own_methods_run_on_dask_and_in_shards(cluster):
    Path("only_here.py").write_text(
        "import random\n"
        "def shuffled(graph, seed, **_): return random.Random(seed).sample(graph.vertices, 40)"
    )
    code = "import sys; s = int(sys.argv[1]); print(*[(v + s) % 40 + 1 for v in range(40)])"
    own = {
        "methods": ["only_here:shuffled"],
        "programs": {"rotated": [sys.executable, "-S", "-c", code, "{seed}"]},
        "runs": 2,
    }
    for shard in ("1/2", "2/2"):
        assert grundy.bench("graphs/g0.col", output=shard[0], shard=shard, **own) == 0
    assert grundy.bench("graphs/g0.col", output="dask", scheduler=cluster[0], **own) == 0
    assert orders("dask") == orders("1", "2")
    assert (len(orders("1")), len(set(map(tuple, orders("dask").values())))) == (2, 4)


@pytest.mark.parametrize("victim", ["campaign", "worker"])
@pytest.mark.parametrize("where", ["local", "dask"])
def test_sigkill_loses_no_finished_run(victim, where, cluster):
    line = [
        "bench",
        "graphs",
        "--method",
        "brkga",
        "--runs",
        "4",
        "--time-limit",
        "0.3",
        "-o",
        "out",
    ]
    line += ["--scheduler", cluster[0]] if where == "dask" else ["--jobs", "1"]
    with running("grundy", *line) as campaign:
        wait_for(lambda: stamps("out"))
        finished = stamps("out")
        children = (cluster[1] if where == "dask" else campaign).children()
        workers = [
            child for child in children if "resource_tracker" not in " ".join(child.cmdline())
        ]
        (campaign if victim == "campaign" else workers[0]).kill()
        assert (campaign.wait() == 0) == (victim == "worker")
        if where == "local":
            wait_for(
                lambda: not workers[0].is_running() or workers[0].status() == psutil.STATUS_ZOMBIE
            )
    assert run(line) == 0
    assert finished.items() <= stamps("out").items()
    assert sorted((id.instance, id.seed) for id in orders("out")) == [
        (f"g{i}", s) for i in range(2) for s in range(4)
    ]


def test_resuming_repairs_and_extends_but_never_mixes():
    options = {"output": "out", "methods": "greedy", "jobs": 1}
    grundy.bench("graphs", **options)
    damaged, kept = sorted(Path("out/runs").iterdir())
    damaged.write_text(damaged.read_text()[:50])
    Path("out/runs/.grundy-draft.tmp").write_text("{")
    before = stamps("out")
    with pytest.warns(UserWarning, match="damaged"):
        grundy.bench("graphs", runs=2, **options)
    assert len(orders("out")) == 4
    assert stamps("out")[kept.name] == before[kept.name]
    with pytest.raises(grundy.GrundyError, match="other settings"):
        grundy.bench("graphs", time_limit=1, **options)
    shutil.copy("graphs/g0.col", "graphs/g1.col")
    with pytest.raises(grundy.GrundyError, match="'g1' has changed"):
        grundy.bench("graphs", **options)


def test_failed_runs_are_recorded_and_tried_again(capfd):
    Path("graphs/g1.col").write_text("p edge 2 1\ne 1 5\n")
    line = "bench graphs --method brkga --iterations 1 --jobs 1 -o out".split()
    line += ["--grid", "population=5,1000000000"]
    assert run(line) == 1
    assert "line 2: vertex 5" in capfd.readouterr().err
    assert [(row["runs"], row["failed"]) for row in grundy.report("out").rows] == [
        (1, 0),
        (0, 1),
        (0, 1),
        (0, 1),
    ]
    shutil.copy("graphs/g0.col", "graphs/g1.col")
    run(line)
    assert [(row["runs"], row["failed"]) for row in grundy.report("out").rows] == [
        (1, 0),
        (0, 1),
    ] * 2


def test_files_of_one_name_are_told_apart():
    shutil.copytree("graphs", "more")
    grundy.bench(
        ["graphs/g0.col", "more/g0.col", "./more/g0.col"], output="out", methods="greedy", jobs=1
    )
    assert [row["instance"] for row in grundy.report("out").rows] == [
        "graphs/g0.col",
        "more/g0.col",
    ]


def test_a_campaign_file_has_experiments_and_flags_override_it():
    Path("plan.toml").write_text(
        '\ufeffgraphs = "graphs/*.col"\nruns = 9\n[[experiment]]\nmethods = ["brkga", "auto"]\n'
        "grid = {population-factor = [1, 2], elite_bias = [0.6, 0.7, 0.9]}\n"
        '[[experiment]]\nproblems = "connected"\n'
    )
    tuning, other = plan_experiments("plan.toml", None, runs=2)
    assert (len(tuning.graphs), len(tuning.settings()), len(other.settings())) == (2, 14, 2)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("runs = ", "Invalid value"),
        ("run = 2", "unknown key"),
        ('runs = "2"', "whole number"),
        ('graphs = "x*"', "no such"),
    ],
)
def test_a_bad_campaign_file_is_named(content, message):
    Path("plan.toml").write_text(content)
    with pytest.raises(grundy.GrundyError, match=f"^plan.toml: .*{message}"):
        grundy.bench(config="plan.toml", output="out")


@pytest.mark.or_tools
def test_the_papers_protocol_is_a_valid_campaign():
    experiments = plan_experiments(PROJECT / "benchmarks/paper.toml", None, graphs=["graphs"])
    assert [len(experiment.settings()) for experiment in experiments] == [2, 100, 100]


def test_a_campaign_of_grundy_1_1_opens_whole_and_resumes():
    shutil.copytree(PROJECT / "tests/fixtures/version_1/campaign_1.1", "old")
    before = stamps("old")
    options = {"methods": ["auto", "brkga"], "problems": ["plain", "connected"], "iterations": 50}
    assert grundy.bench([grundy.generate("hamming", 4, 3)], output="old", **options) == 0
    assert stamps("old") == before
    rows = grundy.report("old", columns="max,bound,quick_bound,greedy").rows
    assert [tuple(row.values())[1:] for row in rows] == [
        ("connected", "auto", 5, 6, 6, 4),
        ("connected", "brkga", 6, 6, 6, 4),
        ("plain", "auto", 5, 6, 6, 4),
        ("plain", "brkga", 6, 6, 6, 4),
    ]


def test_a_campaign_of_format_version_1_opens_whole_and_resumes():
    shutil.copytree(PROJECT / "tests/fixtures/version_1/campaign", "old")
    before = stamps("old")
    graph = grundy.generate("hamming", 4, 3)
    grundy.bench(
        [graph],
        output="old",
        methods=["auto", "brkga-ls"],
        problems="connected",
        runs=2,
        iterations=50,
    )
    assert stamps("old") == before
    assert [(row["method"], row["runs"], row["max"]) for row in grundy.report("old").rows] == [
        ("auto", 2, 6),
        ("brkga-ls", 2, 6),
    ]
    assert all(grundy.verify(graph, record.result) == 6 for record in store.load("old"))


SLOW = "bench graphs --method brkga --runs 3 --time-limit 0.4 --jobs 1 -o out".split()


def test_a_running_command_refuses_other_limits_and_shares_equal_ones(capfd):
    with running("grundy", *SLOW) as first:
        wait_for(lambda: any(Path("out").glob(".claims/*.run")))
        first.suspend()
        assert run([*SLOW, "--threads", "2"]) == 2
        assert "another command is running" in capfd.readouterr().err
        first.resume()
        assert run(SLOW) == 0
        assert first.wait() == 0
    made = int(re.search(r"6 runs: (\d) made", capfd.readouterr().err)[1])
    assert made < 6 == len(orders("out"))
    assert [path.name for path in Path("out/.claims").iterdir()] in ([], ["folder.lock"])


def test_shards_can_share_a_folder_at_the_same_time():
    with running("grundy", *SLOW, "--shard", "1/2") as first:
        assert run([*SLOW, "--shard", "2/2"]) == 0
        assert first.wait() == 0
    assert len(orders("out")) == 6


@pytest.mark.posix
def test_each_local_job_takes_two_descriptors():
    from grundy.campaign.jobs import plan_jobs
    from grundy.campaign.plan import Shard
    from grundy.campaign.processes import LocalPool

    jobs = plan_jobs(plan_experiments(None, None, graphs="graphs"), Shard(0, 1))
    before = psutil.Process().num_fds()
    with contextlib.closing(LocalPool(2)) as pool:
        futures = [pool.submit(job) for job in jobs]
        assert psutil.Process().num_fds() - before <= 2 * len(futures)
    assert psutil.Process().num_fds() <= before


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"num_colors": 80, "upper_bound": 80}, "claims 80 colors"),
        ({"upper_bound": 1}, "upper bound 1"),
        ({"optimal": True}, "optimal"),
        ({"order": [1] * 40}, "repeats"),
        ({"colors": [1]}, "length"),
        ({"colors": ["x"] * 40}, "colors"),
        ({"trace": [[0.1, 80]]}, "trace"),
        ({"seconds": -1}, "time"),
        ({"seed": 9}, "seed"),
    ],
)
def test_a_run_that_contradicts_itself_is_damaged(change, cause):
    for seed, graph in enumerate(map(grundy.read, sorted(Path("graphs").iterdir()))):
        settings = make_settings(method="greedy", seed=seed)
        result = grundy.solve(graph, method="greedy", seed=seed)
        store.prepare("out")
        store.save("out", store.Record(*store.identify(graph.name, settings), "", "1", result))
    path = min(Path("out/runs").iterdir())
    document = json.loads(path.read_text())
    path.write_text(json.dumps(document | {"result": document["result"] | change}))
    with pytest.warns(UserWarning, match=f"damaged: .*{cause}"):
        assert [row["instance"] for row in grundy.report("out").rows] == ["g1"]


def test_a_report_says_that_versions_are_mixed():
    shutil.copytree(PROJECT / "tests/fixtures/version_1/campaign", "old")
    grundy.bench("graphs", output="new", methods="greedy", jobs=1)
    with pytest.warns(UserWarning, match=f"different versions.*{grundy.__version__}"):
        grundy.report(["old", "new"])


def test_dask_without_workers_or_grundy_and_with_another_version(tmp_path):
    Path("broken/grundy").mkdir(parents=True)
    Path("broken/grundy/__init__.py").write_text("raise ImportError('not here')")
    Path("other.py").write_text("import grundy.version\ngrundy.version.__version__ = '0.9'")
    without_grundy = os.environ | {"PYTHONPATH": "broken"}
    with dask_scheduler(tmp_path, env=without_grundy) as (address, scheduler):
        line = [sys.executable, "-m", "grundy", "bench", "graphs", "--method", "brkga", "-o", "out"]
        line += ["--runs", "99", "--time-limit", "0.2"]
        line += ["--scheduler", address]
        with subprocess.Popen(line, stderr=subprocess.PIPE, text=True) as campaign:
            try:
                assert "waiting for a worker" in campaign.stderr.readline()
                with dask_worker(address, "--preload", "other.py"):
                    assert "has grundy 0.9" in campaign.stderr.readline()
                    wait_for(lambda: stamps("out"))
                    scheduler.kill()
                    rest = campaign.stderr.read()
                assert campaign.wait() == 2
            finally:
                campaign.kill()
    assert rest.startswith("grundy: error: lost the Dask scheduler")
    assert rest.count("\n") == 1
    assert {(record.version, record.error) for record in store.load("out")} == {("0.9", None)}


def test_a_folder_stands_for_its_graphs(caplog):
    files = {
        "a.col": "p edge 2 1\ne 1 2\n",
        "b.txt": "# a comment\n1 2\n2 3\n",
        "c.csv": "source,target\nx,y\n",
        "d": "p edge 2 1\ne 1 2\n",
        "notes.txt": "1 2\n",
        "todo.txt": "buy milk\nbuy bread\n",
        "best.csv": "instance,best\na,2\n",
        "run.py": "import grundy\n",
    }
    Path("my graphs").mkdir()
    for name, text in files.items():
        Path("my graphs", name).write_text(text)
    assert grundy.bench("my graphs", output="out", methods="greedy") == 0
    assert [row["instance"] for row in grundy.report("out").rows] == ["a", "b", "c", "d"]
    assert "left out best.csv, notes.txt" in caplog.text


def test_an_unreadable_graph_is_stored_without_its_folder():
    Path("bad.col").write_text("p edge 2 1\ne 1 3\n")
    assert grundy.bench("bad.col", output="out") == 1
    (file,) = Path("out/runs").iterdir()
    assert json.loads(file.read_text())["error"].startswith("bad.col, line 2")
