import runpy
from pathlib import Path

import pytest

SCRIPTS = sorted((Path(__file__).parents[1] / "benchmarks").glob("*.py"))


@pytest.mark.parametrize("script", SCRIPTS, ids=lambda script: script.name)
def test_a_benchmark_finds_the_private_names_that_it_imports(script):
    assert script.name in runpy.run_path(str(script))["__doc__"]
