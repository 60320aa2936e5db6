"""The decorators that turn functions into machine code.

Kernels run without Numba's runtime: they cannot allocate, and so pay for no reference counts
when they pass named tuples of arrays around. They must not recurse, since cached recursion crashes,
nor use `:=`, which Numba translates wrongly.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numba.extending
from numba.core.compiler_lock import global_compiler_lock

from grundy.kernels.compiler.cache import KernelCache
from grundy.kernels.compiler.claims import claims
from grundy.kernels.compiler.pipeline import HelperCompiler, KernelCompiler

Function = TypeVar("Function", bound=Callable[..., Any])

_numba: Any = numba
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_HELPER_OPTIONS = _OPTIONS | {"pipeline_class": HelperCompiler}


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It is cached on disk and releases the GIL."""
    compiled = _numba.njit(function, nogil=True, pipeline_class=KernelCompiler, **_OPTIONS)
    compiled._cache = cache = KernelCache(function)
    load_or_compile = compiled.compile

    def compile_claimed(signature: Any) -> Any:
        name = cache.file_name(signature, compiled.targetctx.codegen())
        with global_compiler_lock, claims.on(name):
            return load_or_compile(signature)

    compiled.compile = compile_claimed
    return cast("Function", compiled)


def routine(function: Function) -> Function:
    """Compile a function that only kernels call, and that is too large or too rare to inline."""
    return cast("Function", _numba.extending.register_jitable(**_HELPER_OPTIONS)(function))


def inline(function: Function) -> Function:
    """Compile a small function that only kernels call, in the place of each call."""
    register = _numba.extending.register_jitable(forceinline=True, **_HELPER_OPTIONS)
    return cast("Function", register(function))


def primitive(typer: Callable[..., Any]) -> Callable[..., Any]:
    """Define an operation in LLVM's own terms; see `numba.extending.intrinsic`."""
    return cast("Callable[..., Any]", _numba.extending.intrinsic(typer))
