import subprocess
import sys
import threading
from pathlib import Path

import pytest
from processes import limiting

import grundy
from grundy.system import machine

V2 = {"proc/self/cgroup": "0::/jobs/7/step\n"}
V1 = {
    "proc/self/cgroup": "4:memory:/docker/1/job\n2:cpu,cpuacct:/docker/1/job\n0::/\n",
    "proc/self/mountinfo": "1 0 0:1 /docker/1 /cg/both rw - cgroup cgroup rw,cpu,cpuacct\n"
    "2 0 0:2 /docker/1 /cg/memory rw shared:3 - cgroup cgroup rw,memory\n",
}


@pytest.fixture
def pretend(monkeypatch, tmp_path):
    def lay_out(files):
        for name, content in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(content)
        monkeypatch.setattr(machine, "_ROOT", tmp_path)
        monkeypatch.setattr(machine.os, "sched_getaffinity", lambda _: range(64), raising=False)

    return lay_out


@pytest.mark.parametrize(
    ("files", "cores"),
    [
        ({}, 64),
        ({"sys/fs/cgroup/cpu.max": "150000 100000\n"}, 2),
        (V2 | {"sys/fs/cgroup/jobs/7/step/cpu.max": "max 100000\n"}, 64),
        (V2 | {"sys/fs/cgroup/jobs/cpu.max": "3 1", "sys/fs/cgroup/jobs/7/cpu.max": "8 1"}, 3),
        (V2 | {"sys/fs/cgroup/jobs/8/cpu.max": "1 1"}, 64),
        (
            V1 | {"cg/both/job/cpu.cfs_quota_us": "50\n", "cg/both/job/cpu.cfs_period_us": "100\n"},
            1,
        ),
        (V1 | {"cg/both/cpu.cfs_quota_us": "-1\n", "cg/both/cpu.cfs_period_us": "100\n"}, 64),
    ],
)
def test_cores_keep_within_the_quota(pretend, files, cores):
    pretend(files)
    assert machine.available_cores() == cores


@pytest.mark.parametrize(
    ("files", "free"),
    [
        ({"sys/fs/cgroup/memory.max": "9000\n"}, 9000),
        (
            V2
            | {
                "sys/fs/cgroup/jobs/7/step/memory.max": "max\n",
                "sys/fs/cgroup/jobs/7/memory.max": "9000\n",
                "sys/fs/cgroup/jobs/7/memory.current": "5000\n",
                "sys/fs/cgroup/jobs/7/memory.stat": "anon 3000\nfile 2000\n",
            },
            6000,
        ),
        (
            V1
            | {
                "cg/memory/memory.limit_in_bytes": "700",
                "cg/memory/job/memory.limit_in_bytes": "900",
            },
            700,
        ),
    ],
)
def test_memory_keeps_within_the_tightest_group(pretend, files, free):
    pretend(files)
    assert machine.available_memory() == free


@pytest.mark.linux
def test_a_graph_beyond_ulimit_is_refused_with_both_figures():
    Path("g.col").write_text("p edge 40000000 1\ne 1 2\n")
    finished = subprocess.run(
        [sys.executable, "-m", "grundy", "solve", "g.col"],
        preexec_fn=limiting("RLIMIT_AS", 4 * 10**9),
        capture_output=True,
        text=True,
    )
    assert finished.returncode == 2
    assert "needs about 4.8 GB of memory and " in finished.stderr


@pytest.mark.linux
def test_threads_beyond_ulimit_are_left_out_with_a_warning():
    line = "solve", "-", "--threads", "512", "--time-limit", "0.1", "--json"
    grundy.write(grundy.generate("random", 60, 0.3), "g.col")
    finished = subprocess.run(
        [sys.executable, "-m", "grundy", *line],
        preexec_fn=limiting("RLIMIT_AS", 4 * 10**9),
        input=Path("g.col").read_text(),
        capture_output=True,
        text=True,
    )
    threads = grundy.Result.from_json(finished.stdout).threads
    assert f"allows {threads} of 512 threads" in finished.stderr


def test_a_thread_that_cannot_start_gets_one_line(monkeypatch):
    def start(thread):
        if thread._target.__name__ == "_work" and thread._args[1] == 2:
            raise RuntimeError("can't start new thread")
        usual_start(thread)

    usual_start = threading.Thread.start
    monkeypatch.setattr(threading.Thread, "start", start)
    with pytest.raises(grundy.GrundyError, match="starts no more threads"):
        grundy.solve(grundy.generate("random", 60, 0.3), threads=3, iterations=10**6)


@pytest.mark.parametrize("line", ["solve n.json", "convert n.json g.gml", "export n.json"])
def test_a_declared_number_of_vertices_is_held_against_the_memory(cli, line, monkeypatch):
    monkeypatch.setattr(machine, "available_memory", lambda: 10**9)
    Path("n.json").write_text('{"n": 19999999, "edges": [[0, 1]]}')
    assert "GB of memory and 1.0 GB are free" in cli(line).err
