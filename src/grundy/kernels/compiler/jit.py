"""Provide the decorators that turn functions into machine code.

Kernels run without Numba's runtime: they cannot allocate, and so pay for no reference counts
when they pass named tuples of arrays around. They must not recurse, since cached recursion crashes,
nor use `:=`, which Numba translates wrongly.
"""

import os
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numba.extending

from grundy.errors import GrundyError
from grundy.kernels.compiler.kernel_locks import kernel_locks
from grundy.system.clock import clock

Function = TypeVar("Function", bound=Callable[..., Any])

_TESTED_VERSIONS = ("0.68.",)
_numba: Any = numba
_IS_PLAIN_ASKED = bool(os.environ.get("GRUNDY_PLAIN_NUMBA"))
IS_TUNED = numba.__version__.startswith(_TESTED_VERSIONS) and not _IS_PLAIN_ASKED

if IS_TUNED:
    from grundy.kernels.compiler.tuned import HELPER_OPTIONS, lock_name, make_kernel
else:
    from grundy.kernels.compiler.plain import HELPER_OPTIONS, lock_name, make_kernel


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It is cached on disk and releases the GIL."""
    if _numba.config.DISABLE_JIT:
        return cast("Function", _refuse)
    compiled = make_kernel(function)
    load_or_compile = compiled.compile

    def under_lock(signature: Any) -> Any:
        with kernel_locks.on(lock_name(compiled, signature)):
            return load_or_compile(signature)

    compiled.compile = lambda signature: clock.pause_for(lambda: under_lock(signature))
    return cast("Function", compiled)


def _refuse(*_: Any, **__: Any) -> None:
    raise GrundyError(
        "NUMBA_DISABLE_JIT is set, but grundy's kernels use machine instructions "
        "that Python cannot run: unset it"
    )


def routine(function: Function) -> Function:
    """Compile a function that only kernels call, and that is too large or too rare to inline."""
    return cast("Function", _numba.extending.register_jitable(**HELPER_OPTIONS)(function))


def inline(function: Function) -> Function:
    """Compile a small function that only kernels call, in the place of each call."""
    register = _numba.extending.register_jitable(forceinline=True, **HELPER_OPTIONS)
    return cast("Function", register(function))


def primitive(typer: Callable[..., Any]) -> Callable[..., Any]:
    """Define an operation in LLVM's own terms; see `numba.extending.intrinsic`."""
    return cast("Callable[..., Any]", _numba.extending.intrinsic(typer))
