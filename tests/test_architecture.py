import ast
import inspect
from pathlib import Path

import pytest

import grundy

SOURCE = Path(grundy.__file__).parent
# A module may import only from its own layer and from earlier ones.
LAYERS = """
    version errors system kernels core io graph result solutions generators plots methods solver
    streams campaign reports api warmup cli __init__ __main__
""".split()
# What the moves alone cannot mend.
UPWARD = {"io": {"graph", "result"}, "solver": {"warmup"}, "campaign": {"reports"}}


def layer(name):
    return LAYERS.index(name.removesuffix(".py"))


@pytest.mark.parametrize(
    "path", sorted(SOURCE.rglob("*.py")), ids=lambda path: str(path.relative_to(SOURCE))
)
def test_imports_point_one_way(path):
    imported = [
        name.split(".")[1]
        for node in ast.walk(ast.parse(path.read_text()))
        if isinstance(node, ast.ImportFrom)
        for name in (f"{node.module}.{alias.name}" for alias in node.names)
        if name.startswith("grundy.")
    ]
    own = path.relative_to(SOURCE).parts[0]
    assert all(layer(name) <= layer(own) or name in UPWARD.get(own, ()) for name in imported)


@pytest.mark.parametrize("name", [name for name in grundy.__all__ if name != "__version__"])
def test_each_public_name_has_an_example(name):
    assert ">>>" in inspect.getdoc(getattr(grundy, name))


def test_kernels_check_their_indices_under_test():
    with pytest.raises(IndexError):
        grundy.core.coloring.first_fit(
            grundy.Graph([(1, 2)])._adjacency, grundy.kernels.arrays.indices(1) + 2
        )
