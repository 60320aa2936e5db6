"""Settings for the tests and for the examples in docstrings."""

import importlib.util
import itertools
import os
import re
import sys
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings
from hypothesis.internal.conjecture import providers

# Read when Numba is imported: an index out of range in a kernel then raises.
os.environ.setdefault("NUMBA_BOUNDSCHECK", "1")
os.environ["MPLBACKEND"] = "agg"  # no test opens a window
# For the processes that tests start; pyproject.toml says the same for this one.
os.environ.setdefault("PYTHONWARNINGS", "error:a part of the solver failed")

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
# Hypothesis also draws constants from the modules that happen to be loaded, which undoes the seed.
providers._get_local_constants = lambda: providers._local_constants

HAS_OR_TOOLS = importlib.util.find_spec("ortools") is not None  # it has no wheel for Python 3.15
collect_ignore = ["src/grundy/methods/ip/gurobi.py"]  # it has no examples, and needs an extra
if not HAS_OR_TOOLS:
    collect_ignore += [
        "tests/methods/test_ip.py",
        "src/grundy/methods/or_tools",
        "src/grundy/methods/ip/mathopt.py",
    ]


def pytest_runtest_setup(item):
    if item.get_closest_marker("or_tools") and not HAS_OR_TOOLS:
        pytest.skip("OR-Tools is not installed")
    if item.get_closest_marker("posix") and os.name != "posix":
        pytest.skip("this needs the signals, forks, permissions or shell of POSIX")
    if item.get_closest_marker("linux") and sys.platform != "linux":
        pytest.skip("this needs /dev/full, RLIMIT_AS or prctl")


@pytest.fixture(autouse=True)
def _in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


class Answer(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def cli(capfd):
    """Run a command line in this process, in a folder that has the path on four vertices."""
    from grundy.cli.entry import run

    Path("path.col").write_text("p edge 4 3\ne 1 2\ne 2 3\ne 3 4\n")

    def answer(line):
        status, (out, err) = run(line.split()), capfd.readouterr()
        # Whichever test first needs a kernel would get this note.
        return Answer(status, out, re.sub("grundy: compiling parts .*\n", "", err))

    return answer


@pytest.fixture(autouse=True)
def _every_solve_is_the_first(monkeypatch):
    """Later solves take a shortcut, which would let a test depend on those before it."""
    monkeypatch.setattr("grundy.methods.portfolio._small_graphs_before", itertools.repeat(0))
