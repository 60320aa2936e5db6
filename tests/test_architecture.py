import ast
import graphlib
import inspect
from pathlib import Path

import pytest

import grundy
from grundy.core.coloring import first_fit
from grundy.io.formats import FORMATS, WRITABLE
from grundy.kernels.arrays import indices

SOURCE = Path(grundy.__file__).parent
MODULES = sorted(path.relative_to(SOURCE) for path in SOURCE.rglob("*.py"))
# A module may import only from its own layer and from earlier ones.
LAYERS = """
    checker version errors system kernels core io graph result solutions generators plots methods
    solver warmup certificates censuses campaign reports api assessment compile_all cli
    __init__ __main__
""".split()


def layer(name):
    return LAYERS.index(name.removesuffix(".py"))


def imports_of(module):
    for node in ast.walk(ast.parse((SOURCE / module).read_text())):
        if isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}".split(".") for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)


@pytest.mark.parametrize("module", MODULES, ids=str)
def test_imports_point_one_way(module):
    own = layer(module.parts[0])
    upward = [name for name in imports_of(module) if name[0] == "grundy" and layer(name[1]) > own]
    assert upward == []


def test_no_modules_import_each_other_in_a_circle():
    names = {("grundy", *module.with_suffix("").parts): module for module in MODULES}
    imported = {
        name: {
            found
            for each in imports_of(module)
            for found in (tuple(each), tuple(each[:-1]))
            if found in names
        }
        for name, module in names.items()
    }
    assert len(list(graphlib.TopologicalSorter(imported).static_order())) == len(MODULES)


def test_one_folder_touches_the_compiler():
    folders = {
        module.parent
        for module in MODULES
        if any(name[0] in ("numba", "llvmlite") for name in imports_of(module))
    }
    assert folders == {Path("kernels/compiler")}


@pytest.mark.parametrize("name", [name for name in grundy.__all__ if name != "__version__"])
def test_each_public_name_has_an_example(name):
    assert ">>>" in inspect.getdoc(getattr(grundy, name))


def test_kernels_check_their_indices_under_test():
    with pytest.raises(IndexError):
        first_fit(grundy.Graph([(1, 2)])._adjacency, indices(1) + 2)


@pytest.mark.parametrize("name", WRITABLE)
def test_each_writable_format_has_a_writer(name):
    assert callable(getattr(FORMATS[name].load(), FORMATS[name].writer))
