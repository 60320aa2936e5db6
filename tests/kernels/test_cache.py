import os
import shutil
import subprocess
import sys
from pathlib import Path

import numba
import pytest
from harness import needs_our_cache

import grundy

PROJECT = Path(__file__).parents[2]
ONE_KERNEL = "import grundy; print(grundy.Graph([(1, 2), (2, 1)]).num_edges)"
CALLEE = """
from grundy.kernels.compiler import inline
@inline
def inner(): return {}
"""
CALLER = """
from grundy.callee import inner
from grundy.kernels.compiler import kernel
@kernel
def outer(): return inner()
"""


def compile_one(before=""):
    """What a process says that needs a single kernel."""
    folders = {
        "NUMBA_CACHE_DIR": "cache",
        "XDG_CACHE_HOME": "/dev/null/x",
        "TMPDIR": str(Path.cwd()),
    }
    finished = subprocess.run(
        [sys.executable, "-B", "-c", before + ONE_KERNEL],
        env=os.environ | folders,
        capture_output=True,
        text=True,
    )
    assert finished.stdout == "1\n", finished.stderr
    return finished.stderr


def test_processes_that_compile_at_once_or_are_killed_leave_a_good_cache():
    command = [sys.executable, PROJECT / "benchmarks/stress.py", "--processes=3", "--method=greedy"]
    assert subprocess.check_output(command, text=True) == "5 solves were right\n"


@needs_our_cache
def test_a_damaged_file_heals_itself():
    assert "compiling" in compile_one()
    (file,) = Path("cache").rglob("*.nbi")
    good = file.read_bytes()
    for damaged in (b"", good[:-100] + bytes(100)):
        file.write_bytes(damaged)
        assert "compiling" in compile_one()
    assert compile_one() == ""


@needs_our_cache
@pytest.mark.posix
def test_a_full_quota_only_costs_time():
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100));"
    assert "cannot be kept (file too large)" in compile_one(limit)
    assert not [path for path in Path("cache").rglob("*") if path.is_file()]


@needs_our_cache
@pytest.mark.posix
def test_code_that_others_can_write_is_not_loaded():
    compile_one()
    (file,) = Path("cache").rglob("*.nbi")
    file.chmod(0o666)
    assert "compiling" in compile_one()
    Path("cache/grundy").chmod(0o777)
    said = compile_one()
    assert "other users can write" in said
    assert "compiling" in said


def test_each_signature_has_a_file_of_its_own():
    from grundy.kernels.compiler.cache import KernelCache

    cache, codegen = KernelCache(grundy.Graph.__repr__), numba.njit(lambda: 0).targetctx.codegen()
    kinds = numba.uint64, numba.types.UniTuple(numba.uint64, 2), numba.uint64[::1]
    assert len({cache.file_name((kind,), codegen) for kind in kinds}) == 3


@pytest.mark.parametrize("module", [None, "theirs"])
def test_other_peoples_numba_code_still_compiles(module):
    grundy.solve([(1, 2)])
    namespace = {"__name__": module}
    exec("def twice(x): return 2 * x", namespace)
    assert numba.njit(namespace["twice"])(4) == 8


def test_editing_a_callee_renews_the_kernel_that_calls_it():
    def answer(number):
        Path("grundy/callee.py").write_text(CALLEE.format(number))
        code = "from grundy.caller import outer; print(outer())"
        environment = os.environ | {"NUMBA_CACHE_DIR": "cache"}
        return int(subprocess.check_output([sys.executable, "-B", "-c", code], env=environment))

    shutil.copytree(Path(grundy.__file__).parent, "grundy")
    Path("grundy/caller.py").write_text(CALLER)
    assert [answer(1), answer(2)] == [1, 2]


@pytest.mark.posix
def test_numbas_own_cache_is_out_of_others_reach_whatever_the_umask():
    plain = "import os; os.umask(0); os.environ['GRUNDY_PLAIN_NUMBA'] = '1';"
    assert "compiling" in compile_one(plain)
    assert compile_one(plain) == ""
    (folder,) = Path("cache/grundy").glob("plain-*")
    assert (folder.stat().st_mode & 0o777, any(folder.rglob("*.nbi"))) == (0o700, True)
    folder.chmod(0o755)
    assert "compiling" in compile_one(plain)
