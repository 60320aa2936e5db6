import subprocess
import sys
from pathlib import Path

import pytest

FIXTURES = Path(__file__).parents[1] / "fixtures/version_1"


@pytest.mark.parametrize(
    ("name", "use", "expected"),
    [
        ("graph", "grundy.grundy_number(loaded), loaded.edges[0]", "3 ('a', 'b')"),
        ("table", "loaded.render('csv').split()[1]", "plain,auto,1,1,0.002778"),
    ],
)
def test_a_pickle_of_an_earlier_release_opens(name, use, expected):
    """In a new process, where the pickle is the first to import the package."""
    code = (
        f"import pickle, sys; loaded = pickle.load(sys.stdin.buffer); import grundy; print({use})"
    )
    data = (FIXTURES / f"{name}.pickle").read_bytes()
    assert (
        subprocess.check_output([sys.executable, "-c", code], input=data).decode().strip()
        == expected
    )
